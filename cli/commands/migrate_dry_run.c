#include "cli/connect.h"
#include "cli/preview.h"

static void run(Invocation *invocation) {
    Range range;
    if (cli_range(invocation, &range)) {
        cli_preview(invocation, DIRECTION_UP, &range);
    }
}

const Command command_migrate_dry_run = {
    .name = "migrate dry-run",
    .section = SECTION_RUN,
    .summary = "Show what the pending migrations would do",
    .description =
        "Shows the SQL, the rule changes and the breaking changes, and writes nothing. With a\n"
        "database it rehearses the SQL on a copy of the schema, shows each statement's locks,\n"
        "counts the rows that would fail or be lost, and exits 2 if a migration would fail.\n"
        "Without one it shows every migration.",
    .example = "framework migrate dry-run",
    .flags = (const Flag[]){{"--to", "N", "Stop after migration N"},
                            {"--steps", "K", "Show at most K migrations"},
                            {"--contract", NULL, "Also show the contract that is held back"},
                            CLI_PREVIEW_FLAGS,
                            {0}},
    .run = run,
};
