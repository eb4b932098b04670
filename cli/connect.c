#include "cli/connect.h"

#include "base/text.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "runtime/target/target.h"

Runner *cli_connect(Invocation *invocation) {
    Project *project = &invocation->project;
    if (!cli_milliseconds(invocation, "--lock-wait", &project->lock_wait) ||
        !cli_milliseconds(invocation, "--lock-timeout", &project->lock_timeout) ||
        !cli_milliseconds(invocation, "--lock-retry", &project->lock_retry_budget)) {
        return NULL;
    }
    const RunnerOptions options = {.database = cli_value(invocation, "--database"),
                                   .create_database = cli_has(invocation, "--create-database") &&
                                                      !cli_has(invocation, "--dry-run"),
                                   .observer = progress_observe(invocation)};
    Runner *runner = runner_open(invocation->context, project, &options);
    if (runner != NULL) {
        output_progress(invocation, "Database: %s", runner_database(runner));
        json_put_string(&invocation->json, "database", runner_database(runner));
    } else if (observer_cancelled(&options.observer)) {
        context_error(invocation->context, CLI005, NO_SPAN, "interrupted");
    }
    return runner;
}

bool cli_has_database(Invocation *invocation) {
    Target target;
    return target_choose(invocation->context, &invocation->project,
                         cli_value(invocation, "--database"), &target) &&
           target.kind != TARGET_NONE;
}

bool cli_range(Invocation *invocation, Range *range) {
    *range = (Range){cli_value(invocation, "--to"), invocation->argument, 0,
                     cli_has(invocation, "--contract")};
    if (!cli_exclusive(invocation, "--to", "--steps") ||
        !cli_count(invocation, "--steps", &range->steps)) {
        return false;
    }
    if (range->through != NULL && (range->to != NULL || cli_has(invocation, "--steps"))) {
        context_error(invocation->context, CLI003, NO_SPAN,
                      "a migration's number excludes --to and --steps")
            ->hint = "Give one of them.";
        return false;
    }
    if (cli_has(invocation, "--steps") && range->steps == 0) {
        context_error(invocation->context, CLI003, NO_SPAN, "--steps cannot be 0")->hint =
            "Give 1 or more.";
        return false;
    }
    return true;
}

bool cli_offline_status(Invocation *invocation, Status *status) {
    Context *context = invocation->context;
    const Project *project = &invocation->project;
    MigrationListing *listing = ARENA_NEW(context->arena, MigrationListing);
    Engine engine = project->targets[ENGINE_POSTGRES] ? ENGINE_POSTGRES : ENGINE_SQLITE;
    if (context->error_count > 0 ||
        !listing_scan(context, project_tree(context->arena, project, engine), listing) ||
        !listing_read_all(context, listing)) {
        return false;
    }
    listing_set_engine(listing, engine);
    output_progress(invocation, "No database is used: going by the migrations alone.");
    *status = status_compare(context->arena, listing, &(AppliedMigrations){0});
    return true;
}
