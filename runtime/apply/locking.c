#include "runtime/apply/locking.h"

#include "base/text.h"
#include "runtime/apply/lock_targets.h"

#include <sodium.h>

#define SQL(...) arena_format(database->context->arena, __VA_ARGS__)

/* Times are in milliseconds. */
enum {
    USUAL_WAIT = 70,
    QUICK_WAIT = 1,
    /* What a statement may take beyond its wait, to go through partitions. */
    GRACE = 20,
    /* Autovacuum gives way after deadlock_timeout. */
    VACUUM_WAIT = 5000,
    ROUND = 1000,
    /* A pause is at least so many times as long as the try before it. */
    PAUSE_FACTOR = 2,
    LONGEST_PAUSE = 600,
    TRIES_PER_QUICK = 4,
    TRIES_PER_FULL = 16
};

/* A wait that is a deadlock only costs time, so most tries are short, and there are more of them.
 */
typedef enum {
    TRY_QUICK, /* the whole wait for the first table, and hardly any for the others */
    TRY_GATED, /* all tables at once, for about as long as the application's transactions take */
    TRY_FULL,
} TryKind;

struct Locking {
    Execution *execution;
    size_t end;
    LockTargets targets; /* in the order in which they are tried */
    size_t tries;
    long pause;
    long last_quick; /* how long that try took */
    /* The rest belongs to one transaction. */
    long wait;
    const char *statement_timeout; /* the migration's own */
    bool holds_others; /* an earlier statement has taken a lock that may keep someone waiting */
};

ROW_TYPE(SessionRow, statement_timeout, deadlock_timeout, holds_others);

// clang-format off
static const char session_query[] =
    "SELECT current_setting('statement_timeout') AS statement_timeout, "
    "  (extract(epoch FROM current_setting('deadlock_timeout')::interval) * 1000)::bigint AS deadlock_timeout, "
    "  EXISTS (SELECT FROM pg_catalog.pg_locks WHERE pid = pg_backend_pid() AND relation >= 16384 "
    "    AND mode NOT IN ('AccessShareLock', 'RowShareLock', 'ShareUpdateExclusiveLock')) AS holds_others";

static const char start_query[] =
    "SELECT set_config('framework.locking_since', extract(epoch FROM clock_timestamp())::text, true)";

/* $1 is the whole wait, and $2 the most for this table. The server's clock counts from the start of
 * the try, so all of it is one round trip. lock_timeout starts again for each partition, and
 * statement_timeout does not. */
static const char time_left_query[] =
    "SELECT set_config('lock_timeout', least(time_left, $2::int)::text, true), "
    "  set_config('statement_timeout', (time_left + $3::int)::text, true) "
    "FROM greatest(1, $1::int - (1000 * (extract(epoch FROM clock_timestamp()) "
    "  - current_setting('framework.locking_since')::numeric))::int) AS time_left";

static const char end_query[] =
    "SELECT set_config('statement_timeout', $1, true), set_config('lock_timeout', $2, true)";
// clang-format on

