/* The tables and columns that statements will destroy. A table's key is its oid, and a column's is
 * that with its number: 16410.3. */
#include "migrate/sql/quote.h"
#include "runtime/postgres/connection.h"

#include <string.h>

typedef enum {
    CELL_SCHEMA,
    CELL_TABLE,
    CELL_COLUMN,
    CELL_OIDS,
    CELL_KEYS,
    CELL_IS_READABLE,
    CELL_IS_FILTERED,
    CELL_IS_OWN,
    CELL_MAY_LOCK,
    CELL_CONDITION,
} HoldingCell;

/* The first %s picks the columns, if any, and the second the tables. A query on a table reads its
 * partitions and children too, so their keys come with it. */
#define HOLDINGS                                                                                   \
    "SELECT n.nspname, c.relname, a.attname, family.oids, family.keys, "                           \
    "  has_schema_privilege(n.oid, 'USAGE') AND (has_table_privilege(c.oid, 'SELECT') "            \
    "    OR coalesce(has_column_privilege(c.oid, a.attnum, 'SELECT'), false)), "                   \
    "  row_security_active(c.oid), pg_has_role(c.relowner, 'USAGE'), "                             \
    "  has_schema_privilege(n.oid, 'USAGE') "                                                      \
    "    AND has_table_privilege(c.oid, 'UPDATE, DELETE, TRUNCATE'), "                             \
    "  (SELECT nullif(e.extcondition[array_position(e.extconfig, c.oid)], '') "                    \
    "    FROM pg_catalog.pg_extension e WHERE c.oid = ANY (e.extconfig)) "                         \
    "FROM pg_catalog.pg_class c "                                                                  \
    "JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace "                                    \
    "LEFT JOIN pg_catalog.pg_attribute a "                                                         \
    "  ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped AND %s "                      \
    "CROSS JOIN LATERAL ("                                                                         \
    "  WITH RECURSIVE member (id) AS (SELECT c.oid UNION "                                         \
    "    SELECT inhrelid FROM pg_catalog.pg_inherits JOIN member ON inhparent = id) "              \
    "  SELECT array_agg(id) AS oids, string_agg(concat_ws('.', id, m.attnum), ' ') AS keys "       \
    "  FROM member "                                                                               \
    "  LEFT JOIN pg_catalog.pg_attribute m ON m.attrelid = id AND m.attname = a.attname"           \
    ") AS family "                                                                                 \
    "WHERE c.relkind IN ('r', 'p') AND c.relpersistence <> 't' AND %s ORDER BY 1, 2, 3"

static Holding read_holding(Database *database, const Rows *rows, size_t row) {
    Arena *arena = database->context->arena;
    Holding holding = {{rows_text(rows, row, CELL_SCHEMA), rows_text(rows, row, CELL_TABLE),
                        rows_text(rows, row, CELL_COLUMN)},
                       .condition = rows_text(rows, row, CELL_CONDITION)};
    const char *table = quote_qualified(arena, holding.place.schema, holding.place.table);
    for (const char *key = rows_text(rows, row, CELL_KEYS); *key != '\0';) {
        size_t length = strcspn(key, " ");
        VECTOR_PUSH(arena, holding.keys, arena_copy_bytes(arena, key, length));
        key += length + (key[length] == ' ');
    }
    /* A role may drop a table of an extension that it may not lock. */
    if (rows_flag(rows, row, CELL_MAY_LOCK)) {
        holding.lock = SQL("LOCK TABLE %s IN EXCLUSIVE MODE", table);
    }
    bool is_readable = rows_flag(rows, row, CELL_IS_READABLE);
    if (!is_readable || rows_flag(rows, row, CELL_IS_FILTERED)) {
        holding.hidden_query = SQL("SELECT sum(pg_catalog.pg_relation_size(id)) > 0 "
                                   "FROM unnest('%s'::oid[]) AS id",
                                   rows_text(rows, row, CELL_OIDS));
        holding.reveal = is_readable && rows_flag(rows, row, CELL_IS_OWN)
                             ? SQL("ALTER TABLE ONLY %s NO FORCE ROW LEVEL SECURITY", table)
                             : NULL;
    }
    return holding;
}

