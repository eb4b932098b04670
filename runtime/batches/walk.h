/* What the files of this folder share: one statement's walk through its table.
 *
 * A function that returns false has set the database's fault, and has reported nothing. */
#ifndef RUNTIME_BATCHES_WALK_H
#define RUNTIME_BATCHES_WALK_H

#include "migrate/sql/batched_update.h"
#include "runtime/batches/batches.h"
#include "runtime/batches/cursor.h"
#include "runtime/batches/pace.h"

/* During a batch, this arena lasts for that batch only. */
#define ARENA (walk->database->context->arena)
#define SQL(...) arena_format(ARENA, __VA_ARGS__)

/* Starts a query with `family`: the table $1 and, unless $2, its partitions and children. */
#define WITH_FAMILY                                                                                \
    "WITH RECURSIVE family (id) AS ("                                                              \
    "  SELECT to_regclass($1)::oid"                                                                \
    "  UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN family ON inhparent = id"            \
    "  WHERE NOT $2::boolean) "

/* A column of the key, compared as its index compares it. The texts are SQL, but for the name. */
typedef struct {
    const char *name;
    const char *type;      /* of a domain, its base type */
    const char *collation; /* a COLLATE clause, or "" */
    /* The operators, by the order of the walk. For a descending column, `after` is <. */
    const char *before, *up_to, *equal, *after;
    const char *forwards, *backwards; /* what follows the column in ORDER BY */
} KeyColumn;

typedef VECTOR(KeyColumn) Key;

/* What each batch turns off for its own transaction. */
typedef struct {
    bool is_replica;       /* it sets session_replication_role */
    Strings off, on;       /* statements that need the table locked, and those that undo them */
    const char *lock_mode; /* for those; NULL if there are none */
    bool has_hooks;        /* triggers or rules of the user's still fire */
    bool hides_rows;       /* even reading the table needs them */
    const char *triggers;  /* the names of those that they disable; may be NULL */
} Suspension;

/* The table and the session, as the catalog has them. */
typedef struct {
    const char *oid; /* NULL if there is no such table, or the partition has been detached */
    const char *label;
    bool is_partitioned;
    const char *version; /* changes when what follows may have */
    const char *order;   /* as in BatchCursor */
    Key key;             /* empty if it goes by pages */
    long estimate;       /* of its rows */
    long page_count;     /* of its largest partition */
    long page_places;    /* more than the rows that a page can hold */
    bool scans_page_ranges;
    long deadlock_timeout;
    const char *statement_timeout;
    Suspension suspension;
} WalkedTable;

typedef struct {
    long oid;
    const char *name; /* quoted */
} Partition;

typedef VECTOR(Partition) Partitions;

typedef struct ReplicaWatch ReplicaWatch;

typedef struct {
    const BatchJob *job;
    Database *database;
    Context *context; /* the command's, which outlasts a batch */
    const SqlStatement *statement;
    BatchedUpdate written; /* the statement as it stands in its file */
    BatchedUpdate update;  /* and as it runs, which may be on one partition */
    bool is_planned;       /* the next two are set */
    WalkedTable whole;     /* the table that it names, at the start */
    Partitions partitions; /* empty unless it takes them one by one */
    BatchSettings settings;
    WalkedTable table;
    Arena *table_arena;  /* it is replaced with each partition */
    BatchCursor cursor;  /* as it is committed */
    Arena *cursor_arena; /* it is replaced with each batch */
    Pace pace;
    ReplicaWatch *replicas;
    bool is_surveyed; /* `table` is up to date */
    /* Since the last batch: how many locks were not granted, when the first was not, and whether
     * the observer has been told of a wait. */
    long refusals, stalled_since;
    bool is_waiting;
    long notified; /* when it was last told of the progress */
} Walk;

/* The rows of one batch. */
typedef struct {
    Strings conditions; /* each is one range of the index or of pages, and none overlap */
    BatchCursor end;
} BatchRange;

/* What a transaction was doing when it failed. */
typedef enum {
    PHASE_OTHER,
    PHASE_FENCE,
    PHASE_LOCK,
    PHASE_VERSION, /* it found that the table is not as it was surveyed */
    PHASE_SUSPENSION,
    PHASE_ROWS,
} BatchPhase;

