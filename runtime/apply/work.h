/* Runs one migration in one direction, under the lock, and records the outcome. */
#ifndef RUNTIME_APPLY_WORK_H
#define RUNTIME_APPLY_WORK_H

#include "runtime/runner.h"
#include "runtime/tracking/tracking.h"

typedef struct Work {
    Migration *migration;
    Direction direction;
    SqlStatements statements;
    RuleDelta rules[RULE_FILE_COUNT]; /* in this direction */
    long applied_count;               /* before it */
    bool is_forced;
    size_t done_before;      /* the statements that an earlier run has committed */
    const struct Work *next; /* in this run; NULL for the last */
    /* The rest is for a rollback. */
    const HalfRun *half_run; /* if the migration was begun and never recorded; otherwise NULL */
    Strings own_extensions;  /* those that the migration installed */
} Work;

typedef VECTOR(Work) Works;

typedef enum {
    OUTCOME_DONE,
    OUTCOME_FAILED,  /* it has been reported */
    OUTCOME_STALE,   /* another runner has the lock, or has been at work; nothing ran */
    OUTCOME_FAULTED, /* only within this folder: the database's fault is yet to be reported */
} Outcome;

typedef struct LossCheck LossCheck;
typedef struct BreakageCheck BreakageCheck;

/* A work while it runs. */
typedef struct {
    Database *database;
    const Work *work;
    long start;
    LossCheck *check;              /* NULL if none of its statements is watched */
    BreakageCheck *breakage_check; /* NULL if it can break no routine and no trigger */
    const Rows *found;             /* the extensions and schemas before it; may be NULL */
    size_t done;                   /* statements that are committed */
    bool is_started;               /* the next one stands alone, and may have committed something */
    const SqlStatement *blamed;    /* for the fault, or NULL */
    Rows *rows;                    /* gets the result of a step of one statement; may be NULL */
    const SqlStatement *query;     /* whose rows are being executed, or NULL */
    bool is_in_doubt;              /* the connection broke after COMMIT was sent */
    bool is_blameless;             /* the fault is in a check of ours, and not in the migration */
} Execution;

bool work_is_transactional(const Work *work);
Outcome work_run(Database *database, const Work *work, RunResult *result);

#endif
