/* Opening a runner, and what it reads. */
#include "runtime/local/local.h"
#include "runtime/postgres/driver.h"
#include "runtime/runner_state.h"
#include "runtime/sqlite/driver.h"
#include "runtime/target/target.h"
#include "runtime/tracking/contract.h"
#include "runtime/tracking/half_run.h"
#include "runtime/tracking/lock.h"

static Database *open_target(Context *context, const Project *project, Target *target,
                             const RunnerOptions *options) {
    LocalServer server;
    if (target->kind == TARGET_NONE) {
        context_error(context, CONFIG003, NO_SPAN, "no database is set")->hint =
            "Pass --database URL, or set DATABASE_URL in the environment or in .env.\n"
            "The value `local` selects a private server for this project.";
        return NULL;
    }
    if (target->kind == TARGET_SQLITE) {
        return sqlite_open(context, project, target->location, options->observer);
    }
    if (target->kind == TARGET_LOCAL) {
        if (!local_start(context, project->root, &server)) {
            return NULL;
        }
        target->location = server.connection_url;
    }
    return postgres_open(context, project, target, options->observer, options->create_database);
}

/* The files are read while the database answers. Any fault is left for runner_listing to report. */
static void read_ahead(Arena *arena, Runner *runner) {
    Context silent = {.arena = arena};
    if (listing_scan(&silent, runner->folder, &runner->scanned) && silent.diagnostics.count == 0) {
        runner->prefetch = prefetch_start(arena, &runner->scanned);
    }
}

Runner *runner_open(Context *context, const Project *project, const RunnerOptions *options) {
    Target target;
    if (!target_choose(context, project, options->database, &target)) {
        return NULL;
    }
    Runner *runner = ARENA_NEW(context->arena, Runner);
    runner->folder =
        options->folder != NULL
            ? options->folder
            : project_tree(context->arena, project,
                           target.kind == TARGET_SQLITE ? ENGINE_SQLITE : ENGINE_POSTGRES);
    /* Starting the local server forks, which threads must not be in the middle of. */
    if (options->folder == NULL && target.kind != TARGET_LOCAL) {
        read_ahead(context->arena, runner);
    }
    runner->is_local = target.kind == TARGET_LOCAL;
    runner->database = open_target(context, project, &target, options);
    return runner->database != NULL ? runner : NULL;
}

const char *runner_database(const Runner *runner) {
    return runner->database->description;
}

Engine runner_engine(const Runner *runner) {
    return runner->database->driver->engine;
}

MigrationListing *runner_listing(Runner *runner) {
    Context *context = runner->database->context;
    MigrationListing *listing = &runner->scanned;
    if (runner->listing != NULL) {
        return runner->listing;
    }
    if (runner->prefetch != NULL) {
        prefetch_finish(runner->prefetch);
    } else if (!listing_scan(context, runner->folder, listing)) {
        return NULL;
    }
    if (!listing_read_all(context, listing)) {
        return NULL;
    }
    /* A deployment that lost its migrations must not pass for one that is up to date. */
    if (!listing->exists) {
        context_error(context, CONFIG006, NO_SPAN, "there is no folder %s", runner->folder)->hint =
            runner_engine(runner) == ENGINE_SQLITE
                ? "Add \"sqlite\" to \"targets\" in framework.json, and run `framework migrate "
                  "generate`."
                : "Run this in a project's folder or pass -C DIR. `framework migrate generate` "
                  "writes "
                  "the first migration.";
        return NULL;
    }
    listing_set_engine(listing, runner_engine(runner));
    runner->listing = listing;
    return listing;
}

bool runner_status(Runner *runner, Status *status) {
    Database *database = runner->database;
    AppliedMigrations applied;
    HalfRun half_run;
    if (!tracking_survey(database) || !tracking_read_applied(database, &applied) ||
        runner_listing(runner) == NULL ||
        (applied.count == 0 && !tracking_check_empty(database, runner->listing))) {
        return false;
    }
    *status = status_compare(database->context->arena, runner->listing, &applied);
    if (!half_run_read(database, &half_run)) {
        return database_fail(database, "read the tracking tables");
    }
    status_add_half_run(database->context->arena, status, &half_run);
    if (!contract_look_for_tables(database, status)) {
        return database_fail(database, "see whether the database is empty");
    }
    status->is_unused |= runner->is_local;
    return true;
}

bool runner_history(Runner *runner, History *history) {
    return tracking_survey(runner->database) && tracking_read_history(runner->database, history);
}

bool runner_rules(Runner *runner, Rules *rules) {
    return tracking_survey(runner->database) && tracking_read_rules(runner->database, rules);
}

bool runner_lock(Runner *runner, Status *status) {
    Database *database = runner->database;
    if (!tracking_prepare(database) || !lock_acquire(database)) {
        return false;
    }
    if (runner_status(runner, status) &&
        (!database->tracking.has_grants || tracking_protect(database) ||
         database_fail(database, "keep other roles from writing the tracking tables"))) {
        return true;
    }
    lock_release(database);
    return false;
}
