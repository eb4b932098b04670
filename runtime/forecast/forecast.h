/* What pending statements would do to the rows that are there. It only reads: each table is
 * followed through the statements as a query on the live one, so a backfill counts too.
 *
 * future.h is the schema as the statements so far leave it, query.h builds and runs the queries,
 * translate.h makes SQL about that schema fit the live one, and statements.h follows statements. */
#ifndef RUNTIME_FORECAST_FORECAST_H
#define RUNTIME_FORECAST_FORECAST_H

#include "runtime/runner.h"

typedef enum {
    VERDICT_FAILS,
    VERDICT_LOSES,
    VERDICT_UNSURE, /* it was not counted, or SQL that cannot be followed runs first */
} Verdict;

typedef struct {
    Verdict verdict;
    long rows; /* -1 when it was not counted */
    const char *message;
    bool
        is_about_schema; /* a guess such as "the table does not exist", which a rehearsal settles */
} Tally;

typedef VECTOR(Tally) Tallies;

/* A lock on a table that the statement does not name, or not first. */
typedef struct {
    const char *lock;
    const char *table;
    long bytes, rows;
    bool scans;
} OtherLock;

typedef struct {
    const char *lock;  /* the strongest; NULL for none */
    const char *table; /* NULL unless it is on one that exists */
    long bytes;
    long rows; /* the planner's estimate, or -1 */
    bool scans;
    bool rewrites;
    long written_rows;      /* of an UPDATE or a DELETE; -1 if they were not counted */
    const char *batch_lock; /* that batches may need to keep triggers or rules out; may be NULL */
    Tallies tallies;
    VECTOR(OtherLock) other_locks;
} Forecast;

typedef struct Forecaster Forecaster;

/* For PostgreSQL. Each count is given up after `time_limit` milliseconds. */
Forecaster *forecast_start(Runner *runner, long time_limit);
/* Tells of a table or column that a rehearsal saw the next statement drop or truncate, by its name
 * before that statement. What the forecast follows by itself is not counted twice. */
void forecast_expect_loss(Forecaster *forecaster, DataPlace place, bool is_truncated);
/* All statements come, in running order: those of up.sql and its companions, or of down.sql. */
Forecast forecast_statement(Forecaster *forecaster, const Migration *migration,
                            const SqlStatement *statement);
/* After the last statement of a rollback that is not forced: reports what it would refuse beyond
 * the drops that runner_check_rollback finds, and notes what cannot be foreseen. */
void forecast_report_refusals(Forecaster *forecaster);

#endif
