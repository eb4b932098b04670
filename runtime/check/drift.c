/* The live schema, and how it differs from the one that the migrations give. */
#include "base/background.h"
#include "migrate/enforce/enforce.h"
#include "migrate/store/fold.h"
#include "runtime/check/lookup_rows.h"
#include "runtime/check/own_policies.h"
#include "runtime/runner_state.h"

/* An introspection needs no migrations, so it is no error if they cannot be read. */
static void leave_out_enforced(Runner *runner, Catalog *catalog) {
    Context *context = runner->database->context;
    size_t known = context->diagnostics.count;
    const Schema *migrated =
        runner_listing(runner) != NULL
            ? fold_schema(context, runner->listing, runner->listing->migrations.count)
            : NULL;
    context_rewind(context, known);
    if (migrated != NULL) {
        catalog->schema = enforce_leave_out(context->arena, catalog->schema, migrated);
    }
}

static bool fetch(Database *database, bool is_introspection, Catalog *catalog) {
    *catalog = (Catalog){is_introspection, .schema = ARENA_NEW(database->context->arena, Schema)};
    return tracking_survey(database) && (database->driver->fetch_catalog == NULL ||
                                         database->driver->fetch_catalog(database, catalog) ||
                                         database_fail(database, "read the schema"));
}

static bool interpret(Database *database, const Schema *expected, Catalog *catalog) {
    if (!database->driver->read_catalog(database, expected, catalog) ||
        !lookup_rows_read(database, expected, catalog->schema)) {
        return database_fail(database, "read the schema");
    }
    schema_sort(catalog->schema);
    return true;
}

bool runner_catalog(Runner *runner, const Schema *expected, Catalog *catalog) {
    static const Schema nothing = {0};
    if (!fetch(runner->database, expected == NULL, catalog) ||
        !interpret(runner->database, expected != NULL ? expected : &nothing, catalog)) {
        return false;
    }
    if (expected == NULL && catalog->schema->row_securities.count > 0) {
        leave_out_enforced(runner, catalog);
    }
    return true;
}

typedef struct {
    MigrationListing listing; /* a copy, since reading a migration changes it */
    size_t count;
    const Schema *schema; /* NULL unless there was nothing to report */
} Folding;

static void fold_quietly(Arena *arena, void *data) {
    Folding *folding = data;
    Context silent = {.arena = arena};
    FIELD_UNSHARE(arena, folding->listing.migrations);
    const Schema *schema = fold_schema(&silent, &folding->listing, folding->count);
    folding->schema = silent.diagnostics.count == 0 ? schema : NULL;
}

/* The migrations are added up while the server runs the catalog's queries. */
bool runner_drift(Runner *runner, size_t count, Catalog *catalog, Strings *differences) {
    Database *database = runner->database;
    Arena *arena = database->context->arena;
    if (runner_listing(runner) == NULL) {
        return false;
    }
    Folding *folding = ARENA_NEW(arena, Folding);
    *folding = (Folding){*runner->listing, .count = count};
    Background *background = background_start(arena, fold_quietly, folding);
    bool is_fetched = fetch(database, false, catalog);
    background_finish(background);
    const Schema *expected = !is_fetched || folding->schema != NULL
                                 ? folding->schema
                                 : fold_schema(database->context, runner->listing, count);
    if (!is_fetched || expected == NULL || !interpret(database, expected, catalog)) {
        return false;
    }
    own_policies_leave_out(database->context, runner->listing, count, expected, catalog);
    *differences = catalog_differences(arena, &database->project, expected, catalog->schema);
    return true;
}
