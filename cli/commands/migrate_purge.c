#include "cli/propose.h"

static void run(Invocation *invocation) {
    const GenerateOptions options = {.name = invocation->argument != NULL ? invocation->argument
                                                                          : "purge_archives",
                                     .plan = {.purge = true}};
    cli_propose(invocation, &options, "No changes: nothing is archived.");
}

const Command command_migrate_purge = {
    .name = "migrate purge",
    .section = SECTION_WRITE,
    .argument = "[NAME]",
    .summary = "Write a migration that drops what was archived",
    .description = "It holds nothing else. Once it is applied, no rollback brings the data back.",
    .example = "framework migrate purge",
    .flags = (const Flag[]){{"--dry-run", NULL, "Show the SQL and write nothing"}, {0}},
    .run = run,
};
