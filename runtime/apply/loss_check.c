#include "runtime/apply/loss_check.h"

#include "base/text.h"
#include "migrate/sql/words.h"
#include "runtime/apply/intent.h"
#include "runtime/apply/moved_rows.h"
#include "runtime/apply/refusal.h"
#include "runtime/apply/stored_values.h"

#include <string.h>

/* Statements that follow each other are watched together. */
typedef struct {
    Watch *watch;
    const SqlStatement *first;
} Stretch;

struct LossCheck {
    Execution *execution;
    SqlEffects effects;
    Intent *intents;  /* by statement */
    bool *is_watched; /* by statement */
    Strings suspects; /* the keys of what an attempt destroyed without naming it */
    Strings doubts;   /* what the driver has to look at more closely */
    Holdings indexed; /* the columns whose values have an index of ours */
    /* The rest belongs to one attempt. */
    size_t first, last;
    StoredValues values;
    MovedRowsList moved;
    VECTOR(Stretch) stretches;
    bool is_watching; /* the last stretch has not been stopped */
};

static bool has_row_change(const RuleDelta *delta) {
    VECTOR_EACH(change, *delta) {
        if (change->from != NULL && strstr(change->key, " row ") != NULL) {
            return true;
        }
    }
    return false;
}

bool loss_check_plan(Execution *execution) {
    Context *context = execution->database->context;
    const Work *work = execution->work;
    bool is_up = work->direction == DIRECTION_UP;
    if (work->is_forced || (is_up && work->migration->files[MIGRATION_DDL] == NULL)) {
        return true;
    }
    bool *is_watched = ARENA_ARRAY(context->arena, bool, work->statements.count + 1);
    SqlStatements watched = {0};
    for (size_t index = 0; index < work->statements.count; index++) {
        const SqlStatement *statement = &work->statements.items[index];
        is_watched[index] =
            !is_up || intent_removes_lookup_row(context->arena, work->migration, statement);
        if (is_watched[index]) {
            VECTOR_PUSH(context->arena, watched, *statement);
        }
    }
    RuleDelta delta = {0};
    if (is_up && watched.count > 0 && !migration_schema_delta(context, work->migration, &delta)) {
        return false;
    }
    if (is_up ? has_row_change(&delta) : watched.count > 0) {
        LossCheck *check = execution->check = ARENA_NEW(context->arena, LossCheck);
        *check = (LossCheck){execution, intent_effects(execution->database, &watched),
                             .is_watched = is_watched};
        check->intents = intent_read(execution->database, work, &check->effects);
    }
    return true;
}

static Span span_of(const LossCheck *check) {
    const SqlStatement *statements = check->execution->work->statements.items;
    return (Span){statements->span.source, statements[check->first].span.start,
                  statements[check->last - 1].span.end};
}

bool loss_check_begin(LossCheck *check, size_t first, size_t last) {
    if (first != check->first) {
        check->suspects.count = check->doubts.count = 0;
    }
    check->first = first;
    check->last = last;
    check->values = stored_values_new(check->execution->database, LOOK_LOCKED);
    check->stretches.count = check->moved.count = 0;
    check->is_watching = false;
    return check->execution->work->direction == DIRECTION_DOWN && first < last;
}

bool loss_check_defer(LossCheck *check, size_t lock) {
    const SqlStatement *statements = check->execution->work->statements.items;
    bool is_unchanged = check->suspects.count == 0;
    check->values.indexed = &check->indexed;
    for (size_t index = check->first; index < lock; index++) {
        is_unchanged &= !intent_is_unforeseeable(&statements[index]);
    }
    VECTOR_EACH(effect, check->effects) {
        is_unchanged &= effect->span.start < statements[check->first].span.start ||
                        effect->span.start >= statements[lock].span.start ||
                        effect->kind == EFFECT_SESSION || effect->kind == EFFECT_OPAQUE;
    }
    return is_unchanged;
}

static Verdict refuse(const LossCheck *check, const Losses *losses) {
    refusal_report_losses(check->execution->database->context, check->execution->work->migration,
                          losses);
    return VERDICT_REFUSED;
}

static Verdict fault_in_check(const LossCheck *check) {
    check->execution->is_blameless = true;
    return VERDICT_FAULTED;
}

Verdict loss_check_before(LossCheck *check) {
    const Work *work = check->execution->work;
    Span span = span_of(check);
    bool is_found =
        stored_values_find(&check->values, work->migration, &check->effects, span.start, span.end);
    VECTOR_EACH(key, check->suspects) {
        is_found = is_found && stored_values_find_key(&check->values, work->migration, *key);
    }
    if (!is_found) {
        return fault_in_check(check);
    }
    if (check->values.unindexed.count > 0) {
        return VERDICT_UNSURE;
    }
    /* Whoever passes --force after a refusal has to know all that goes, so the statements still run
     * if they may discard more. */
    for (size_t index = check->first; index < check->last; index++) {
        if (intent_is_unforeseeable(&work->statements.items[index])) {
            return VERDICT_PASSED;
        }
    }
    return check->values.losses.count > 0 ? refuse(check, &check->values.losses) : VERDICT_PASSED;
}

void loss_check_pass(LossCheck *check, size_t index, Requests *requests) {
    Database *database = check->execution->database;
    if (check->is_watched[index] && !check->is_watching) {
        VECTOR_PUSH(database->context->arena, check->stretches,
                    (Stretch){database->driver->losses->start(database, &check->doubts, requests),
                              &check->execution->work->statements.items[index]});
        check->is_watching = true;
    }
}

