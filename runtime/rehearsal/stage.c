#include "runtime/rehearsal/stage.h"

#include "base/pointer_map.h"
#include "base/source.h"
#include "base/text.h"
#include "migrate/sql/batched_update.h"
#include "migrate/sql/brief_lock.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/words.h"
#include "runtime/apply/intent.h"

#define SAVEPOINT "framework_rehearsal"

const char *stage_key(Arena *arena, const SqlStatement *statement) {
    return arena_format(arena, "%zu %s", statement->span.start, statement->span.source->path);
}

static Stage *stage_of(const Database *database) {
    return ((const StageDriver *)database->driver)->stage;
}

static bool send(Database *database, const char *sql) {
    return stage_of(database)->real->run(database, &(Request){.sql = sql}, 1, NULL);
}

/* Such a command has the place of its query, and what it does is added to what that did. */
static bool is_given_by_query(const SqlStatement *statement) {
    return text_starts_with(statement->span.source->text + statement->span.start, EXECUTED_QUERY) &&
           !text_starts_with(statement->text, EXECUTED_QUERY);
}

/* The runner takes a brief lock table by table, and may take a weaker one first. */
static TableUses join_locks(Arena *arena, const TableUses *earlier, const TableUses *later) {
    TableUse *all = ARENA_ARRAY(arena, TableUse, earlier->count + later->count + 1);
    TableUses joined = {all, 0, earlier->count + later->count + 1};
    PointerMap by_table = {.arena = arena};
    const TableUses *const lists[] = {earlier, later};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        VECTOR_EACH(use, *lists[index]) {
            TableUse *known = pointer_map_get(&by_table, use->table);
            if (known == NULL) {
                known = &all[joined.count++];
                pointer_map_put(&by_table, use->table, known);
            }
            if (use->lock >= known->lock) {
                *known = *use;
            }
        }
    }
    return joined;
}

/* The runner may try a transaction again, and then the last attempt counts. */
static void observe(Database *database, const SqlStatement *statement, Observation seen) {
    Stage *stage = stage_of(database);
    Arena *arena = database->context->arena;
    Observation *observation = ARENA_NEW(arena, Observation);
    const Observation *earlier = map_get(stage->observations, stage_key(arena, statement));
    *observation = seen;
    if (earlier != NULL && is_given_by_query(statement)) {
        observation->uses = earlier->uses;
        observation->is_omitted |= earlier->is_omitted;
        VECTOR_EACH(use, seen.uses) {
            VECTOR_PUSH(arena, observation->uses, *use);
        }
    }
    if (earlier != NULL && stage->continues_lock &&
        text_equal(stage->brief_lock, stage_key(arena, statement))) {
        observation->uses = join_locks(arena, &earlier->uses, &seen.uses);
    }
    observation->has_rights = !stage->differences.in_rights;
    map_put(stage->observations, stage_key(arena, statement), observation);
}

static void omit(Database *database, const SqlStatement *statement, const char *why,
                 TableUses uses) {
    Stage *stage = stage_of(database);
    Arena *arena = database->context->arena;
    const char *key = stage_key(arena, statement);
    observe(database, statement, (Observation){uses, .is_omitted = true});
    doubt_note_skipped(database, &stage->differences, statement);
    if (map_add(&stage->omitted, key)) {
        VECTOR_PUSH(arena, stage->omissions, (Omission){statement, why});
    }
}

/* A migration's own savepoint would end with ours. And the server tells a subtransaction from its
 * transaction when it comes to a new enum's values and to COPY FREEZE. */
static bool takes_savepoint(const char *sql) {
    return !words_start_with(sql, "savepoint release rollback set reset") &&
           !(words_start_with(sql, "create alter") && words_mention(sql, "type") &&
             (words_mention(sql, "enum") || words_mention(sql, "value")) &&
             !words_mention(sql, "table")) &&
           !(words_start_with(sql, "copy") && words_mention(sql, "freeze"));
}

/* Returns whether the run goes on without the statement. */
static bool judge_fault(Database *database, const SqlStatement *statement, const Fault *fault,
                        const Contact *contact) {
    Stage *stage = stage_of(database);
    const char *why = doubt_of_fault(database, &stage->differences, fault, statement, contact);
    if (why != NULL) {
        omit(database, statement, why, contact->reads);
    } else {
        stage->fault = *fault;
        observe(database, statement, (Observation){.failure = fault->message});
    }
    database->fault = *fault;
    return why != NULL;
}

/* The runner has its own answers to these: it tries again, or it stops. */
static bool is_for_runner(const Database *database) {
    FaultKind kind = database->fault.kind;
    return kind == FAULT_LOST || kind == FAULT_BUSY || observer_cancelled(&database->observer) ||
           (kind == FAULT_DEFERRED && strstr(database->fault.message, "pending trigger") != NULL);
}

static bool undo(Database *database) {
    return send(database, "ROLLBACK TO " SAVEPOINT) && send(database, "RELEASE " SAVEPOINT);
}

