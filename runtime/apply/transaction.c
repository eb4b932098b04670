#include "runtime/apply/transaction.h"

#include "runtime/apply/breakage_check.h"
#include "runtime/apply/local_settings.h"
#include "runtime/apply/locking.h"
#include "runtime/apply/loss_check.h"
#include "runtime/apply/record.h"
#include "runtime/tracking/half_run.h"
#include "runtime/tracking/lock.h"

#include <sodium.h>
#include <stdint.h>

enum {
    FIRST_BACKOFF = 100,
    LONGEST_BACKOFF = 2000,
    /* A step with a brief lock is tried so often that not each failure is reported. */
    BRIEF_REPORT_INTERVAL = 10000
};

typedef struct {
    const Step *step;
    Requests prelude;
    bool *needs_flush;           /* by statement: deferred checks run before it */
    Locking **lockings;          /* by statement: the brief locks that start there, or NULL */
    const Locking *last_locking; /* the one that was last tried */
    long reported;               /* when a wait was last reported */
    size_t fence;  /* the request that fails if the migration lock is not ours, until it is sent */
    bool is_stale; /* it has failed */
    bool is_committing;
    bool is_repeated; /* the loss check has more to look at first */
} Attempt;

Event transaction_event(const Execution *execution, EventKind kind, const SqlStatement *statement) {
    const Work *work = execution->work;
    /* A command that a query gave is counted as that query. */
    const SqlStatement *counted = execution->query != NULL ? execution->query : statement;
    return (Event){kind,
                   work->migration,
                   work->direction,
                   statement,
                   statement != NULL ? (size_t)(counted - work->statements.items) + 1 : 0,
                   work->statements.count,
                   .elapsed = clock_milliseconds() - execution->start};
}

static Outcome outcome_of(Attempt *attempt, Verdict verdict) {
    attempt->is_repeated = verdict == VERDICT_UNSURE;
    return verdict == VERDICT_PASSED    ? OUTCOME_DONE
           : verdict == VERDICT_REFUSED ? OUTCOME_FAILED
                                        : OUTCOME_FAULTED;
}

/* Appends the statements from `first` up to the next brief lock or the end, and returns where that
 * is. */
static size_t add_statements(const Execution *execution, const Attempt *attempt, size_t first,
                             Requests *requests) {
    Database *database = execution->database;
    const Step *step = attempt->step;
    size_t index = first;
    for (; index < step->last && attempt->lockings[index - step->first] == NULL; index++) {
        if (attempt->needs_flush[index - step->first]) {
            database_add(database, requests, "SET CONSTRAINTS ALL IMMEDIATE", 0);
            database_add(database, requests, "SET CONSTRAINTS ALL DEFERRED", 0);
        }
        size_t place = requests->count;
        if (execution->check == NULL || !loss_check_add(execution->check, index, requests)) {
            database->driver->add_statement(database, &execution->work->statements.items[index],
                                            requests);
        }
        for (; execution->rows != NULL && place < requests->count; place++) {
            if (requests->items[place].statement != NULL) {
                requests->items[place].result = execution->rows;
            }
        }
    }
    return index;
}

/* Sends the requests, and empties the list. */
static bool send(Execution *execution, Attempt *attempt, Requests *requests) {
    Database *database = execution->database;
    bool is_run = database_run(database, requests, NULL);
    execution->blamed = is_run ? NULL : requests->items[database->fault.index].statement;
    attempt->is_stale = !is_run && database->fault.index == attempt->fence &&
                        database->fault.kind == FAULT_ARITHMETIC;
    attempt->fence = SIZE_MAX;
    requests->count = 0;
    return is_run;
}

/* Runs the statements from `first` through the brief locks after them, and returns the index of the
 * next. What is left to send is in `requests`. SIZE_MAX after a fault. */
static size_t run_through_locks(Execution *execution, Attempt *attempt, size_t first,
                                Requests *requests) {
    const Step *step = attempt->step;
    size_t index = add_statements(execution, attempt, first, requests);
    if (index == step->last) {
        return index;
    }
    Locking *locking = attempt->lockings[index - step->first];
    if (execution->check != NULL) {
        loss_check_pass(execution->check, index, requests);
    }
    if (!send(execution, attempt, requests)) {
        return SIZE_MAX;
    }
    breakage_check_foresee(execution->breakage_check);
    attempt->last_locking = locking;
    return locking_take(locking) ? locking_end(locking) : SIZE_MAX;
}

