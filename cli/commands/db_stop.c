#include "cli/output.h"
#include "runtime/local/local.h"

static void run(Invocation *invocation) {
    bool was_running = false;
    if (!local_stop(invocation->context, invocation->project.root, &was_running))
        return;
    output_report(invocation, "%s\n",
                  was_running ? "Stopped the local database."
                              : "The local database is not running.");
    json_put_boolean(&invocation->json, "wasRunning", was_running);
}

const Command command_db_stop = {
    .name = "db stop",
    .section = SECTION_MAINTAIN,
    .summary = "Stop the local server and keep its data",
    .description = "Open sessions are ended. To discard the data as well, then remove .framework/.",
    .example = "framework db stop",
    .run = run,
};
