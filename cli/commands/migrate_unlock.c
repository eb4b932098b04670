#include "cli/connect.h"
#include "cli/output.h"

static void run(Invocation *invocation) {
    Runner *runner = cli_connect(invocation);
    const char *holder = NULL;
    if (runner == NULL || !runner_unlock(runner, cli_has(invocation, "--force"), &holder)) {
        return;
    }
    json_put_string(&invocation->json, "holder", holder);
    if (holder != NULL) {
        output_report(invocation, "Cleared the lock of %s.\n", holder);
    } else {
        output_report(invocation, "Nobody holds the lock.\n");
    }
}

const Command command_migrate_unlock = {
    .name = "migrate unlock",
    .section = SECTION_MAINTAIN,
    .summary = "Clear the lock of a runner that has died",
    .description = "It is seldom needed: the next run takes over a dead runner's lock by itself.",
    .example = "framework migrate unlock",
    .flags = (const Flag[]){{"--force", NULL, "Clear it even if its holder looks alive"}, {0}},
    .run = run,
};
