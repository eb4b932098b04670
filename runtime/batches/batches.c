/* The loop of a walk: what follows a batch that has passed or failed. */
#include "base/text.h"
#include "runtime/batches/walk.h"

enum {
    PROGRESS_INTERVAL = 100,
    REPLICA_PAUSE = 200,
    /* A wait for a lock is mentioned once it has lasted this long. */
    QUIET_WAIT = 1000,
    LONGEST_BACKOFF = 500
};

#define QUERY_CANCELED "57014"
/* At READ COMMITTED, it says that another session has moved the row to another partition. */
#define ROW_MOVED "40001"

static void tell_of_wait(Walk *walk, const char *obstacle) {
    if (!walk->is_waiting) {
        walk_notify(walk, EVENT_BLOCKED, obstacle);
    }
    walk->is_waiting = true;
    walk_notify(walk, EVENT_BATCHES, obstacle);
}

static void keep_cursor(Walk *walk, const BatchCursor *cursor) {
    Arena *arena = arena_child(walk->context->arena);
    HalfRun *note = walk->job->note;
    note->batches = cursor_write(arena, cursor);
    note->is_started = true;
    walk->cursor = cursor_read(arena, note->batches);
    arena_free(walk->cursor_arena);
    walk->cursor_arena = arena;
}

/* A batch that locks the table leaves the writers as much time as it took. */
static bool follow_batch(Walk *walk, const BatchResult *result) {
    long now = clock_milliseconds();
    long room = walk->table.suspension.lock_mode != NULL && result->elapsed > 0
                    ? (long)result->elapsed + walk->settings.time / 4
                    : 0;
    long pause = result->changed > 0 ? walk->settings.pause : 0;
    pace_adapt(&walk->pace, result->elapsed, result->changed);
    walk->refusals = walk->stalled_since = 0;
    walk->is_waiting = false;
    if (now - walk->notified >= PROGRESS_INTERVAL) {
        walk->notified = now;
        walk_notify(walk, EVENT_BATCHES, NULL);
    }
    return (walk->cursor.is_finished && walk->partitions.count == 0) ||
           walk_rest(walk, pause > room ? pause : room);
}

/* Returns whether to try again. Writers wait behind a request for the table, so they get more time
 * between two of those the longer it is refused. */
static bool yield(Walk *walk, BatchPhase phase) {
    Database *database = walk->database;
    Fault fault = database->fault;
    long now = clock_milliseconds();
    bool has_shrunk = phase == PHASE_ROWS && pace_shrink(&walk->pace);
    walk->stalled_since = walk->stalled_since == 0 ? now : walk->stalled_since;
    walk->refusals += has_shrunk ? 0 : 1;
    bool is_over = !has_shrunk && now - walk->stalled_since >= database->project.lock_retry_budget;
    if (is_over || now - walk->stalled_since >= QUIET_WAIT) {
        const char *obstacle =
            database->driver->obstacle(database, walk->statement, &(Requests){0});
        database->driver->abort(database);
        fault.detail = obstacle != NULL ? SQL("It is blocked by %s.", obstacle) : NULL;
        tell_of_wait(walk, obstacle != NULL ? obstacle : "a lock");
    }
    fault.kind = FAULT_BUSY;
    database->fault = fault;
    long backoff =
        walk->table.suspension.lock_mode != NULL ? walk->settings.time * (walk->refusals + 1) : 1;
    return !is_over && walk_rest(walk, backoff < LONGEST_BACKOFF ? backoff : LONGEST_BACKOFF);
}

/* Errors of syntax, of rights, of resources and of the server are the same for any row. */
static bool may_be_of_one_row(const Fault *fault) {
    static const char *const classes[] = {"08", "0A", "25", "3F", "42", "53", "55", "57", "58"};
    for (size_t index = 0; fault->state != NULL && index < COUNT_OF(classes); index++) {
        if (text_starts_with(fault->state, classes[index])) {
            return false;
        }
    }
    return fault->state != NULL;
}

/* The key goes in the detail, because the message is kept in the history, which more roles read. */
static void name_row(const Walk *walk, const BatchRange *range) {
    Fault *fault = &walk->database->fault;
    const char *row = walk->table.key.count > 0 ? key_describe(walk, &range->end.last)
                                                : pages_describe(walk, walk->cursor.place);
    fault->detail = SQL("%s%sThe batches stopped at the row of %s with %s.",
                        fault->detail != NULL ? fault->detail : "",
                        fault->detail != NULL ? "\n" : "", walk->table.label, row);
}

