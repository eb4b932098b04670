#include "cli/connect.h"
#include "cli/output.h"

static void show_entry(Invocation *invocation, const HistoryEntry *entry) {
    Arena *arena = invocation->context->arena;
    JsonWriter *json = &invocation->json;
    const char *remark = entry->error != NULL ? entry->error : entry->note;
    output_result(invocation, "%s  %-8s  %-6s  %s  by %s%s%s%s\n",
                  output_time(arena, entry->executed_at), entry->action,
                  entry->success ? "ok" : "failed", entry->migration_id,
                  entry->executed_by != NULL ? entry->executed_by : "unknown",
                  entry->duration >= 0 ? arena_format(arena, " (%ldms)", entry->duration) : "",
                  remark != NULL ? ": " : "", remark != NULL ? remark : "");
    json_begin_object(json, NULL);
    json_put_integer(json, "sequence", entry->sequence);
    json_put_string(json, "id", entry->migration_id);
    json_put_string(json, "action", entry->action);
    json_put_boolean(json, "isRollback", entry->is_rollback);
    json_put_boolean(json, "success", entry->success);
    json_put_string(json, "executedAt", entry->executed_at);
    json_put_string(json, "executedBy", entry->executed_by);
    if (entry->duration >= 0) {
        json_put_integer(json, "durationMs", entry->duration);
    }
    json_put_optional(json, "checksum", entry->checksum);
    json_put_optional(json, "error", entry->error);
    json_put_optional(json, "sqlState", entry->sql_state);
    json_put_optional(json, "note", entry->note);
    json_end_object(json);
}

static void run(Invocation *invocation) {
    Runner *runner = cli_connect(invocation);
    History history;
    if (runner == NULL || !runner_history(runner, &history)) {
        return;
    }
    json_begin_array(&invocation->json, "history");
    VECTOR_EACH(entry, history) {
        show_entry(invocation, entry);
    }
    json_end_array(&invocation->json);
    if (history.count == 0) {
        output_result(invocation, "Nothing has been run on this database.\n");
    }
}

const Command command_migrate_history = {
    .name = "migrate history",
    .section = SECTION_RUN,
    .summary = "List every apply, rollback, failure and repair",
    .description = "Oldest first, with who did it. Times are in UTC.",
    .example = "framework migrate history",
    .run = run,
};
