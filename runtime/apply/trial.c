#include "runtime/apply/trial.h"

#include "migrate/sql/batched_update.h"
#include "migrate/sql/words.h"
#include "runtime/apply/intent.h"
#include "runtime/apply/loss_check.h"
#include "runtime/apply/transaction.h"

static bool is_validation(Arena *arena, const SqlStatement *statement) {
    SqlTokens tokens = words_of(arena, statement->text);
    return tokens_match(&tokens, "alter table * validate constraint ? $");
}

/* Whether the file is written to run beside the application. In one transaction, its first lock
 * would be held through all of its scans, and its concurrent builds would be missing. */
static bool is_online(Arena *arena, const Work *work) {
    VECTOR_EACH(statement, work->statements) {
        SqlTokens tokens = words_of(arena, statement->text);
        if (statement->group != NULL || batched_update_is(statement->text) ||
            is_validation(arena, statement) || tokens_match(&tokens, "alter table * using index") ||
            tokens_match(&tokens, "alter index * attach partition")) {
            return true;
        }
    }
    return migration_is_as_generated(arena, work->migration, MIGRATION_DOWN);
}

static bool only_changes_rows(const SqlStatement *statement) {
    return words_start_with(statement->text, "insert update delete merge with set reset") &&
           !batched_update_is(statement->text);
}

/* Of an online file it takes the steps before the first that may lock a table. It gives none if no
 * step but the first may discard rows. */
static SqlStatements choose_statements(Arena *arena, const Work *work, bool is_gentle) {
    const SqlStatements *all = &work->statements;
    SqlStatements chosen = {0};
    bool is_needed = false;
    for (size_t first = 0, end = 0; first < all->count; first = end) {
        const SqlStatement *step = &all->items[first];
        bool may_lock = false;
        end = script_group_end(all, first);
        if (intent_stands_alone(step) || (step->group == NULL && is_validation(arena, step))) {
            continue;
        }
        for (size_t index = first; index < end; index++) {
            may_lock |= !only_changes_rows(&all->items[index]);
        }
        if (is_gentle && may_lock) {
            break;
        }
        for (size_t index = first; index < end; index++) {
            is_needed |= first > 0 && intent_is_unforeseeable(&all->items[index]);
            VECTOR_PUSH(arena, chosen, all->items[index]);
        }
    }
    return is_needed ? chosen : (SqlStatements){0};
}

Outcome trial_run(const Execution *execution) {
    Database *database = execution->database;
    Work trial = *execution->work;
    bool is_gentle = is_online(database->context->arena, &trial);
    trial.statements = choose_statements(database->context->arena, &trial, is_gentle);
    if (trial.statements.count == 0) {
        return OUTCOME_DONE;
    }
    Execution rehearsal = {database, &trial, .start = execution->start};
    void *watcher = database->tick_data;
    database->tick_data = &rehearsal;
    loss_check_plan(&rehearsal);
    Outcome outcome =
        transaction_run(&rehearsal, &(Step){0, trial.statements.count, STEP_REHEARSED, NULL});
    database->tick_data = watcher;
    const Fault *fault = &database->fault;
    if (outcome != OUTCOME_FAULTED || fault->kind == FAULT_BUSY || fault->kind == FAULT_LOST ||
        observer_cancelled(&database->observer)) {
        return outcome;
    }
    /* The statement may need an index that was left out. It is checked when its turn comes. */
    if (is_gentle) {
        return OUTCOME_DONE;
    }
    context_error(
        database->context, MIG024,
        rehearsal.blamed != NULL ? script_error_span(rehearsal.blamed, fault->position) : NO_SPAN,
        "rolling back %s could not be tried first: %s", trial.migration->id, fault->message)
        ->hint =
        "It is not transactional, so what it deletes could not be undone. Nothing has run.\n"
        "Mend down.sql, or check it yourself and pass --force.";
    return OUTCOME_FAILED;
}
