#include "runtime/postgres/catalog/catalog.h"

#include "runtime/postgres/catalog/application_roles.h"
#include "runtime/postgres/catalog/reader.h"
#include "runtime/postgres/catalog/scaffolding.h"

static const KindReader *const readers[] = {
#define READER(name) &name##_reader,
#include "runtime/postgres/catalog/readers.def"
};

/* The server prints SQL according to these settings, and a role or a database may change them.
 * With row security on, a policy could make the plans of two queries alike by hiding all rows. */
// clang-format off
static const char settings_query[] =
    "SELECT pg_catalog.set_config(name, value, true) "
    "FROM (VALUES ('search_path', 'public'), "
    "             ('DateStyle', 'ISO'), "
    "             ('IntervalStyle', 'postgres'), "
    "             ('extra_float_digits', '1'), "
    "             ('standard_conforming_strings', 'on'), "
    "             ('jit', 'off'), "
    "             ('work_mem', '64MB'), "
    "             ('row_security', 'off'), "
    "             ('quote_all_identifiers', 'off'), "
    "             ('bytea_output', 'hex'), "
    "             ('lock_timeout', '30s')) AS settings (name, value)";
// clang-format on

static void match_object(Matcher *matcher, Object *live, const Object *expected) {
    for (size_t index = 0; index < COUNT_OF(readers); index++) {
        if (readers[index]->kind == live->kind && readers[index]->match != NULL) {
            readers[index]->match(matcher, live, expected);
        }
    }
    MEMBERS_EACH(member, live) {
        const Object *wanted = object_find(expected, member->kind, member->name.name);
        if (wanted != NULL) {
            match_object(matcher, member, wanted);
        }
    }
}

static void match_kind(Matcher *matcher, const CatalogReading *reading, const Kind *kind) {
    ObjectList objects = schema_objects(reading->arena, reading->live, kind);
    OBJECTS_EACH(live, objects) {
        const Object *expected = reading_find_expected(reading, live);
        if (expected != NULL) {
            matcher->owner = live->name;
            matcher->expected = &reading->expected_index;
            match_object(matcher, live, expected);
        }
    }
}

/* These only find differences, so `verify` and `introspect` are spared their queries. */
static bool is_for_drift(const KindReader *reader) {
    return reader == &state_reader || reader == &generated_access_reader;
}

typedef struct {
    const Rows *results[COUNT_OF(readers)];
    Matcher matcher;
} Fetched;

bool postgres_fetch_catalog(Database *database, Catalog *catalog) {
    Fetched *fetched = catalog->fetched = ARENA_NEW(database->context->arena, Fetched);
    Requests requests = {0};
    database_add(database, &requests, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", 0);
    database_add(database, &requests, settings_query, 0);
    for (size_t index = 0; index < COUNT_OF(readers); index++) {
        if (readers[index]->query != NULL && (catalog->is_drift || !is_for_drift(readers[index]))) {
            fetched->results[index] = database_add_kept(database, &requests, readers[index]->query);
        }
    }
    const Rows *version = database_add_kept(
        database, &requests, "SELECT current_setting('server_version_num')::integer / 10000");
    fetched->matcher = matcher_new(database, &requests);
    fetched->matcher.is_strict = catalog->is_strict;
    if (!database_run(database, &requests, NULL)) {
        return false;
    }
    catalog->postgres = fetched->matcher.postgres = (int)rows_number(version, 0, 0);
    return true;
}

bool postgres_read_catalog(Database *database, const Schema *expected, Catalog *catalog) {
    Arena *arena = database->context->arena;
    Fetched *fetched = catalog->fetched;
    CatalogReading reading = {arena,
                              database,
                              expected,
                              schema_index(arena, expected),
                              catalog->schema,
                              .relations = {.arena = arena},
                              .left_alone = {.arena = arena},
                              .scaffolding = {.arena = arena},
                              .others = {arena, .project = &database->project},
                              .is_introspection = catalog->is_introspection,
                              .catalog = catalog};
    for (size_t index = 0; index < COUNT_OF(readers); index++) {
        if (fetched->results[index] != NULL) {
            const Rows rows =
                scaffolding_leave_out(&reading, readers[index], fetched->results[index]);
            readers[index]->read(&reading, &rows);
        }
    }
    others_finish(&reading.others, catalog);

    for (size_t index = 0; index < COUNT_OF(readers); index++) {
        if (readers[index]->kind != NULL) {
            match_kind(&fetched->matcher, &reading, readers[index]->kind);
        }
    }
    const Strings roles = catalog->is_drift ? reading_application_roles(&reading) : (Strings){0};
    return matcher_finish(&fetched->matcher, database) &&
           application_roles_find_unbound(database, &roles, &reading.expected_index,
                                          &catalog->unbound_roles) &&
           database_query(database, NULL, "COMMIT", 0);
}