static bool recover(Database *database, const SqlStatement *statement, bool has_savepoint) {
    const Fault fault = database->fault;
    Contact contact = {0};
    if (is_for_runner(database) ||
        (has_savepoint &&
         !(undo(database) && probe_read_failed(stage_of(database)->probe, &contact)))) {
        return false;
    }
    return judge_fault(database, statement, &fault, &contact) && has_savepoint;
}

/* A block may say IF EXISTS (SELECT FROM ledger) THEN LOCK TABLE ledger, and on the copy never gets
 * there. So each LOCK TABLE that it spells out is tried by itself, and undone. */
static bool add_conditional_locks(Database *database, const SqlStatement *block, TableUses *uses) {
    Arena *arena = database->context->arena;
    Probe *probe = stage_of(database)->probe;
    for (const char *at = strcasestr(block->text, "lock table "); at != NULL;
         at = strcasestr(at + 1, "lock table ")) {
        SqlStatement lock = *block;
        TableUses found = {0};
        Contact contact;
        lock.text = arena_copy_bytes(arena, at, strcspn(at, ";"));
        if (!send(database, "SAVEPOINT " SAVEPOINT) ||
            (send(database, lock.text) && !probe_read(probe, &lock, &found, &contact)) ||
            !undo(database) || !probe_read_failed(probe, &contact)) {
            return false;
        }
        probe_add_conditional(probe, &found, uses);
    }
    return true;
}

/* A deferred key that misses a stored row would fail at the commit, where nothing can be left out
 * any more. So the deferred checks are tried after each write. `why` stays NULL unless they fail in
 * a way that the target's need not. */
static bool try_deferred_checks(Database *database, const SqlStatement *statement,
                                const char **why) {
    Stage *stage = stage_of(database);
    Contact contact;
    if (!send(database, "SAVEPOINT " SAVEPOINT)) {
        return false;
    }
    bool has_passed = send(database, "SET CONSTRAINTS ALL IMMEDIATE");
    const Fault fault = database->fault;
    if (!undo(database) || !probe_read_failed(stage->probe, &contact)) {
        return false;
    }
    *why = has_passed ? NULL
                      : doubt_of_fault(database, &stage->differences, &fault, statement, &contact);
    return true;
}

/* The runner reads the result of some statements, which for one that is left out is empty. */
static bool run_statement(Database *database, const Request *request, Rows *rows) {
    Stage *stage = stage_of(database);
    const SqlStatement *statement = request->statement;
    const char *why = reach_check(&stage->reach, statement, false);
    bool has_savepoint = takes_savepoint(statement->text);
    TableUses uses = {0};
    Contact contact;
    if (why != NULL) {
        omit(database, statement, why, (TableUses){0});
        return true;
    }
    if ((stage->is_new_transaction && !probe_reset(stage->probe)) ||
        (stage->brief_lock != NULL && !probe_skip_scans(stage->probe)) ||
        (stage->differences.in_rows && !probe_watch_all(stage->probe)) ||
        (has_savepoint && !send(database, "SAVEPOINT " SAVEPOINT))) {
        return false;
    }
    const bool is_first = stage->is_new_transaction;
    stage->is_new_transaction = false;
    /* After such a lock the runner looks for values that a rollback would lose. It does that
     * through an index, but on an empty table it would count as the next statement's scan. */
    const char *lock = brief_lock_read(database->context->arena, statement->text, &(BriefLock){0})
                           ? stage_key(database->context->arena, statement)
                           : NULL;
    stage->continues_lock = lock != NULL && !is_first && text_equal(lock, stage->brief_lock);
    stage->brief_lock = lock;
    /* An index gives the highest key at once, but the planner reads an empty table instead. */
    bool finds_highest = words_start_with(statement->text, "select") &&
                         words_mention(statement->text, "setval") &&
                         words_mention(statement->text, "max");
    if (finds_highest && !send(database, "SET LOCAL enable_seqscan = off")) {
        return false;
    }
    if (!stage->real->run(database, request, 1, rows)) {
        return recover(database, statement, has_savepoint);
    }
    if (finds_highest && !send(database, "SET LOCAL enable_seqscan TO DEFAULT")) {
        return false;
    }
    /* What ROLLBACK TO changes was the doing of the statements before it. */
    if (words_start_with(statement->text, "rollback")) {
        observe(database, statement, (Observation){.uses = uses});
        return probe_read_failed(stage->probe, &contact);
    }
    if (!probe_read(stage->probe, statement, &uses, &contact)) {
        return false;
    }
    if (contact.changes_server && !stage->reach.owns_server) {
        why = REACH_SERVER;
    } else if (has_savepoint && contact.may_defer &&
               !try_deferred_checks(database, statement, &why)) {
        return false;
    }
    if (why != NULL) {
        omit(database, statement, why, uses);
        return undo(database) && probe_read_failed(stage->probe, &contact);
    }
    bool goes_by_rows = contact.reads_stored && words_start_with(statement->text, "do call");
    if (goes_by_rows && !add_conditional_locks(database, statement, &uses)) {
        return false;
    }
    doubt_note_run(database, &stage->differences, statement, &contact);
    observe(
        database, statement,
        (Observation){.uses = uses, .goes_by_rows = goes_by_rows && !intent_is_helper(statement)});
    return !has_savepoint || send(database, "RELEASE " SAVEPOINT);
}

