/* An ordinary statement commits together with the note that it is done, so it runs once, and
 * so does a group between BEGIN and COMMIT. One that has to stand alone is noted before and after.
 *
 * Each note also holds what the statements have done to the session. Without that, a run that goes
 * on after SET search_path = archive would send its DELETE FROM notes to another table. */
#include "runtime/apply/nontransactional.h"

#include "base/hash.h"
#include "base/json_read.h"
#include "base/text.h"
#include "migrate/sql/batched_update.h"
#include "migrate/sql/words.h"
#include "runtime/apply/batched.h"
#include "runtime/apply/executed_query.h"
#include "runtime/apply/intent.h"
#include "runtime/apply/transaction.h"
#include "runtime/apply/trial.h"
#include "runtime/tracking/half_run.h"

#include <string.h>

#define SQL(...) arena_format(database->context->arena, __VA_ARGS__)

/* How long a runner that was told to stop still waits to drop an unfinished index. */
enum {
    PATIENCE_WHEN_INTERRUPTED = 5000
};

typedef struct {
    Execution *execution;
    Strings digests; /* for each count of statements, a hash of that many */
    HalfRun note;    /* as it is committed */
} Run;

static Strings list_digests(Arena *arena, const SqlStatements *statements) {
    Strings digests = {0};
    VECTOR_PUSH(arena, digests, "");
    VECTOR_EACH(statement, *statements) {
        const char *text = arena_format(arena, "%s%s", VECTOR_LAST(digests), statement->text);
        VECTOR_PUSH(arena, digests, hash_hex(arena, text, strlen(text)));
    }
    return digests;
}

/* A temporary table ended with its session, and its name would now lead to a lasting one. */
static bool check_temporary(const Run *run) {
    Database *database = run->execution->database;
    Arena *arena = database->context->arena;
    const Work *work = run->execution->work;
    Strings names =
        run->note.session != NULL
            ? json_get_strings(arena, json_read_text(arena, run->note.session), "temporary")
            : (Strings){0};
    VECTOR_EACH(name, names) {
        const SqlStatement *end = work->statements.items + work->statements.count;
        const SqlStatement *user = work->statements.items + run->note.done;
        while (user < end && !words_mention(user->text, *name)) {
            user++;
        }
        SqlTokens tokens = user < end ? words_of(arena, user->text) : (SqlTokens){0};
        if (user < end && !tokens_match(&tokens, "create temp") &&
            !tokens_match(&tokens, "create temporary")) {
            context_error(database->context, MIG027, user->span,
                          "%s cannot go on: the temporary table %s ended with the earlier run",
                          work->migration->id, *name)
                ->hint = SQL("Create it again just before this statement. Or undo by hand what has "
                             "run, and start over after `framework migrate repair %ld`.",
                             work->migration->number);
            return false;
        }
    }
    return true;
}

static Outcome find_start(Run *run) {
    Database *database = run->execution->database;
    const Migration *migration = run->execution->work->migration;
    HalfRun stored;
    if (!half_run_prepare(database) || !half_run_read(database, &stored)) {
        return database->fault.kind == FAULT_ARITHMETIC ? OUTCOME_STALE : OUTCOME_FAULTED;
    }
    if (!text_equal(stored.id, run->note.id) || stored.is_rollback != run->note.is_rollback) {
        return OUTCOME_DONE;
    }
    if (stored.done >= run->digests.count ||
        !text_equal(run->digests.items[stored.done], stored.digest)) {
        context_error(
            database->context, MIG027, NO_SPAN, "the %s of %s that ran earlier have changed since",
            text_counted(database->context->arena, stored.done, "statement"), migration->id)
            ->hint = SQL("Restore them. Or undo them by hand, and start over after `framework "
                         "migrate repair %ld`.",
                         migration->number);
        return OUTCOME_FAILED;
    }
    run->note = stored;
    run->execution->done = stored.done;
    run->execution->is_started = stored.is_started;
    return check_temporary(run) ? OUTCOME_DONE : OUTCOME_FAILED;
}

