/* An index of the rows that have a value in a column which a rollback is about to drop.
 *
 * To know that no value is lost, the whole table has to be read while writers are kept out. With
 * this index the reading is done beforehand, beside the writers, and what they store later is in
 * the index too. Under the lock, one look at the index is then enough. */
#include "base/text.h"
#include "migrate/sql/directives.h"
#include "runtime/postgres/connection.h"

ROW_TYPE(IndexRow, drop, build);

/* $1 has a key such as 16410.3 for the column of each partition. An index that is there already was
 * left by a runner that was killed, and may be unfinished. */
// clang-format off
static const char statements_query[] =
    "SELECT 'DROP INDEX CONCURRENTLY IF EXISTS ' || to_regclass(format('%s.%I', c.relnamespace::regnamespace, name)) AS drop, "
    "  format('CREATE INDEX CONCURRENTLY %I ON %s ((1)) WHERE %I IS DISTINCT FROM NULL', "
    "    name, c.oid::regclass, a.attname) AS build "
    "FROM unnest(string_to_array($1, ' ')) AS key "
    "CROSS JOIN concat('" SHADOW_PREFIX "values:', key) AS name "
    "JOIN pg_catalog.pg_class c ON c.oid = split_part(key, '.', 1)::oid AND c.relkind = 'r' "
    "JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum = split_part(key, '.', 2)::int";
// clang-format on

bool value_index_set(Database *database, const Holding *holding, bool is_wanted) {
    Arena *arena = database->context->arena;
    Rows rows;
    if (!database_query(database, &rows, statements_query, 1,
                        strings_join(arena, &holding->keys, " "))) {
        return false;
    }
    Strings statements = {0};
    ROWS_EACH(row, IndexRow, arena, &rows) {
        if (row->drop != NULL) {
            VECTOR_PUSH(arena, statements, row->drop);
        }
        if (is_wanted) {
            VECTOR_PUSH(arena, statements, row->build);
        }
    }
    if (statements.count == 0 || database->is_in_session) {
        return indexes_send(database, &statements, 0);
    }
    bool is_sent =
        postgres_session.open(database, NULL, NULL) && indexes_send(database, &statements, 0);
    postgres_session.close(database);
    return is_sent;
}
