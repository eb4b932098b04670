/* The transaction of one batch. It is sent whole, with its COMMIT, so that no row stays locked
 * while the runner or the network is slow. */
#include "base/text.h"
#include "migrate/sql/words.h"
#include "runtime/batches/walk.h"
#include "runtime/tracking/half_run.h"
#include "runtime/tracking/lock.h"

#define PREPARATION "PREPARE framework_batches AS "

/* Sets the limit for each statement that follows, and gives the server's time in microseconds. */
static const char timing_query[] = "SELECT (extract(epoch FROM clock_timestamp()) * 1e6)::bigint, "
                                   "set_config('statement_timeout', $1, true)";

enum {
    MICROSECONDS = 1000
};

/* IS TRUE hides the statement's own condition from the planner. It might otherwise take an index on
 * `total IS NULL`, and read all of that for each batch. A join needs its condition in sight. */
static const char *restrict_condition(const Walk *walk, const char *range) {
    const BatchedUpdate *update = &walk->update;
    if (update->condition == NULL) {
        return range;
    }
    bool joins = update->sources != NULL || words_mention(update->condition, "select");
    return SQL("(%s)%s AND %s", update->condition, joins ? "" : " IS TRUE", range);
}

static const char *restrict_statement(const Walk *walk, const char *range) {
    return SQL("%s%s%s", walk->update.head, walk->update.condition == NULL ? " WHERE " : "",
               restrict_condition(walk, range));
}

static size_t count_characters(const char *text) {
    size_t count = 0;
    for (; *text != '\0' && text_character_length(text) > 0; text += text_character_length(text)) {
        count++;
    }
    return count;
}

/* Makes the place of an error one in the statement as it was written. What was sent has a bracket
 * before the condition, and may name a partition. */
static void correct_position(const Walk *walk) {
    size_t *position = &walk->database->fault.position;
    size_t sent = count_characters(walk->update.head);
    size_t moved =
        *position + count_characters(walk->written.head) - (*position > sent + 1 ? 1 : 0);
    *position = *position > 0 && moved > sent ? moved - sent : 0;
}

const char *batch_select(const Walk *walk, const char *range) {
    const char *sources = walk->update.sources;
    return SQL("SELECT FROM %s%s%s WHERE %s", table_source(walk), sources != NULL ? ", " : "",
               sources != NULL ? sources : "", restrict_condition(walk, range));
}

bool batch_validate(Walk *walk, BatchTransaction *transaction) {
    Requests *requests = &transaction->requests;
    walk_begin(walk, transaction);
    database_add(walk->database, requests, "SET LOCAL row_security = on", 0);
    database_add(walk->database, requests, SQL(PREPARATION "%s", walk->statement->text), 0);
    database_add(walk->database, requests, "DEALLOCATE framework_batches", 0);
    if (walk_finish_reading(walk, transaction)) {
        return true;
    }
    size_t *position = &walk->database->fault.position;
    *position = *position > strlen(PREPARATION) ? *position - strlen(PREPARATION) : 0;
    return false;
}

/* Finds out whether the range can be passed without locking the table. An error in the statement's
 * condition is left for the batch, which finds its row. */
static bool look_for_rows(Walk *walk, BatchTransaction *transaction, const BatchRange *range,
                          bool *needs_nothing) {
    const Suspension *suspension = &walk->table.suspension;
    *needs_nothing = false;
    if (suspension->lock_mode == NULL || suspension->hides_rows) {
        return true;
    }
    Strings tests = {0};
    VECTOR_EACH(condition, range->conditions) {
        VECTOR_PUSH(ARENA, tests, SQL("EXISTS (%s)", batch_select(walk, *condition)));
    }
    walk_begin(walk, transaction);
    const Rows *found = database_add_kept(walk->database, &transaction->requests,
                                          SQL("SELECT %s", strings_join(ARENA, &tests, " OR ")));
    if (!walk_finish_reading(walk, transaction)) {
        return walk->database->fault.kind != FAULT_LOST &&
               walk->database->fault.kind != FAULT_BUSY &&
               !observer_cancelled(&walk->database->observer);
    }
    *needs_nothing = !rows_flag(found, 0, 0);
    return true;
}

