/* Tables, views, enums and extensions. */
#include "runtime/postgres/catalog.h"

#include "base/text.h"
#include "migrate/postgres/syntax.h"

#include <string.h>

void catalog_add_other(CatalogReader *reader, const char *kind, QualifiedName name,
                       const char *member, const char *definition) {
    Arena *arena = reader->arena;
    const Project *project = &reader->database->project;
    const char *owner = qualified_display(arena, name);
    if (!catalog_ignores(arena, project, name.space, name.name) &&
        (member == NULL || !catalog_ignores(arena, project, name.name, member))) {
        VECTOR_PUSH(
            arena, reader->catalog->others,
            (OtherObject){kind,
                          member != NULL ? arena_format(arena, "%s on %s", member, owner) : owner,
                          definition != NULL ? definition : ""});
    }
}

static bool is_tracking(const CatalogReader *reader, QualifiedName name) {
    const Tracking *tracking = &reader->database->tracking;
    const char *tables[] = {tracking->applied, tracking->lock, tracking->history, tracking->config,
                            tracking->progress};
    return text_starts_with(name.name, reader->database->project.tracking_table) &&
           strings_contain(&(Strings){tables, COUNT_OF(tables), 0},
                           postgres_name(reader->arena, name));
}

static void add_view(CatalogReader *reader, QualifiedName name, const char **cell) {
    Arena *arena = reader->arena;
    char *query = text_trim(arena, cell[5]);
    query[strlen(query) - text_ends_with(query, ";")] = '\0';
    Guard guard = {GUARD_VIEW, name, "", "", .body = query};
    const Guard *expected = map_get(&reader->expected_guards, guard_key(arena, &guard));
    if (expected != NULL) {
        guard.options =
            strstr(cell[6], "security_barrier=true") != NULL ? expected->options : "no barrier";
        VECTOR_PUSH(arena, reader->catalog->schema->guards,
                    memcpy(arena_alloc(arena, sizeof guard), &guard, sizeof guard));
    } else if (*cell[6] != '\0' && schema_view(&reader->expected_index, name) == NULL) {
        catalog_add_other(reader, "view with options", name, NULL, query);
        map_add(&reader->others, cell[0]);
    } else {
        View *view = ARENA_NEW(arena, View);
        *view =
            (View){name, .is_materialized = *cell[3] == 'm', .query = query, .comment = cell[4]};
        map_put(&reader->views, cell[0], view);
    }
}

static void add_relation(CatalogReader *reader, const char **cell) {
    Arena *arena = reader->arena;
    QualifiedName name = {cell[1], cell[2]};
    const Table *expected = schema_table(&reader->expected_index, name);
    const char *kind = cell[7];
    if (is_tracking(reader, name) ||
        catalog_ignores(arena, &reader->database->project, name.space, name.name)) {
        return;
    }
    if (*cell[3] == 'v' || *cell[3] == 'm') {
        add_view(reader, name, cell);
    } else if (kind != NULL && expected == NULL) {
        catalog_add_other(reader, kind, name, NULL, NULL);
        map_add(&reader->others, cell[0]);
    } else {
        Table *table = ARENA_NEW(arena, Table);
        *table = (Table){name, expected != NULL ? expected->kind : TABLE_MODEL, .comment = cell[4]};
        map_put(&reader->tables, cell[0], table);
        VECTOR_PUSH(arena, reader->catalog->schema->tables, table);
    }
}

/* A view on something that is left alone could not be built from the DSL either. */
static void settle_views(CatalogReader *reader, const Rows *relations, const Rows *sources) {
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t row = 0; row < sources->count; row++) {
            const View *view = map_get(&reader->views, rows_text(sources, row, 0));
            if (view != NULL && map_get(&reader->others, rows_text(sources, row, 1)) != NULL &&
                schema_view(&reader->expected_index, view->name) == NULL) {
                catalog_add_other(reader, "view", view->name, NULL, view->query);
                map_put(&reader->views, rows_text(sources, row, 0), NULL);
                map_add(&reader->others, rows_text(sources, row, 0));
                has_changed = true;
            }
        }
    }
    for (size_t row = 0; row < relations->count; row++) {
        View *view = map_get(&reader->views, rows_text(relations, row, 0));
        if (view != NULL) {
            VECTOR_PUSH(reader->arena, reader->catalog->schema->views, view);
        }
    }
}

