#include "runtime/check/verify.h"

#include "base/source.h"
#include "base/text.h"
#include "migrate/store/items.h"
#include "runtime/apply/refusal.h"
#include "runtime/check/definitions.h"
#include "runtime/check/empty_database.h"
#include "runtime/check/own_policies.h"
#include "runtime/check/rights.h"
#include "runtime/runner_state.h"

/* Each reading of the catalog has an arena of its own, or a long history would fill the memory. */
typedef struct {
    Arena *arena;
    const Schema *expected;
    Catalog catalog;
    OtherObjects parts;
    Strings rights;
} Reading;

typedef struct {
    Context *context;
    Runner *runner;
    EmptyDatabase *empty;
    bool has_model;
    RuleList items;
    Map reported; /* differences, which last into the later migrations */
} Replay;

static bool read_state(Replay *replay, const Schema *expected, Reading *reading) {
    Context *context = replay->context;
    Database *database = replay->runner->database;
    Context own = {.arena = reading->arena = arena_child(context->arena)};
    const Source *where = source_from_text(own.arena, replay->runner->folder, "");
    const Tracking tracking = database->tracking;
    database->context = &own;
    reading->expected = expected != NULL
                            ? expected
                            : items_read_list(&own, &replay->items, (Span){.source = where});
    bool is_read = reading->expected != NULL &&
                   runner_catalog(replay->runner, reading->expected, &reading->catalog) &&
                   definitions_read(database, &reading->catalog, &reading->parts) &&
                   rights_read(database, &reading->rights);
    database->context = context;
    database->tracking = tracking;
    VECTOR_EACH(diagnostic, own.diagnostics) {
        if (!is_read) {
            *context_error(context, CHECK006, NO_SPAN, "%s", "") = **diagnostic;
        }
    }
    return is_read;
}

static bool step(const Replay *replay, const Migration *migration, Direction direction,
                 const char *what) {
    Context *context = replay->context;
    size_t known = context->diagnostics.count;
    const Range one = {.steps = 1, .with_contract = true};
    RunResult result;
    while (!(direction == DIRECTION_UP ? runner_up(replay->runner, &one, &result)
                                       : runner_rollback(replay->runner, &one, true, &result))) {
        if (!empty_database_supply(replay->empty, replay->runner->database, result.failure)) {
            for (size_t index = known; index < context->diagnostics.count; index++) {
                Diagnostic *error = context->diagnostics.items[index];
                if (code_status(error->code) == STATUS_MIGRATION) {
                    error->code = CHECK006;
                    error->hint = arena_format(
                        context->arena, "%s cannot be %s on an empty database. Mend its SQL.",
                        migration->id, what);
                }
            }
            return false;
        }
        context_rewind(context, known);
    }
    empty_database_note_roles(replay->empty, replay->runner->database);
    return true;
}

static void report(Replay *replay, const Strings *differences, Code code, const char *message,
                   const char *hint) {
    Arena *arena = replay->context->arena;
    Strings fresh = {0};
    VECTOR_EACH(difference, *differences) {
        if (code != CHECK004 || map_add(&replay->reported, arena_copy(arena, *difference))) {
            VECTOR_PUSH(arena, fresh, *difference);
        }
    }
    if (fresh.count > 0) {
        Diagnostic *error = context_error(replay->context, code, NO_SPAN, "%s", message);
        error->detail =
            arena_format(arena, "The database differs by:\n%s", strings_join(arena, &fresh, "\n"));
        error->hint = hint;
    }
}

/* Reads the catalog again, and reports how it differs from an earlier reading. */
static bool compare_with(Replay *replay, const Reading *earlier, Code code, const char *message,
                         const char *hint) {
    Reading again;
    if (!read_state(replay, earlier->expected, &again)) {
        return false;
    }
    Strings changes = catalog_changes(again.arena, &earlier->catalog, &again.catalog);
    if (changes.count == 0) {
        catalog_add_other_changes(again.arena, &earlier->parts, &again.parts, &changes);
        rights_add_changes(again.arena, &earlier->rights, &again.rights, &changes);
    }
    bool is_same = changes.count == 0;
    report(replay, &changes, code, message, hint);
    arena_free(again.arena);
    return is_same;
}

