#include "runtime/apply/transaction.h"

#include "runtime/apply/breakage_check.h"
#include "runtime/apply/loss_check.h"
#include "runtime/apply/record.h"
#include "runtime/tracking/half_run.h"
#include "runtime/tracking/lock.h"

#include <sodium.h>

enum {
    FIRST_BACKOFF = 100,
    LONGEST_BACKOFF = 2000
};

typedef struct {
    const Step *step;
    Requests prelude;
    bool *needs_flush; /* by statement: deferred checks run before it */
    bool is_committing;
    bool is_repeated; /* the loss check has more to look at first */
} Attempt;

Event transaction_event(const Execution *execution, EventKind kind, const SqlStatement *statement) {
    const Work *work = execution->work;
    return (Event){kind,
                   work->migration,
                   work->direction,
                   statement,
                   statement != NULL ? (size_t)(statement - work->statements.items) + 1 : 0,
                   work->statements.count,
                   .elapsed = clock_milliseconds() - execution->start};
}

static void add_statements(const Execution *execution, const Attempt *attempt, Requests *requests) {
    Database *database = execution->database;
    const Step *step = attempt->step;
    breakage_check_add_before(execution->breakage_check, requests);
    for (size_t index = step->first; index < step->last; index++) {
        if (attempt->needs_flush[index - step->first]) {
            database_add(database, requests, "SET CONSTRAINTS ALL IMMEDIATE", 0);
            database_add(database, requests, "SET CONSTRAINTS ALL DEFERRED", 0);
        }
        if (execution->check == NULL || !loss_check_add(execution->check, index, requests)) {
            database->driver->add_statement(database, &execution->work->statements.items[index],
                                            requests);
        }
    }
    breakage_check_add_after(execution->breakage_check, requests);
}

static Outcome outcome_of(Attempt *attempt, Verdict verdict) {
    attempt->is_repeated = verdict == VERDICT_UNSURE;
    return verdict == VERDICT_PASSED    ? OUTCOME_DONE
           : verdict == VERDICT_REFUSED ? OUTCOME_FAILED
                                        : OUTCOME_FAULTED;
}

/* Opens the transaction and runs the statements: in one round trip, unless tables have to be looked
 * into between the two. */
static Outcome run_statements(Execution *execution, Attempt *attempt) {
    Database *database = execution->database;
    LossCheck *check = execution->check;
    Requests requests = {0};
    size_t fence = lock_begin(database, execution->work->applied_count, &requests);
    VECTOR_EACH(request, attempt->prelude) {
        VECTOR_PUSH(database->context->arena, requests, *request);
    }
    bool looks_first =
        check != NULL && loss_check_begin(check, attempt->step->first, attempt->step->last);
    if (!looks_first) {
        add_statements(execution, attempt, &requests);
    }
    bool is_run = database_run(database, &requests, NULL);
    if (!is_run && database->fault.index == fence && database->fault.kind == FAULT_ARITHMETIC) {
        return OUTCOME_STALE;
    }
    if (is_run && looks_first) {
        Verdict verdict = loss_check_before(check);
        if (verdict != VERDICT_PASSED) {
            return outcome_of(attempt, verdict);
        }
        requests.count = 0;
        add_statements(execution, attempt, &requests);
        is_run = database_run(database, &requests, NULL);
    }
    execution->blamed = is_run ? NULL : requests.items[database->fault.index].statement;
    if (is_run && observer_cancelled(&database->observer)) {
        database->fault = (Fault){.message = "interrupted"};
        return OUTCOME_FAULTED;
    }
    return check != NULL ? outcome_of(attempt, loss_check_after(check, is_run))
           : is_run      ? OUTCOME_DONE
                         : OUTCOME_FAULTED;
}

static bool add_note(const Execution *execution, const Step *step, Requests *requests) {
    Database *database = execution->database;
    const SessionDriver *session = database->driver->session;
    const SqlStatement *statements = execution->work->statements.items;
    size_t done = step->note->done;
    bool may_have_set = false;
    bool may_have_granted = done > 0 && record_may_grant(&statements[done - 1]);
    for (size_t index = step->first; index < step->last; index++) {
        may_have_set |= !script_is_plain(&statements[index]);
        may_have_granted |= record_may_grant(&statements[index]);
    }
    if (may_have_set && !database_read_session(database, &step->note->session)) {
        return false;
    }
    if (session->add_handback != NULL) {
        session->add_handback(database, requests);
    }
    half_run_add_note(database, step->note, requests);
    /* A later statement may fail, and then the migration is never recorded. */
    return !may_have_granted || record_protect(database, requests);
}

