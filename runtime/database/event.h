/* What a runner tells its caller while it works, and how the caller stops it. */
#ifndef RUNTIME_DATABASE_EVENT_H
#define RUNTIME_DATABASE_EVENT_H

#include "migrate/store/migration.h"

#include <signal.h>

typedef enum {
    DIRECTION_UP,
    DIRECTION_DOWN,
} Direction;

typedef enum {
    EVENT_DATABASE_CREATED, /* text: its name */
    EVENT_WAITING,          /* text: who holds the migration lock; repeats while it waits */
    EVENT_ADOPTED,          /* a migration that another tool applied got its checksum and rules */
    EVENT_STARTED,
    EVENT_WORKING,  /* repeats during a slow statement; text: the session in its way, or NULL */
    EVENT_RETRYING, /* a table lock was not granted; text: the session in the way, or NULL */
    EVENT_BLOCKED,  /* text: a session that has to finish first; repeats while it waits */
    EVENT_NOTICE,   /* text: a message from the server, with its severity */
    EVENT_FINISHED, /* the migration is committed */
    EVENT_BATCHES,  /* repeats during a statement in batches; text: what it waits for, or NULL */
    EVENT_BATCHES_RESUMED, /* such a statement goes on from an earlier run's cursor */
} EventKind;

/* Valid during the call only. Members that do not apply are zero. */
typedef struct {
    EventKind kind;
    const Migration *migration;
    Direction direction;
    const SqlStatement *statement;
    size_t statement_number; /* from 1 */
    size_t statement_count;
    long elapsed; /* milliseconds on this migration, or in this wait */
    long delay;   /* EVENT_RETRYING: milliseconds until the next attempt */
    const char *text;
    /* For batches: the rows of the table that they have gone over, and their share or -1. */
    const char *table;
    long rows, percent;
} Event;

/* Every member may be NULL. */
typedef struct {
    void (*notify)(void *data, const Event *event);
    void *data;
    /* Once it is not zero, the statement is cancelled, the migration rolled back and the lock
     * released, and the call fails with CLI005. A signal handler may set it. */
    const volatile sig_atomic_t *cancel;
} Observer;

void observer_notify(const Observer *observer, const Event *event);
bool observer_cancelled(const Observer *observer);
/* Sleeps. False, at once, when the caller cancels. */
bool observer_pause(const Observer *observer, long milliseconds);
/* Milliseconds on a clock that never goes back. */
long clock_milliseconds(void);

#endif
