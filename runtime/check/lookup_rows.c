#include "runtime/check/lookup_rows.h"

#include "migrate/generate/generate.h"
#include "migrate/kinds/lookup_row/lookup_row.h"

enum {
    MOST_TERMS = 400 /* SQLite allows 500 in one compound query */
};

ROW_TYPE(StoredRow, table_number, id, value, description);

static bool is_readable_lookup(const Table *table) {
    return table->kind == TABLE_LOOKUP && !text_starts_with(table->name.name, ARCHIVE_PREFIX) &&
           table_column(table, "id") != NULL && table_column(table, "value") != NULL &&
           table_column(table, "description") != NULL;
}

/* The queries go as one, so that the number of round trips does not grow with that of lookups. */
static bool read_together(Database *database, const Strings *queries, const Schema *live) {
    Arena *arena = database->context->arena;
    Rows rows;
    if (!database_query(database, &rows, strings_join(arena, queries, " UNION ALL "), 0)) {
        return false;
    }
    ROWS_EACH(stored, StoredRow, arena, &rows) {
        Table *table = live->tables.items[cell_number(stored->table_number)];
        LookupRow *row = object_add(arena, &table->object, &lookup_row_kind,
                                    stored->value != NULL ? stored->value : "");
        row->id = (int)cell_number(stored->id);
        row->description = stored->description;
    }
    return true;
}

/* Under row security, a role without a policy reads no rows, which would pass for drift. */
static void assume_hidden_rows(Database *database, const Schema *expected, const Schema *live) {
    Arena *arena = database->context->arena;
    SchemaIndex index = schema_index(arena, expected);
    OBJECTS_EACH(table, live->tables) {
        const Table *wanted =
            table->kind == TABLE_LOOKUP ? schema_table(&index, table->name) : NULL;
        Rows rows = {0};
        if (wanted == NULL || wanted->rows.count == table->rows.count ||
            !database_query(database, &rows, "SELECT pg_catalog.row_security_active($1::text)", 1,
                            qualified_quote(arena, wanted->name)) ||
            !rows_flag(&rows, 0, 0)) {
            continue;
        }
        table->rows.count = 0;
        OBJECTS_EACH(row, wanted->rows) {
            object_adopt(arena, &table->object, object_copy(arena, &row->object));
        }
        context_warning(database->context, DB004, NO_SPAN, "the rows of %s were not compared",
                        qualified_display(arena, wanted->name))
            ->hint = "Row security hides them from this role. Use one with BYPASSRLS.";
    }
}

bool lookup_rows_read(Database *database, const Schema *expected, const Schema *live) {
    Arena *arena = database->context->arena;
    const Dialect *dialect = generate_dialect(database->driver->engine);
    Strings queries = {0};
    for (size_t index = 0; index < live->tables.count; index++) {
        const Table *table = live->tables.items[index];
        if (is_readable_lookup(table)) {
            VECTOR_PUSH(arena, queries,
                        arena_format(arena,
                                     "SELECT %zu AS table_number, CAST(id AS text) AS id, "
                                     "CAST(value AS text) AS value, "
                                     "CAST(description AS text) AS description FROM %s",
                                     index, dialect->quote_table(arena, table->name)));
        }
        if (queries.count == MOST_TERMS || (queries.count > 0 && index + 1 == live->tables.count)) {
            if (!read_together(database, &queries, live)) {
                return false;
            }
            queries.count = 0;
        }
    }
    if (expected->row_securities.count > 0) {
        assume_hidden_rows(database, expected, live);
    }
    return true;
}
