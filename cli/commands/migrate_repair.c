#include "cli/connect.h"
#include "cli/output.h"

static void run(Invocation *invocation) {
    bool forgets = cli_has(invocation, "--forget");
    if (forgets && invocation->argument == NULL) {
        context_error(invocation->context, CLI003, NO_SPAN, "--forget needs a migration")->hint =
            "Give its number or its id.";
        return;
    }
    Runner *runner = cli_connect(invocation);
    Repairs repairs;
    if (runner == NULL ||
        !runner_repair(runner, invocation->argument, forgets ? REPAIR_FORGET : REPAIR_KEEP,
                       cli_has(invocation, "--force"), &repairs)) {
        return;
    }
    json_begin_array(&invocation->json, "repaired");
    VECTOR_EACH(repair, repairs) {
        output_report(invocation, "Repaired %s: %s\n", repair->id, repair->note);
        json_begin_object(&invocation->json, NULL);
        json_put_string(&invocation->json, "id", repair->id);
        json_put_string(&invocation->json, "note", repair->note);
        json_end_object(&invocation->json);
    }
    json_end_array(&invocation->json);
    if (repairs.count == 0) {
        output_report(invocation, "Nothing to repair.\n");
    }
}

const Command command_migrate_repair = {
    .name = "migrate repair",
    .section = SECTION_MAINTAIN,
    .argument = "[N]",
    .summary = "Record a manual fix that you have reviewed",
    .description =
        "Accepts an edit to an applied migration, or keeps one applied after its rollback\n"
        "failed. It runs none of the migration's SQL, and the history records it.",
    .example = "framework migrate repair 7",
    .flags =
        (const Flag[]){
            {"--forget", NULL, "Record migration N as not applied: you undid it by hand"},
            {"--force", NULL, "Forget a half-run migration's steps: you dealt with them by hand"},
            {"--lock-wait", "TIME", "Wait this long for another runner (default 5m)"},
            {0}},
    .run = run,
};
