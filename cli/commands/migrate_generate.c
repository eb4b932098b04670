#include "cli/propose.h"

static void run(Invocation *invocation) {
    bool is_destructive = cli_has(invocation, "--allow-destructive");
    const GenerateOptions options = {
        .name = invocation->argument,
        .plan = {.allow_destructive = is_destructive,
                 .archive =
                     cli_has(invocation, "--archive") || invocation->project.rename_instead_of_drop,
                 .with_data = cli_has(invocation, "--data"),
                 .online = cli_has(invocation, "--online") || cli_has(invocation, "--expand"),
                 .expand = cli_has(invocation, "--expand"),
                 .allow_downtime = cli_has(invocation, "--allow-downtime")},
        .is_empty = cli_has(invocation, "--empty"),
    };
    if (cli_exclusive(invocation, "--check", "--empty") &&
        cli_exclusive(invocation, "--check", "--data")) {
        cli_propose(invocation, &options, "No changes: the migrations match the DSL files.");
    }
}

const Command command_migrate_generate = {
    .name = "migrate generate",
    .alias = "migration create",
    .section = SECTION_WRITE,
    .argument = "[NAME]",
    .summary = "Write the next migration from the DSL files",
    .description = "Compares the DSL files with the snapshot, without a database. A change that\n"
                   "could lose data is refused unless a flag or a marker says what to do.",
    .example = "framework migrate generate add_orders",
    .flags =
        (const Flag[]){{"--allow-destructive", NULL, "Drop what is gone, and narrow types"},
                       {"--archive", NULL, "Keep what is gone under the name _deleted:NAME"},
                       {"--data", NULL, "Add a data.sql for you to fill in"},
                       {"--empty", NULL, "Write a migration for SQL of your own"},
                       {"--online", NULL, "Split it so that no scan blocks writes"},
                       {"--expand", NULL, "As --online, and keep the old application working"},
                       {"--allow-downtime", NULL, "Do under a lock what cannot be done online"},
                       {"--dry-run", NULL, "Show the SQL and write nothing"},
                       {"--check", NULL, "Write nothing, and exit 2 if a migration is due"},
                       {0}},
    .run = run,
};
