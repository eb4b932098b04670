/* The boundary between the runner and a kind of database. The runner decides what happens in which
 * transaction; a driver sends it, and knows its engine's catalog and locks. */
#ifndef RUNTIME_DATABASE_DATABASE_H
#define RUNTIME_DATABASE_DATABASE_H

#include "migrate/catalog/catalog.h"
#include "migrate/project.h"
#include "migrate/sql/effects.h"
#include "migrate/store/listing.h"
#include "runtime/database/event.h"
#include "runtime/database/loss.h"
#include "runtime/database/rows.h"

typedef struct {
    const char *sql;
    Strings values;                /* for $1 and so on; NULL is SQL's */
    const SqlStatement *statement; /* when it is a migration's own */
    bool is_standalone;            /* it runs alone, outside a transaction */
    bool is_recurring; /* each migration sends the same text, so its plan is worth keeping */
    Rows *result;      /* where this one's result is kept; may be NULL */
} Request;

typedef VECTOR(Request) Requests;

typedef enum {
    FAULT_OTHER,
    FAULT_BUSY,     /* a lock was not granted: worth another attempt */
    FAULT_DEFERRED, /* deferred checks have to run first */
    FAULT_DENIED,
    FAULT_ARITHMETIC, /* how a query says that a condition does not hold */
    FAULT_LOST,       /* the connection broke */
} FaultKind;

typedef struct {
    FaultKind kind;
    size_t index; /* of the request */
    const char *message;
    const char *state; /* these three may be NULL */
    const char *detail;
    const char *hint;
    size_t position; /* in characters from 1, or 0 */
} Fault;

/* The tracking tables: their quoted names, and which exist. */
typedef struct {
    const char *schema; /* unquoted; NULL in SQLite */
    const char *applied, *lock, *history, *config, *progress;
    bool has_applied, has_checksum, has_lock, has_history, has_config, has_progress;
    bool has_state;  /* the progress table has that column */
    bool has_grants; /* a privilege on one of them has been granted or revoked */
} Tracking;

typedef enum {
    LOCK_TAKEN,
    LOCK_HELD,
    LOCK_FAILED,
} LockOutcome;

typedef struct Driver Driver;

typedef struct {
    const Driver *driver;
    Context *context;
    Project project;
    Observer observer;
    const char *description;
    const char *identity; /* this runner in the lock row */
    Tracking tracking;
    bool has_lease;     /* others see that it lives only by the age of its lock row */
    bool is_in_session; /* between the driver's open_session and close_session */
    Fault fault;        /* of the last run that failed */
    /* Called now and then while a request runs. `obstacle` may be NULL. */
    void (*tick)(void *data, const Request *request, const char *obstacle);
    void *tick_data;
} Database;

/* A migration that is not transactional runs in one session, so that each statement meets the
 * settings that those before it made. */
typedef struct {
    /* Fails with FAULT_ARITHMETIC if the migration lock is not ours. `state` comes from `read`, and
     * may be NULL. `statements` is NULL for a session that only clears up. */
    bool (*open)(Database *database, const SqlStatements *statements, const char *state);
    /* What the migration has done to the session, as JSON. NULL where the driver cannot tell. */
    bool (*read)(Database *database, const char **state);
    /* Before the tracking tables are written in a step: goes back to the runner's own role. May be
     * NULL. */
    void (*add_handback)(Database *database, Requests *requests);
    bool (*run_alone)(Database *database, const SqlStatement *statement);
    /* Leaves the connection as it was found. The database's fault stays as it is. */
    void (*close)(Database *database);
} SessionDriver;

/* A concurrent build commits an invalid index first, so a failure leaves that behind. */
typedef struct {
    /* Before a statement that stands alone. `note` holds that of an earlier try at it, or NULL, and
     * gets what `drop_unfinished` needs. `is_done` says whether that try went to its end. */
    bool (*prepare)(Database *database, const SqlStatement *statement, bool was_started,
                    const char **note, bool *is_done);
    /* After a second try has succeeded: drops the index that it made, if the first made it too. */
    bool (*drop_repeated)(Database *database, const char *note);
    /* Waits up to `patience` milliseconds for a lock, or with 0 for as long as it takes.
     * `is_undone` says whether nothing is left of the statement then. */
    bool (*drop_unfinished)(Database *database, const char *note, long patience, bool *is_undone);
} IndexDriver;

/* What statements are about to destroy, and what they have destroyed. */
typedef struct {
    void (*collect_effects)(Arena *arena, const SqlStatement *statement, SqlEffects *effects);
    /* The tables and columns that an effect destroys, of those that exist. */
    bool (*find_holdings)(Database *database, const SqlEffect *effect, Holdings *holdings);
    /* The one with that key, if it exists. NULL if `read` never gives a key. */
    bool (*find_by_key)(Database *database, const char *key, Holdings *holdings);
    /* These three append to one transaction's requests. `add` appends the statement too.
     * `doubts` lasts from one attempt to the next. If `read` adds to it, only another attempt can
     * tell what is lost. */
    Watch *(*start)(Database *database, Strings *doubts, Requests *requests);
    void (*add)(Watch *watch, const SqlStatement *statement, const Intent *intent,
                Requests *requests);
    /* With `is_last`, no statement of the migration follows in this transaction. */
    void (*stop)(Watch *watch, bool is_last, Requests *requests);
    /* Once they have run. `destroyed` gets the keys of what was dropped or truncated, which can no
     * longer be looked into. */
    bool (*read)(Watch *watch, Losses *losses, Strings *destroyed);
    /* Outside a transaction, and keeping nobody waiting: builds an index of the rows that have a
     * value in the column, or without `is_wanted` drops it. NULL where there are no brief locks. */
    bool (*index_values)(Database *database, const Holding *holding, bool is_wanted);
} LossDriver;