/* It reports an empty down.sql, unless the manifest says that it is so on purpose. */
static bool has_rollback(Context *context, Migration *migration) {
    SqlStatements up;
    SqlStatements down;
    if (migration->manifest.irreversible != NULL ||
        !migration_up_statements(context, migration, &up) ||
        !migration_down_statements(context, migration, &down)) {
        return false;
    }
    if (refusal_is_empty_down(context->arena, migration, &up, &down)) {
        context_error(context, CHECK005, NO_SPAN,
                      "the down.sql of %s has no statement, so it undoes nothing", migration->id)
            ->hint = REFUSAL_EMPTY_DOWN_HINT;
        return false;
    }
    return true;
}

static bool check_migration(Replay *replay, Migration *migration, Reading *state) {
    Context *context = replay->context;
    Arena *arena = context->arena;
    RuleDelta delta;
    Reading after;
    if (!migration_schema_delta(context, migration, &delta) ||
        !step(replay, migration, DIRECTION_UP, "applied")) {
        return false;
    }
    replay->items = rule_apply(arena, &replay->items, &delta);
    if (!read_state(replay, NULL, &after)) {
        return false;
    }
    Catalog modelled = {.schema = after.catalog.schema};
    MigrationListing *listing = replay->runner->listing;
    own_policies_leave_out(context, listing, (size_t)(migration - listing->migrations.items) + 1,
                           after.expected, &modelled);
    Strings differences = replay->has_model
                              ? catalog_differences(after.arena, &replay->runner->database->project,
                                                    after.expected, modelled.schema)
                              : (Strings){0};
    report(replay, &differences, CHECK004,
           arena_format(arena, "the SQL of %s does not give the schema that the snapshot describes",
                        migration->id),
           "Restore the SQL, and make the change in ddl.dsl. Or list the object under \"ignore\" "
           "in framework.json.");
    bool goes_on =
        !has_rollback(context, migration) ||
        (step(replay, migration, DIRECTION_DOWN, "rolled back") &&
         compare_with(replay, state, CHECK005,
                      arena_format(arena, "the down.sql of %s does not restore the state before it",
                                   migration->id),
                      "Mend down.sql. That is allowed even after the migration was applied.") &&
         step(replay, migration, DIRECTION_UP, "applied again") &&
         compare_with(
             replay, &after, CHECK005,
             arena_format(arena, "%s gives another schema when it is applied again", migration->id),
             "Its down.sql leaves something behind."));
    arena_free(state->arena);
    *state = after;
    return goes_on;
}

static void replay_all(Replay *replay, MigrationListing *listing, Catalog *last) {
    Reading state;
    if (!tracking_survey(replay->runner->database) || !read_state(replay, NULL, &state)) {
        return;
    }
    replay->runner->listing = listing;
    bool goes_on = true;
    for (size_t index = 0; goes_on && index < listing->migrations.count; index++) {
        goes_on = check_migration(replay, &listing->migrations.items[index], &state);
    }
    *last = state.catalog;
}

/* The sweep of the scratch database does not reach what belongs to its server, such as a role. */
static void roll_back_all(const Replay *replay) {
    size_t known = replay->context->diagnostics.count;
    RunResult result;
    runner_rollback(replay->runner, &(Range){.to = "0"}, true, &result);
    context_rewind(replay->context, known);
}

void verify_replay(Context *context, const Project *project, const VerifyOptions *options,
                   MigrationListing *listing, Catalog *last) {
    const size_t known = context->diagnostics.count;
    EmptyDatabase *empty = empty_database_open(context, project, options, listing);
    if (empty == NULL) {
        return;
    }
    Replay replay;
    do {
        const RunnerOptions settings = {empty_database_url(empty), .observer = options->observer,
                                        .folder = listing->folder};
        replay = (Replay){context, runner_open(context, project, &settings), empty,
                          listing_has_model(listing), .reported = {.arena = context->arena}};
        if (replay.runner != NULL) {
            replay_all(&replay, listing, last);
        }
    } while (empty_database_enlarge(empty, known));
    if (replay.runner != NULL && options->engine == ENGINE_POSTGRES && options->scratch != NULL) {
        roll_back_all(&replay);
    }
    empty_database_close(empty, known);
}
