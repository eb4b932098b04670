#include "runtime/apply/failure.h"

#include "base/buffer.h"
#include "base/source.h"
#include "base/text.h"

#include <string.h>

typedef enum {
    COMMIT_NO,
    COMMIT_YES,
    COMMIT_UNKNOWN,
} Commit;

static Commit find_commit(const Execution *execution) {
    Database *database = execution->database;
    /* The rollback of a half-run migration has no row of the applied ones to remove. */
    const char *where = execution->work->half_run != NULL
                            ? arena_format(database->context->arena, "%s WHERE migration_id = $1",
                                           database->tracking.progress)
                            : arena_format(database->context->arena, "%s WHERE id = $1 AND success",
                                           database->tracking.applied);
    Rows rows;
    if (!database_query(database, &rows,
                        arena_format(database->context->arena, "SELECT 1 FROM %s", where), 1,
                        execution->work->migration->id)) {
        return COMMIT_UNKNOWN;
    }
    return (rows.count > 0) == (execution->work->direction == DIRECTION_UP) ? COMMIT_YES
                                                                            : COMMIT_NO;
}

static void record(const Execution *execution, const Fault *fault, bool is_partial) {
    Database *database = execution->database;
    const Migration *migration = execution->work->migration;
    bool is_rollback = execution->work->direction == DIRECTION_DOWN;
    Requests requests = {0};
    database_add(database, &requests, "BEGIN", 0);
    tracking_add_history(database,
                         (HistoryEntry){.migration_id = migration->id,
                                        .action = is_rollback ? "rollback" : "apply",
                                        .is_rollback = is_rollback,
                                        .duration = clock_milliseconds() - execution->start,
                                        .checksum = migration->checksum,
                                        .error = fault->message,
                                        .sql_state = fault->state},
                         &requests);
    if (is_partial) {
        tracking_add_mark(database, migration->id, fault->message, &requests);
    }
    database_add(database, &requests, "COMMIT", 0);
    if (!database_run(database, &requests, NULL)) {
        context_warning(database->context, DB006, NO_SPAN, "cannot record the failure: %s",
                        database->fault.message);
        database->driver->abort(database);
    }
    /* A block that commits as it goes may have granted something before it failed. */
    if (!work_is_transactional(execution->work) && !tracking_protect(database)) {
        context_warning(database->context, DB006, NO_SPAN,
                        "cannot keep other roles from writing the tracking tables: %s",
                        database->fault.message);
    }
}

/* The rest of down.sql, or where it starts if it is long. */
static const char *list_remaining(const Execution *execution) {
    enum {
        LONGEST_LISTING = 2000
    };
    const SqlStatements *statements = &execution->work->statements;
    Buffer sql = {.arena = execution->database->context->arena};
    for (size_t index = execution->done; index < statements->count;) {
        bool is_group = statements->items[index].group != NULL;
        buffer_append(&sql, is_group ? "BEGIN;\n" : "");
        for (size_t end = script_group_end(statements, index); index < end; index++) {
            buffer_format(&sql, "%s;\n", statements->items[index].text);
        }
        buffer_append(&sql, is_group ? "COMMIT;\n" : "");
    }
    if (sql.length <= LONGEST_LISTING) {
        return buffer_text(&sql);
    }
    const SqlStatement *next = &statements->items[execution->done];
    Span start = next->group != NULL ? *next->group : next->span;
    return arena_format(sql.arena, "%s, from line %zu to its end", start.source->path,
                        source_locate(start.source, start.start).line);
}

static const char *rollback_hint(const Execution *execution) {
    Arena *arena = execution->database->context->arena;
    long number = execution->work->migration->number;
    const char *ways =
        execution->done > 0
            ? arena_format(arena,
                           "Mend the rows or down.sql\n"
                           "and roll back again, or run the SQL below by hand and then\n"
                           "`framework migrate repair %ld --forget --force`",
                           number)
            : arena_format(arena,
                           "Mend down.sql and retry, or\n"
                           "keep it applied with `framework migrate repair %ld`, or run the SQL "
                           "below by hand and\n"
                           "then `framework migrate repair %ld --forget`",
                           number, number);
    return arena_format(
        arena, "It is marked partial_rollback, which blocks `migrate up`. %s. Still to run:\n%s",
        ways, list_remaining(execution));
}

