/* The migrations on disk set against those that a database has recorded, and which of them a
 * command would run. Nothing here touches a database. */
#ifndef RUNTIME_TRACKING_STATUS_H
#define RUNTIME_TRACKING_STATUS_H

#include "migrate/store/listing.h"

/* A row of the tracking table. */
typedef struct {
    const char *id;
    const char *applied_at;     /* ISO 8601 in UTC: 2030-01-31T12:00:00Z */
    long duration;              /* milliseconds; -1 when it was not recorded */
    const char *checksum;       /* NULL for a row that another tool wrote */
    const char *rollback_error; /* why its down.sql failed; NULL unless it did */
} AppliedMigration;

typedef VECTOR(AppliedMigration) AppliedMigrations;

/* How far a migration that is not transactional has come, in either direction. */
typedef struct {
    const char *id; /* NULL if none is under way */
    bool is_rollback;
    size_t done;         /* statements that are committed */
    const char *digest;  /* a hash of those */
    bool is_started;     /* the next one stands alone, and was begun */
    const char *session; /* the driver's JSON for what they did to the session; may be NULL */
    const char *indexes; /* and for the indexes before the one that was begun; may be NULL */
    const char *batches; /* the JSON of its cursor, if it runs in batches; may be NULL */
} HalfRun;

typedef enum {
    STATE_PENDING,
    STATE_APPLIED,
    STATE_MODIFIED,
    STATE_MISSING,
    STATE_PARTIAL_ROLLBACK,
    STATE_HALF_RUN, /* it was begun, and is not applied */
} MigrationState;

typedef struct {
    const char *id;
    long number;
    MigrationState state;
    Migration *migration;            /* NULL when it is missing */
    const AppliedMigration *applied; /* NULL when it is pending or half run */
} StatusRow;

typedef struct {
    MigrationListing *listing;
    VECTOR(StatusRow) rows; /* by number, then by id */
    size_t applied_count;   /* rows in any state but pending and half run */
    HalfRun half_run;
    /* No application can be using the database, so no contract is held back. */
    bool is_unused;
} Status;

/* Which migrations to run. Zeroed, it is every pending one for up and the last one for rollback.
 * At most one of the first three members is set. Names are as for listing_find. */
typedef struct {
    const char *to;      /* the one that is last applied afterwards; "0" for none */
    const char *through; /* rollback only: the earliest one to undo */
    long steps;
    bool with_contract; /* up only: the old application is gone */
} Range;

/* In running order. */
typedef VECTOR(Migration *) Selection;

/* The listing's migrations have been read. An empty `applied` stands for a new database. */
Status status_compare(Arena *arena, MigrationListing *listing, const AppliedMigrations *applied);
void status_add_half_run(Arena *arena, Status *status, const HalfRun *half_run);
/* Whether any of its statements may have left something. */
bool status_has_run(const HalfRun *half_run);
/* Reports all that stops `up`: a broken chain, an edited or missing migration, one that was merged
 * late, a failed rollback. */
bool status_check(Context *context, const Status *status);

/* Whether it is a contract that only `migrate up --contract` runs. */
bool status_is_held(const Status *status, const StatusRow *row);
/* "pending", "held", "applied", "modified", "missing", "partial_rollback" or "half_run". */
const char *status_describe(const Status *status, const StatusRow *row);

/* Each refuses what the command itself would, short of reading SQL or stored values. */
bool status_select_up(Context *context, const Status *status, const Range *range,
                      Selection *selection);
/* Another runner may be on its way through a new database, so before the lock is taken a contract
 * in the way is no error. The selection then goes past it. */
bool status_foresee_up(Context *context, const Status *status, const Range *range,
                       Selection *selection);
bool status_select_rollback(Context *context, const Status *status, const Range *range,
                            Selection *selection);

#endif