typedef struct {
    size_t first; /* the index of a request */
    BatchPhase phase;
} PhaseStart;

typedef struct {
    Requests requests;
    VECTOR(PhaseStart) phases;
    BatchPhase failed;
} BatchTransaction;

/* transaction.c */
void walk_enter(Walk *walk, BatchTransaction *transaction, BatchPhase phase);
void walk_begin(Walk *walk, BatchTransaction *transaction);
/* Appends a query on WITH_FAMILY, whose $3 is an array of the columns that the statement sets. */
Rows *walk_add_catalog_query(Walk *walk, BatchTransaction *transaction, const char *sql);
/* Locks the table, if the suspension needs that, and turns off what it lists. */
void walk_add_suspension(Walk *walk, BatchTransaction *transaction);
void walk_add_resumption(Walk *walk, BatchTransaction *transaction);
/* Commits one that has changed no row. */
bool walk_finish_reading(Walk *walk, BatchTransaction *transaction);
/* Notes the phase of the database's fault, rolls back, and returns false. */
bool walk_fail(Walk *walk, BatchTransaction *transaction);
/* Sleeps, and keeps the session alive. */
bool walk_rest(Walk *walk, long milliseconds);
/* `obstacle` is what it waits for, or NULL. */
void walk_notify(const Walk *walk, EventKind kind, const char *obstacle);
/* Warns once in a command. `hint` has to outlast the batch. */
void walk_warn(const Walk *walk, const char *message, const char *hint);

/* start.c */
Walk walk_start(const BatchJob *job);
/* Surveys the table, and keeps the cursor or sets it to the start. The first call also chooses the
 * partitions, and if there are any does no more. */
BatchOutcome walk_survey(Walk *walk, BatchTransaction *transaction);

/* partitions.c */
/* The partitions by oid, if the statement does the same on each of them as on the table. */
bool partitions_list(Walk *walk, BatchTransaction *transaction, Partitions *partitions);
BatchedUpdate partitions_restrict(Arena *arena, const BatchedUpdate *whole,
                                  const Partition *partition);

/* table.c */
/* Fills `table`. It prefers the key that the cursor goes by. */
BatchOutcome table_survey(Walk *walk, BatchTransaction *transaction);
/* Appends a request that fails if the table is no longer as it was surveyed. */
void table_add_version_check(Walk *walk, BatchTransaction *transaction);
/* Keeps the cursor from roles that may not read the table's key. */
bool table_protect_cursor(Walk *walk, BatchTransaction *transaction);
/* The table as a FROM clause names it, and how the statement's columns refer to it. */
const char *table_source(const Walk *walk);
const char *table_reference(const Walk *walk);

/* suspension.c */
BatchOutcome suspension_plan(Walk *walk, BatchTransaction *transaction);
/* Reports that the role cannot do what the suspension lists. `reason` is a sentence. */
void suspension_refuse(const Walk *walk, const char *reason);

/* key_ranges.c */
/* Sets the cursor's highest key. It stays empty if the table is. */
bool key_find_highest(Walk *walk, BatchTransaction *transaction, BatchCursor *cursor);
bool key_find_range(Walk *walk, BatchTransaction *transaction, BatchRange *range);
/* For a message: (region, id) = (north, 17). */
const char *key_describe(const Walk *walk, const Strings *values);

/* page_ranges.c */
BatchRange pages_find_range(const Walk *walk);
const char *pages_describe(const Walk *walk, long place);

/* batch.c */
typedef struct {
    long changed;
    double elapsed; /* milliseconds in the server; 0 if the range was passed over */
} BatchResult;

/* Changes the rows of the range, and commits them with its end as the cursor. */
BatchOutcome batch_commit(Walk *walk, BatchTransaction *transaction, const BatchRange *range,
                          BatchResult *result);
/* A query for the rows that the statement would change, of those for which `range` holds. */
const char *batch_select(const Walk *walk, const char *range);
/* Has the server read the statement without running it. */
bool batch_validate(Walk *walk, BatchTransaction *transaction);

/* replicas.c */
/* `name` gets one that lags by more than the manifest allows, or NULL. */
bool replicas_find_lagging(Walk *walk, BatchTransaction *transaction, const char **name);

#endif