static void stop_watching(LossCheck *check, bool is_last, Requests *requests) {
    if (check->is_watching) {
        check->execution->database->driver->losses->stop(VECTOR_LAST(check->stretches).watch,
                                                         is_last, requests);
        check->is_watching = false;
    }
}

void loss_check_end(LossCheck *check, Requests *requests) {
    stop_watching(check, true, requests);
}

bool loss_check_add(LossCheck *check, size_t index, Requests *requests) {
    Database *database = check->execution->database;
    const LossDriver *driver = database->driver->losses;
    const SqlStatement *statement = &check->execution->work->statements.items[index];
    if (!check->is_watched[index]) {
        return false;
    }
    loss_check_pass(check, index, requests);
    Watch *watch = VECTOR_LAST(check->stretches).watch;
    moved_rows_add(&check->values, VECTOR_LAST(check->stretches).first, statement, &check->moved,
                   requests);
    driver->add(watch, statement, &check->intents[index], requests);
    if (index + 1 == check->last || !check->is_watched[index + 1]) {
        stop_watching(check, index + 1 == check->last, requests);
    }
    return true;
}

/* It fails as it would under a foreign key that restricts. */
static Verdict stop_row_removal(const LossCheck *check, const Stretch *stretch,
                                const Losses *losses) {
    Database *database = check->execution->database;
    Arena *arena = database->context->arena;
    const char *uncounted = loss_list(arena, losses, LOSS_UNCOUNTED);
    Losses uses = {0};
    VECTOR_EACH(loss, *losses) {
        loss_add(arena, &uses, (Loss){LOSS_DELETED, loss->label, loss->count, false});
    }
    check->execution->blamed = stretch->first;
    database->fault = (Fault){
        .message = arena_format(arena, "a lookup row that it removes %s in use by %s",
                                uncounted != NULL ? "may be" : "is",
                                loss_list(arena, &uses, LOSS_DELETED)),
        .state = "23503",
        .detail = uncounted != NULL ? "The server does not count the rows that went." : NULL,
        .hint =
            "Point those rows elsewhere or delete them, by hand or in the migration's data.sql."};
    return VERDICT_FAULTED;
}

/* A key such as 16410.3 is a column of the table 16410. */
static bool was_seen(const LossCheck *check, const char *key) {
    Arena *arena = check->execution->database->context->arena;
    return map_get(&check->values.seen, key) != NULL ||
           map_get(&check->values.seen, arena_copy_bytes(arena, key, strcspn(key, "."))) != NULL;
}

static Verdict judge_rollback(LossCheck *check, const Losses *watched, const Strings *destroyed) {
    Arena *arena = check->execution->database->context->arena;
    size_t known = check->suspects.count;
    VECTOR_EACH(key, *destroyed) {
        if (!was_seen(check, *key)) {
            VECTOR_PUSH(arena, check->suspects, *key);
        }
    }
    if (check->suspects.count > known) {
        return VERDICT_UNSURE;
    }
    Losses *losses = &check->values.losses;
    Strings emptied = {0};
    moved_rows_read(arena, &check->moved, losses);
    VECTOR_EACH(loss, *losses) {
        VECTOR_PUSH(arena, emptied, loss->label);
    }
    VECTOR_EACH(loss, *watched) {
        const Strings *excused =
            loss->kind == LOSS_EXTENSION ? &check->execution->work->own_extensions : &emptied;
        if (!strings_contain(excused, loss->label)) {
            loss_add(arena, losses, *loss);
        }
    }
    return losses->count > 0 ? refuse(check, losses) : VERDICT_PASSED;
}

Verdict loss_check_after(LossCheck *check, bool has_run) {
    const LossDriver *driver = check->execution->database->driver->losses;
    if (!has_run) {
        return check->values.losses.count > 0 ? refuse(check, &check->values.losses)
                                              : VERDICT_FAULTED;
    }
    Losses losses = {0};
    Strings destroyed = {0};
    size_t doubts = check->doubts.count;
    bool is_up = check->execution->work->direction == DIRECTION_UP;
    VECTOR_EACH(stretch, check->stretches) {
        if (!driver->read(stretch->watch, &losses, &destroyed)) {
            return fault_in_check(check);
        }
        if (check->doubts.count > doubts) {
            return VERDICT_UNSURE;
        }
        if (is_up && losses.count > 0) {
            return stop_row_removal(check, stretch, &losses);
        }
    }
    return is_up ? VERDICT_PASSED : judge_rollback(check, &losses, &destroyed);
}

bool loss_check_prepare(LossCheck *check) {
    Database *database = check->execution->database;
    VECTOR_EACH(holding, check->values.unindexed) {
        VECTOR_PUSH(database->context->arena, check->indexed, *holding);
        if (!database->driver->losses->index_values(database, holding, true)) {
            check->execution->is_blameless = true;
            return false;
        }
    }
    return true;
}

void loss_check_clear_up(LossCheck *check) {
    Database *database = check->execution->database;
    const Fault fault = database->fault;
    VECTOR_EACH(holding, check->indexed) {
        if (fault.kind == FAULT_LOST || observer_cancelled(&database->observer) ||
            !database->driver->losses->index_values(database, holding, false)) {
            context_warning(database->context, DB006, NO_SPAN,
                            "an index of the rollback check may be left on %s",
                            loss_label(database->context->arena, &holding->place))
                ->hint = "It refuses no write, and the next rollback drops it.";
        }
    }
    check->indexed.count = 0;
    database->fault = fault;
}