static bool find(Database *database, const char *columns, const char *tables, const char *value,
                 Holdings *holdings) {
    Rows rows;
    if (!database_query(database, &rows, SQL(HOLDINGS, columns, tables), 1, value)) {
        return false;
    }
    for (size_t row = 0; row < rows.count; row++) {
        VECTOR_PUSH(database->context->arena, *holdings, read_holding(database, &rows, row));
    }
    return true;
}

/* A column's own counter goes on from its values, so only a sequence without one counts. */
// clang-format off
static const char used_sequence_query[] =
    "SELECT n.nspname, c.relname "
    "FROM pg_catalog.pg_class c "
    "JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace "
    "WHERE c.oid = to_regclass($1) "
    "  AND NOT EXISTS (SELECT FROM pg_catalog.pg_depend "
    "    WHERE classid = c.tableoid AND objid = c.oid AND refobjsubid > 0) "
    "  AND CASE WHEN c.relkind <> 'S' THEN false "
    "    WHEN has_sequence_privilege(c.oid, 'SELECT, USAGE') "
    "    THEN pg_catalog.pg_sequence_last_value(c.oid) IS NOT NULL ELSE true END";

/* The types whose values hold one of the composite type $1: arrays, domains, ranges and other
 * composite types, at any depth. */
#define HOLDING_TYPES \
    "(WITH RECURSIVE holder (id) AS (" \
    "  SELECT reltype FROM pg_catalog.pg_class WHERE oid = to_regclass($1) " \
    "  UNION " \
    "  SELECT coalesce(r.reltype, d.objid) FROM holder " \
    "  JOIN pg_catalog.pg_depend d " \
    "    ON d.refclassid = 'pg_catalog.pg_type'::regclass AND d.refobjid = id " \
    "  LEFT JOIN pg_catalog.pg_class r ON r.tableoid = d.classid AND r.oid = d.objid " \
    "  WHERE d.classid = d.refclassid OR r.reltype <> 0" \
    ") TABLE holder)"
// clang-format on

static bool find_used_sequence(Database *database, const char *name, Holdings *holdings) {
    Rows rows;
    if (!database_query(database, &rows, used_sequence_query, 1, name)) {
        return false;
    }
    if (rows.count > 0) {
        VECTOR_PUSH(database->context->arena, *holdings,
                    (Holding){.place = {rows_text(&rows, 0, 0), rows_text(&rows, 0, 1), NULL}});
    }
    return true;
}

/* The columns whose values have the attribute. Inside a list or another type it is looked for in
 * the value as JSON. That shows nothing inside a range, and no difference between NULL and JSON's
 * null, so there each value counts. */