static Outcome run_attempt(Execution *execution, Attempt *attempt) {
    Database *database = execution->database;
    const Step *step = attempt->step;
    attempt->is_committing = attempt->is_repeated = execution->is_blameless = false;
    execution->blamed = NULL;
    if (!breakage_check_begin(execution->breakage_check, step->first, step->last)) {
        return OUTCOME_FAULTED;
    }
    Outcome outcome = run_statements(execution, attempt);
    outcome = outcome == OUTCOME_DONE ? breakage_check_judge(execution->breakage_check) : outcome;
    if (outcome != OUTCOME_DONE || step->end == STEP_REHEARSED) {
        return outcome;
    }
    Requests requests = {0};
    if (!(step->end == STEP_NOTED ? add_note(execution, step, &requests)
                                  : record_add(execution, &requests))) {
        return OUTCOME_FAULTED;
    }
    lock_add_commit(database, &requests);
    attempt->is_committing = true;
    return database_run(database, &requests, NULL) ? OUTCOME_DONE : OUTCOME_FAULTED;
}

/* Returns whether to try again. */
static bool back_off(Execution *execution, Attempt *attempt, long since, long backoff) {
    Database *database = execution->database;
    Fault fault = database->fault;
    Event event = transaction_event(execution, EVENT_RETRYING, execution->blamed);
    event.text = database->driver->obstacle != NULL
                     ? database->driver->obstacle(database, execution->blamed, &attempt->prelude)
                     : NULL;
    event.delay = backoff + (long)randombytes_uniform((uint32_t)backoff / 2);
    long left = database->project.lock_retry_budget - (clock_milliseconds() - since);
    if (left > 0) {
        event.delay = event.delay < left ? event.delay : left;
        observer_notify(&database->observer, &event);
    }
    bool goes_on = left > 0 && lock_pause(database, event.delay);
    if (event.text != NULL) {
        fault.detail = arena_format(database->context->arena, "It is blocked by %s.", event.text);
    }
    database->fault = fault;
    return goes_on;
}

/* Whether the statement that failed can pass once deferred checks have run before it. */
static bool ask_for_flush(const Execution *execution, Attempt *attempt) {
    if (execution->database->fault.kind != FAULT_DEFERRED || execution->blamed == NULL) {
        return false;
    }
    size_t index = (size_t)(execution->blamed - execution->work->statements.items);
    bool was_asked = attempt->needs_flush[index - attempt->step->first];
    attempt->needs_flush[index - attempt->step->first] = true;
    return !was_asked;
}

Outcome transaction_run(Execution *execution, const Step *step) {
    Database *database = execution->database;
    Attempt attempt = {step, .needs_flush = ARENA_ARRAY(database->context->arena, bool,
                                                        step->last - step->first + 1)};
    long since = 0;
    for (long backoff = FIRST_BACKOFF;;) {
        Outcome outcome = run_attempt(execution, &attempt);
        if (outcome == OUTCOME_DONE && step->end != STEP_REHEARSED) {
            breakage_check_warn(execution->breakage_check);
            return outcome;
        }
        database->driver->abort(database);
        if (attempt.is_repeated) {
            continue;
        }
        if (outcome != OUTCOME_FAULTED || observer_cancelled(&database->observer)) {
            return outcome;
        }
        if (ask_for_flush(execution, &attempt)) {
            continue;
        }
        FaultKind kind = database->fault.kind;
        since = since == 0 ? clock_milliseconds() : since;
        if (kind != FAULT_BUSY || !back_off(execution, &attempt, since, backoff)) {
            execution->is_in_doubt =
                kind == FAULT_LOST && attempt.is_committing && step->end == STEP_RECORDED;
            return outcome;
        }
        backoff = backoff * 2 < LONGEST_BACKOFF ? backoff * 2 : LONGEST_BACKOFF;
    }
}
