#include "runtime/apply/work.h"

#include "runtime/apply/breakage_check.h"
#include "runtime/apply/creations.h"
#include "runtime/apply/failure.h"
#include "runtime/apply/loss_check.h"
#include "runtime/apply/nontransactional.h"
#include "runtime/apply/transaction.h"

bool work_is_transactional(const Work *work) {
    return manifest_is_transactional(&work->migration->manifest, work->direction == DIRECTION_DOWN);
}

static void show_progress(void *data, const Request *request, const char *obstacle) {
    const Execution *execution = data;
    Event event = transaction_event(execution, EVENT_WORKING, request->statement);
    event.text = obstacle;
    observer_notify(&execution->database->observer, &event);
}

static Outcome run_statements(Execution *execution) {
    const Work *work = execution->work;
    if (!loss_check_plan(execution)) {
        return OUTCOME_FAILED;
    }
    if (!creations_look_before(execution)) {
        return OUTCOME_FAULTED;
    }
    Outcome outcome = breakage_check_plan(execution);
    if (outcome != OUTCOME_DONE) {
        return outcome;
    }
    return work_is_transactional(work)
               ? transaction_run(execution, &(Step){0, work->statements.count, STEP_RECORDED, NULL})
               : nontransactional_run(execution);
}

Outcome work_run(Database *database, const Work *work, RunResult *result) {
    Execution execution = {database, work, .start = clock_milliseconds()};
    Event event = transaction_event(&execution, EVENT_STARTED, NULL);
    observer_notify(&database->observer, &event);
    database->tick = show_progress;
    database->tick_data = &execution;
    Outcome outcome = run_statements(&execution);
    database->tick = NULL;
    database->tick_data = NULL;
    if (outcome == OUTCOME_FAULTED) {
        outcome = failure_settle(&execution, result);
    }
    if (outcome == OUTCOME_DONE) {
        event = transaction_event(&execution, EVENT_FINISHED, NULL);
        VECTOR_PUSH(database->context->arena, result->steps,
                    (RunStep){work->migration, event.elapsed});
        observer_notify(&database->observer, &event);
    }
    return outcome;
}
