/* The live schema, and how it differs from the one that the migrations give. */
#include "migrate/store/fold.h"
#include "runtime/check/lookup_rows.h"
#include "runtime/check/own_policies.h"
#include "runtime/runner_state.h"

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
