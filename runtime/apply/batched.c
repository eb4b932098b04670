#include "runtime/apply/batched.h"

#include "migrate/sql/batched_update.h"
#include "migrate/sql/words.h"
#include "runtime/apply/intent.h"
#include "runtime/apply/loss_check.h"
#include "runtime/apply/refusal.h"
#include "runtime/apply/transaction.h"
#include "runtime/batches/batches.h"

#include <string.h>

/* A statement of a rollback whose batches are each checked for losses. */
typedef struct {
    const Execution *execution;
    size_t index;
} Watched;

static Outcome outcome_of(BatchOutcome outcome) {
    static const Outcome outcomes[] = {[BATCHES_DONE] = OUTCOME_DONE,
                                       [BATCHES_REFUSED] = OUTCOME_FAILED,
                                       [BATCHES_FAULTED] = OUTCOME_FAULTED,
                                       [BATCHES_STALE] = OUTCOME_STALE};
    return outcomes[outcome];
}

static BatchJob make_job(const Execution *execution, size_t index, HalfRun *note) {
    const Work *work = execution->work;
    return (BatchJob){execution->database,
                      transaction_event(execution, EVENT_BATCHES, &work->statements.items[index]),
                      execution->start, work->applied_count, .note = note};
}

/* The check appends the whole statement, so the batch's own SQL is put in its place. */
static void add_watched(LossCheck *check, size_t index, const Request *request,
                        Requests *requests) {
    size_t first = requests->count;
    loss_check_add(check, index, requests);
    for (Request *added = requests->items + first; added < requests->items + requests->count;
         added++) {
        added->sql = added->statement != NULL ? request->sql : added->sql;
    }
}

static Verdict try_watched(const Execution *execution, size_t index, const Requests *batch,
                           Requests *sent) {
    Database *database = execution->database;
    LossCheck *check = execution->check;
    size_t opening = 0;
    for (sent->count = 0; batch->items[opening].statement == NULL; opening++) {
        VECTOR_PUSH(database->context->arena, *sent, batch->items[opening]);
    }
    loss_check_begin(check, index, index + 1);
    if (!database_run(database, sent, NULL)) {
        return VERDICT_FAULTED;
    }
    Verdict verdict = loss_check_before(check);
    if (verdict == VERDICT_PASSED) {
        for (size_t next = opening; next < batch->count; next++) {
            if (batch->items[next].statement != NULL) {
                add_watched(check, index, &batch->items[next], sent);
            } else {
                VECTOR_PUSH(database->context->arena, *sent, batch->items[next]);
            }
        }
        const Requests rest = {sent->items + opening, sent->count - opening, 0};
        verdict = loss_check_after(check, database_run(database, &rest, NULL));
    }
    database->fault.index = opening;
    return verdict;
}

/* Each batch gets a check of its own, which is freed with the batch. */
static BatchOutcome watch_batch(void *data, Requests *requests) {
    const Watched *watched = data;
    Execution execution = *watched->execution;
    const Requests batch = *requests;
    *requests = (Requests){0};
    Verdict verdict = loss_check_plan(&execution) ? VERDICT_UNSURE : VERDICT_REFUSED;
    while (verdict == VERDICT_UNSURE) {
        verdict = try_watched(&execution, watched->index, &batch, requests);
        if (verdict == VERDICT_UNSURE) {
            execution.database->driver->abort(execution.database);
        }
    }
    return verdict == VERDICT_PASSED    ? BATCHES_DONE
           : verdict == VERDICT_REFUSED ? BATCHES_REFUSED
                                        : BATCHES_FAULTED;
}

static bool is_checked_rollback(const Execution *execution) {
    return execution->work->direction == DIRECTION_DOWN && execution->check != NULL;
}

/* A label for the column that the statement of a rollback gives made-up values, or NULL. */
static const char *find_fill(const Execution *execution, size_t index) {
    Arena *arena = execution->database->context->arena;
    const Work *work = execution->work;
    const SqlStatement *statement = &work->statements.items[index];
    return intent_find_fill(arena, statement, index > 0 ? statement[-1].span.end : 0,
                            migration_is_as_generated(arena, work->migration, MIGRATION_DOWN));
}

