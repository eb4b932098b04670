#include "runtime/sqlite/catalog/table_members.h"

#include "migrate/kinds/constraint/constraint.h"
#include "runtime/sqlite/catalog/column_reading.h"

#define TABLES "(SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table') AS t"

// clang-format off
static const char columns_query[] =
    "SELECT t.name AS table_name, c.name AS name, c.type AS type, "
    "  c.\"notnull\" OR c.pk > 0 AS is_required, c.dflt_value AS default_sql, "
    "  c.pk = 1 AND max(c.pk) OVER (PARTITION BY t.name) = 1 "
    "    AND EXISTS (SELECT 1 FROM pragma_index_list(t.name) WHERE origin = 'pk') AS is_indexed_key "
    "FROM " TABLES ", pragma_table_xinfo(t.name) AS c "
    "ORDER BY t.name, c.cid";
// clang-format on

ROW_TYPE(ColumnRow, table_name, name, type, is_required, default_sql, is_indexed_key);

/* It gives a row for each column of each key, the first at position 0. `kind` is a ConstraintKind.
 */
// clang-format off
static const char keys_query[] =
    "SELECT t.name AS table_name, 0 AS kind, '' AS key_id, c.pk - 1 AS position, "
    "  c.name AS column_name, NULL AS target, NULL AS target_column, "
    "  NULL AS on_delete, NULL AS on_update "
    "FROM " TABLES ", pragma_table_xinfo(t.name) AS c "
    "WHERE c.pk > 0 "
    "UNION ALL "
    "SELECT t.name, 1, i.name, c.seqno, c.name, NULL, NULL, NULL, NULL "
    "FROM " TABLES ", pragma_index_list(t.name) AS i, pragma_index_info(i.name) AS c "
    "WHERE i.origin = 'u' "
    "UNION ALL "
    "SELECT t.name, 2, -f.id, f.seq, f.\"from\", f.\"table\", "
    "  coalesce(f.\"to\", "
    "    (SELECT name FROM pragma_table_xinfo(f.\"table\") WHERE pk = f.seq + 1), 'id'), "
    "  f.on_delete, f.on_update "
    "FROM " TABLES ", pragma_foreign_key_list(t.name) AS f "
    "ORDER BY table_name, kind, key_id, position";
// clang-format on

ROW_TYPE(KeyRow, table_name, kind, position, column_name, target, target_column, on_delete,
         on_update);

static void add_columns(Arena *arena, const Map *tables, const SchemaIndex *expected,
                        const Rows *rows) {
    ROWS_EACH(row, ColumnRow, arena, rows) {
        Table *table = map_get(tables, text_lower(arena, row->table_name));
        if (table != NULL) {
            Column *column = object_add(arena, &table->object, &column_kind, row->name);
            column->position = (int)table->columns.count;
            column->is_required = cell_flag(row->is_required);
            const Table *wanted = schema_table(expected, table->name);
            column_reading_read(
                arena,
                (DeclaredColumn){row->type, row->default_sql, cell_flag(row->is_indexed_key)},
                wanted != NULL ? table_column(wanted, row->name) : NULL, column);
        }
    }
}

static ReferenceAction action_of(const char *text) {
    static const char *const names[] = {"NO ACTION", "RESTRICT", "CASCADE", "SET NULL",
                                        "SET DEFAULT"};
    ReferenceAction action = ACTION_SET_DEFAULT;
    while (action > ACTION_NO_ACTION && !text_equal(names[action], text)) {
        action--;
    }
    return action;
}

static void add_keys(Arena *arena, const Map *tables, const Rows *rows) {
    ROWS_EACH(row, KeyRow, arena, rows) {
        Table *table = map_get(tables, text_lower(arena, row->table_name));
        if (table == NULL) {
            continue;
        }
        Constraint *key = cell_number(row->position) == 0
                              ? object_add(arena, &table->object, &constraint_kind, NULL)
                              : VECTOR_LAST(table->constraints);
        key->kind = (ConstraintKind)cell_number(row->kind);
        key->has_derived_name = true;
        VECTOR_PUSH(arena, key->columns, row->column_name);
        if (key->kind == CONSTRAINT_FOREIGN_KEY) {
            const Table *target = map_get(tables, text_lower(arena, row->target));
            key->target =
                target != NULL ? target->name : (QualifiedName){DEFAULT_NAMESPACE, row->target};
            VECTOR_PUSH(arena, key->target_columns, row->target_column);
            key->on_delete = action_of(row->on_delete);
            key->on_update = action_of(row->on_update);
        }
    }
}

bool table_members_read(Database *database, const Map *tables, const SchemaIndex *expected) {
    Rows columns;
    Rows keys;
    if (!database_query(database, &columns, columns_query, 0) ||
        !database_query(database, &keys, keys_query, 0)) {
        return false;
    }
    add_columns(database->context->arena, tables, expected, &columns);
    add_keys(database->context->arena, tables, &keys);
    return true;
}
