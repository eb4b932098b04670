#include "runtime/sqlite/catalog/catalog.h"

#include "migrate/kinds/column/column.h"
#include "migrate/kinds/index/index.h"
#include "migrate/kinds/sqlite_trigger/sqlite_trigger.h"
#include "migrate/kinds/view/view.h"
#include "migrate/model/naming.h"
#include "runtime/sqlite/catalog/definition.h"
#include "runtime/sqlite/catalog/expressing.h"
#include "runtime/sqlite/catalog/matching.h"
#include "runtime/sqlite/catalog/table_members.h"

/* $1 is the name of the tracking table. */
// clang-format off
static const char objects_query[] =
    "SELECT coalesce(l.type, s.type) AS type, s.name AS name, s.tbl_name AS table_name, "
    "  s.sql AS sql "
    "FROM sqlite_schema AS s "
    "LEFT JOIN pragma_table_list AS l "
    "  ON l.name = s.name AND l.schema = 'main' AND s.type = 'table' "
    "WHERE s.sql IS NOT NULL AND s.name NOT GLOB 'sqlite_*' "
    "  AND s.tbl_name NOT IN "
    "    ($1, $1 || '_lock', $1 || '_history', $1 || '_config', $1 || '_progress') "
    "ORDER BY s.name";
// clang-format on

ROW_TYPE(ObjectRow, type, name, table_name, sql);

static void add_index(Arena *arena, Table *table, const ObjectRow *row) {
    Index *index = object_add(arena, &table->object, &index_kind, row->name);
    index->is_unique = text_starts_with(text_upper(arena, row->sql), "CREATE UNIQUE");
    index->sql = definition_after(arena, row->sql, "on", 1);
}

/* The DSL has no list of a view's columns, so they name those of a WITH query. */
static void add_view(Arena *arena, Schema *schema, const SchemaIndex *expected,
                     const ObjectRow *row) {
    View *view =
        schema_add(arena, schema, &view_kind, (QualifiedName){DEFAULT_NAMESPACE, row->name});
    const View *wanted = schema_view(expected, view->name);
    const char *columns = definition_view_columns(arena, row->sql);
    view->query = definition_after(arena, row->sql, "as", 0);
    if (columns != NULL && (wanted == NULL || !fragment_equal(arena, view->query, wanted->query))) {
        view->query = arena_format(arena, "WITH view_rows (%s) AS (%s) SELECT * FROM view_rows",
                                   columns, view->query);
    }
}

static void add_object(Arena *arena, const Map *tables, const SchemaIndex *expected,
                       const ObjectRow *row, Catalog *catalog) {
    Table *table = map_get(tables, text_lower(arena, row->table_name));
    if (text_equal(row->type, "table") && table != NULL) {
        definition_read_table(arena, row->sql, table);
        definition_list_unmodelled(arena, row->sql, table, catalog);
    } else if (text_equal(row->type, "index") && table != NULL) {
        add_index(arena, table, row);
    } else if (text_equal(row->type, "view")) {
        add_view(arena, catalog->schema, expected, row);
    } else if (text_equal(row->type, "virtual")) {
        VECTOR_PUSH(arena, catalog->others,
                    (OtherObject){"virtual table", row->name, fragment_canonical(arena, row->sql)});
    }
}

/* A trigger that nobody declared is left alone. So is one whose table or view is. */
static void add_triggers(Database *database, const Rows *objects, const SchemaIndex *expected,
                         Catalog *catalog) {
    Arena *arena = database->context->arena;
    Map owners = {.arena = arena};
    SCHEMA_EACH(object, catalog->schema) {
        map_put(&owners, text_lower(arena, object->name.name), object);
    }
    ROWS_EACH(row, ObjectRow, arena, objects) {
        if (!text_equal(row->type, "trigger")) {
            continue;
        }
        SqliteTrigger *trigger = sqlite_trigger_parse(arena, row->sql);
        const Object *owner = map_get(&owners, text_lower(arena, row->table_name));
        bool is_adopted = catalog->is_introspection && owner != NULL &&
                          !text_starts_with(owner->name.name, ARCHIVE_PREFIX) &&
                          !catalog_ignores(arena, &database->project, owner->name.name, row->name);
        if (trigger != NULL && owner != NULL) {
            trigger->name = owner->name;
        }
        if (trigger != NULL &&
            (is_adopted || schema_find(expected, &sqlite_trigger_kind,
                                       object_identity(arena, &trigger->object)) != NULL)) {
            schema_adopt(arena, catalog->schema, &trigger->object);
        } else {
            VECTOR_PUSH(arena, catalog->others,
                        (OtherObject){"trigger", row->name, fragment_canonical(arena, row->sql)});
        }
    }
}

bool sqlite_read_catalog(Database *database, const Schema *expected, Catalog *catalog) {
    Arena *arena = database->context->arena;
    Map tables = {.arena = arena}; /* by name in lower case */
    SchemaIndex index = schema_index(arena, expected);
    Rows objects;
    if (!database_query(database, NULL, "BEGIN", 0) ||
        !database_query(database, &objects, objects_query, 1, database->project.tracking_table)) {
        return false;
    }
    ROWS_EACH(row, ObjectRow, arena, &objects) {
        if (text_equal(row->type, "table") &&
            !catalog_ignores(arena, &database->project, DEFAULT_NAMESPACE, row->name)) {
            map_put(&tables, text_lower(arena, row->name),
                    schema_add(arena, catalog->schema, &table_kind,
                               (QualifiedName){DEFAULT_NAMESPACE, row->name}));
        }
    }
    if (!table_members_read(database, &tables, &index) ||
        !database_query(database, NULL, "COMMIT", 0)) {
        return false;
    }
    ROWS_EACH(row, ObjectRow, arena, &objects) {
        add_object(arena, &tables, &index, row, catalog);
    }
    expressing_complete(arena, catalog, &index);
    add_triggers(database, &objects, &index, catalog);
    naming_derive(arena, catalog->schema);
    matching_complete(arena, catalog->schema, expected);
    return true;
}