/* BATCHES_DONE means to try again. After an error in some row the batches shrink and go on, until
 * that row is alone in one. */
static BatchOutcome recover(Walk *walk, BatchPhase phase, const BatchRange *range, long elapsed) {
    const Fault *fault = &walk->database->fault;
    bool is_cancelled = text_equal(fault->state, QUERY_CANCELED);
    if (fault->kind == FAULT_LOST || observer_cancelled(&walk->database->observer)) {
        return BATCHES_FAULTED;
    }
    if (fault->kind == FAULT_ARITHMETIC && (phase == PHASE_FENCE || phase == PHASE_VERSION)) {
        walk->is_surveyed = false;
        return phase == PHASE_FENCE ? BATCHES_STALE : BATCHES_DONE;
    }
    if (fault->kind == FAULT_DENIED && (phase == PHASE_SUSPENSION || phase == PHASE_LOCK)) {
        suspension_refuse(walk, SQL("The server says: %s.", fault->message));
        return BATCHES_REFUSED;
    }
    bool is_busy = fault->kind == FAULT_BUSY || text_equal(fault->state, ROW_MOVED) ||
                   (is_cancelled && phase == PHASE_LOCK);
    if (is_busy && yield(walk, phase)) {
        return BATCHES_DONE;
    }
    if (phase != PHASE_ROWS) {
        return BATCHES_FAULTED;
    }
    bool is_of_row = is_cancelled ? elapsed >= pace_limit(&walk->pace) : may_be_of_one_row(fault);
    if (is_of_row && !is_busy && pace_shrink(&walk->pace)) {
        bool holds_table = walk->table.suspension.lock_mode != NULL;
        return walk_rest(walk, holds_table ? elapsed : 0) ? BATCHES_DONE : BATCHES_FAULTED;
    }
    if ((is_of_row || is_busy) && walk->pace.size == 1) {
        name_row(walk, range);
    }
    return BATCHES_FAULTED;
}

static BatchOutcome run_batch(Walk *walk) {
    BatchTransaction transaction = {0};
    BatchRange range = {0};
    BatchResult result;
    const char *replica = NULL;
    if (!replicas_find_lagging(walk, &transaction, &replica)) {
        return recover(walk, transaction.failed, &range, 0);
    }
    if (replica != NULL) {
        walk->stalled_since = 0;
        tell_of_wait(walk, SQL("%s, which lags by more than %g s (maxReplicaLag in manifest.json)",
                               replica, (double)walk->settings.max_replica_lag / 1000));
        return walk_rest(walk, REPLICA_PAUSE) ? BATCHES_DONE : BATCHES_FAULTED;
    }
    if (walk->table.key.count == 0) {
        range = pages_find_range(walk);
    } else if (!key_find_range(walk, &transaction, &range)) {
        return recover(walk, transaction.failed, &range, 0);
    }
    long start = clock_milliseconds();
    BatchOutcome outcome = batch_commit(walk, &transaction, &range, &result);
    if (outcome != BATCHES_DONE) {
        return outcome == BATCHES_FAULTED
                   ? recover(walk, transaction.failed, &range, clock_milliseconds() - start)
                   : outcome;
    }
    /* The last range was not counted. */
    range.end.rows += range.end.is_finished && range.end.last.count > 0 ? result.changed : 0;
    keep_cursor(walk, &range.end);
    return follow_batch(walk, &result) ? BATCHES_DONE : BATCHES_FAULTED;
}

/* Surveys the table or runs a batch. The database works in an arena of its own meanwhile, so that
 * memory does not grow with the number of batches. That arena is kept if it holds a survey or a
 * failure. */
