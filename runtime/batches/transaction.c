/* The transactions of a walk, and the waits between them. */
#include "base/text.h"
#include "migrate/sql/quote.h"
#include "runtime/batches/walk.h"
#include "runtime/tracking/lock.h"

enum {
    SHORTEST_LOCK_WAIT = 10,
    /* Autovacuum gives way after deadlock_timeout, and then needs a moment to end. */
    VACUUM_PATIENCE = 2000,
    KEEP_ALIVE_INTERVAL = 1000,
    MOST_DOUBLINGS = 10
};

void walk_enter(Walk *walk, BatchTransaction *transaction, BatchPhase phase) {
    VECTOR_PUSH(ARENA, transaction->phases, (PhaseStart){transaction->requests.count, phase});
}

/* The range of a batch is always narrow, whatever the statistics make of it. A disabled scan that
 * cannot be avoided looks so costly that it would be compiled first. */
void walk_begin(Walk *walk, BatchTransaction *transaction) {
    *transaction = (BatchTransaction){0};
    Requests *requests = &transaction->requests;
    size_t fence = lock_begin(walk->database, walk->job->applied_count, requests);
    /* The connection would keep the name of its plan in a batch's arena. */
    requests->items[fence].is_recurring = false;
    VECTOR_PUSH(ARENA, transaction->phases, (PhaseStart){fence, PHASE_FENCE});
    walk_enter(walk, transaction, PHASE_OTHER);
    database_add(walk->database, requests,
                 "SELECT set_config('enable_seqscan', 'off', true), set_config('jit', 'off', true),"
                 "  set_config('enable_indexscan', 'on', true),"
                 "  set_config('enable_tidscan', 'on', true),"
                 "  set_config('max_parallel_workers_per_gather', '0', true)",
                 0);
}

