#include "migrate/store/prefetch.h"

#include "base/background.h"

#include <stdatomic.h>
#include <stdint.h>
#include <unistd.h>

enum {
    MOST_READERS = 4,
    SHORTEST_HISTORY = 200
};

struct Prefetch {
    Arena *arena;
    MigrationListing *listing;
    atomic_size_t next;
    Background *helpers[MOST_READERS - 1]; /* the caller's own thread reads too */
    size_t count;
};

static void read_share(Arena *arena, void *data) {
    Prefetch *prefetch = data;
    MigrationListing *listing = prefetch->listing;
    for (size_t index = prefetch->next++; index < listing->migrations.count;
         index = prefetch->next++) {
        Context silent = {.arena = arena};
        Migration migration = listing->migrations.items[index];
        if (migration_read(&silent, &migration) && silent.diagnostics.count == 0) {
            listing->migrations.items[index] = migration;
        }
    }
}

static void stop(void *data) {
    ((Prefetch *)data)->next = SIZE_MAX / 2;
}

Prefetch *prefetch_start(Arena *arena, MigrationListing *listing) {
    Prefetch *prefetch = ARENA_NEW(arena, Prefetch);
    prefetch->arena = arena;
    prefetch->listing = listing;
    long most = listing->migrations.count < SHORTEST_HISTORY ? 0 : sysconf(_SC_NPROCESSORS_ONLN);
    for (; prefetch->count < COUNT_OF(prefetch->helpers) && (long)prefetch->count + 1 < most;
         prefetch->count++) {
        prefetch->helpers[prefetch->count] = background_start(arena, read_share, prefetch);
    }
    arena_defer(arena, stop, prefetch);
    return prefetch;
}

void prefetch_finish(Prefetch *prefetch) {
    if (prefetch->count > 0) {
        read_share(prefetch->arena, prefetch);
    }
    for (size_t index = 0; index < prefetch->count; index++) {
        background_finish(prefetch->helpers[index]);
    }
}