/* The pragmas that are left out change the file, and not the connection. */
static bool only_sets_session(Arena *arena, const char *sql) {
    SqlTokens tokens = words_of(arena, sql);
    if (tokens_match(&tokens, "pragma * =")) {
        return !words_mention(sql, "journal_mode") && !words_mention(sql, "schema_version") &&
               !words_mention(sql, "user_version") && !words_mention(sql, "application_id");
    }
    return (words_start_with(sql, "set reset attach detach") &&
            !tokens_match(&tokens, "set local")) ||
           tokens_match(&tokens, "select set_config (") ||
           tokens_match(&tokens, "select pg_catalog . set_config (");
}

/* A note without the session's state is SQLite's, or an earlier release's. Then the statements that
 * made that state run again. */
static bool open_session(const Run *run) {
    Database *database = run->execution->database;
    const SqlStatements *statements = &run->execution->work->statements;
    Requests replay = {0};
    for (size_t index = 0; run->note.session == NULL && index < run->note.done; index++) {
        if (only_sets_session(database->context->arena, statements->items[index].text)) {
            database->driver->add_statement(database, &statements->items[index], &replay);
        }
    }
    return database->driver->session->open(database, statements, run->note.session) &&
           database_run(database, &replay, NULL);
}

/* Commits the statements from `first` up to `last` with `note`. */
static Outcome commit_step(Run *run, size_t first, size_t last, HalfRun note) {
    note.digest = run->digests.items[note.done];
    Outcome outcome = transaction_run(run->execution, &(Step){first, last, STEP_NOTED, &note});
    if (outcome == OUTCOME_DONE) {
        run->note = note;
        run->execution->done = note.done;
        run->execution->is_started = note.is_started;
    }
    return outcome;
}

static HalfRun next_note(const Run *run) {
    return (HalfRun){run->note.id, run->note.is_rollback, run->note.done + 1,
                     .session = run->note.session};
}

/* Inside its transaction a SET LOCAL looks like a SET, so the session is read again after it. */
static Outcome run_ordinary(Run *run) {
    Database *database = run->execution->database;
    size_t index = run->note.done;
    HalfRun next = next_note(run);
    next.done = script_group_end(&run->execution->work->statements, index);
    Outcome outcome = commit_step(run, index, next.done, next);
    HalfRun note = run->note;
    if (outcome != OUTCOME_DONE) {
        return outcome;
    }
    if (!database_read_session(database, &note.session)) {
        return OUTCOME_FAULTED;
    }
    return text_equal(note.session, run->note.session) ? OUTCOME_DONE
                                                       : commit_step(run, 0, 0, note);
}

static Outcome run_alone(Run *run, const SqlStatement *statement) {
    Database *database = run->execution->database;
    const SessionDriver *session = database->driver->session;
    const IndexDriver *indexes = database->driver->indexes;
    HalfRun note = run->note;
    bool was_started = note.is_started;
    bool is_done = false;
    run->execution->blamed = statement;
    if (indexes != NULL &&
        !indexes->prepare(database, statement, was_started, &note.indexes, &is_done)) {
        return OUTCOME_FAULTED;
    }
    note.is_started = true;
    Outcome outcome = commit_step(run, 0, 0, note);
    if (outcome != OUTCOME_DONE) {
        return outcome;
    }
    run->execution->blamed = statement;
    HalfRun next = next_note(run);
    bool has_run = (is_done || session->run_alone(database, statement)) &&
                   (!was_started || indexes == NULL || note.indexes == NULL ||
                    indexes->drop_repeated(database, note.indexes)) &&
                   database_read_session(database, &next.session);
    return has_run ? commit_step(run, 0, 0, next) : OUTCOME_FAULTED;
}

static Outcome run_batches(Run *run) {
    Outcome outcome = batched_run(run->execution, &run->note);
    return outcome == OUTCOME_DONE ? commit_step(run, 0, 0, next_note(run)) : outcome;
}

/* A killed runner's session may still be building, so the query waits for that. The note says which
 * index is being built, but counts the query as done only after its last command. */
