#include "cli/output.h"
#include "runtime/local/local.h"

static void run(Invocation *invocation) {
    LocalServer server;
    if (!local_start(invocation->context, invocation->project.root, &server))
        return;
    output_report(invocation, "%s\n  URL:  %s\n  Data: %s\n",
                  server.was_running ? "The local database is already running."
                                     : "Started the local database.",
                  server.url, server.data_folder);
    json_put_string(&invocation->json, "url", server.url);
    json_put_string(&invocation->json, "dataFolder", server.data_folder);
    json_put_boolean(&invocation->json, "wasRunning", server.was_running);
}

const Command command_db_start = {
    .name = "db start",
    .section = SECTION_MAINTAIN,
    .summary = "Start the project's local PostgreSQL server",
    .description =
        "The server is the database named `local`. It listens only on a private Unix socket, and\n"
        "keeps its data in .framework/. Any command that needs it starts it too. Set\n"
        "FRAMEWORK_POSTGRES_BIN to choose the folder of `initdb` and `postgres`.",
    .example = "framework db start",
    .run = run,
};
