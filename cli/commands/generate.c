#include "base/text.h"
#include "cli/connect.h"
#include "cli/output.h"
#include "config/layout.h"
#include "migrate/artifact/artifact.h"

static void show_coverage(Invocation *invocation, const Artifacts *artifacts) {
    Arena *arena = invocation->context->arena;
    JsonWriter *json = &invocation->json;
    size_t enforced = 0;
    size_t rendered = 0;
    json_begin_array(json, "rules");
    VECTOR_EACH(coverage, artifacts->coverage) {
        const char *description = layout_describe_rule(arena, coverage->file, coverage->rule);
        const char *files = strings_join(arena, &coverage->artifacts, ", ");
        bool is_rendered = coverage->artifacts.count > 0;
        enforced += coverage->is_enforced;
        rendered += is_rendered && !coverage->is_enforced;
        output_report(
            invocation, "%s: %s\n    %s%s%s%s%s%s%s\n", rule_file_name(coverage->file), description,
            coverage->is_enforced ? "enforced in the database"
            : is_rendered         ? ""
                                  : "left to the application",
            coverage->is_enforced && is_rendered ? "; " : "", is_rendered ? "rendered into " : "",
            files, coverage->note != NULL ? " (" : "", coverage->note != NULL ? coverage->note : "",
            coverage->note != NULL ? ")" : "");
        json_begin_object(json, NULL);
        json_put_string(json, "file", rule_file_name(coverage->file));
        json_put_string(json, "key", coverage->rule->key);
        json_put_string(json, "description", description);
        json_put_string(json, "effect",
                        coverage->is_enforced ? "database"
                        : is_rendered         ? "artifact"
                                              : "application");
        json_put_strings(json, "artifacts", &coverage->artifacts);
        json_put_optional(json, "note", coverage->note);
        json_end_object(json);
    }
    json_end_array(json);
    output_report(invocation,
                  "%s: %zu enforced in the database, %zu rendered, %zu left to the application.\n",
                  text_counted(arena, artifacts->coverage.count, "rule"), enforced, rendered,
                  artifacts->coverage.count - enforced - rendered);
}

static void run(Invocation *invocation) {
    Context *context = invocation->context;
    Status status;
    Artifacts artifacts;
    bool is_offline = cli_has(invocation, "--offline") || !cli_has_database(invocation);
    Runner *runner = is_offline ? NULL : cli_connect(invocation);
    if (!(is_offline ? cli_offline_status(invocation, &status)
                     : runner != NULL && runner_status(runner, &status)) ||
        !status_check(context, &status) ||
        !artifact_render(context, status.listing,
                         is_offline ? status.rows.count : status.applied_count, &artifacts) ||
        !artifact_store(context, invocation->project.generated_folder, &artifacts)) {
        return;
    }
    show_coverage(invocation, &artifacts);
    json_begin_array(&invocation->json, "files");
    VECTOR_EACH(file, artifacts.files) {
        json_put_string(&invocation->json, NULL, file->path);
    }
    json_end_array(&invocation->json);
    output_report(invocation, "Wrote %s to %s.\n",
                  text_counted(context->arena, artifacts.files.count, "file"),
                  invocation->project.generated_folder);
}

const Command command_generate = {
    .name = "generate",
    .section = SECTION_RUN,
    .summary = "Render generated/, and say where each rule takes effect",
    .description =
        "Writes the rules as JSON, JSON Schemas, OpenAPI, nginx includes, Prometheus alerts and\n"
        "a diagram, for the migrations that are applied. `migrate up` and `rollback` do so too.",
    .example = "framework generate",
    .flags =
        (const Flag[]){{"--offline", NULL, "Use no database: render the last migration's state"},
                       {0}},
    .run = run,
};
