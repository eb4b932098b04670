/* Changes to the record alone: adoption, repair, baseline and unlock. No migration's SQL runs. */
#include "base/text.h"
#include "runtime/runner_state.h"
#include "runtime/tracking/half_run.h"
#include "runtime/tracking/lock.h"

#define SQL(...) arena_format(database->context->arena, __VA_ARGS__)

static void add_history(Database *database, const StatusRow *row, const char *action,
                        const char *note, Requests *requests) {
    tracking_add_history(
        database,
        (HistoryEntry){.migration_id = row->id,
                       .action = action,
                       .success = true,
                       .duration = -1,
                       .checksum = row->migration != NULL ? row->migration->checksum : NULL,
                       .note = note},
        requests);
}

static void add_checksum(Database *database, const StatusRow *row, Requests *requests) {
    database_add(database, requests,
                 SQL("UPDATE %s SET checksum = $1 WHERE id = $2", database->tracking.applied), 2,
                 row->migration->checksum, row->id);
}

static bool is_recorded(const StatusRow *row) {
    return row->state != STATE_PENDING && row->state != STATE_HALF_RUN;
}

/* Commits the requests, with the rules that the status's applied migrations give. */
static bool commit_record(Database *database, const Status *status, const Requests *changes) {
    Context *context = database->context;
    Requests requests = {0};
    Rules rules = {0};
    lock_begin(database, -1, &requests);
    VECTOR_EACH(change, *changes) {
        VECTOR_PUSH(context->arena, requests, *change);
    }
    database_add(database, &requests, SQL("DELETE FROM %s", database->tracking.config), 0);
    VECTOR_EACH(row, status->rows) {
        for (RuleFile file = 0;
             is_recorded(row) && row->migration != NULL && file < RULE_FILE_COUNT; file++) {
            RuleDelta delta;
            if (!migration_rule_delta(context, row->migration, file, &rules.files[file], &delta)) {
                return false;
            }
            rules.files[file] = rule_apply(context->arena, &rules.files[file], &delta);
            tracking_add_rules(database, row->id, file, &delta, &requests);
        }
    }
    lock_add_commit(database, &requests);
    return database_run(database, &requests, NULL) ||
           database_fail(database, "write the tracking tables");
}

static bool is_foreign(const StatusRow *row) {
    return row->migration != NULL && row->applied != NULL && row->applied->checksum == NULL;
}

bool runner_needs_adoption(const Status *status) {
    VECTOR_EACH(row, status->rows) {
        if (is_foreign(row)) {
            return true;
        }
    }
    return false;
}

bool runner_adopt(Runner *runner, const Status *status) {
    Database *database = runner->database;
    Requests requests = {0};
    VECTOR_EACH(row, status->rows) {
        if (is_foreign(row)) {
            add_checksum(database, row, &requests);
            add_history(database, row, "adopt", NULL, &requests);
        }
    }
    if (requests.count > 0 && !commit_record(database, status, &requests)) {
        return false;
    }
    VECTOR_EACH(row, status->rows) {
        if (is_foreign(row)) {
            observer_notify(&database->observer,
                            &(Event){EVENT_ADOPTED, .migration = row->migration});
        }
    }
    return true;
}

static bool is_named(const StatusRow *row, const char *name) {
    long number = 0;
    return text_to_count(name, &number) ? number == row->number : text_equal(row->id, name);
}

/* What is wrong with the row's record and gets mended, or NULL. */
static const char *add_repair(Database *database, StatusRow *row, RepairKind kind,
                              const char *half_run, Requests *requests) {
    const char *note = NULL;
    if (kind == REPAIR_FORGET && is_recorded(row)) {
        tracking_add_removal(database, row->id, requests);
        row->state = STATE_PENDING;
        note = "recorded as not applied";
    } else if (row->state == STATE_MODIFIED || row->state == STATE_PARTIAL_ROLLBACK) {
        add_checksum(database, row, requests);
        tracking_add_mark(database, row->id, NULL, requests);
        note = row->state == STATE_MODIFIED
                   ? SQL("accepted an edit; the checksum was %s", row->applied->checksum)
                   : "kept as applied after a failed rollback";
    }
    if (text_equal(half_run, row->id)) {
        half_run_add_clearing(database, requests);
        note = note != NULL ? note : "forgot the statements that had run";
    }
    if (note != NULL) {
        add_history(database, row, "repair", note, requests);
    }
    return note;
}

/* Such a file may exchange the names of columns. Run twice, it would exchange them back, and the
 * next migration would drop the wrong one. */
static bool runs_only_once(Arena *arena, Migration *migration, bool is_rollback) {
    Context quiet = {.arena = arena};
    SqlStatements statements;
    bool has_group = false;
    if (!(is_rollback ? migration_down_statements : migration_up_statements)(&quiet, migration,
                                                                             &statements)) {
        statements.count = 0;
    }
    VECTOR_EACH(statement, statements) {
        has_group |= statement->group != NULL;
    }
    return has_group || (is_rollback && migration->manifest.is_transactional);
}

/* Refuses to lose count of the steps that such a file has committed. With --force the user has to
 * name it, since only then is the count cleared. */
