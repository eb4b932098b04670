#include "runtime/tracking/status.h"

#include "base/text.h"
#include "runtime/tracking/contract.h"

#include <string.h>

const char *status_describe(const Status *status, const StatusRow *row) {
    static const char *const names[] = {"pending", "applied",          "modified",
                                        "missing", "partial_rollback", "half_run"};
    return status_is_held(status, row) ? "held" : names[row->state];
}

static int compare_rows(const void *left, const void *right) {
    const StatusRow *first = left;
    const StatusRow *second = right;
    return first->number != second->number
               ? (first->number > second->number) - (first->number < second->number)
               : strcmp(first->id, second->id);
}

static MigrationState state_of(const Migration *migration, const AppliedMigration *applied) {
    if (applied == NULL) {
        return STATE_PENDING;
    }
    if (applied->checksum != NULL && !text_equal(applied->checksum, migration->checksum)) {
        return STATE_MODIFIED;
    }
    return applied->rollback_error != NULL ? STATE_PARTIAL_ROLLBACK : STATE_APPLIED;
}

Status status_compare(Arena *arena, MigrationListing *listing, const AppliedMigrations *applied) {
    Status status = {listing, .applied_count = applied->count, .is_unused = applied->count == 0};
    Map by_id = {.arena = arena};
    VECTOR_EACH(row, *applied) {
        map_put(&by_id, row->id, row);
        if (map_get(&listing->by_id, row->id) == NULL) {
            VECTOR_PUSH(arena, status.rows,
                        (StatusRow){row->id, listing_number_of(row->id), STATE_MISSING, NULL, row});
        }
    }
    VECTOR_EACH(migration, listing->migrations) {
        const AppliedMigration *row = map_get(&by_id, migration->id);
        VECTOR_PUSH(arena, status.rows,
                    (StatusRow){migration->id, migration->number, state_of(migration, row),
                                migration, row});
    }
    VECTOR_SORT(status.rows, compare_rows);
    return status;
}

bool status_has_run(const HalfRun *half_run) {
    return half_run->done > 0 || half_run->is_started;
}

void status_add_half_run(Arena *arena, Status *status, const HalfRun *half_run) {
    status->half_run = *half_run;
    VECTOR_EACH(row, status->rows) {
        if (text_equal(row->id, half_run->id)) {
            row->state = row->applied == NULL ? STATE_HALF_RUN : row->state;
            return;
        }
    }
    if (status_has_run(half_run)) {
        VECTOR_PUSH(
            arena, status->rows,
            (StatusRow){half_run->id, listing_number_of(half_run->id), STATE_HALF_RUN, NULL, NULL});
        VECTOR_SORT(status->rows, compare_rows);
    }
}

/* As one transaction, the file would run from its first statement again. */
static void check_still_stepwise(Context *context, const Status *status, const StatusRow *row) {
    const HalfRun *half_run = &status->half_run;
    if (row->migration == NULL || !text_equal(half_run->id, row->id) || !status_has_run(half_run) ||
        !manifest_is_transactional(&row->migration->manifest, half_run->is_rollback)) {
        return;
    }
    context_error(context, MIG027, NO_SPAN,
                  "%s%s is half run, and has been made transactional since",
                  half_run->is_rollback ? "the rollback of " : "", row->id)
        ->hint =
        arena_format(context->arena,
                     "Put \"%s\": false back in its manifest.json.\n"
                     "If what ran was undone by hand: framework migrate repair %s",
                     half_run->is_rollback ? "downTransactional" : "transactional", row->id);
}

static void check_row(Context *context, const Status *status, const StatusRow *row) {
    Arena *arena = context->arena;
    if (row->state != STATE_MODIFIED) {
        check_still_stepwise(context, status, row);
    }
    if (row->state == STATE_HALF_RUN && row->migration == NULL) {
        context_error(context, MIG021, NO_SPAN, "%s is half run, but is missing from %s", row->id,
                      status->listing->folder)
            ->hint = arena_format(
            arena, "Restore it.\nIf what ran was undone by hand: framework migrate repair %s",
            row->id);
    } else if (row->state == STATE_MODIFIED) {
        context_error(context, MIG020, NO_SPAN,
                      "%s was edited after it was applied: its checksum differs", row->id)
            ->hint =
            arena_format(arena,
                         "Restore it from version control, and put the change in a new migration.\n"
                         "To accept an edit that you have reviewed: framework migrate repair %ld",
                         row->number);
    } else if (row->state == STATE_MISSING) {
        context_error(context, MIG021, NO_SPAN, "%s is applied, but is missing from %s", row->id,
                      status->listing->folder)
            ->hint = arena_format(arena,
                                  "Restore it, or check out the branch that has it.\n"
                                  "If it was undone by hand: framework migrate repair %s --forget",
                                  row->id);
    }
}

