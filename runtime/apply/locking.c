#include "runtime/apply/locking.h"

#include "base/text.h"
#include "migrate/sql/brief_lock.h"
#include "migrate/sql/quote.h"

#include <sodium.h>
#include <string.h>

#define SQL(...) arena_format(database->context->arena, __VA_ARGS__)

/* Times are in milliseconds. */
enum {
    USUAL_WAIT = 70,
    /* What a quick try waits for each table after the first. */
    QUICK_WAIT = 1,
    /* Of so many tries, all but one are quick. */
    TRIES_PER_FULL_WAIT = 16,
    /* What a statement may take beyond its wait, to go through partitions. */
    GRACE = 20,
    /* Autovacuum gives way after deadlock_timeout. */
    VACUUM_WAIT = 5000,
    ROUND = 1000,
    /* A pause is at least so many times as long as the try before it. */
    PAUSE_FACTOR = 2,
    LONGEST_PAUSE = 600
};

typedef struct {
    LockedName name;
    const SqlStatement *statement;
    const char *mode;
    bool stops_vacuum;
    /* The rest is found out in each transaction. */
    const char *sql; /* NULL if it is passed over */
    bool is_table;
} Target;

struct Locking {
    Execution *execution;
    size_t end;
    VECTOR(Target) targets; /* in the order in which they are tried */
    size_t tries;
    long pause;
    /* The rest belongs to one transaction. */
    long wait;
    const char *statement_timeout; /* the migration's own */
    bool holds_others; /* an earlier statement has taken a lock that may keep someone waiting */
};

ROW_TYPE(SessionRow, statement_timeout, deadlock_timeout, holds_others);
ROW_TYPE(RelationRow, kind, owner, is_own);

// clang-format off
static const char session_query[] =
    "SELECT current_setting('statement_timeout') AS statement_timeout, "
    "  (extract(epoch FROM current_setting('deadlock_timeout')::interval) * 1000)::bigint AS deadlock_timeout, "
    "  EXISTS (SELECT FROM pg_catalog.pg_locks WHERE pid = pg_backend_pid() AND relation >= 16384 "
    "    AND mode NOT IN ('AccessShareLock', 'RowShareLock', 'ShareUpdateExclusiveLock')) AS holds_others";

#define RELATIONS_QUERY \
    "SELECT c.relkind AS kind, c.relowner::regrole AS owner, pg_has_role(c.relowner, 'USAGE') AS is_own " \
    "FROM unnest(ARRAY[%s]) WITH ORDINALITY AS wanted (name, place) " \
    "LEFT JOIN pg_catalog.pg_class c ON c.oid = to_regclass(name) " \
    "ORDER BY place"

/* $1 is the whole wait, and $2 the most for this table. The server's clock counts from the start of
 * the try, so all of it is one round trip. lock_timeout starts again for each partition, and
 * statement_timeout does not. */
#define SET_TIME_LEFT \
    "SELECT set_config('lock_timeout', least(time_left, $2::int)::text, true), " \
    "  set_config('statement_timeout', (least(time_left, $2::int) + $3::int)::text, true) " \
    "FROM greatest(1, $1::int - (1000 * (extract(epoch FROM clock_timestamp()) " \
    "  - current_setting('framework.locking_since')::numeric))::int) AS time_left"
// clang-format on

Locking *locking_plan(Execution *execution, size_t first, size_t last) {
    Arena *arena = execution->database->context->arena;
    const SqlStatement *statements = execution->work->statements.items;
    Locking plan = {execution, .end = first};
    BriefLock lock;
    for (; execution->database->driver->engine == ENGINE_POSTGRES && plan.end < last &&
           brief_lock_read(arena, statements[plan.end].text, &lock);
         plan.end++) {
        VECTOR_EACH(name, lock.names) {
            VECTOR_PUSH(arena, plan.targets,
                        (Target){*name, &statements[plan.end], lock.mode,
                                 .stops_vacuum = lock.stops_vacuum});
        }
    }
    Locking *locking = plan.end > first ? ARENA_NEW(arena, Locking) : NULL;
    if (locking != NULL) {
        *locking = plan;
    }
    return locking;
}

