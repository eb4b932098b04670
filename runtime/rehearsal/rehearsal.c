#include "runtime/rehearsal/rehearsal.h"

#include "base/text.h"
#include "runtime/rehearsal/copy/copy.h"
#include "runtime/rehearsal/outcome.h"
#include "runtime/rehearsal/stage.h"
#include "runtime/rehearsal/stored_tables.h"
#include "runtime/runner_state.h"

enum {
    SHORTEST_TIME_LIMIT = 10000,
    OMISSIONS_NAMED = 10,
};

#define FALLBACK_HINT "What is said of it comes from the target's catalog and rows alone."

static const char *choose_hint(Arena *arena, const Fault *fault) {
    const char *advice = fault->hint;
    bool is_dependent = text_equal(fault->state, "2BP01") ||
                        (text_equal(fault->state, "0A000") && fault->detail != NULL &&
                         strstr(fault->detail, "depends on") != NULL);
    if (is_dependent) {
        advice =
            "Declare that object in the project, so that migrations make it again. Or drop it in\n"
            "up.pre.sql and create it in up.post.sql.";
    } else if (fault->message != NULL && text_starts_with(fault->message, "role \"")) {
        advice =
            "A role belongs to the whole server, so no migration makes it. Run CREATE ROLE first.";
    } else if (fault->kind == FAULT_DENIED && advice == NULL) {
        advice = "Give the role that right. If another role will migrate, name it with --role.";
    }
    return arena_format(arena, "%s%sIt was tried on a copy of the schema.",
                        advice != NULL ? advice : "", advice != NULL ? "\n" : "");
}

static void report_omissions(Context *context, const Stage *stage) {
    size_t count = stage->omissions.count;
    for (size_t index = 0; index < count && index < OMISSIONS_NAMED; index++) {
        const Omission *omission = &stage->omissions.items[index];
        context_warning(context, CHECK011, omission->statement->span,
                        "this statement was not rehearsed: %s", omission->why)
            ->hint = FALLBACK_HINT;
    }
    if (count > OMISSIONS_NAMED) {
        context_warning(
            context, CHECK011, NO_SPAN, "%s not rehearsed either",
            arena_format(context->arena, "%zu more %s", count - OMISSIONS_NAMED,
                         count - OMISSIONS_NAMED == 1 ? "statement was" : "statements were"))
            ->hint = "With --json each statement says whether it was.";
    }
}

/* The run stopped at something that was no statement of a migration: a refusal of the runner's, a
 * deferred check, or the copy's server itself. */
static bool is_stop_certain(const Stage *stage, const Diagnostic *error) {
    const Differences *differences = &stage->differences;
    if (error->code == DB004 || text_equal(error->sql_state, "42501")) {
        return !differences->in_rights;
    }
    if (error->code == MIG033) {
        return !differences->in_rights && !differences->in_schema;
    }
    if (error->code == MIG004 || error->code == MIG005) {
        return error->span.source == NULL && error->sql_state != NULL &&
               text_starts_with(error->sql_state, "23") && !differences->in_rows;
    }
    return !differences->in_schema &&
           (code_status(error->code) == STATUS_VALIDATION || error->code == MIG027);
}

static void play(Runner *target, Runner *copy, Stage *stage, const RehearsalOptions *options,
                 Rehearsal *rehearsal) {
    Context *context = target->database->context;
    const Context *own = copy->database->context;
    RunResult result;
    copy->listing = target->listing;
    stage_install(stage, copy->database);
    bool is_done = outcome_run(copy, options, rehearsal, &result);
    if (observer_cancelled(&target->database->observer)) {
        return;
    }
    const Diagnostic *error = is_done ? NULL : context_first_error(own);
    rehearsal->has_failed =
        error != NULL && (stage->fault.message != NULL || is_stop_certain(stage, error));
    report_omissions(context, stage);
    outcome_report(context, own, &result, rehearsal->has_failed,
                   choose_hint(context->arena, &stage->fault));
    if (error != NULL && !rehearsal->has_failed) {
        context_warning(
            context, CHECK011, error->span,
            "the rest was not rehearsed, after an error that may be the copy's alone: %s",
            error->message)
            ->hint = FALLBACK_HINT;
    }
}