static const Rows *add_timing(Walk *walk, Requests *requests, const char *limit) {
    const Rows *time = database_add_kept(walk->database, requests, timing_query);
    VECTOR_PUSH(ARENA, VECTOR_LAST(*requests).values, limit);
    return time;
}

static void add_statements(Walk *walk, BatchTransaction *transaction, const BatchRange *range) {
    Requests *requests = &transaction->requests;
    walk_enter(walk, transaction, PHASE_ROWS);
    VECTOR_EACH(condition, range->conditions) {
        VECTOR_PUSH(ARENA, *requests,
                    (Request){restrict_statement(walk, *condition), .statement = walk->statement,
                              .result = ARENA_NEW(ARENA, Rows)});
    }
    /* A table with pending checks cannot be altered. */
    database_add(walk->database, requests, "SET CONSTRAINTS ALL IMMEDIATE", 0);
}

static void add_commit(Walk *walk, BatchTransaction *transaction, const BatchRange *range) {
    Database *database = walk->database;
    HalfRun note = *walk->job->note;
    note.is_started = true;
    note.batches = cursor_write(ARENA, &range->end);
    database->driver->session->add_handback(database, &transaction->requests);
    half_run_add_note(database, &note, &transaction->requests);
    lock_add_commit(database, &transaction->requests);
}

static long count_changed(const Requests *requests) {
    long changed = 0;
    VECTOR_EACH(request, *requests) {
        changed +=
            request->statement != NULL && request->result != NULL ? request->result->changed : 0;
    }
    return changed;
}

static BatchOutcome fail(Walk *walk, BatchTransaction *transaction) {
    walk_fail(walk, transaction);
    if (transaction->failed == PHASE_ROWS) {
        correct_position(walk);
    } else {
        walk->database->fault.position = 0;
    }
    return BATCHES_FAULTED;
}

static BatchOutcome pass_range(Walk *walk, BatchTransaction *transaction, const BatchRange *range) {
    walk_begin(walk, transaction);
    table_add_version_check(walk, transaction);
    database_add(walk->database, &transaction->requests, "SET LOCAL synchronous_commit = off", 0);
    add_commit(walk, transaction, range);
    return database_run(walk->database, &transaction->requests, NULL) ? BATCHES_DONE
                                                                      : fail(walk, transaction);
}

BatchOutcome batch_commit(Walk *walk, BatchTransaction *transaction, const BatchRange *range,
                          BatchResult *result) {
    const BatchJob *job = walk->job;
    Requests *requests = &transaction->requests;
    long limit = pace_limit(&walk->pace);
    *result = (BatchResult){0};
    bool needs_nothing = false;
    if (!look_for_rows(walk, transaction, range, &needs_nothing)) {
        return BATCHES_FAULTED;
    }
    if (needs_nothing) {
        return pass_range(walk, transaction, range);
    }
    walk_begin(walk, transaction);
    walk_add_suspension(walk, transaction);
    const Rows *start =
        add_timing(walk, requests, limit > 0 ? SQL("%ld", limit) : walk->table.statement_timeout);
    add_statements(walk, transaction, range);
    if (job->watcher != NULL) {
        BatchOutcome outcome = job->watcher(job->watcher_data, requests);
        if (outcome != BATCHES_DONE) {
            fail(walk, transaction);
            return outcome;
        }
        result->changed = count_changed(requests);
        *transaction = (BatchTransaction){0};
        walk_enter(walk, transaction, PHASE_ROWS);
    }
    const Rows *end = add_timing(walk, requests, "0");
    if (walk->table.suspension.lock_mode == NULL) {
        table_add_version_check(walk, transaction);
    }
    walk_add_resumption(walk, transaction);
    add_commit(walk, transaction, range);
    if (!database_run(walk->database, requests, NULL)) {
        return fail(walk, transaction);
    }
    result->changed += count_changed(requests);
    result->elapsed = (double)(rows_number(end, 0, 0) - rows_number(start, 0, 0)) / MICROSECONDS;
    return BATCHES_DONE;
}