size_t locking_end(const Locking *locking) {
    return locking->end;
}

long locking_pause(const Locking *locking) {
    return locking->pause + (long)randombytes_uniform((uint32_t)locking->pause + 1);
}

static long least(long first, long second) {
    return first < second ? first : second;
}

static void move_to_front(Locking *locking, size_t index) {
    Target target = locking->targets.items[index];
    memmove(locking->targets.items + 1, locking->targets.items, index * sizeof target);
    locking->targets.items[0] = target;
}

static const char *lock_sql(Database *database, const Target *target, const char *mode) {
    return SQL("LOCK TABLE %s%s IN %s MODE", target->name.is_only ? "ONLY " : "", target->name.name,
               mode);
}

/* LOCK takes a view with all of the tables that it reads, which may be many, and not ours to lock.
 * It refuses a materialized view. Giving either to the owner that it has locks it alone, and
 * changes nothing. */
static const char *choose_sql(const Locking *locking, const Target *target, const RelationRow *row,
                              bool has_table) {
    Database *database = locking->execution->database;
    if (row->kind == NULL && locking->execution->work->direction == DIRECTION_DOWN) {
        return NULL;
    }
    bool is_alone = text_equal(row->kind, "m") || (has_table && text_equal(row->kind, "v"));
    return is_alone && cell_flag(row->is_own) && text_equal(target->mode, "ACCESS EXCLUSIVE")
               ? SQL("ALTER TABLE %s OWNER TO %s", target->name.name, row->owner)
               : lock_sql(database, target, target->mode);
}

static void read_targets(Locking *locking, const Rows *relations) {
    Arena *arena = locking->execution->database->context->arena;
    bool has_table = false;
    Target *target = locking->targets.items;
    ROWS_EACH(row, RelationRow, arena, relations) {
        target->is_table = text_equal(row->kind, "r") || text_equal(row->kind, "p");
        has_table |= target++->is_table;
    }
    target = locking->targets.items;
    ROWS_EACH(row, RelationRow, arena, relations) {
        target->sql = choose_sql(locking, target, row, has_table);
        target++;
    }
    /* A query locks a view before its tables. */
    for (size_t index = 0, views = 0; locking->tries == 0 && index < locking->targets.count;
         index++) {
        Target *targets = locking->targets.items;
        if (!targets[index].is_table) {
            Target view = targets[index];
            memmove(targets + views + 1, targets + views, (index - views) * sizeof view);
            targets[views++] = view;
        }
    }
}

static bool look_around(Locking *locking) {
    Database *database = locking->execution->database;
    Arena *arena = database->context->arena;
    Strings names = {0};
    VECTOR_EACH(target, locking->targets) {
        VECTOR_PUSH(arena, names, quote_literal(arena, target->name.name));
    }
    Requests requests = {0};
    const Rows *session = database_add_kept(database, &requests, session_query);
    const Rows *relations = database_add_kept(
        database, &requests, SQL(RELATIONS_QUERY, strings_join(arena, &names, ", ")));
    if (!database_run(database, &requests, NULL)) {
        return false;
    }
    long wait = locking->execution->work->migration->manifest.brief_lock_wait;
    if (wait == 0) {
        long usual = database->project.lock_timeout;
        wait = usual > 0 ? least(usual, USUAL_WAIT) : USUAL_WAIT;
    }
    ROWS_EACH(row, SessionRow, arena, session) {
        locking->wait = least(wait, cell_number(row->deadlock_timeout) / 2 + 1);
        locking->statement_timeout = row->statement_timeout;
        locking->holds_others = cell_flag(row->holds_others);
    }
    read_targets(locking, relations);
    return true;
}

static void add_lock(const Target *target, const char *sql, Arena *arena, Requests *requests) {
    VECTOR_PUSH(arena, *requests, (Request){sql, .statement = target->statement});
}

static bool run_blaming(const Locking *locking, const Requests *requests) {
    Database *database = locking->execution->database;
    bool is_run = database_run(database, requests, NULL);
    locking->execution->blamed = is_run ? NULL : requests->items[database->fault.index].statement;
    return is_run;
}