static const char *choose_hint(const Execution *execution, const Fault *fault) {
    Arena *arena = execution->database->context->arena;
    const char *state =
        work_is_transactional(execution->work)
            ? "Nothing of this migration was kept."
            : arena_format(
                  arena, "It is not transactional: %s ran, and the next run goes on from there.%s",
                  text_counted(arena, execution->done, "statement"),
                  execution->is_started
                      ? "\nThe statement that was begun may have left a part of its work."
                      : "");
    const char *cause = fault->hint;
    if (fault->kind == FAULT_BUSY) {
        cause = "End that transaction, or allow more time with --lock-retry.";
    } else if (text_equal(fault->state, "53200")) {
        cause = "One transaction locked too many objects. Raise max_locks_per_transaction, or "
                "split the migration.";
    } else if (text_equal(fault->state, "42704") && text_starts_with(fault->message, "role ")) {
        cause =
            "A role belongs to the whole server, so no migration makes it. Run CREATE ROLE first.";
    } else if (fault->kind == FAULT_DENIED && strstr(fault->message, "for schema") != NULL) {
        cause = "As the database's owner, run: GRANT USAGE, CREATE ON SCHEMA ... TO the role that "
                "migrates.";
    }
    return cause != NULL ? arena_format(arena, "%s\n%s", cause, state) : state;
}

static void report(const Execution *execution, const Fault *fault, Span span, Commit commit,
                   bool is_partial) {
    Context *context = execution->database->context;
    const Work *work = execution->work;
    const char *what = arena_format(context->arena, "%s%s",
                                    work->direction == DIRECTION_DOWN ? "the rollback of " : "",
                                    work->migration->id);
    if (commit == COMMIT_UNKNOWN) {
        Diagnostic *error = context_error(
            context, DB002, NO_SPAN,
            "the connection broke during COMMIT, so the outcome of %s is unknown", what);
        error->detail = fault->message;
        error->hint = "It happened whole or not at all. `framework migrate status` will say which.";
        return;
    }
    if (observer_cancelled(&execution->database->observer)) {
        context_error(context, CLI005, NO_SPAN, "interrupted during %s", what)->hint =
            choose_hint(execution, &(Fault){.message = ""});
        return;
    }
    Code code = fault->kind == FAULT_LOST         ? DB001
                : fault->kind == FAULT_BUSY       ? MIG026
                : work->direction == DIRECTION_UP ? MIG004
                                                  : MIG005;
    Diagnostic *error = context_error(context, code, span, "%s failed: %s", what, fault->message);
    error->sql_state = fault->state;
    error->detail = fault->detail;
    error->hint = !is_partial
                      ? choose_hint(execution, fault)
                      : arena_format(context->arena, "%s\n%s", choose_hint(execution, fault),
                                     rollback_hint(execution));
}

Outcome failure_settle(Execution *execution, RunResult *result) {
    Database *database = execution->database;
    Arena *arena = database->context->arena;
    const Work *work = execution->work;
    const Fault fault = database->fault;
    bool is_connected = fault.kind != FAULT_LOST || database->driver->revive(database);
    Commit commit = !execution->is_in_doubt ? COMMIT_NO
                    : is_connected          ? find_commit(execution)
                                            : COMMIT_UNKNOWN;
    if (commit == COMMIT_YES) {
        return OUTCOME_DONE;
    }
    /* A rollback that was only cut short or kept waiting has nothing wrong with it. */
    bool is_partial = work->direction == DIRECTION_DOWN && work->half_run == NULL &&
                      !execution->is_blameless && fault.kind != FAULT_LOST &&
                      fault.kind != FAULT_BUSY && !observer_cancelled(&database->observer);
    if (is_connected && commit == COMMIT_NO) {
        record(execution, &fault, is_partial);
    }
    Span span =
        execution->blamed != NULL ? script_error_span(execution->blamed, fault.position) : NO_SPAN;
    report(execution, &fault, span, commit, is_partial);
    RunFailure *failure = ARENA_NEW(arena, RunFailure);
    *failure = (RunFailure){work->migration->id,
                            work->direction,
                            text_timestamp(arena, time(NULL)),
                            fault.message,
                            fault.state,
                            fault.detail,
                            span.source != NULL ? span.source->path : NULL,
                            span.source != NULL ? source_locate(span.source, span.start).line : 0,
                            commit == COMMIT_NO && execution->done == 0 && !execution->is_started};
    result->failure = failure;
    return OUTCOME_FAILED;
}