bool status_check(Context *context, const Status *status) {
    size_t errors = context->error_count;
    listing_check_chain(context, status->listing);
    const StatusRow *pending = NULL;
    VECTOR_EACH(row, status->rows) {
        check_row(context, status, row);
        if (row->state == STATE_PARTIAL_ROLLBACK && status->half_run.done > 0 &&
            text_equal(status->half_run.id, row->id)) {
            Diagnostic *error = context_error(
                context, MIG023, NO_SPAN,
                "%s is in the state partial_rollback: its down.sql stopped after %s", row->id,
                text_counted(context->arena, status->half_run.done, "statement"));
            error->detail = row->applied->rollback_error;
            error->hint = arena_format(context->arena,
                                       "Finish that: framework migrate rollback %ld\n"
                                       "If they were undone by hand: framework migrate repair %ld",
                                       row->number, row->number);
        } else if (row->state == STATE_PARTIAL_ROLLBACK) {
            Diagnostic *error =
                context_error(context, MIG023, NO_SPAN,
                              "%s is in the state partial_rollback: its down.sql failed", row->id);
            error->detail = row->applied->rollback_error;
            error->hint = arena_format(context->arena,
                                       "Mend down.sql and retry: framework migrate rollback %ld\n"
                                       "Or keep it applied: framework migrate repair %ld",
                                       row->number, row->number);
        }
        if (row->state == STATE_HALF_RUN && status->half_run.is_rollback) {
            context_error(context, MIG023, NO_SPAN, "%s is half run, and so is its rollback",
                          row->id)
                ->hint = arena_format(context->arena,
                                      "Finish that: framework migrate rollback %ld\n"
                                      "If it was undone by hand: framework migrate repair %ld",
                                      row->number, row->number);
        }
        if (row->applied == NULL) {
            pending = pending != NULL ? pending : row;
        } else if (pending != NULL && row->migration != NULL && pending->number < row->number) {
            context_error(context, MIG022, NO_SPAN, "%s is pending, but the later %s is applied",
                          pending->id, row->id)
                ->hint = "It was merged late. Roll the later ones back first, or move its change "
                         "into a new migration at the end.";
            pending = NULL;
        }
    }
    return context->error_count == errors;
}

/* The number that a name stands for, or -1 with an error. */
static long number_of(Context *context, const Status *status, const char *name, bool allows_none) {
    long number = 0;
    if (allows_none && text_to_count(name, &number) && number == 0) {
        return 0;
    }
    VECTOR_EACH(row, status->rows) {
        if (row->migration == NULL && (text_equal(row->id, name) ||
                                       (text_to_count(name, &number) && number == row->number))) {
            return row->number;
        }
    }
    const Migration *migration = listing_find(context, status->listing, name);
    return migration != NULL ? migration->number : -1;
}

/* As if no contract were held. */
static bool select_pending(Context *context, const Status *status, const Range *range,
                           Selection *selection) {
    *selection = (Selection){0};
    if (!status_check(context, status)) {
        return false;
    }
    long last =
        range->to != NULL ? number_of(context, status, range->to, true) : (long)status->rows.count;
    VECTOR_EACH(row, status->rows) {
        if (row->applied == NULL && row->number <= last &&
            (range->steps == 0 || selection->count < (size_t)range->steps)) {
            VECTOR_PUSH(context->arena, *selection, row->migration);
        }
    }
    return last >= 0;
}

bool status_is_held(const Status *status, const StatusRow *row) {
    return row->applied == NULL && row->migration != NULL &&
           contract_is_held(status, row->migration);
}

bool status_foresee_up(Context *context, const Status *status, const Range *range,
                       Selection *selection) {
    if (!select_pending(context, status, range, selection)) {
        return false;
    }
    contract_hold_back(status, range, selection);
    return true;
}

bool status_select_up(Context *context, const Status *status, const Range *range,
                      Selection *selection) {
    return status_foresee_up(context, status, range, selection) &&
           contract_check(context, status, range, selection);
}

bool status_select_rollback(Context *context, const Status *status, const Range *range,
                            Selection *selection) {
    *selection = (Selection){0};
    size_t errors = context->error_count;
    const char *name = range->through != NULL ? range->through : range->to;
    long named = name != NULL ? number_of(context, status, name, range->to != NULL) : 0;
    if (named < 0) {
        return false;
    }
    long first = range->to != NULL ? named + 1 : named;
    size_t most = name != NULL ? status->rows.count : range->steps > 0 ? (size_t)range->steps : 1;
    bool is_named_applied = named == 0;
    for (size_t index = status->rows.count, taken = 0; index > 0; index--) {
        const StatusRow *row = &status->rows.items[index - 1];
        is_named_applied |=
            row->number == named &&
            (range->to != NULL ? row->applied != NULL : row->state != STATE_PENDING);
        if (row->state != STATE_PENDING && row->number >= first && taken++ < most) {
            check_row(context, status, row);
            VECTOR_PUSH(context->arena, *selection, row->migration);
        }
    }
    if (!is_named_applied) {
        context_error(context, MIG025, NO_SPAN, "migration %s is not applied", name)->hint =
            "`framework migrate status` shows which are.";
    }
    return context->error_count == errors;
}