static bool read_relations(CatalogReader *reader) {
    Rows rows;
    Rows sources;
    if (!database_query(
            reader->database, &rows,
            "SELECT c.oid, n.nspname, c.relname, c.relkind, d.description, "
            "CASE WHEN c.relkind IN ('v', 'm') THEN pg_get_viewdef(c.oid) END, "
            "CASE c.relkind WHEN 'v' THEN coalesce(array_to_string(c.reloptions, ','), '') ELSE '' "
            "END, "
            "CASE WHEN c.relispartition THEN 'partition' WHEN c.relkind = 'p' THEN 'partitioned "
            "table' "
            "WHEN c.relkind = 'f' THEN 'foreign table' WHEN c.relpersistence = 'u' THEN 'unlogged "
            "table' "
            "WHEN c.oid IN (SELECT inhrelid FROM pg_inherits) THEN 'inheriting table' END "
            "FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace "
            "LEFT JOIN pg_description d ON d.objoid = c.oid AND d.classoid = 'pg_class'::regclass "
            "AND d.objsubid = 0 "
            "WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm') AND " USER_NAMESPACE
            " AND " NOT_IN_EXTENSION("pg_class", "c.oid") " ORDER BY 2, 3",
            0) ||
        !database_query(reader->database, &sources,
                        "SELECT DISTINCT r.ev_class, d.refobjid FROM pg_rewrite r JOIN pg_depend d "
                        "ON d.objid = r.oid "
                        "AND d.classid = 'pg_rewrite'::regclass AND d.refclassid = "
                        "'pg_class'::regclass WHERE r.ev_class >= 16384",
                        0)) {
        return false;
    }
    for (size_t row = 0; row < rows.count; row++) {
        add_relation(reader, rows.cells + row * rows.width);
    }
    settle_views(reader, &rows, &sources);
    return true;
}

static bool read_types(CatalogReader *reader) {
    Schema *schema = reader->catalog->schema;
    Rows rows;
    Rows extensions;
    if (!database_query(reader->database, &rows,
                        "SELECT n.nspname, t.typname, obj_description(t.oid, 'pg_type'), "
                        "e.enumlabel FROM pg_type t "
                        "JOIN pg_namespace n ON n.oid = t.typnamespace LEFT JOIN pg_enum e ON "
                        "e.enumtypid = t.oid "
                        "WHERE t.typtype = 'e' AND " USER_NAMESPACE " AND " NOT_IN_EXTENSION(
                            "pg_type", "t.oid") " ORDER BY 1, 2, e.enumsortorder",
                        0) ||
        !database_query(reader->database, &extensions,
                        "SELECT extname FROM pg_extension WHERE extname <> 'plpgsql'", 0)) {
        return false;
    }
    for (size_t row = 0; row < rows.count; row++) {
        const char **cell = rows.cells + row * rows.width;
        QualifiedName name = {cell[0], cell[1]};
        if (catalog_ignores(reader->arena, &reader->database->project, name.space, name.name)) {
            continue;
        }
        if (schema->enumerations.count == 0 ||
            !qualified_equal(VECTOR_LAST(schema->enumerations)->name, name)) {
            Enumeration *type = ARENA_NEW(reader->arena, Enumeration);
            *type = (Enumeration){name, .comment = cell[2]};
            VECTOR_PUSH(reader->arena, schema->enumerations, type);
        }
        Enumeration *type = VECTOR_LAST(schema->enumerations);
        if (cell[3] != NULL) {
            VECTOR_PUSH(reader->arena, type->values, (EnumValue){.name = cell[3]});
        }
    }
    for (size_t row = 0; row < extensions.count; row++) {
        VECTOR_PUSH(reader->arena, schema->extensions, rows_text(&extensions, row, 0));
    }
    return true;
}

bool postgres_read_catalog(Database *database, const Schema *expected, Catalog *catalog) {
    Arena *arena = database->context->arena;
    CatalogReader reader = {
        database,         arena,   expected,         schema_index(arena, expected),
        {.arena = arena}, catalog, {.arena = arena}, {.arena = arena},
        {.arena = arena}};
    VECTOR_EACH(guard, expected->guards) {
        map_put(&reader.expected_guards, guard_key(arena, *guard), *guard);
    }
    Requests requests = {0};
    database_add(database, &requests, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", 0);
    database_add(database, &requests,
                 "SELECT pg_catalog.set_config(name, value, true) FROM (VALUES ('search_path', "
                 "'public'), ('DateStyle', 'ISO'), "
                 "('IntervalStyle', 'postgres'), ('extra_float_digits', '1'), "
                 "('standard_conforming_strings', 'on'), ('jit', 'off'), "
                 "('quote_all_identifiers', 'off'), ('bytea_output', 'hex'), ('lock_timeout', "
                 "'30s')) AS settings (name, value)",
                 0);
    return database_run(database, &requests, NULL) && read_types(&reader) &&
           read_relations(&reader) && catalog_read_members(&reader) &&
           catalog_read_objects(&reader) && catalog_reconcile(&reader) &&
           database_query(database, NULL, "COMMIT", 0);
}
