/* Up and rollback. All that can be checked is checked before the first migration runs. */
#include "migrate/directory/fold.h"
#include "runtime/execute.h"
#include "runtime/lock.h"
#include "runtime/session.h"

typedef struct {
    Runner *runner;
    Direction direction;
    Range range;
    bool is_forced;
    RunResult *result;
} Run;

static bool select_migrations(const Run *run, const Status *status, Selection *selection) {
    Context *context = run->runner->database->context;
    return run->direction == DIRECTION_UP
               ? status_select_up(context, status, &run->range, selection)
               : status_select_rollback(context, status, &run->range, selection);
}

static bool has_rules(const Selection *selection) {
    VECTOR_EACH(migration, *selection) {
        for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
            if ((*migration)->files[MIGRATION_RULES + file] != NULL) {
                return true;
            }
        }
    }
    return false;
}

/* A delta is read against the rules before it, so both directions go through them in order. */
static bool read_rules(const Run *run, const Selection *selection, Work *works) {
    Context *context = run->runner->database->context;
    MigrationListing *listing = run->runner->listing;
    bool is_up = run->direction == DIRECTION_UP;
    const Migration *first = selection->items[is_up ? 0 : selection->count - 1];
    Rules rules;
    if (!fold_rules(context, listing, (size_t)(first - listing->migrations.items), &rules)) {
        return false;
    }
    for (size_t step = 0; step < selection->count; step++) {
        Work *work = &works[is_up ? step : selection->count - 1 - step];
        for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
            RuleDelta delta;
            if (!migration_rule_delta(context, work->migration, file, &rules.files[file], &delta)) {
                return false;
            }
            rules.files[file] = rule_apply(context->arena, &rules.files[file], &delta);
            work->rules[file] = is_up ? delta : rule_invert(context->arena, &delta);
        }
    }
    return true;
}

/* NULL after reporting what cannot run. */
static Work *prepare_works(const Run *run, const Status *status, const Selection *selection) {
    Context *context = run->runner->database->context;
    bool is_up = run->direction == DIRECTION_UP;
    Work *works = ARENA_ARRAY(context->arena, Work, selection->count);
    bool is_ready = true;
    for (size_t index = 0; index < selection->count; index++) {
        Work *work = &works[index];
        *work =
            (Work){selection->items[index], run->direction,
                   .applied_count = (long)status->applied_count + (is_up ? 1 : -1) * (long)index,
                   .is_forced = run->is_forced};
        is_ready &= (is_up ? migration_up_statements : migration_down_statements)(
            context, work->migration, &work->statements);
    }
    is_ready = is_ready && (!has_rules(selection) || read_rules(run, selection, works)) &&
               (is_up || run->is_forced || runner_check_rollback(run->runner, selection));
    return is_ready ? works : NULL;
}

static const char *last_applied(const Status *status, long before) {
    const char *id = NULL;
    VECTOR_EACH(row, status->rows) {
        id = row->state != STATE_PENDING && (before == 0 || row->number < before) ? row->id : id;
    }
    return id;
}

static Outcome run_locked(Run *run, const Status *status) {
    Database *database = run->runner->database;
    bool is_up = run->direction == DIRECTION_UP;
    Selection selection;
    run->result->current = last_applied(status, 0);
    if (!select_migrations(run, status, &selection)) {
        return OUTCOME_FAILED;
    }
    Work *works = prepare_works(run, status, &selection);
    if (works == NULL || !session_adopt(run->runner, status)) {
        return OUTCOME_FAILED;
    }
    /* If the lock is lost midway, the run still ends where it set out to. */
    if (selection.count > 0) {
        long last = VECTOR_LAST(selection)->number;
        run->range =
            (Range){.to = arena_format(database->context->arena, "%ld", is_up ? last : last - 1)};
    }
    for (size_t index = 0; index < selection.count; index++) {
        if (observer_cancelled(&database->observer)) {
            context_error(database->context, CLI005, NO_SPAN, "interrupted before %s",
                          selection.items[index]->id);
            return OUTCOME_FAILED;
        }
        Outcome outcome = execute_work(database, &works[index], run->result);
        if (outcome != OUTCOME_DONE) {
            return outcome;
        }
        run->result->current = is_up ? selection.items[index]->id
                                     : last_applied(status, selection.items[index]->number);
    }
    return OUTCOME_DONE;
}

static bool run_all(Run *run) {
    Status status;
    Selection selection;
    *run->result = (RunResult){0};
    if (!runner_status(run->runner, &status) || !select_migrations(run, &status, &selection)) {
        return false;
    }
    run->result->current = last_applied(&status, 0);
    if (selection.count == 0 && !session_needs_adoption(&status)) {
        return true;
    }
    /* "The last one" means the one that is last now, not whichever is after a wait for the lock. */
    if (selection.count > 0 && run->direction == DIRECTION_DOWN) {
        run->range = (Range){.to = arena_format(run->runner->database->context->arena, "%ld",
                                                VECTOR_LAST(selection)->number - 1)};
    }
    Outcome outcome = OUTCOME_STALE;
    while (outcome == OUTCOME_STALE && session_lock(run->runner, &status)) {
        outcome = run_locked(run, &status);
        lock_release(run->runner->database);
    }
    return outcome == OUTCOME_DONE;
}

bool runner_up(Runner *runner, const Range *range, RunResult *result) {
    return run_all(&(Run){runner, DIRECTION_UP, *range, false, result});
}

bool runner_rollback(Runner *runner, const Range *range, bool force, RunResult *result) {
    return run_all(&(Run){runner, DIRECTION_DOWN, *range, force, result});
}
