#include "base/file.h"
#include "base/text.h"
#include "cli/findings.h"
#include "cli/markdown.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "migrate/generate/consistency.h"
#include "runtime/check/verify.h"
#include "runtime/postgres/driver.h"

static bool check_scratch(Invocation *invocation, const Target *target, const char *scratch) {
    Context *context = invocation->context;
    Target chosen;
    if (scratch == NULL) {
        return true;
    }
    if (!target_choose(context, &invocation->project, scratch, &chosen)) {
        return false;
    }
    if (chosen.kind != TARGET_POSTGRES || postgres_is_same(context->arena, target, &chosen)) {
        context_error(context, CHECK007, NO_SPAN, "--scratch names %s",
                      chosen.kind != TARGET_POSTGRES ? "no PostgreSQL URL"
                                                     : "the project's own database")
            ->hint = "Give the URL of another, empty database, or leave the flag out.";
        return false;
    }
    return true;
}

static void verify_tree(Invocation *invocation, VerifyOptions options,
                        const Compilation *compilation) {
    Context *context = invocation->context;
    const char *folder = project_tree(context->arena, &invocation->project, options.engine);
    size_t errors = context->error_count;
    MigrationListing listing;
    Catalog last = {0};
    if (!listing_load(context, folder, &listing)) {
        return;
    }
    listing_set_engine(&listing, options.engine);
    consistency_check(context, options.engine, &listing, compilation);
    if (listing.migrations.count > 0) {
        verify_replay(context, &invocation->project, &options, &listing, &last);
    }
    if (context->error_count == errors && last.scaffolding.count > 0) {
        Diagnostic *error =
            context_error(context, CHECK004, NO_SPAN,
                          "the migrations leave the scaffolding of an online change behind");
        error->detail = strings_join(context->arena, &last.scaffolding, "\n");
        error->hint = "Restore the step that drops it.";
    }
    json_begin_object(&invocation->json, project_engine_name(options.engine));
    json_put_integer(&invocation->json, "migrations", (int64_t)listing.migrations.count);
    findings_show_undeclared(invocation, &last);
    json_end_object(&invocation->json);
    if (context->error_count == errors) {
        const char *text = arena_format(
            context->arena, "Verified %s in %s.",
            text_counted(context->arena, listing.migrations.count, "migration"), folder);
        output_report(invocation, "%s\n", text);
        markdown_paragraph(invocation, text);
    }
}

static void run(Invocation *invocation) {
    Context *context = invocation->context;
    const Project *project = &invocation->project;
    VerifyOptions options = {.scratch = cli_value(invocation, "--scratch"),
                             .observer = progress_observe(invocation)};
    options.observer.notify = invocation->is_verbose ? options.observer.notify : NULL;
    bool has_dsl = file_exists(project->schema_folder) || !file_exists(project->migrations_folder);
    Compilation compilation;
    Target target;
    if (!markdown_check_format(invocation, NULL) ||
        !target_choose(context, project, cli_value(invocation, "--database"), &target) ||
        !check_scratch(invocation, &target, options.scratch) ||
        (has_dsl && !compile_project(context, project, &compilation))) {
        return;
    }
    bool is_sqlite = target.kind == TARGET_SQLITE && options.scratch == NULL;
    for (options.engine = 0; options.engine < ENGINE_COUNT; options.engine++) {
        if (is_sqlite ? options.engine == ENGINE_SQLITE : project->targets[options.engine]) {
            verify_tree(invocation, options, has_dsl ? &compilation : NULL);
        }
    }
}

const Command command_migrate_verify = {
    .name = "migrate verify",
    .section = SECTION_CHECK,
    .summary = "Check that the DSL, the snapshot and the SQL agree",
    .description =
        "Applies, undoes and applies every migration on a throwaway database, and compares the\n"
        "schema at each step. It never connects to the project's database. Exits 2 on a finding.",
    .example = "framework migrate verify",
    .flags = (const Flag[]){{"--scratch", "URL",
                             "Use this empty database in place of a throwaway server"},
                            CLI_FORMAT_FLAG,
                            {0}},
    .run = run,
};