static Outcome run_executed(Run *run, const SqlStatement *query) {
    Database *database = run->execution->database;
    const IndexDriver *indexes = database->driver->indexes;
    HalfRun note = run->note;
    SqlStatements commands = {0};
    bool is_over = false;
    run->execution->blamed = query;
    if (note.indexes != NULL && !indexes->drop_unfinished(database, note.indexes, 0, &is_over)) {
        return OUTCOME_FAULTED;
    }
    note.is_started = true;
    note.indexes = NULL;
    Outcome outcome = executed_query_list(run->execution, note.done, &note, &commands);
    run->execution->query = query;
    for (size_t index = 0; outcome == OUTCOME_DONE && index < commands.count; index++) {
        const SqlStatement *command = &commands.items[index];
        outcome = indexes->prepare(database, command, false, &note.indexes, &is_over)
                      ? commit_step(run, 0, 0, note)
                      : OUTCOME_FAULTED;
        run->execution->blamed = query;
        if (outcome == OUTCOME_DONE && !database->driver->session->run_alone(database, command)) {
            database->fault.position = 0;
            outcome = OUTCOME_FAULTED;
        }
    }
    run->execution->query = NULL;
    return outcome == OUTCOME_DONE ? commit_step(run, 0, 0, next_note(run)) : outcome;
}

static Outcome run_next(Run *run, const SqlStatement *statement) {
    if (batched_update_is(statement->text)) {
        return run_batches(run);
    }
    if (executed_query_is(statement) && run->execution->database->driver->indexes != NULL) {
        return run_executed(run, statement);
    }
    return intent_stands_alone(statement) ? run_alone(run, statement) : run_ordinary(run);
}

/* An unfinished unique index rejects the application's writes, so even a runner that was told to
 * stop drops it first. */
static void clear_up(Run *run) {
    Database *database = run->execution->database;
    const Fault fault = database->fault;
    const volatile sig_atomic_t *cancel = database->observer.cancel;
    long patience = database->project.lock_retry_budget + 1;
    if (observer_cancelled(&database->observer)) {
        database->observer.cancel = NULL;
        patience = PATIENCE_WHEN_INTERRUPTED;
    }
    if ((fault.kind == FAULT_LOST && !database->driver->revive(database)) ||
        !half_run_drop_indexes(database, &run->note, patience)) {
        context_warning(database->context, DB006, NO_SPAN,
                        "an unfinished index of %s may be left: %s", run->note.id,
                        database->fault.message)
            ->hint = "The next `migrate up`, `migrate rollback` or `migrate repair N` drops it.";
    }
    run->execution->is_started = run->note.is_started;
    database->observer.cancel = cancel;
    database->fault = fault;
}

static Outcome run_in_session(Run *run) {
    Database *database = run->execution->database;
    const SqlStatements *statements = &run->execution->work->statements;
    Outcome outcome = open_session(run)                          ? OUTCOME_DONE
                      : database->fault.kind == FAULT_ARITHMETIC ? OUTCOME_STALE
                                                                 : OUTCOME_FAULTED;
    if (outcome == OUTCOME_DONE && !database_read_session(database, &run->note.session)) {
        outcome = OUTCOME_FAULTED;
    }
    outcome = outcome == OUTCOME_DONE ? batched_check(run->execution, &run->note) : outcome;
    while (outcome == OUTCOME_DONE && run->note.done < statements->count) {
        const SqlStatement *statement = &statements->items[run->note.done];
        outcome = run_next(run, statement);
    }
    database->driver->session->close(database);
    if (outcome == OUTCOME_FAULTED && run->note.indexes != NULL) {
        clear_up(run);
    }
    return outcome;
}

Outcome nontransactional_run(Execution *execution) {
    const Work *work = execution->work;
    bool is_rollback = work->direction == DIRECTION_DOWN;
    Run run = {execution,
               list_digests(execution->database->context->arena, &work->statements),
               {work->migration->id, is_rollback, .digest = ""}};
    Outcome outcome = find_start(&run);
    if (outcome == OUTCOME_DONE && is_rollback && !work->is_forced && !status_has_run(&run.note)) {
        outcome = trial_run(execution);
    }
    if (outcome == OUTCOME_DONE && run.note.done < work->statements.count) {
        outcome = run_in_session(&run);
    }
    return outcome == OUTCOME_DONE ? transaction_run(execution, &(Step){.end = STEP_RECORDED})
                                   : outcome;
}
