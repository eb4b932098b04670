/* A connection to a project's database, and all that is done through it.
 *
 * It never prints, exits or installs a signal handler. Failures are errors in the context, and
 * results belong to the context's arena, which also closes the connection. One thread at a time. */
#ifndef RUNTIME_RUNNER_H
#define RUNTIME_RUNNER_H

#include "migrate/catalog/catalog.h"
#include "migrate/project.h"
#include "runtime/database/event.h"
#include "runtime/tracking/history.h"
#include "runtime/tracking/status.h"

typedef struct Runner Runner;

typedef struct {
    const char *database; /* as for target_choose; may be NULL */
    bool create_database;
    Observer observer;
    const char *folder; /* in place of the project's migrations; may be NULL */
} RunnerOptions;

/* A migration that failed, as the format's log record has it. */
typedef struct {
    const char *migration_id;
    Direction direction;
    const char *timestamp;
    const char *error;
    const char *sql_state; /* may be NULL, as may `detail` and `file` */
    const char *detail;
    const char *file;
    size_t line;         /* 0 when no statement is to blame */
    bool is_rolled_back; /* false if the outcome is unknown, or some statements were kept */
} RunFailure;

typedef struct {
    Migration *migration;
    long duration; /* milliseconds */
} RunStep;

/* Filled in whether or not the call succeeds. */
typedef struct {
    VECTOR(RunStep) steps;     /* what this call committed, in order */
    const char *current;       /* the last applied migration; NULL for none, or if unknown */
    const RunFailure *failure; /* NULL unless a migration failed */
    const char *held; /* the contract that is next, and waits for --contract; may be NULL */
} RunResult;

/* Connects. With no database set it fails with CONFIG003. The project and options are copied. */
Runner *runner_open(Context *context, const Project *project, const RunnerOptions *options);
/* For people: `shop on db.example.com:5432 as deploy`. Never the password. */
const char *runner_database(const Runner *runner);

Engine runner_engine(const Runner *runner);
/* The migrations of that engine's tree, all read. NULL on failure. */
MigrationListing *runner_listing(Runner *runner);

/* These three take no lock, create nothing and work on a standby. Each call reads afresh. */

/* Succeeds whatever state the migrations are in: status_check judges that. */
bool runner_status(Runner *runner, Status *status);
bool runner_history(Runner *runner, History *history);
bool runner_rules(Runner *runner, Rules *rules);

/* The live schema. What means the same as in `expected`, which may be NULL, is spelled the same. */
bool runner_catalog(Runner *runner, const Schema *expected, Catalog *catalog);

typedef enum {
    DRIFT_USUAL,
    DRIFT_STRICT,   /* tuning counts too, and so does every setting that is not declared */
    DRIFT_BASELINE, /* a database that is being adopted may have such settings */
} DriftMode;

typedef struct {
    Catalog catalog;
    DifferenceList differences;
    const char *note; /* for runner_baseline: which settings the database is adopted with */
} Drift;

/* How it differs from the state after the first `count` migrations. */
bool runner_drift(Runner *runner, size_t count, DriftMode mode, Drift *drift);

/* Changes nothing either. Reports what a rollback of `selection` would leave in place and, unless
 * `force` is set, why it would need that. */
bool runner_check_rollback(Runner *runner, const Status *status, const Selection *selection,
                           bool force);

/* One transaction a migration. They stop at the first failure. */
bool runner_up(Runner *runner, const Range *range, RunResult *result);
bool runner_rollback(Runner *runner, const Range *range, bool force, RunResult *result);

typedef enum {
    REPAIR_KEEP,   /* it is applied, as its files now stand */
    REPAIR_FORGET, /* it was undone by hand */
} RepairKind;

typedef struct {
    const char *id;
    const char *note;
} Repair;

typedef VECTOR(Repair) Repairs;

/* Corrects the record of the named migration, or with NULL of every one that needs it. It runs no
 * migration SQL. Without `force` it does not forget how far a file with groups has come. */
bool runner_repair(Runner *runner, const char *name, RepairKind kind, bool force, Repairs *repairs);
/* Records the migrations up to `last` as applied, without running them. `note` may be NULL. */
bool runner_baseline(Runner *runner, const Migration *last, const char *note);
/* Clears the lock of a dead holder; with `force`, of a live one that is not inside a migration.
 * `holder` describes whose it was, and is NULL if nobody held it. */
bool runner_unlock(Runner *runner, bool force, const char **holder);

#endif