/* This lock keeps no reader or writer waiting, so it may take long. It lasts through all tries. */
static bool outwait_vacuum(const Locking *locking) {
    Database *database = locking->execution->database;
    Requests requests = {0};
    long wait = least(VACUUM_WAIT, database->project.lock_retry_budget + locking->wait);
    database_add(database, &requests, SQL("SET LOCAL lock_timeout = %ld", wait), 0);
    database_add(database, &requests, "SET LOCAL statement_timeout = 0", 0);
    VECTOR_EACH(target, locking->targets) {
        if (target->is_table && target->stops_vacuum) {
            add_lock(target, lock_sql(database, target, "SHARE UPDATE EXCLUSIVE"),
                     database->context->arena, &requests);
        }
    }
    return run_blaming(locking, &requests);
}

/* Where the application takes the tables in both orders, the wait for a later one is mostly a
 * deadlock, and only luck gets us through. Quick tries give many more chances for the same stall.
 */
static void add_try(const Locking *locking, Requests *requests) {
    Database *database = locking->execution->database;
    const char *whole = SQL("%ld", locking->wait);
    const char *later = locking->tries % TRIES_PER_FULL_WAIT == 0 || locking->holds_others
                            ? whole
                            : SQL("%d", QUICK_WAIT);
    const char *most = whole;
    database_add(database, requests, "SAVEPOINT framework_locking", 0);
    database_add(database, requests,
                 "SELECT set_config('framework.locking_since', "
                 "extract(epoch FROM clock_timestamp())::text, true)",
                 0);
    VECTOR_EACH(target, locking->targets) {
        if (target->sql != NULL) {
            database_add(database, requests, SET_TIME_LEFT, 3, whole, most, SQL("%d", GRACE));
            add_lock(target, target->sql, database->context->arena, requests);
            most = later;
        }
    }
    database_add(database, requests,
                 "SELECT set_config('statement_timeout', $1, true), "
                 "set_config('lock_timeout', $2, true)",
                 2, locking->statement_timeout, SQL("%ld", locking->wait / 2 + 1));
    database_add(database, requests, "RELEASE framework_locking", 0);
}

/* Returns whether the try failed only for lack of time. The table that it failed on comes first
 * next time. If that did come first, its holder is slow, and the pauses grow. */
static bool learn_from_failure(Locking *locking, const Requests *requests, long spent) {
    Database *database = locking->execution->database;
    Fault *fault = &database->fault;
    if (text_equal(fault->state, "57014") && !observer_cancelled(&database->observer)) {
        *fault = (Fault){FAULT_BUSY, fault->index, "canceling statement due to lock timeout",
                         .state = "55P03"};
    }
    size_t blocked = 0;
    while (blocked < locking->targets.count &&
           locking->targets.items[blocked].sql != requests->items[fault->index].sql) {
        blocked++;
    }
    long pause = PAUSE_FACTOR * (spent + 1);
    locking->pause = least(blocked == 0 ? pause + locking->pause : pause, LONGEST_PAUSE);
    if (blocked < locking->targets.count) {
        move_to_front(locking, blocked);
    }
    return fault->kind == FAULT_BUSY;
}

/* Tries are repeated inside the transaction, so what comes before them need not be. That is not
 * done once it holds other locks, which would last through the pauses. */
bool locking_take(Locking *locking) {
    Database *database = locking->execution->database;
    if (!look_around(locking) || (!locking->holds_others && !outwait_vacuum(locking))) {
        return false;
    }
    long deadline = clock_milliseconds() + least(ROUND, database->project.lock_retry_budget);
    for (Requests requests = {0};;) {
        add_try(locking, &requests);
        locking->tries++;
        long start = clock_milliseconds();
        if (run_blaming(locking, &requests)) {
            return true;
        }
        long now = clock_milliseconds();
        if (!learn_from_failure(locking, &requests, now - start) || locking->holds_others ||
            now + locking->pause >= deadline ||
            !observer_pause(&database->observer, locking_pause(locking))) {
            return false;
        }
        requests.count = 0;
        database_add(database, &requests, "ROLLBACK TO framework_locking", 0);
        database_add(database, &requests, "RELEASE framework_locking", 0);
    }
}