/* The index of the step's first brief lock, or its end. */
static size_t find_lock(const Attempt *attempt) {
    size_t index = attempt->step->first;
    while (index < attempt->step->last && attempt->lockings[index - attempt->step->first] == NULL) {
        index++;
    }
    return index;
}

/* Opens the transaction and runs the statements: in one round trip, unless tables have to be locked
 * briefly or looked into. The checks read what they can before the lock, while nobody waits. */
static Outcome run_statements(Execution *execution, Attempt *attempt) {
    Database *database = execution->database;
    const Step *step = attempt->step;
    LossCheck *check = execution->check;
    Requests requests = {0};
    attempt->fence = lock_begin(database, execution->work->applied_count, &requests);
    VECTOR_EACH(request, attempt->prelude) {
        VECTOR_PUSH(database->context->arena, requests, *request);
    }
    breakage_check_add_before(execution->breakage_check, &requests);
    size_t next = step->first;
    if (check != NULL && loss_check_begin(check, step->first, step->last)) {
        size_t lock = find_lock(attempt);
        if (lock < step->last && loss_check_defer(check, lock)) {
            next = run_through_locks(execution, attempt, next, &requests);
        }
        if (next == SIZE_MAX || !send(execution, attempt, &requests)) {
            return attempt->is_stale ? OUTCOME_STALE : OUTCOME_FAULTED;
        }
        Verdict verdict = loss_check_before(check);
        if (verdict != VERDICT_PASSED) {
            return outcome_of(attempt, verdict);
        }
    }
    while (next < step->last) {
        next = run_through_locks(execution, attempt, next, &requests);
    }
    bool is_run = next != SIZE_MAX;
    if (is_run) {
        if (check != NULL) {
            loss_check_end(check, &requests);
        }
        breakage_check_add_after(execution->breakage_check, &requests);
        is_run = send(execution, attempt, &requests);
    }
    if (attempt->is_stale) {
        return OUTCOME_STALE;
    }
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
    SqlStatement *statements = execution->work->statements.items;
    size_t done = step->note->done;
    bool may_have_granted = done > 0 && record_may_grant(&statements[done - 1]);
    for (size_t index = step->first; index < step->last; index++) {
        may_have_granted |= record_may_grant(&statements[index]);
    }
    const SqlStatements own = {statements + step->first, step->last - step->first, 0};
    if (!local_settings_read_others(database, &own, &step->note->session)) {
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
    bool is_brief = attempt->last_locking != NULL;
    if (is_brief) {
        event.delay = FIRST_BACKOFF + locking_pause(attempt->last_locking);
    }
    long now = clock_milliseconds();
    long left = database->project.lock_retry_budget - (now - since);
    event.delay = event.delay < left ? event.delay : left;
    if (left > 0 &&
        (!is_brief || attempt->reported == 0 || now - attempt->reported >= BRIEF_REPORT_INTERVAL)) {
        attempt->reported = now;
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

static Attempt plan_attempts(Execution *execution, const Step *step) {
    Arena *arena = execution->database->context->arena;
    size_t count = step->last - step->first + 1;
    Attempt attempt = {step, .needs_flush = ARENA_ARRAY(arena, bool, count),
                       .lockings = ARENA_ARRAY(arena, Locking *, count)};
    for (size_t index = step->first; index < step->last;) {
        Locking *locking = attempt.lockings[index - step->first] =
            locking_plan(execution, index, step->last);
        index = locking != NULL ? locking_end(locking) : index + 1;
    }
    return attempt;
}

static Outcome run_attempts(Execution *execution, const Step *step) {
    Database *database = execution->database;
    Attempt attempt = plan_attempts(execution, step);
    long since = 0;
    for (long backoff = FIRST_BACKOFF;;) {
        Outcome outcome = run_attempt(execution, &attempt);
        if (outcome == OUTCOME_DONE && step->end != STEP_REHEARSED) {
            breakage_check_warn(execution->breakage_check);
            return outcome;
        }
        database->driver->abort(database);
        if (attempt.is_repeated) {
            if (!loss_check_prepare(execution->check)) {
                return OUTCOME_FAULTED;
            }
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

Outcome transaction_run(Execution *execution, const Step *step) {
    Outcome outcome = run_attempts(execution, step);
    if (execution->check != NULL) {
        loss_check_clear_up(execution->check);
    }
    return outcome;
}
