/* The live schema, and how it differs from the one that the migrations give. */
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

bool runner_catalog(Runner *runner, const Schema *expected, Catalog *catalog) {
    static const Schema nothing = {0};
    Database *database = runner->database;
    *catalog = (Catalog){expected == NULL, .schema = ARENA_NEW(database->context->arena, Schema)};
    expected = expected != NULL ? expected : &nothing;
    if (!tracking_survey(database)) {
        return false;
    }
    if (!database->driver->read_catalog(database, expected, catalog) ||
        !lookup_rows_read(database, expected, catalog->schema)) {
        return database_fail(database, "read the schema");
    }
    if (catalog->is_introspection && catalog->schema->row_securities.count > 0) {
        leave_out_enforced(runner, catalog);
    }
    schema_sort(catalog->schema);
    return true;
}

bool runner_drift(Runner *runner, size_t count, Catalog *catalog, Strings *differences) {
    Database *database = runner->database;
    const Schema *expected = runner_listing(runner) != NULL
                                 ? fold_schema(database->context, runner->listing, count)
                                 : NULL;
    if (expected == NULL || !runner_catalog(runner, expected, catalog)) {
        return false;
    }
    own_policies_leave_out(database->context, runner->listing, count, expected, catalog);
    *differences = catalog_differences(database->context->arena, &database->project, expected,
                                       catalog->schema);
    return true;
}
