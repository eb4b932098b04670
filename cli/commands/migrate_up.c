#include "cli/connect.h"
#include "cli/preview.h"
#include "cli/run.h"

static void run(Invocation *invocation) {
    Range range;
    if (!cli_range(invocation, &range)) {
        return;
    }
    if (cli_has(invocation, "--dry-run")) {
        cli_preview(invocation, DIRECTION_UP, &range);
    } else if (cli_check_no_preview(invocation)) {
        cli_run(invocation, DIRECTION_UP, &range);
    }
}

const Command command_migrate_up = {
    .name = "migrate up",
    .alias = "migrate apply",
    .section = SECTION_RUN,
    .summary = "Apply the pending migrations",
    .description =
        "Each runs in one transaction with its rules and its record. Any number of runners\n"
        "may start at once: one works, and the others wait.",
    .example = "framework migrate up --to 12",
    .flags = (const Flag[]){{"--to", "N", "Stop after migration N"},
                            {"--steps", "K", "Apply at most K migrations"},
                            {"--contract", NULL,
                             "Also run the held contract: the old application is gone"},
                            {"--dry-run", NULL, "Show what would happen"},
                            CLI_PREVIEW_FLAGS,
                            {"--create-database", NULL, "Create the database if it is missing"},
                            CLI_LOCK_FLAGS,
                            {0}},
    .run = run,
};