/* A statement that waits for rows to appear would never end on the copy. */
static bool limit_time(Project *project, long time_limit) {
    long limit = time_limit > SHORTEST_TIME_LIMIT ? time_limit : SHORTEST_TIME_LIMIT;
    bool is_ours = project->statement_timeout == 0 || project->statement_timeout > limit;
    project->statement_timeout = is_ours ? limit : project->statement_timeout;
    return is_ours;
}

/* Returns why there was no rehearsal, or NULL. */
static const char *use_copy(Runner *target, const SchemaCopy *schema,
                            const RehearsalOptions *options, Rehearsal *rehearsal) {
    Database *database = target->database;
    Arena *arena = database->context->arena;
    NameMap stored;
    if (!stored_tables_read(database, &stored)) {
        return arena_format(arena, "cannot read the sizes of the tables: %s",
                            database->fault.message);
    }
    Context *own = ARENA_NEW(arena, Context);
    Stage *stage = ARENA_NEW(arena, Stage);
    Project project = database->project;
    /* The connection has to end before the copy does. What the runner then reads of the migrations
     * is shared with the target's runner, and has to last. */
    Arena *connection = own->arena = arena_child(arena);
    project.tracking_schema = database->tracking.schema;
    *stage = (Stage){.differences = {.in_rights = !schema->has_rights,
                                     .is_older = schema->version < schema->target_version,
                                     .has_own_timeout = limit_time(&project, options->time_limit)},
                     .reach = {arena, .owns_server = schema->is_throwaway},
                     .observations = &rehearsal->observations};
    const RunnerOptions settings = {schema->url, .observer.cancel = database->observer.cancel,
                                    .folder = target->folder};
    Runner *copy = runner_open(own, &project, &settings);
    Rows counting;
    const char *why = NULL;
    if (copy == NULL) {
        why = arena_copy(arena,
                         own->error_count > 0 ? context_first_error(own)->message : "interrupted");
        arena_free(connection);
        return why;
    }
    *own = (Context){.arena = arena};
    if (!database_query(copy->database, &counting, "SHOW track_counts", 0) ||
        (stage->probe = probe_start(copy->database, &stored, !schema->is_throwaway)) == NULL) {
        why = copy->database->fault.message;
    } else if (!text_equal(rows_text(&counting, 0, 0), "on")) {
        why = "the scratch server has track_counts off, so it does not say what a statement does";
    } else {
        play(target, copy, stage, options, rehearsal);
    }
    arena_free(connection);
    return why;
}

bool rehearsal_run(Runner *target, const RehearsalOptions *options, Rehearsal *rehearsal) {
    Context *context = target->database->context;
    Arena *lifetime = arena_child(context->arena);
    SchemaCopy copy;
    *rehearsal = (Rehearsal){.observations = {.arena = context->arena}};
    bool is_made = schema_copy_make(target, lifetime, options->scratch, options->role, &copy);
    const char *why = !is_made           ? NULL
                      : copy.url == NULL ? copy.why_not
                                         : use_copy(target, &copy, options, rehearsal);
    if (why != NULL) {
        outcome_no_copy(context, rehearsal, arena_copy(context->arena, why),
                        copy.url == NULL ? arena_copy(context->arena, copy.hint) : NULL);
    } else if (is_made && copy.version != copy.target_version) {
        context_warning(context, CHECK011, NO_SPAN,
                        "it was rehearsed on PostgreSQL %ld, and the target runs %ld", copy.version,
                        copy.target_version)
            ->hint = "The two may accept other SQL, and take other locks. Install the target's\n"
                     "version, or give an empty database on such a server with --scratch.";
    }
    if (is_made && copy.scratch != NULL) {
        scratch_give_back(context, copy.scratch);
    }
    arena_free(lifetime);
    return is_made && !observer_cancelled(&target->database->observer);
}

const Observation *rehearsal_observation(const Rehearsal *rehearsal,
                                         const SqlStatement *statement) {
    const Map *observations = &rehearsal->observations;
    return observations->used > 0 ? map_get(observations, stage_key(observations->arena, statement))
                                  : NULL;
}
