#include "runtime/apply/rollback_check.h"

#include "migrate/sql/brief_lock.h"
#include "runtime/apply/creations.h"
#include "runtime/apply/intent.h"
#include "runtime/apply/refusal.h"
#include "runtime/apply/stored_values.h"
#include "runtime/tracking/lock.h"

#include <stdint.h>

enum {
    BUSY_PAUSE = 500
};

static bool check_files(Database *database, Work *work) {
    Context *context = database->context;
    SqlStatements up = {0};
    if (work->half_run != NULL && !work->half_run->is_rollback && !status_has_run(work->half_run)) {
        work->statements.count = 0;
        return true;
    }
    /* An up.sql that this release cannot read must not bar a forced rollback. */
    size_t known = context->diagnostics.count;
    if (!migration_up_statements(context, work->migration, &up) && work->is_forced) {
        context_rewind(context, known);
    }
    if (!work->is_forced) {
        refusal_report_files(database, work, &up);
    }
    return creations_spare(database, &up, work);
}

static bool has_brief_lock(const Database *database, const Work *work) {
    VECTOR_EACH(statement, work->statements) {
        if (brief_lock_read(database->context->arena, statement->text, &(BriefLock){0})) {
            return true;
        }
    }
    return false;
}

static bool find_stored(Database *database, const Works *works, Look look, Losses *losses) {
    StoredValues values = stored_values_new(database, look);
    const Holdings none = {0};
    Requests begin = {0};
    database->driver->begin_looking(database, &begin);
    bool is_found = database_run(database, &begin, NULL);
    for (size_t index = 0; is_found && index < works->count; index++) {
        const Work *work = &works->items[index];
        SqlEffects effects = intent_effects(database, &work->statements);
        values.losses = (Losses){0};
        /* To see past forced row security takes a lock. A long scan is left to the step's own
         * check. */
        values.indexed = has_brief_lock(database, work) ? &none : NULL;
        /* What an earlier run has committed is not followed again: it may have exchanged names. */
        size_t start = work->done_before < work->statements.count
                           ? work->statements.items[work->done_before].span.start
                           : SIZE_MAX;
        is_found = stored_values_find(&values, work->migration, &effects, start, SIZE_MAX);
        losses[index] = values.losses;
    }
    database->driver->abort(database);
    return is_found;
}

static bool check_stored(Database *database, const Works *works, Look look) {
    Losses *losses = ARENA_ARRAY(database->context->arena, Losses, works->count);
    long deadline = clock_milliseconds() + database->project.lock_retry_budget;
    while (!find_stored(database, works, look, losses)) {
        const Fault fault = database->fault;
        bool goes_on = fault.kind == FAULT_BUSY && clock_milliseconds() < deadline &&
                       (look == LOOK_PREVIEW ? observer_pause(&database->observer, BUSY_PAUSE)
                                             : lock_pause(database, BUSY_PAUSE));
        if (!goes_on) {
            database->fault = fault;
            return false;
        }
    }
    for (size_t index = 0; index < works->count; index++) {
        refusal_report_losses(database->context, works->items[index].migration, &losses[index]);
    }
    return true;
}

static void note_unforeseeable(Context *context, const Work *work) {
    VECTOR_EACH(statement, work->statements) {
        if (intent_is_unforeseeable(statement)) {
            refusal_note_unforeseen(context, work->migration, statement->span);
            return;
        }
    }
}

bool rollback_check(Database *database, Works *works, bool is_preview) {
    Context *context = database->context;
    size_t errors = context->error_count;
    VECTOR_EACH(work, *works) {
        if (!check_files(database, work)) {
            return database_fail(database, "read the history");
        }
    }
    if (works->count == 0 || works->items[0].is_forced) {
        return true;
    }
    /* One transaction is checked from inside, and a column is not worth reading twice. */
    bool is_one_transaction = works->count == 1 && !is_preview && context->error_count == errors &&
                              work_is_transactional(&works->items[0]);
    if (!is_one_transaction &&
        !check_stored(database, works, is_preview ? LOOK_PREVIEW : LOOK_AHEAD)) {
        return database_fail(database, "see what the rollback would discard");
    }
    /* On PostgreSQL the forecast follows such statements, and notes those that it cannot. */
    bool is_noted = is_preview && database->driver->engine == ENGINE_SQLITE;
    for (size_t index = 0; is_noted && index < works->count; index++) {
        note_unforeseeable(context, &works->items[index]);
    }
    return context->error_count == errors;
}
