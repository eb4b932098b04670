#include "base/text.h"
#include "cli/connect.h"
#include "cli/findings.h"
#include "cli/markdown.h"
#include "cli/output.h"
#include "runtime/check/under_way.h"

static void report_undeclared(Invocation *invocation, const Catalog *catalog) {
    Context *context = invocation->context;
    if (!catalog->is_strict) {
        findings_show_undeclared(invocation, catalog);
        return;
    }
    findings_show_refused(invocation, catalog);
    if (catalog->others.count > 0) {
        context_error(context, CHECK012, NO_SPAN, "the database holds %s that nobody declared",
                      text_counted(context->arena, catalog->others.count, "object"))
            ->hint = "Declare or drop them, or list them under \"ignore\" in framework.json.";
    }
}

static void run(Invocation *invocation) {
    Context *context = invocation->context;
    Runner *runner = markdown_check_format(invocation, NULL) ? cli_connect(invocation) : NULL;
    Status status;
    Drift drift;
    const char *next = NULL;
    if (runner == NULL || !runner_status(runner, &status) || !status_check(context, &status) ||
        !under_way_drift(context, runner, &status,
                         cli_has(invocation, "--strict") ? DRIFT_STRICT : DRIFT_USUAL, &drift,
                         &next)) {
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
    json_put_string(&invocation->json, "underWay", next);
    if (next != NULL) {
        const char *line = arena_format(
            context->arena, "An online change is under way, and goes on with %s.", next);
        output_report(invocation, "%s\n", line);
        markdown_paragraph(invocation, line);
    }
    if (drift.differences.count > 0) {
        context_error(context, CHECK001, NO_SPAN, "the database has drifted from %s: %s",
                      last != NULL ? last : "an empty one",
                      text_counted(context->arena, drift.differences.count, "difference"))
            ->hint =
            next == NULL && status.half_run.id != NULL && status_has_run(&status.half_run)
                ? "Finish the half-run migration or roll it back, and then look again."
                : "Undo the hand edits, or list the objects under \"ignore\" in framework.json.";
    }
    report_undeclared(invocation, &drift.catalog);
    findings_show_differences(invocation, &drift.differences);
    VECTOR_EACH(sentence, drift.catalog.unbound_roles) {
        context_error(context, DB010, NO_SPAN, "%s", *sentence)->hint = UNBOUND_ROLE_HINT;
    }
    if (drift.differences.count + drift.catalog.unbound_roles.count == 0 &&
        (!drift.catalog.is_strict || drift.catalog.others.count == 0)) {
        const char *verdict = arena_format(context->arena, "No drift from %s.",
                                           last != NULL ? last : "an empty database");
        output_report(invocation, "%s\n", verdict);
        markdown_paragraph(invocation, verdict);
    }
}

const Command command_migrate_drift = {
    .name = "migrate drift",
    .alias = "migrate check",
    .section = SECTION_CHECK,
    .summary = "Find hand edits in the live database",
    .description =
        "Compares it with the state at its last applied migration, and exits 2 if they differ or\n"
        "if no access rule binds the application role. It only reads, so it works on a standby.",
    .example = "framework migrate drift --database \"$REPLICA_URL\"",
    .flags = (const Flag[]){{"--strict", NULL, "Count undeclared objects and tuning as drift too"},
                            CLI_FORMAT_FLAG,
                            {0}},
    .run = run,
};