Locking *locking_plan(Execution *execution, size_t first, size_t last) {
    Arena *arena = execution->database->context->arena;
    const SqlStatement *statements = execution->work->statements.items;
    Locking plan = {execution, .end = first};
    while (execution->database->driver->engine == ENGINE_POSTGRES && plan.end < last &&
           lock_targets_read(arena, &statements[plan.end], &plan.targets)) {
        plan.end++;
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

static bool look_around(Locking *locking) {
    Database *database = locking->execution->database;
    const Work *work = locking->execution->work;
    Rows session;
    if (!database_query(database, &session, session_query, 0) ||
        !lock_targets_add_found(database, &locking->targets) ||
        !lock_targets_look_up(database, work->direction, &locking->targets)) {
        return false;
    }
    if (locking->tries == 0) {
        lock_targets_put_views_first(&locking->targets);
    }
    long wait = work->migration->manifest.brief_lock_wait;
    if (wait == 0) {
        long usual = database->project.lock_timeout;
        wait = usual > 0 ? least(usual, USUAL_WAIT) : USUAL_WAIT;
    }
    ROWS_EACH(row, SessionRow, database->context->arena, &session) {
        locking->wait = least(wait, cell_number(row->deadlock_timeout) / 2 + 1);
        locking->statement_timeout = row->statement_timeout;
        locking->holds_others = cell_flag(row->holds_others);
    }
    return true;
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
        if (target->vacuum_sql != NULL) {
            VECTOR_PUSH(database->context->arena, requests,
                        (Request){target->vacuum_sql, .statement = target->statement});
        }
    }
    return run_blaming(locking, &requests);
}

static Strings list_gates(const Locking *locking) {
    Strings gates = {0};
    VECTOR_EACH(target, locking->targets) {
        if (target > locking->targets.items && target->gate_sql != NULL) {
            VECTOR_PUSH(locking->execution->database->context->arena, gates, target->gate_sql);
        }
    }
    return gates;
}

static TryKind choose_try(const Locking *locking, const Strings *gates) {
    if (locking->holds_others || locking->tries % TRIES_PER_FULL == TRIES_PER_FULL - 1) {
        return TRY_FULL;
    }
    return locking->tries % TRIES_PER_QUICK == 0 || gates->count == 0 ? TRY_QUICK : TRY_GATED;
}

static void add_try(const Locking *locking, long wait, long later_wait, Requests *requests) {
    Database *database = locking->execution->database;
    long most = wait;
    database_add(database, requests, "SAVEPOINT framework_locking", 0);
    database_add(database, requests, start_query, 0);
    VECTOR_EACH(target, locking->targets) {
        if (target->sql != NULL) {
            database_add(database, requests, time_left_query, 3, SQL("%ld", wait), SQL("%ld", most),
                         SQL("%d", GRACE));
            VECTOR_PUSH(database->context->arena, *requests,
                        (Request){target->sql, .statement = target->statement});
            most = later_wait;
        }
    }
    database_add(database, requests, end_query, 2, locking->statement_timeout,
                 SQL("%ld", locking->wait / 2 + 1));
    database_add(database, requests, "RELEASE framework_locking", 0);
}

/* The table that the try failed on comes first next time. While the first takes the whole wait, its
 * holder is a slow one, and the pauses grow. */
static void learn_from_failure(Locking *locking, const Requests *requests, long spent) {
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
    long growth = blocked == 0 && spent >= locking->wait ? locking->pause : 0;
    locking->pause = least(PAUSE_FACTOR * (spent + 1) + growth, LONGEST_PAUSE);
    if (blocked < locking->targets.count) {
        lock_targets_move(&locking->targets, blocked, 0);
    }
}

/* `requests` holds what has to come first. */
static bool try_once(Locking *locking, Requests *requests) {
    Database *database = locking->execution->database;
    const Strings gates = list_gates(locking);
    TryKind kind = choose_try(locking, &gates);
    long wait =
        kind == TRY_GATED ? least(locking->wait, 2 * (locking->last_quick + 1)) : locking->wait;
    add_try(locking, wait, kind == TRY_QUICK ? QUICK_WAIT : wait, requests);
    if (kind == TRY_GATED) {
        database->driver->queue_for(database, &gates, wait);
    }
    locking->tries++;
    long start = clock_milliseconds();
    if (run_blaming(locking, requests)) {
        return true;
    }
    long spent = clock_milliseconds() - start;
    locking->last_quick = kind == TRY_QUICK ? spent : locking->last_quick;
    learn_from_failure(locking, requests, spent);
    return false;
}

/* Tries are repeated inside the transaction, so what comes before them need not be. That is not
 * done once it holds other locks, which would last through the pauses. */
static bool try_for_a_round(Locking *locking) {
    Database *database = locking->execution->database;
    long deadline = clock_milliseconds() + least(ROUND, database->project.lock_retry_budget);
    Requests requests = {0};
    while (!try_once(locking, &requests)) {
        if (database->fault.kind != FAULT_BUSY || locking->holds_others ||
            clock_milliseconds() + locking->pause >= deadline ||
            !observer_pause(&database->observer, locking_pause(locking))) {
            return false;
        }
        requests.count = 0;
        database_add(database, &requests, "ROLLBACK TO framework_locking", 0);
        database_add(database, &requests, "RELEASE framework_locking", 0);
    }
    return true;
}

bool locking_take(Locking *locking) {
    Database *database = locking->execution->database;
    bool is_taken = look_around(locking) && (locking->holds_others || outwait_vacuum(locking)) &&
                    try_for_a_round(locking);
    database->driver->queue_for(database, &(Strings){0}, 0);
    return is_taken;
}