static bool find_attribute(Database *database, const SqlEffect *effect, Holdings *holdings) {
    enum {
        OWN_TYPE,
        SHOWN_AS_JSON,
        ANY_OTHER,
        WAY_COUNT
    };
    Arena *arena = database->context->arena;
    const char *own_type = "(SELECT reltype FROM pg_catalog.pg_class WHERE oid = to_regclass($1))";
    const char *category = SQL("(SELECT typcategory FROM pg_catalog.pg_attribute JOIN "
                               "pg_catalog.pg_type t ON t.oid = atttypid "
                               "WHERE attrelid = to_regclass($1) AND attname = %s)",
                               quote_literal(arena, effect->column));
    const char *is_shown = SQL(
        "%s <> 'U' AND NOT EXISTS (SELECT FROM pg_catalog.pg_range WHERE rngtypid IN " HOLDING_TYPES
        ")",
        category);
    const char *inner = SQL("a.atttypid IN " HOLDING_TYPES " AND a.atttypid <> %s", own_type);
    const char *const columns[WAY_COUNT] = {SQL("a.atttypid = %s", own_type),
                                            SQL("%s AND %s", inner, is_shown),
                                            SQL("%s AND NOT (%s)", inner, is_shown)};
    for (int way = 0; way < WAY_COUNT; way++) {
        Holdings found = {0};
        if (!find(database, columns[way], SQL("a.attname IS NOT NULL AND %s IS NOT NULL", category),
                  quote_qualified(arena, effect->schema, effect->table), &found)) {
            return false;
        }
        VECTOR_EACH(holding, found) {
            const char *column = quote_identifier(arena, holding->place.column);
            holding->condition =
                way == OWN_TYPE ? SQL("WHERE (%s).%s IS DISTINCT FROM NULL", column,
                                      quote_identifier(arena, effect->column))
                : way == SHOWN_AS_JSON
                    ? SQL("WHERE to_jsonb(%s) @? ('$.**.' || to_jsonb(%s::text)::text || '.type() "
                          "? (@ != \"null\")')::jsonpath",
                          column, quote_literal(arena, effect->column))
                    : NULL;
            holding->keys.count = 0;
            holding->label = SQL("an attribute of the type %s in %s", effect->table,
                                 loss_label(arena, &holding->place));
            VECTOR_PUSH(arena, *holdings, *holding);
        }
    }
    return true;
}

bool holdings_find(Database *database, const SqlEffect *effect, Holdings *holdings) {
    Arena *arena = database->context->arena;
    const char *name = effect->table != NULL ? effect->table : effect->name;
    const char *columns = "false";
    const char *tables = "c.oid = to_regclass($1)";
    if (effect->kind == EFFECT_DROP_SEQUENCE) {
        return find_used_sequence(database, quote_qualified(arena, effect->schema, name), holdings);
    }
    if (effect->kind == EFFECT_DROP_COLUMN) {
        if (effect->is_of_type && !find_attribute(database, effect, holdings)) {
            return false;
        }
        columns = SQL("a.attname = %s", quote_literal(arena, effect->column));
        tables = "c.oid = to_regclass($1) AND a.attname IS NOT NULL";
    } else if (effect->kind == EFFECT_TRUNCATE && effect->cascades) {
        tables = "c.oid IN (WITH RECURSIVE reached (id) AS (SELECT to_regclass($1)::oid UNION "
                 "SELECT conrelid FROM pg_catalog.pg_constraint JOIN reached ON confrelid = id) "
                 "TABLE reached)";
    } else if (effect->kind == EFFECT_DROP_SCHEMA) {
        tables = "n.nspname = $1";
    } else if (effect->kind == EFFECT_DROP_TYPE) {
        columns = "a.atttypid IN (SELECT unnest(ARRAY[oid, typarray]) FROM pg_catalog.pg_type "
                  "WHERE oid = to_regtype($1))";
        tables = "a.attname IS NOT NULL";
    }
    return (effect->table == NULL && !effect->cascades) ||
           find(database, columns, tables,
                name != NULL ? quote_qualified(arena, effect->schema, name) : effect->schema,
                holdings);
}

/* The rows of its heirs have keys of their own, and may well have survived. */
bool holdings_find_by_key(Database *database, const char *key, Holdings *holdings) {
    bool is_column = strchr(key, '.') != NULL;
    size_t known = holdings->count;
    bool is_found = find(database, is_column ? "a.attnum = split_part($1, '.', 2)::int" : "false",
                         SQL("c.oid = split_part($1, '.', 1)::oid AND a.attname IS %s",
                             is_column ? "NOT NULL" : "NULL"),
                         key, holdings);
    for (size_t index = known; index < holdings->count; index++) {
        Holding *holding = &holdings->items[index];
        if (holding->keys.count > 1 && holding->condition == NULL) {
            holding->condition = SQL("WHERE tableoid = %.*s", (int)strcspn(key, "."), key);
            holding->keys.items[0] = key;
            holding->keys.count = 1;
        }
    }
    return is_found;
}