static BatchOutcome take_step(Walk *walk) {
    bool was_planned = walk->is_planned;
    Arena *arena =
        arena_child(walk->table_arena != NULL ? walk->table_arena : walk->context->arena);
    Context *context = walk->database->context = ARENA_NEW(arena, Context);
    context->arena = arena;
    BatchOutcome outcome = BATCHES_DONE;
    bool was_surveyed = walk->is_surveyed;
    if (was_surveyed) {
        outcome = run_batch(walk);
    } else {
        BatchTransaction transaction = {0};
        outcome = walk_survey(walk, &transaction);
        if (outcome == BATCHES_FAULTED) {
            outcome = recover(walk, transaction.failed, &(BatchRange){0}, 0);
        }
    }
    walk->database->context = walk->context;
    VECTOR_EACH(diagnostic, context->diagnostics) {
        VECTOR_PUSH(walk->context->arena, walk->context->diagnostics, *diagnostic);
    }
    walk->context->error_count += context->error_count;
    walk->context->warning_count += context->warning_count;
    if (outcome == BATCHES_DONE && context->diagnostics.count == 0 &&
        (was_surveyed || !walk->is_surveyed) && was_planned == walk->is_planned) {
        walk->database->fault = (Fault){.message = ""};
        arena_free(arena);
    }
    return outcome;
}

static BatchOutcome finish_table(Walk *walk) {
    BatchOutcome outcome = BATCHES_DONE;
    while (outcome == BATCHES_DONE && !walk->cursor.is_finished) {
        outcome = take_step(walk);
    }
    return outcome;
}

static BatchOutcome finish_partitions(Walk *walk) {
    BatchCursor *cursor = &walk->cursor;
    VECTOR_EACH(partition, walk->partitions) {
        if (partition->oid < cursor->partition) {
            continue;
        }
        if (partition->oid > cursor->partition) {
            *cursor = (BatchCursor){.table = cursor->table,
                                    .partition = partition->oid,
                                    .rows = cursor->rows,
                                    .estimate = cursor->estimate};
        }
        arena_free(walk->table_arena);
        walk->table_arena = arena_child(walk->context->arena);
        walk->update = partitions_restrict(walk->table_arena, &walk->written, partition);
        walk->is_surveyed = false;
        BatchOutcome outcome = finish_table(walk);
        if (outcome != BATCHES_DONE) {
            return outcome;
        }
    }
    return BATCHES_DONE;
}

BatchOutcome batches_run(const BatchJob *job) {
    Walk walk = walk_start(job);
    if (!job->database->tracking.has_state) {
        context_error(walk.context, DB004, walk.statement->span,
                      "batches need the column \"state\" in %s, which this role may not add",
                      job->database->tracking.progress)
            ->hint = "Run this migration as the role that owns the tracking tables.";
        return BATCHES_REFUSED;
    }
    walk.cursor = cursor_read(walk.context->arena, job->note->batches);
    BatchOutcome outcome = BATCHES_DONE;
    while (outcome == BATCHES_DONE && !walk.is_planned) {
        outcome = take_step(&walk);
    }
    if (outcome == BATCHES_DONE) {
        outcome = walk.partitions.count > 0 ? finish_partitions(&walk) : finish_table(&walk);
    }
    const Driver *driver = job->database->driver;
    if (driver->after_batches != NULL && (outcome == BATCHES_DONE || outcome == BATCHES_FAULTED)) {
        const WalkedTable *table = walk.is_planned ? &walk.whole : &walk.table;
        const BatchesEnd end = {table->oid, table->suspension.lock_mode,
                                outcome == BATCHES_FAULTED};
        return driver->after_batches(job->database, walk.statement, &end) ? BATCHES_DONE
                                                                          : BATCHES_FAULTED;
    }
    return outcome;
}

BatchOutcome batches_check(const BatchJob *job) {
    Walk walk = walk_start(job);
    return table_survey(&walk, &(BatchTransaction){0});
}

BatchOutcome batches_count(const BatchJob *job, long *count) {
    Walk *walk = &(Walk){0};
    BatchTransaction transaction;
    *walk = walk_start(job);
    walk_begin(walk, &transaction);
    database_add(walk->database, &transaction.requests, "SET LOCAL enable_seqscan = on", 0);
    const Rows *rows =
        database_add_kept(walk->database, &transaction.requests,
                          SQL("SELECT count(*) FROM (%s) AS found", batch_select(walk, "true")));
    if (!walk_finish_reading(walk, &transaction)) {
        return BATCHES_FAULTED;
    }
    *count = rows_number(rows, 0, 0);
    return BATCHES_DONE;
}
