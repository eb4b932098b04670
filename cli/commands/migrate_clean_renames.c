#include "base/text.h"
#include "cli/output.h"
#include "migrate/generate/clean.h"
#include "migrate/generate/publish.h"

static void run(Invocation *invocation) {
    Context *context = invocation->context;
    Cleaning cleaning;
    if (!publish_lock(context, invocation->project.root) ||
        !clean_renames(context, &invocation->project, &cleaning)) {
        return;
    }
    json_put_integer(&invocation->json, "removed", (int64_t)cleaning.removed);
    json_put_integer(&invocation->json, "kept", (int64_t)cleaning.kept);
    output_report(invocation, "Removed %s.\n",
                  text_counted(context->arena, cleaning.removed, "marker"));
    if (cleaning.kept > 0) {
        output_report(invocation, "Kept %zu that no migration has acted on yet.\n", cleaning.kept);
    }
}

const Command command_migrate_clean_renames = {
    .name = "migrate clean-renames",
    .section = SECTION_MAINTAIN,
    .summary = "Remove spent `renamed from` and `moved from` markers",
    .description =
        "A marker is spent once a migration holds its rename. The rest of each file stays "
        "byte\nfor byte.",
    .example = "framework migrate clean-renames",
    .run = run,
};
