#include "cli/run.h"

#include "base/text.h"
#include "cli/connect.h"
#include "cli/output.h"
#include "migrate/artifact/artifact.h"
#include "runtime/check/rollback_rows.h"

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

static void report_run(Invocation *invocation, const RunResult *result, Direction direction,
                       bool is_done) {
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
    json_put_optional(json, "held", result->held);
    if (result->failure != NULL) {
        JsonWriter record = json_writer(invocation->context->arena, JSON_COMPACT);
        write_failure(&record, NULL, result->failure);
        write_failure(json, "failure", result->failure);
        output_diagnostics(invocation);
        output_record(invocation, json_finish(&record));
    } else if (result->held != NULL) {
        output_report(invocation,
                      "Held back %s: it removes what the old application uses.\n"
                      "Once that is gone, run `framework migrate up --contract`.\n",
                      result->held);
    } else if (is_done && result->steps.count == 0) {
        output_report(invocation, direction == DIRECTION_UP ? "Up to date: nothing to apply.\n"
                                                            : "Nothing to roll back.\n");
    }
}

/* Migrations that are only SQL say nothing that an artifact could show. */
static bool has_deltas(const MigrationListing *listing) {
    VECTOR_EACH(migration, listing->migrations) {
        for (int file = MIGRATION_DDL; file < MIGRATION_MANIFEST; file++) {
            if (migration->files[file] != NULL) {
                return true;
            }
        }
    }
    return false;
}

/* Renders the state after `count` migrations, unless `artifacts` or the folder holds it. */
static bool render(Invocation *invocation, MigrationListing *listing, size_t count,
                   Artifacts *artifacts) {
    Arena *arena = invocation->context->arena;
    const char *stamp = artifact_stamp(arena, listing, count);
    if (!has_deltas(listing) ||
        text_equal(stamp, artifact_stored_stamp(arena, invocation->project.generated_folder))) {
        *artifacts = (Artifacts){0};
        return true;
    }
    return text_equal(stamp, artifacts->stamp) ||
           artifact_render(invocation->context, listing, count, artifacts);
}

/* The database is migrated by now, so nothing here is a failure of the command. */
static void store(Invocation *invocation, MigrationListing *listing, const RunResult *result,
                  Artifacts *artifacts) {
    Context *context = invocation->context;
    const char *folder = invocation->project.generated_folder;
    const Migration *last =
        result->current != NULL ? map_get(&listing->by_id, result->current) : NULL;
    size_t known = context->diagnostics.count;
    if (render(invocation, listing, last != NULL ? (size_t)last->number : 0, artifacts) &&
        (artifacts->stamp == NULL || artifact_store(context, folder, artifacts))) {
        return;
    }
    const char *why = VECTOR_LAST(context->diagnostics)->message;
    context_rewind(context, known);
    context_note(context, FILE002, NO_SPAN, "skipped %s: %s", folder, why)->hint =
        "The database is not affected. `framework generate` writes the folder.";
}

void cli_run(Invocation *invocation, Direction direction, const Range *range) {
    Context *context = invocation->context;
    bool is_up = direction == DIRECTION_UP;
    Runner *runner = cli_connect(invocation);
    Status status;
    Selection selection;
    Artifacts artifacts = {0};
    RunResult result = {0};
    if (runner == NULL || !runner_status(runner, &status)) {
        return;
    }
    bool is_done =
        (is_up ? status_foresee_up : status_select_rollback)(context, &status, range, &selection);
    /* What cannot be rendered stops the run before its first commit. */
    if (is_done && selection.count > 0) {
        is_done = render(invocation, status.listing,
                         (size_t)VECTOR_LAST(selection)->number - (is_up ? 0 : 1), &artifacts);
    }
    is_done = is_done && (is_up || cli_has(invocation, "--force") ||
                          rollback_rows_check(runner, &status, &selection));
    is_done = is_done &&
              (is_up ? runner_up(runner, range, &result)
                     : runner_rollback(runner, range, cli_has(invocation, "--force"), &result));
    if (is_done || result.steps.count > 0) {
        store(invocation, status.listing, &result, &artifacts);
    }
    report_run(invocation, &result, direction, is_done);
}
