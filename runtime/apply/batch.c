/* Up and rollback. All that can be checked is checked before the first migration runs. */
#include "base/text.h"
#include "migrate/store/fold.h"
#include "runtime/apply/rollback_check.h"
#include "runtime/runner_state.h"
#include "runtime/tracking/half_run.h"
#include "runtime/tracking/lock.h"

typedef struct {
    Runner *runner;
    Direction direction;
    Range range;
    bool is_forced;
    bool is_preview;
    RunResult *result;
} Run;

static bool select_migrations(const Run *run, const Status *status, bool is_locked,
                              Selection *selection) {
    Context *context = run->runner->database->context;
    return run->direction == DIRECTION_UP
               ? (is_locked ? status_select_up : status_foresee_up)(context, status, &run->range,
                                                                    selection)
               : status_select_rollback(context, status, &run->range, selection);
}

static bool has_rules(const Works *works) {
    VECTOR_EACH(work, *works) {
        for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
            if (work->migration->files[MIGRATION_RULES + file] != NULL) {
                return true;
            }
        }
    }
    return false;
}

/* A delta is read against the rules before it, so both directions go through them in order. */
static bool read_rules(const Run *run, Works *works) {
    Context *context = run->runner->database->context;
    MigrationListing *listing = run->runner->listing;
    bool is_up = run->direction == DIRECTION_UP;
    const Migration *first = works->items[is_up ? 0 : works->count - 1].migration;
    Rules rules;
    if (!fold_rules(context, listing, (size_t)(first - listing->migrations.items), &rules)) {
        return false;
    }
    for (size_t step = 0; step < works->count; step++) {
        Work *work = &works->items[is_up ? step : works->count - 1 - step];
        for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
            RuleDelta delta;
            if (!migration_rule_delta(context, work->migration, file, &rules.files[file], &delta)) {
                return false;
            }
            rules.files[file] = rule_apply(context->arena, &rules.files[file], &delta);
            /* The rules of a half-run migration were never recorded. */
            if (work->half_run == NULL) {
                work->rules[file] = is_up ? delta : rule_invert(context->arena, &delta);
            }
        }
    }
    return true;
}

static bool is_half_run(const Status *status, const Migration *migration) {
    VECTOR_EACH(row, status->rows) {
        if (row->migration == migration) {
            return row->state == STATE_HALF_RUN;
        }
    }
    return false;
}

/* False after reporting what cannot run. */
static bool prepare_works(const Run *run, const Status *status, const Selection *selection,
                          Works *works) {
    Database *database = run->runner->database;
    bool is_up = run->direction == DIRECTION_UP;
    bool is_ready = true;
    long applied_count = (long)status->applied_count;
    VECTOR_EACH(migration, *selection) {
        Work work = {*migration, run->direction, .applied_count = applied_count,
                     .is_forced = run->is_forced};
        work.half_run = !is_up && is_half_run(status, *migration) ? &status->half_run : NULL;
        if (text_equal(status->half_run.id, (*migration)->id) &&
            status->half_run.is_rollback != is_up) {
            work.done_before = status->half_run.done;
        }
        applied_count += is_up ? 1 : work.half_run == NULL ? -1 : 0;
        is_ready &= (is_up ? migration_up_statements : migration_down_statements)(
            database->context, work.migration, &work.statements);
        VECTOR_PUSH(database->context->arena, *works, work);
    }
    for (size_t index = 1; index < works->count; index++) {
        works->items[index - 1].next = &works->items[index];
    }
    return is_ready && (!has_rules(works) || read_rules(run, works)) &&
           (is_up || rollback_check(database, works, run->is_preview));
}

static const char *last_applied(const Status *status, long before) {
    const char *id = NULL;
    VECTOR_EACH(row, status->rows) {
        id = row->applied != NULL && (before == 0 || row->number < before) ? row->id : id;
    }
    return id;
}

/* The first migration that the selection leaves pending, if that is a held contract. */
static const char *find_held(const Run *run, const Status *status, const Selection *selection) {
    size_t next = status->applied_count + selection->count;
    return run->direction == DIRECTION_UP && next < status->rows.count &&
                   status_is_held(status, &status->rows.items[next])
               ? status->rows.items[next].id
               : NULL;
}

static Outcome run_locked(Run *run, Status *status) {
    Database *database = run->runner->database;
    bool is_up = run->direction == DIRECTION_UP;
    Selection selection;
    run->result->current = last_applied(status, 0);
    if (!select_migrations(run, status, true, &selection)) {
        return OUTCOME_FAILED;
    }
    /* A runner that was killed had no time to. */
    if (selection.count > 0 && !half_run_drop_indexes(database, &status->half_run, 0)) {
        database_fail(database, "drop an unfinished index");
        return OUTCOME_FAILED;
    }
    Works works = {0};
    if (!prepare_works(run, status, &selection, &works) || !runner_adopt(run->runner, status)) {
        return OUTCOME_FAILED;
    }
    /* If the lock is lost midway, the run still ends where it set out to. */
    if (selection.count > 0) {
        long last = VECTOR_LAST(selection)->number;
        run->range =
            (Range){.to = arena_format(database->context->arena, "%ld", is_up ? last : last - 1),
                    .with_contract = true};
    }
    for (size_t index = 0; index < selection.count; index++) {
        if (observer_cancelled(&database->observer)) {
            context_error(database->context, CLI005, NO_SPAN, "interrupted before %s",
                          selection.items[index]->id);
            return OUTCOME_FAILED;
        }
        Outcome outcome = work_run(database, &works.items[index], run->result);
        if (outcome != OUTCOME_DONE) {
            return outcome;
        }
        run->result->current = is_up ? selection.items[index]->id
                                     : last_applied(status, selection.items[index]->number);
    }
    run->result->held = find_held(run, status, &selection);
    return OUTCOME_DONE;
}

static bool run_all(Run *run) {
    Status status;
    Selection selection;
    *run->result = (RunResult){0};
    if (!runner_status(run->runner, &status) ||
        !select_migrations(run, &status, false, &selection)) {
        return false;
    }
    run->result->current = last_applied(&status, 0);
    if (selection.count == 0 && !runner_needs_adoption(&status) &&
        !tracking_is_exposed(run->runner->database)) {
        run->result->held = find_held(run, &status, &selection);
        return true;
    }
    /* "The last one" means the one that is last now, not whichever is after a wait for the lock. */
    if (selection.count > 0 && run->direction == DIRECTION_DOWN) {
        run->range = (Range){.to = arena_format(run->runner->database->context->arena, "%ld",
                                                VECTOR_LAST(selection)->number - 1)};
    }
    Outcome outcome = OUTCOME_STALE;
    while (outcome == OUTCOME_STALE && runner_lock(run->runner, &status)) {
        outcome = run_locked(run, &status);
        lock_release(run->runner->database);
    }
    return outcome == OUTCOME_DONE;
}

bool runner_up(Runner *runner, const Range *range, RunResult *result) {
    return run_all(&(Run){runner, DIRECTION_UP, *range, .result = result});
}

bool runner_rollback(Runner *runner, const Range *range, bool force, RunResult *result) {
    return run_all(&(Run){runner, DIRECTION_DOWN, *range, force, .result = result});
}

bool runner_check_rollback(Runner *runner, const Status *status, const Selection *selection,
                           bool force) {
    const Run run = {runner, DIRECTION_DOWN, .is_forced = force, .is_preview = true};
    return prepare_works(&run, status, selection, &(Works){0});
}
