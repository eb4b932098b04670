/* Runs an UPDATE or a DELETE on PostgreSQL in short transactions, each over a range of rows.
 *
 * Each batch commits together with a cursor in the progress table, so a row is changed once,
 * whenever the runner is stopped. It all happens inside the session of a migration that is not
 * transactional. */
#ifndef RUNTIME_BATCHES_BATCHES_H
#define RUNTIME_BATCHES_BATCHES_H

#include "runtime/database/database.h"
#include "runtime/tracking/status.h"

typedef enum {
    BATCHES_DONE,
    BATCHES_REFUSED, /* it has been reported */
    BATCHES_FAULTED, /* the database's fault has not */
    BATCHES_STALE,   /* the migration lock is not ours */
} BatchOutcome;

/* Runs the requests of a batch under a check of the caller's, and leaves the transaction open. It
 * may put more requests among them, after the first that has a `statement`. */
typedef BatchOutcome BatchWatcher(void *data, Requests *requests);

typedef struct {
    Database *database;
    Event event;           /* names the migration and the statement */
    long start;            /* of the migration, by clock_milliseconds */
    long applied_count;    /* as for lock_begin */
    HalfRun *note;         /* as it is committed; each batch brings it up to date */
    BatchWatcher *watcher; /* may be NULL */
    void *watcher_data;
} BatchJob;

/* Goes on from the note's cursor, if it has one. */
BatchOutcome batches_run(const BatchJob *job);
/* Reports what batches_run would refuse for the table as it is now. One that is absent passes. */
BatchOutcome batches_check(const BatchJob *job);
/* Counts the rows that the statement would change now, without a lock that a writer waits for. */
BatchOutcome batches_count(const BatchJob *job, long *count);
/* Makes sure that the note's cursor belongs to `statement`, which is NULL if none is left. A cursor
 * of another statement is forgotten if that is safe, and otherwise reported. */
bool batches_check_cursor(Database *database, const Migration *migration,
                          const SqlStatement *statement, HalfRun *note);

#endif
