#include "base/background.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>

struct Background {
    Arena *arena; /* not a child, as those are freed before the thread is waited for */
    BackgroundWork *work;
    void *data;
    pthread_t thread;
    bool is_running;
};

static void *run(void *data) {
    const Background *background = data;
    jmp_buf exhausted;
    if (setjmp(exhausted) == 0) {
        arena_catch(background->arena, &exhausted);
        background->work(background->arena, background->data);
    }
    arena_catch(background->arena, NULL);
    return NULL;
}

void background_finish(Background *background) {
    if (background->is_running) {
        pthread_join(background->thread, NULL);
        background->is_running = false;
    }
}

static void release(void *data) {
    Background *background = data;
    background_finish(background);
    arena_free(background->arena);
}

Background *background_start(Arena *arena, BackgroundWork *work, void *data) {
    Background *background = ARENA_NEW(arena, Background);
    arena_defer(arena, release, background);
    *background = (Background){arena_new(), work, .data = data};
    /* An application's signals stay with its own threads. */
    sigset_t all;
    sigset_t usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    background->is_running = background->arena != NULL &&
                             pthread_create(&background->thread, NULL, run, background) == 0;
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return background;
}
