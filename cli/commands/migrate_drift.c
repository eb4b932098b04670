#include "base/text.h"
#include "cli/connect.h"
#include "cli/findings.h"
#include "cli/output.h"

static void run(Invocation *invocation) {
    Context *context = invocation->context;
    Runner *runner = cli_connect(invocation);
    Status status;
    Catalog catalog;
    Strings differences;
    if (runner == NULL || !runner_status(runner, &status) || !status_check(context, &status) ||
        !runner_drift(runner, status.applied_count, &catalog, &differences)) {
        return;
    }
    const char *last =
        status.applied_count > 0 ? status.rows.items[status.applied_count - 1].id : NULL;
    json_put_string(&invocation->json, "migration", last);
    if (last != NULL && !listing_has_model(status.listing)) {
        context_error(context, CHECK009, NO_SPAN,
                      "the migrations are plain SQL, so there is no schema to compare with")
            ->hint = "Drift needs migrations that `migrate generate` wrote.";
        return;
    }
    VECTOR_EACH(row, status.rows) {
        if (row->state == STATE_HALF_RUN && status_has_run(&status.half_run)) {
            VECTOR_PUSH(context->arena, differences,
                        arena_format(context->arena, "%s is half run", row->id));
        }
    }
    findings_show_undeclared(invocation, &catalog);
    findings_show_differences(invocation, &differences);
    if (differences.count > 0) {
        context_error(context, CHECK001, NO_SPAN, "the database has drifted from %s: %s",
                      last != NULL ? last : "an empty one",
                      text_counted(context->arena, differences.count, "difference"))
            ->hint = "Undo the hand edits, or list the objects under \"ignore\" in framework.json.";
    } else {
        output_report(invocation, "No drift from %s.\n", last != NULL ? last : "an empty database");
    }
}

const Command command_migrate_drift = {
    .name = "migrate drift",
    .alias = "migrate check",
    .section = SECTION_CHECK,
    .summary = "Find hand edits in the live database",
    .description =
        "Compares it with the state at its last applied migration, and exits 2 if they differ.\n"
        "It only reads, so it works on a standby.",
    .example = "framework migrate drift --database \"$REPLICA_URL\"",
    .run = run,
};
