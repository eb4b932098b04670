#include "cli/output.h"
#include "runtime/local/local.h"

static void run(Invocation *invocation) {
    LocalServer server;
    if (!local_start(invocation->context, invocation->project.root, &server))
        return;
    output_result(invocation, "%s\n", server.url);
    json_put_string(&invocation->json, "url", server.url);
}

const Command command_db_url = {
    .name = "db url",
    .section = SECTION_MAINTAIN,
    .summary = "Print the local database's URL, starting it if need be",
    .description = "The URL holds no password, and stays the same from one start to the next.",
    .example = "psql \"$(framework db url)\"",
    .run = run,
};