/* A function that returns false has set `fault`, and has reported nothing. */
/* How a statement in batches has ended. */
typedef struct {
    const char *table_oid; /* NULL if the table was not found */
    const char *lock_mode; /* that each batch takes; NULL if it needs none but the statement's */
    bool is_faulted;
} BatchesEnd;

struct Driver {
    Engine engine;
    const char *now;      /* SQL for this moment */
    const char *iso_time; /* a format for a timestamp column as ISO 8601 */
    const char *time_type, *json_type, *counter_type;

    /* Runs them in order up to the first that fails. `rows` takes the last result, or is NULL. */
    bool (*run)(Database *database, const Request *requests, size_t count, Rows *rows);
    /* Rolls back, if a transaction is open. */
    void (*abort)(Database *database);
    /* Connects again after FAULT_LOST, and waits for the old transaction to end. */
    bool (*revive)(Database *database);
    bool (*survey)(Database *database);
    /* Reports it and returns false, if these migrations are recorded elsewhere in the database.
     * May be NULL. */
    bool (*check_new_record)(Database *database, const MigrationListing *listing);
    /* Reports why, if it returns false. */
    bool (*check_writable)(Database *database);
    /* Opens a transaction in which one runner at a time creates the tracking tables. */
    void (*begin_setup)(Database *database, Requests *requests);
    /* Opens a transaction for looking at the user's rows. It ends with `abort`. */
    void (*begin_looking)(Database *database, Requests *requests);
    /* The statements that take away what others may write in the tracking tables. May be NULL. */
    bool (*find_revocations)(Database *database, Strings *revocations);
    /* Gives back what batches took from the readers of the progress table. May be NULL. */
    void (*add_progress_grants)(Database *database, Requests *requests);
    /* Warns of an application role that no REVOKE keeps out of them. May be NULL. */
    bool (*warn_of_writers)(Database *database);

    /* `holder` describes whoever had the lock, or is NULL. With `force` it is taken from anyone who
     * is not inside a migration. */
    LockOutcome (*try_lock)(Database *database, bool force, const char **holder);
    /* Opens a transaction. Returns the index of the request that locks the lock row, which fails
     * unless `condition` holds for that row. */
    size_t (*begin)(Database *database, const char *condition, Requests *requests);
    /* Appends one of a migration's statements, and whatever has to follow it. */
    void (*add_statement)(Database *database, const SqlStatement *statement, Requests *requests);
    /* Undoes what the statements did to the session, and tells listeners of the migration. */
    void (*conclude)(Database *database, const char *id, Requests *requests);
    void (*add_commit)(Database *database, Requests *requests);
    /* After FAULT_BUSY: who is in the statement's way, or NULL. It may add to `prelude` what helps
     * the next attempt. May be NULL. */
    const char *(*obstacle)(Database *database, const SqlStatement *statement, Requests *prelude);
    /* Only a rehearsal has this. It returns whether the run goes on. */
    bool (*after_batches)(Database *database, const SqlStatement *statement, const BatchesEnd *end);
    /* Sends the first few LOCK statements on other connections, where each waits that long and
     * keeps nothing. It returns at once. An empty list closes those connections. May be NULL. */
    void (*queue_for)(Database *database, const Strings *locks, long milliseconds);
    /* The part of read_catalog that only waits for the server. May be NULL. */
    bool (*fetch_catalog)(Database *database, Catalog *catalog);
    /* Fills an empty catalog, but for the rows of lookups. What means the same as in `expected` is
     * spelled the same. */
    bool (*read_catalog)(Database *database, const Schema *expected, Catalog *catalog);

    const SessionDriver *session;
    const IndexDriver *indexes; /* NULL where an index is built whole or not at all */
    const LossDriver *losses;
};

/* Appends a request. The values end at `count`. */
void database_add(Database *database, Requests *requests, const char *sql, size_t count, ...);
/* Appends a request without values, and returns where its result will be. */
Rows *database_add_kept(Database *database, Requests *requests, const char *sql);
bool database_run(Database *database, const Requests *requests, Rows *rows);
bool database_query(Database *database, Rows *rows, const char *sql, size_t count, ...);
/* Leaves `state` as it is where the driver cannot tell. */
bool database_read_session(Database *database, const char **state);
/* For PostgreSQL, after a survey. */
bool database_is_tracking_table(const Database *database, Arena *arena, QualifiedName name);
/* Reports the last fault as a failure to do `what`, rolls back, and returns false. */
bool database_fail(Database *database, const char *what);

#endif
