/* Runs one migration in one direction, under the lock, and records the outcome. */
#ifndef RUNTIME_EXECUTE_H
#define RUNTIME_EXECUTE_H

#include "runtime/runner.h"
#include "runtime/tracking.h"

typedef struct {
    Migration *migration;
    Direction direction;
    SqlStatements statements;
    RuleDelta rules[RULE_FILE_COUNT]; /* in this direction */
    long applied_count;               /* before it */
    bool is_forced;
} Work;

typedef enum {
    OUTCOME_DONE,
    OUTCOME_FAILED,  /* it has been reported */
    OUTCOME_STALE,   /* another runner has the lock, or has been at work; nothing ran */
    OUTCOME_FAULTED, /* between the steps below: the database's fault is yet to be reported */
} Outcome;

Outcome execute_work(Database *database, const Work *work, RunResult *result);

/* What execute.c shares with resume.c and failure.c. */
typedef struct {
    Database *database;
    const Work *work;
    long start;
    size_t done;                /* statements that are committed */
    const SqlStatement *blamed; /* for the fault, or NULL */
    bool is_in_doubt;           /* the connection broke after COMMIT was sent */
} Execution;

/* One transaction, with retries: statements `first` up to `last`, then `ending` or, if that is
 * NULL, the record. */
Outcome execute_transaction(Execution *execution, size_t first, size_t last,
                            const Requests *ending);
/* A migration that is not transactional: statement by statement, from where it last stopped. */
Outcome resume_work(Execution *execution);

#endif
