#include "base/text.h"
#include "cli/connect.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "runtime/batches/cursor.h"

#include <string.h>

static const char *describe_batches(Invocation *invocation, const HalfRun *half_run) {
    Arena *arena = invocation->context->arena;
    BatchCursor cursor = cursor_read(arena, half_run->batches);
    long percent = cursor_percent(&cursor);
    json_begin_object(&invocation->json, "batches");
    json_put_integer(&invocation->json, "rows", cursor.rows);
    if (percent >= 0) {
        json_put_integer(&invocation->json, "percent", percent);
    }
    json_end_object(&invocation->json);
    return arena_format(arena, ", and the next has gone over %s",
                        progress_describe_rows(arena, cursor.rows, percent));
}

static const char *describe_half_run(Invocation *invocation, const HalfRun *half_run) {
    Arena *arena = invocation->context->arena;
    json_put_string(&invocation->json, "phase", half_run->is_rollback ? "down" : "up");
    json_put_integer(&invocation->json, "statementsRun", (int64_t)half_run->done);
    return arena_format(arena, "Half run: %s%s ran%s",
                        text_counted(arena, half_run->done, "statement"),
                        half_run->is_rollback ? " of its rollback" : "",
                        half_run->batches != NULL ? describe_batches(invocation, half_run)
                        : half_run->is_started    ? ", and the next was begun"
                                                  : "");
}

static void show_row(Invocation *invocation, const Status *status, const StatusRow *row,
                     int width) {
    static const struct {
        const char *sign;
        const char *remark;
    } states[] = {[STATE_PENDING] = {"⏳", ""},
                  [STATE_APPLIED] = {"✅", ""},
                  [STATE_MODIFIED] = {"❗", "  modified since"},
                  [STATE_MISSING] = {"❓", "  missing on disk"},
                  [STATE_PARTIAL_ROLLBACK] = {"❌", "  partial_rollback"},
                  [STATE_HALF_RUN] = {"🚧", "  half_run"}};
    Arena *arena = invocation->context->arena;
    JsonWriter *json = &invocation->json;
    const AppliedMigration *applied = row->applied;
    bool is_held = status_is_held(status, row);
    const char *state = is_held ? "Held back until `framework migrate up --contract`" : "Pending";
    json_begin_object(json, NULL);
    json_put_string(json, "id", row->id);
    json_put_string(json, "state", status_describe(status, row));
    if (row->migration != NULL && row->migration->manifest.is_contract) {
        json_put_boolean(json, "contract", true);
    }
    if (applied != NULL) {
        state = arena_format(
            arena, "Applied: %s%s", output_time(arena, applied->applied_at),
            applied->duration >= 0 ? arena_format(arena, " (%ldms)", applied->duration) : "");
        json_put_string(json, "appliedAt", applied->applied_at);
        if (applied->duration >= 0) {
            json_put_integer(json, "durationMs", applied->duration);
        }
        json_put_optional(json, "checksum", applied->checksum);
        json_put_optional(json, "error", applied->rollback_error);
        if (text_equal(status->half_run.id, row->id)) {
            state = arena_format(arena, "%s. %s", state,
                                 describe_half_run(invocation, &status->half_run));
        }
    } else if (row->state == STATE_HALF_RUN) {
        state = describe_half_run(invocation, &status->half_run);
    }
    json_end_object(json);
    output_result(invocation, "%s %-*s    %s%s\n", is_held ? "✋" : states[row->state].sign, width,
                  row->id, state, states[row->state].remark);
}

static void run(Invocation *invocation) {
    Context *context = invocation->context;
    Runner *runner = cli_connect(invocation);
    Status status;
    if (runner == NULL || !runner_status(runner, &status)) {
        return;
    }
    size_t width = 0;
    VECTOR_EACH(row, status.rows) {
        width = strlen(row->id) > width ? strlen(row->id) : width;
    }
    json_begin_array(&invocation->json, "migrations");
    VECTOR_EACH(row, status.rows) {
        show_row(invocation, &status, row, (int)width);
    }
    json_end_array(&invocation->json);
    if (status.rows.count == 0) {
        output_result(invocation, "There are no migrations yet.\n");
    }
    /* What would stop `up` is worth knowing here, but the question has been answered. */
    if (listing_check_chain(context, status.listing)) {
        size_t known = context->diagnostics.count;
        status_check(context, &status);
        context_soften(context, known);
    }
}

const Command command_migrate_status = {
    .name = "migrate status",
    .section = SECTION_RUN,
    .summary = "List the migrations and their states",
    .description =
        "A migration is applied, pending, held, modified, missing, half_run or partial_rollback.\n"
        "Every checksum is checked. Times are in UTC. It writes nothing.",
    .example = "framework migrate status --json",
    .run = run,
};