/* The runner sends each batch with the checks around it, and after_batches sums them up. One that
 * would reach outside the copy is left out like any statement. */
static bool is_watched(Stage *stage, const Request *request) {
    return request->statement != NULL &&
           (!batched_update_is(request->statement->text) ||
            reach_check(&stage->reach, request->statement, false) != NULL);
}

static bool run(Database *database, const Request *requests, size_t count, Rows *rows) {
    Stage *stage = stage_of(database);
    for (size_t first = 0, last = 0; first < count; first = last) {
        if (is_watched(stage, &requests[first])) {
            last++;
            if (!run_statement(database, &requests[first], rows)) {
                database->fault.index = first;
                return false;
            }
            continue;
        }
        for (; last < count && !is_watched(stage, &requests[last]); last++) {
            stage->is_new_transaction |= words_start_with(requests[last].sql, "begin commit");
        }
        if (!stage->real->run(database, requests + first, last - first, rows)) {
            database->fault.index += first;
            return false;
        }
    }
    return true;
}

/* Outside a transaction the server's counts do not last, so a statement that runs code is taken to
 * have read every table. */
static bool run_alone(Database *database, const SqlStatement *statement) {
    Stage *stage = stage_of(database);
    const char *why = reach_check(&stage->reach, statement, true);
    const bool runs_code = words_start_with(statement->text, "do call");
    const Contact contact = {.reads_stored = runs_code && probe_has_stored_rows(stage->probe),
                             .reads_any = true};
    TableUses uses = {0};
    if (why != NULL) {
        omit(database, statement, why, (TableUses){0});
        return true;
    }
    /* If the statement's table is out of reach, the statement itself has to say so. */
    (void)probe_before_alone(stage->probe, statement, &uses);
    if (!stage->real->session->run_alone(database, statement)) {
        const Fault fault = database->fault;
        return !is_for_runner(database) && judge_fault(database, statement, &fault, &contact);
    }
    if (!probe_after_alone(stage->probe, &uses)) {
        return false;
    }
    if (runs_code) {
        doubt_note_run(database, &stage->differences, statement, &contact);
    }
    observe(database, statement, (Observation){.uses = uses, .goes_by_rows = contact.reads_stored});
    return true;
}

/* The server checks rights only when it starts a statement. Any other refusal may be one that the
 * batches get around. */
static bool may_write(Database *database, const SqlStatement *statement) {
    bool is_allowed =
        !send(database, "BEGIN") || !send(database, "SET LOCAL row_security = on") ||
        send(database, arena_format(database->context->arena, "EXPLAIN %s", statement->text)) ||
        !text_equal(database->fault.state, "42501");
    const Fault fault = database->fault;
    (void)send(database, "ROLLBACK");
    database->fault = fault;
    return is_allowed;
}

/* The copy lacks the rows, so most often no batch has run. But the runner has had the server read
 * the statement, and has found out which lock a batch needs. */
static bool after_batches(Database *database, const SqlStatement *statement,
                          const BatchesEnd *end) {
    Stage *stage = stage_of(database);
    const Contact contact = {.reads_stored = probe_has_stored_rows(stage->probe),
                             .reads_any = true};
    const char *why = reach_check(&stage->reach, statement, false);
    if (why != NULL && !end->is_faulted) {
        omit(database, statement, why, (TableUses){0});
        return true;
    }
    const LockMode lock =
        end->lock_mode != NULL ? lock_mode_read(end->lock_mode) : LOCK_MODE_ROW_EXCLUSIVE;
    TableUses uses = {0};
    probe_add_batches(stage->probe, end->table_oid, lock, &uses);
    bool has_rows = uses.count > 0 && uses.items[0].table->may_have_rows;
    if (end->is_faulted || (has_rows && !may_write(database, statement))) {
        const Fault fault = database->fault;
        return !is_for_runner(database) && judge_fault(database, statement, &fault, &contact);
    }
    doubt_note_run(database, &stage->differences, statement, &contact);
    observe(database, statement, (Observation){.uses = uses});
    stage->is_new_transaction = true;
    return true;
}

void stage_install(Stage *stage, Database *copy) {
    stage->omitted.arena = copy->context->arena;
    stage->real = copy->driver;
    stage->session = *copy->driver->session;
    stage->session.run_alone = run_alone;
    stage->own = (StageDriver){*copy->driver, stage};
    stage->own.driver.run = run;
    stage->own.driver.after_batches = after_batches;
    stage->own.driver.session = &stage->session;
    copy->driver = &stage->own.driver;
}
