#include "migrate/store/prefetch.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <unistd.h>

enum {
    MOST_READERS = 4,
    SHORTEST_HISTORY = 200
};

typedef struct {
    Arena *arena; /* not a child, as those are freed before the threads are waited for */
    MigrationListing *listing;
    atomic_size_t *next;
    pthread_t thread;
    bool is_running;
} ReadingThread;

struct Prefetch {
    atomic_size_t next;
    ReadingThread readers[MOST_READERS]; /* the first is the caller's own thread */
    size_t count;
};

static void read_share(const ReadingThread *reader) {
    for (size_t index = (*reader->next)++; index < reader->listing->migrations.count;
         index = (*reader->next)++) {
        Context silent = {.arena = reader->arena};
        Migration migration = reader->listing->migrations.items[index];
        if (migration_read(&silent, &migration) && silent.diagnostics.count == 0) {
            reader->listing->migrations.items[index] = migration;
        }
    }
}

static void *run_reader(void *data) {
    const ReadingThread *reader = data;
    jmp_buf exhausted;
    if (setjmp(exhausted) == 0) {
        arena_catch(reader->arena, &exhausted);
        read_share(reader);
    }
    arena_catch(reader->arena, NULL);
    return NULL;
}

static void wait_for_readers(Prefetch *prefetch) {
    for (ReadingThread *reader = prefetch->readers; reader < prefetch->readers + prefetch->count;
         reader++) {
        if (reader->is_running) {
            pthread_join(reader->thread, NULL);
            reader->is_running = false;
        }
    }
}

static void release(void *data) {
    Prefetch *prefetch = data;
    prefetch->next = SIZE_MAX / 2;
    wait_for_readers(prefetch);
    for (size_t index = 0; index < prefetch->count; index++) {
        arena_free(prefetch->readers[index].arena);
    }
}

Prefetch *prefetch_start(Arena *arena, MigrationListing *listing) {
    Prefetch *prefetch = ARENA_NEW(arena, Prefetch);
    long most = listing->migrations.count < SHORTEST_HISTORY ? 0 : sysconf(_SC_NPROCESSORS_ONLN);
    arena_defer(arena, release, prefetch);
    /* An application's signals stay with its own threads. */
    sigset_t all;
    sigset_t usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    for (; prefetch->count < MOST_READERS && (long)prefetch->count < most; prefetch->count++) {
        ReadingThread *reader = &prefetch->readers[prefetch->count];
        *reader = (ReadingThread){arena_new(), listing, .next = &prefetch->next};
        if (reader->arena == NULL) {
            break;
        }
        reader->is_running =
            prefetch->count > 0 && pthread_create(&reader->thread, NULL, run_reader, reader) == 0;
    }
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return prefetch;
}

void prefetch_finish(Prefetch *prefetch) {
    if (prefetch->count > 0) {
        run_reader(&prefetch->readers[0]);
    }
    wait_for_readers(prefetch);
}