Rows *walk_add_catalog_query(Walk *walk, BatchTransaction *transaction, const char *sql) {
    Buffer columns = {.arena = ARENA};
    VECTOR_EACH(column, walk->update.columns) {
        buffer_append(&columns, columns.length > 0 ? ",\"" : "\"");
        for (const char *at = *column; *at != '\0'; at++) {
            buffer_format(&columns, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
        }
        buffer_append_char(&columns, '"');
    }
    database_add(walk->database, &transaction->requests,
                 SQL(WITH_FAMILY ", assigned (name) AS (SELECT unnest($3::name[])) %s", sql), 3,
                 walk->update.table, walk->update.is_only ? "true" : "false",
                 SQL("{%s}", buffer_text(&columns)));
    return VECTOR_LAST(transaction->requests).result = ARENA_NEW(ARENA, Rows);
}

static long least(long left, long right) {
    return left < right ? left : right;
}

/* It starts at half a batch's time and doubles with each refusal, up to `longest`. It stays well
 * below deadlock_timeout, so in a deadlock the batch gives up before the application notices. */
static long lock_wait(const Walk *walk, long longest) {
    long wait = (walk->settings.time / 2 + 1) << least(walk->refusals, MOST_DOUBLINGS);
    wait = least(wait, longest);
    wait = wait > SHORTEST_LOCK_WAIT ? wait : SHORTEST_LOCK_WAIT;
    return least(wait, walk->table.deadlock_timeout / 2 + 1);
}

static void add_limits(Walk *walk, BatchTransaction *transaction, long lock_timeout,
                       const char *statement_timeout) {
    database_add(walk->database, &transaction->requests,
                 "SELECT set_config('lock_timeout', $1, true), "
                 "  set_config('statement_timeout', $2, true)",
                 2, SQL("%ld", lock_timeout), statement_timeout);
}

/* The first lock keeps no reader or writer waiting, and autovacuum gives way to it. Writers queue
 * behind the second, so its wait is short, and bounded for all partitions together. */
static void add_table_lock(Walk *walk, BatchTransaction *transaction) {
    const char *table = SQL("%s%s", walk->update.is_only ? "ONLY " : "", walk->update.table);
    long wait = walk->job->event.migration->manifest.brief_lock_wait;
    wait = wait > 0 ? wait : least(walk->settings.time * 2, walk->table.deadlock_timeout / 4) + 1;
    walk_enter(walk, transaction, PHASE_LOCK);
    add_limits(walk, transaction, walk->table.deadlock_timeout + VACUUM_PATIENCE, "0");
    database_add(walk->database, &transaction->requests,
                 SQL("LOCK TABLE %s IN SHARE UPDATE EXCLUSIVE MODE", table), 0);
    add_limits(walk, transaction, wait, SQL("%ld", wait + SHORTEST_LOCK_WAIT));
    database_add(walk->database, &transaction->requests,
                 SQL("LOCK TABLE %s IN %s MODE", table, walk->table.suspension.lock_mode), 0);
}

static void add_all(Walk *walk, BatchTransaction *transaction, const Strings *statements) {
    walk_enter(walk, transaction, PHASE_SUSPENSION);
    VECTOR_EACH(sql, *statements) {
        database_add(walk->database, &transaction->requests, *sql, 0);
    }
    walk_enter(walk, transaction, PHASE_OTHER);
}

/* A batch of one row holds no other row while it waits, so it can keep its place in the queue for a
 * row that is always in use. A trigger, though, may wait for a second row. */
void walk_add_suspension(Walk *walk, BatchTransaction *transaction) {
    const Suspension *suspension = &walk->table.suspension;
    long longest = walk->pace.size > 1 || suspension->lock_mode != NULL
                       ? least(walk->settings.time / 2, walk->table.deadlock_timeout / 10)
                   : suspension->has_hooks ? walk->settings.time * 3
                                           : walk->table.deadlock_timeout;
    if (suspension->lock_mode != NULL) {
        add_table_lock(walk, transaction);
    }
    add_limits(walk, transaction, lock_wait(walk, longest), "0");
    if (suspension->lock_mode != NULL) {
        table_add_version_check(walk, transaction);
    }
    add_all(walk, transaction, &suspension->off);
    if (suspension->is_replica) {
        database_add(walk->database, &transaction->requests,
                     "SET LOCAL session_replication_role = replica", 0);
    }
}

void walk_add_resumption(Walk *walk, BatchTransaction *transaction) {
    add_all(walk, transaction, &walk->table.suspension.on);
}

bool walk_finish_reading(Walk *walk, BatchTransaction *transaction) {
    walk_enter(walk, transaction, PHASE_OTHER);
    database_add(walk->database, &transaction->requests, "SET LOCAL synchronous_commit = off", 0);
    lock_add_commit(walk->database, &transaction->requests);
    return database_run(walk->database, &transaction->requests, NULL) ||
           walk_fail(walk, transaction);
}

bool walk_fail(Walk *walk, BatchTransaction *transaction) {
    transaction->failed = PHASE_OTHER;
    VECTOR_EACH(phase, transaction->phases) {
        if (phase->first <= walk->database->fault.index) {
            transaction->failed = phase->phase;
        }
    }
    walk->database->driver->abort(walk->database);
    return false;
}

/* Behind a pooler the session is an open transaction, which the server ends if it is long idle. */
bool walk_rest(Walk *walk, long milliseconds) {
    for (long left = milliseconds;; left -= KEEP_ALIVE_INTERVAL) {
        if (!observer_pause(&walk->database->observer, least(left, KEEP_ALIVE_INTERVAL))) {
            walk->database->fault = (Fault){.message = "interrupted"};
            return false;
        }
        if (left <= KEEP_ALIVE_INTERVAL) {
            return true;
        }
        if (!database_query(walk->database, NULL, "SELECT", 0)) {
            return false;
        }
    }
}

void walk_notify(const Walk *walk, EventKind kind, const char *obstacle) {
    Event event = walk->job->event;
    event.kind = kind;
    event.elapsed = clock_milliseconds() - walk->job->start;
    event.text = obstacle;
    event.table = walk->whole.label;
    event.rows = walk->cursor.rows;
    event.percent = cursor_percent(&walk->cursor);
    observer_notify(&walk->database->observer, &event);
}

void walk_warn(const Walk *walk, const char *message, const char *hint) {
    VECTOR_EACH(diagnostic, walk->context->diagnostics) {
        if (text_equal((*diagnostic)->message, message)) {
            return;
        }
    }
    context_warning(walk->context, MIG034, NO_SPAN, "%s", message)->hint = hint;
}
