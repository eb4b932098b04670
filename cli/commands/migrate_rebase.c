#include "cli/output.h"
#include "migrate/generate/rebase.h"

static void run(Invocation *invocation) {
    Context *context = invocation->context;
    const Project *project = &invocation->project;
    Engine engine = cli_has(invocation, "--sqlite") || !project->targets[ENGINE_POSTGRES]
                        ? ENGINE_SQLITE
                        : ENGINE_POSTGRES;
    Compilation compilation;
    Renumberings moved;
    if (!publish_lock(context, project->root) || !compile_project(context, project, &compilation) ||
        !rebase_tree(context, project_tree(context->arena, project, engine), engine,
                     invocation->argument, &compilation, &moved)) {
        return;
    }
    json_begin_array(&invocation->json, "moved");
    VECTOR_EACH(move, moved) {
        output_report(invocation, "Moved %s to %s\n", move->from, move->to);
        json_begin_object(&invocation->json, NULL);
        json_put_string(&invocation->json, "from", move->from);
        json_put_string(&invocation->json, "to", move->to);
        json_end_object(&invocation->json);
    }
    json_end_array(&invocation->json);
    output_report(invocation,
                  "Rebuilt the snapshot. Check the result with `framework migrate verify`.\n");
}

const Command command_migrate_rebase = {
    .name = "migrate rebase",
    .section = SECTION_MAINTAIN,
    .argument = "[ID]",
    .summary = "Renumber a migration after two branches took one number",
    .description =
        "Merge the DSL files first. It moves the named migration and those after it on its\n"
        "branch to the end, plans it again, keeps your own files, and rebuilds the snapshot.\n"
        "Roll it back wherever it is applied before you merge.",
    .example = "framework migrate rebase 007_add_tags",
    .flags = (const Flag[]){{"--sqlite", NULL, "Work on the SQLite tree"}, {0}},
    .run = run,
};
