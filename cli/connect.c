#include "cli/connect.h"

#include "base/text.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "runtime/target.h"

Runner *cli_connect(Invocation *invocation) {
    Project *project = &invocation->project;
    if (!cli_milliseconds(invocation, "--lock-wait", &project->lock_wait) ||
        !cli_milliseconds(invocation, "--lock-timeout", &project->lock_timeout) ||
        !cli_milliseconds(invocation, "--lock-retry", &project->lock_retry_budget)) {
        return NULL;
    }
    const RunnerOptions options = {.database = cli_value(invocation, "--database"),
                                   .create_database = cli_has(invocation, "--create-database") &&
                                                      !cli_has(invocation, "--dry-run"),
                                   .observer = progress_observe(invocation)};
    Runner *runner = runner_open(invocation->context, project, &options);
    if (runner != NULL) {
        output_progress(invocation, "Database: %s", runner_database(runner));
        json_put_string(&invocation->json, "database", runner_database(runner));
    } else if (observer_cancelled(&options.observer)) {
        context_error(invocation->context, CLI005, NO_SPAN, "interrupted");
    }
    return runner;
}

bool cli_has_database(Invocation *invocation) {
    Target target;
    return target_choose(invocation->context, &invocation->project, cli_value(invocation, "--database"), &target) &&
           target.kind != TARGET_NONE;
}

bool cli_range(Invocation *invocation, Range *range) {
    *range = (Range){cli_value(invocation, "--to"), invocation->argument, 0};
    if (!cli_exclusive(invocation, "--to", "--steps") || !cli_count(invocation, "--steps", &range->steps)) {
        return false;
    }
    if (range->through != NULL && (range->to != NULL || cli_has(invocation, "--steps"))) {
        context_error(invocation->context, CLI003, NO_SPAN, "a migration's number excludes --to and --steps")->hint =
            "Give one of them.";
        return false;
    }
    if (cli_has(invocation, "--steps") && range->steps == 0) {
        context_error(invocation->context, CLI003, NO_SPAN, "--steps cannot be 0")->hint = "Give 1 or more.";
        return false;
    }
    return true;
}

static void write_failure(JsonWriter *json, const char *key, const RunFailure *failure) {
    json_begin_object(json, key);
    json_put_string(json, "migration_id", failure->migration_id);
    json_put_string(json, "timestamp", failure->timestamp);
    json_put_string(json, "error", failure->error);
    json_put_string(json, "sql_state", failure->sql_state);
    json_put_string(json, "detail", failure->detail);
    json_put_string(json, "phase", failure->direction == DIRECTION_UP ? "up" : "down");
    json_put_string(json, "file", failure->file);
    if (failure->line > 0) {
        json_put_integer(json, "line", (int64_t)failure->line);
    } else {
        json_put_string(json, "line", NULL);
    }
    json_put_boolean(json, "rollback", failure->is_rolled_back);
    json_end_object(json);
}

static void report_run(Invocation *invocation, const RunResult *result, Direction direction, bool is_done) {
    JsonWriter *json = &invocation->json;
    json_begin_array(json, direction == DIRECTION_UP ? "applied" : "rolledBack");
    VECTOR_EACH(step, result->steps) {
        json_begin_object(json, NULL);
        json_put_string(json, "id", step->migration->id);
        json_put_integer(json, "durationMs", step->duration);
        json_end_object(json);
    }
    json_end_array(json);
    json_put_string(json, "current", result->current);
    if (result->failure != NULL) {
        JsonWriter record = json_writer(invocation->context->arena, JSON_COMPACT);
        write_failure(&record, NULL, result->failure);
        write_failure(json, "failure", result->failure);
        output_diagnostics(invocation);
        output_record(invocation, json_finish(&record));
    } else if (is_done && result->steps.count == 0) {
        output_report(invocation, direction == DIRECTION_UP ? "Up to date: nothing to apply.\n" : "Nothing to roll back.\n");
    }
}

void cli_run(Invocation *invocation, Direction direction, const Range *range) {
    Runner *runner = cli_connect(invocation);
    RunResult result;
    if (runner == NULL) {
        return;
    }
    bool is_done = direction == DIRECTION_UP ? runner_up(runner, range, &result)
                                             : runner_rollback(runner, range, cli_has(invocation, "--force"), &result);
    report_run(invocation, &result, direction, is_done);
}
