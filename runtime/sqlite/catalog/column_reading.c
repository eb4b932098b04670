#include "runtime/sqlite/catalog/column_reading.h"

#include "base/text.h"
#include "migrate/kinds/column/sqlite_syntax.h"
#include "migrate/sql/quote.h"
#include "migrate/sql/sqlite_reading.h"
#include "migrate/steps/sqlite_limits.h"
#include "runtime/sqlite/catalog/traits.h"

#include <stdlib.h>

/* A default that is one name, quoted or not, is text to SQLite. */
static const char *as_string(Arena *arena, const char *sql) {
    SqlToken token = token_read_sqlite(sql);
    bool is_name = token.length == strlen(sql) &&
                   (token.kind == SQL_TOKEN_WORD || token.kind == SQL_TOKEN_QUOTED);
    return is_name && !sqlite_is_among(arena,
                                       " current_date current_time current_timestamp false true ",
                                       text_lower(arena, sql))
               ? quote_plain_literal(arena, sqlite_token_name(arena, &token))
               : sql;
}

static Value read_default(Arena *arena, const ColumnType *type, const char *sql) {
    const char *lower = sql != NULL ? text_lower(arena, sql) : "null";
    TypeFamily family = type_info(type->kind)->family;
    if (sql == NULL || text_equal(lower, "null") ||
        (family == FAMILY_MOMENT &&
         text_equal(text_upper(arena, sql), sqlite_value(arena, type, (Value){VALUE_NOW, NULL})))) {
        return (Value){text_equal(lower, "null") ? VALUE_NONE : VALUE_NOW, NULL};
    }
    if (family == FAMILY_BOOLEAN &&
        strstr(" 0 1 true false ", arena_format(arena, " %s ", lower)) != NULL) {
        return (Value){VALUE_BOOLEAN, strchr("1t", *lower) != NULL ? "true" : "false"};
    }
    if (text_starts_with(lower, "0x") && lower[2 + strspn(lower + 2, "0123456789abcdef")] == '\0') {
        sql = arena_format(arena, "%lld", (long long)strtoull(sql, NULL, 16));
    }
    if (family >= FAMILY_INTEGER && family <= FAMILY_FLOAT &&
        sql[(*sql == '-') + strspn(sql + (*sql == '-'), "0123456789.")] == '\0') {
        return (Value){VALUE_NUMBER, sql};
    }
    sql = as_string(arena, sql);
    const Fragment *fragment = *sql == '\'' && token_read(sql, false).length == strlen(sql)
                                   ? fragment_read(arena, FRAGMENT_EXPRESSION, sql)
                                   : NULL;
    return fragment != NULL && fragment->mentions.count == 1 && type->kind != TYPE_BYTEA
               ? (Value){VALUE_STRING, fragment->mentions.items[0].name.name}
               : (Value){VALUE_SQL, sql};
}

static ColumnType read_type(Arena *arena, const char *declared) {
    const char *lower = text_lower(arena, declared);
    if (*lower == '\0' || text_equal(lower, "blob")) {
        return (ColumnType){.kind = TYPE_BYTEA};
    }
    const Fragment *fragment = fragment_read(arena, FRAGMENT_TYPE, lower);
    ColumnType type = fragment->types.count > 0 ? type_from_written(&fragment->type)
                                                : (ColumnType){.kind = TYPE_RAW};
    return type.kind == TYPE_RAW ? (ColumnType){TYPE_RAW, .sql = lower} : type;
}

ColumnType column_reading_exact_type(Arena *arena, const char *words) {
    return (ColumnType){TYPE_RAW, .sql = quote_identifier(arena, text_upper(arena, words))};
}

/* Whether the column's type can be written in the DSL, and would store what the declared one does.
 */
static bool is_faithful(Arena *arena, const Column *column, const char *declared) {
    /* The DSL allows no index on `json`. */
    static const char plain[] =
        " bpchar char character clob datetime double mediumint nchar nvarchar string tinyint ";
    const char *sql = column->type.sql;
    if (column->type.is_array)
        return false;
    if (column->type.kind == TYPE_RAW)
        return fragment_read(arena, FRAGMENT_TYPE, sql)->types.count > 0 &&
               sqlite_is_among(arena, plain, arena_copy_bytes(arena, sql, strcspn(sql, " (")));
    return text_equal(traits_affinity(text_lower(arena, sqlite_type(arena, column))),
                      traits_affinity(text_lower(arena, declared)));
}

static ColumnType choose_type(Arena *arena, DeclaredColumn declared, const Column *expected) {
    Column plain = {.type = read_type(arena, declared.type)};
    const char *written = sqlite_type(arena, &plain);
    if (expected != NULL) {
        const char *wanted = sqlite_type(arena, expected);
        if (text_equal(wanted, column_reading_exact_type(arena, declared.type).sql) ||
            text_equal(wanted, quote_identifier(arena, written)))
            return expected->type;
        if (text_equal(wanted, written) ||
            (plain.type.kind == TYPE_RAW && fragment_equal(arena, plain.type.sql, wanted)))
            return plain.type;
    }
    /* Declared as INTEGER, an INT PRIMARY KEY would become the rowid. */
    if (declared.is_indexed_key && text_equal(written, "INTEGER"))
        return (ColumnType){.kind = TYPE_BIGINT};
    return is_faithful(arena, &plain, declared.type)
               ? plain.type
               : column_reading_exact_type(arena, declared.type);
}

void column_reading_read(Arena *arena, DeclaredColumn declared, const Column *expected,
                         Column *column) {
    column->type = choose_type(arena, declared, expected);
    column->default_value = read_default(arena, &column->type, declared.default_sql);
}