static bool check_half_run(Context *context, const HalfRun *half_run, const StatusRow *row,
                           const char *name, bool force) {
    bool is_touched = name != NULL || row->applied != NULL;
    if (!is_touched || (force && name != NULL) || !text_equal(half_run->id, row->id) ||
        half_run->done == 0 || row->migration == NULL ||
        !runs_only_once(context->arena, row->migration, half_run->is_rollback)) {
        return true;
    }
    Diagnostic *error = context_error(context, MIG037, NO_SPAN,
                                      "%s%s has committed %s, so the schema is between two states",
                                      half_run->is_rollback ? "the rollback of " : "", row->id,
                                      text_counted(context->arena, half_run->done, "statement"));
    error->detail = "After a repair they could run a second time, or the rest never.";
    error->hint = arena_format(
        context->arena,
        "Finish it: framework migrate %s\n"
        "If you have undone it by hand: framework migrate repair %ld --force%s",
        half_run->is_rollback ? arena_format(context->arena, "rollback %ld", row->number) : "up",
        row->number,
        half_run->is_rollback ? "\nIf you have finished it by hand, add --forget." : "");
    return false;
}

static bool repair_locked(Database *database, Status *status, const char *name, RepairKind kind,
                          bool force, Repairs *repairs) {
    Context *context = database->context;
    Requests requests = {0};
    if (!half_run_drop_indexes(database, &status->half_run, 0)) {
        return database_fail(database, "drop an unfinished index");
    }
    bool is_found = name == NULL;
    VECTOR_EACH(row, status->rows) {
        if (name != NULL && !is_named(row, name)) {
            if (is_found && kind == REPAIR_FORGET && is_recorded(row) && row->migration != NULL &&
                repairs->count > 0 &&
                map_get(&status->listing->by_id, repairs->items[0].id) != NULL) {
                context_error(context, MIG025, NO_SPAN, "%s is still applied, and comes after %s",
                              row->id, name)
                    ->hint = "Roll it back or forget it first.";
                return false;
            }
            continue;
        }
        is_found = true;
        if (!check_half_run(context, &status->half_run, row, name, force)) {
            return false;
        }
        if (row->state == STATE_MISSING && kind == REPAIR_KEEP) {
            context_error(context, MIG021, NO_SPAN, "%s is applied, but is missing from %s",
                          row->id, status->listing->folder)
                ->hint =
                SQL("Restore it. If it was undone by hand: framework migrate repair %s --forget",
                    row->id);
            return false;
        }
        const char *note =
            add_repair(database, row, kind, name != NULL ? status->half_run.id : NULL, &requests);
        if (note != NULL) {
            VECTOR_PUSH(context->arena, *repairs, (Repair){row->id, note});
        }
    }
    if (!is_found) {
        return listing_find(context, status->listing, name) != NULL;
    }
    return requests.count == 0 || commit_record(database, status, &requests);
}

bool runner_repair(Runner *runner, const char *name, RepairKind kind, bool force,
                   Repairs *repairs) {
    Status status;
    *repairs = (Repairs){0};
    if (!runner_status(runner, &status) || !runner_lock(runner, &status)) {
        return false;
    }
    bool is_repaired = repair_locked(runner->database, &status, name, kind, force, repairs);
    lock_release(runner->database);
    repairs->count = is_repaired ? repairs->count : 0;
    return is_repaired;
}

bool runner_baseline(Runner *runner, const Migration *last, const char *note) {
    Database *database = runner->database;
    Status status;
    if (!runner_status(runner, &status) || !runner_lock(runner, &status)) {
        return false;
    }
    Requests requests = {0};
    bool is_done = status_check(database->context, &status);
    VECTOR_EACH(row, status.rows) {
        if (is_done && !is_recorded(row) && row->number <= last->number) {
            if (row->state == STATE_HALF_RUN) {
                half_run_add_clearing(database, &requests);
            }
            row->state = STATE_APPLIED;
            tracking_add_applied(database, row->migration, 0, &requests);
            add_history(database, row, "baseline", note, &requests);
        }
    }
    is_done = is_done && commit_record(database, &status, &requests);
    lock_release(database);
    return is_done;
}

bool runner_unlock(Runner *runner, bool force, const char **holder) {
    Database *database = runner->database;
    *holder = NULL;
    if (!tracking_survey(database)) {
        return false;
    }
    if (!database->tracking.has_lock) {
        return true;
    }
    if (!database->driver->check_writable(database)) {
        return false;
    }
    LockOutcome outcome = database->driver->try_lock(database, force, holder);
    if (outcome == LOCK_HELD) {
        context_error(database->context, MIG008, NO_SPAN,
                      "the migration lock is held by %s, which looks alive",
                      *holder != NULL ? *holder : "another runner")
            ->hint =
            force ? "It is inside a migration. Stop that process, or its session on the server."
                  : "Let it finish. If you know that it will not, pass --force.";
        return false;
    }
    if (outcome == LOCK_FAILED) {
        return database_fail(database, "clear the migration lock");
    }
    lock_release(database);
    return true;
}
