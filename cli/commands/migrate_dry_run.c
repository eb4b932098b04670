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
        "database it also shows each statement's lock, counts the rows that would fail or be\n"
        "lost, and exits 2 if a migration would fail. Without one it shows every migration.",
    .example = "framework migrate dry-run",
    .flags =
        (const Flag[]){{"--to", "N", "Stop after migration N"},
                       {"--steps", "K", "Show at most K migrations"},
                       {"--time-limit", "TIME", "Give up a count after this long (default 10s)"},
                       {0}},
    .run = run,
};