/* Whether the statement may change what the catalog says of the table, or what its name means. To
 * add a plain column does not. */
static bool may_prepare(const char *sql, const BatchedUpdate *update) {
    static const char *const words[] = {"key",    "unique",  "rename",   "drop", "null",
                                        "owner",  "trigger", "security", "rule", "identity",
                                        "attach", "detach",  "inherit"};
    if (words_start_with(sql, "insert update delete comment analyze lock begin commit")) {
        return false;
    }
    if (words_start_with(sql, "set reset")) {
        return strcasestr(sql, "_timeout") == NULL;
    }
    if (!words_start_with(sql, "alter create")) {
        return true;
    }
    for (size_t index = 0; index < COUNT_OF(words); index++) {
        if (words_mention(sql, words[index]) && words_mention(sql, update->name)) {
            return true;
        }
    }
    return words_start_with(sql, "create") && words_mention(sql, update->name);
}

/* The rows are counted as they are now. If that fails, as for a column that is yet to be added, the
 * check of each batch still holds. */
static Outcome check_fill(const Execution *execution, const BatchJob *job, const char *label) {
    Context *context = execution->database->context;
    Loss loss = {LOSS_INVENTED, .label = label};
    if (batches_count(job, &loss.count) != BATCHES_DONE || loss.count == 0) {
        return OUTCOME_DONE;
    }
    refusal_report_losses(context, execution->work->migration, &(Losses){&loss, 1, 1});
    return OUTCOME_FAILED;
}

static Outcome check_statement(Execution *execution, size_t index, HalfRun *note) {
    const SqlStatement *statements = execution->work->statements.items;
    BatchedUpdate update;
    batched_update_read(execution->database->context->arena, statements[index].text, &update);
    BatchJob job = make_job(execution, index, note);
    bool is_foreseeable = index > note->done;
    bool has_same_rows = true;
    for (size_t earlier = note->done; earlier < index; earlier++) {
        const char *sql = statements[earlier].text;
        is_foreseeable &= !may_prepare(sql, &update);
        has_same_rows &= !words_start_with(sql, "update delete with merge truncate call") ||
                         !words_mention(sql, update.name);
    }
    /* A fault, such as a lock that is not granted, is left for the batches to deal with. */
    if (is_foreseeable && batches_check(&job) == BATCHES_REFUSED) {
        return OUTCOME_FAILED;
    }
    const char *fill =
        is_checked_rollback(execution) && has_same_rows ? find_fill(execution, index) : NULL;
    return fill != NULL ? check_fill(execution, &job, fill) : OUTCOME_DONE;
}

Outcome batched_check(Execution *execution, HalfRun *note) {
    const SqlStatements *statements = &execution->work->statements;
    if (!batches_check_cursor(
            execution->database, execution->work->migration,
            note->done < statements->count ? &statements->items[note->done] : NULL, note)) {
        return OUTCOME_FAILED;
    }
    Outcome outcome = OUTCOME_DONE;
    for (size_t index = note->done; outcome == OUTCOME_DONE && index < statements->count; index++) {
        if (batched_update_is(statements->items[index].text)) {
            outcome = check_statement(execution, index, note);
        }
    }
    return outcome;
}

/* An UPDATE that fires no trigger and makes up no value changes only what it names. */
Outcome batched_run(Execution *execution, HalfRun *note) {
    Watched watched = {execution, note->done};
    BatchJob job = make_job(execution, note->done, note);
    BatchedUpdate update;
    batched_update_read(execution->database->context->arena, job.event.statement->text, &update);
    if (is_checked_rollback(execution) &&
        (!update.is_quiet || update.is_delete || find_fill(execution, note->done) != NULL)) {
        job.watcher = watch_batch;
        job.watcher_data = &watched;
    }
    Outcome outcome = outcome_of(batches_run(&job));
    execution->blamed = outcome == OUTCOME_DONE ? NULL : job.event.statement;
    execution->is_started = note->is_started;
    return outcome;
}
