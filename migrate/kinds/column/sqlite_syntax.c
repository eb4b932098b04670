#include "migrate/kinds/column/sqlite_syntax.h"

#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/kinds/constraint/constraint.h"

#include <string.h>

#define RANDOM_UUID                                                                                \
    "(lower(hex(randomblob(4)) || '-' || hex(randomblob(2)) || '-4' || "                           \
    "substr(hex(randomblob(2)), 2) || '-' || "                                                     \
    "substr('89ab', 1 + (random() & 3), 1) || substr(hex(randomblob(2)), 2) || '-' || "            \
    "hex(randomblob(6))))"

const char *sqlite_type(Arena *arena, const Column *column) {
    TypeKind kind = column->type.kind;
    if (column_has_sequence(column)) {
        return "INTEGER";
    }
    /* Under their own names SQLite would turn values that look like numbers into numbers. */
    if (kind == TYPE_ENUM || kind == TYPE_UUID || kind == TYPE_JSONB || kind == TYPE_INTERVAL) {
        return "TEXT";
    }
    return kind == TYPE_BYTEA ? "BLOB" : text_upper(arena, type_display(arena, &column->type));
}

const char *sqlite_value(Arena *arena, const ColumnType *type, Value value) {
    if (value.kind == VALUE_STRING && type->kind == TYPE_BYTEA) {
        return text_starts_with(value.text, "\\x")
                   ? arena_format(arena, "X%s", quote_plain_literal(arena, value.text + 2))
                   : arena_format(arena, "(CAST(%s AS BLOB))",
                                  quote_plain_literal(arena, value.text));
    }
    /* SQLite's own time is always that of UTC. */
    switch (value.kind == VALUE_SQL && text_equal(value.text, VALUE_NOW_IN_UTC) ? VALUE_NOW
                                                                                : value.kind) {
    case VALUE_STRING:
        return quote_plain_literal(arena, value.text);
    case VALUE_NOW:
        return type->kind == TYPE_DATE   ? "CURRENT_DATE"
               : type->kind == TYPE_TIME ? "CURRENT_TIME"
                                         : "CURRENT_TIMESTAMP";
    case VALUE_RANDOM_UUID:
        return RANDOM_UUID;
    case VALUE_BOOLEAN:
        return text_equal(value.text, "true") ? "1" : "0";
    default:
        return postgres_value(arena, type, value);
    }
}

const char *sqlite_collation(Arena *arena, const Column *column) {
    const char *name = column->collation != NULL ? text_upper(arena, column->collation) : "BINARY";
    return strstr(" BINARY C POSIX DEFAULT ", arena_format(arena, " %s ", name)) != NULL ? NULL
                                                                                         : name;
}

/* AUTOINCREMENT can only be said on the column. */
const char *sqlite_column(Arena *arena, const Column *column, const Constraint *key) {
    const char *collation = sqlite_collation(arena, column);
    bool counts = column_has_sequence(column);
    Buffer sql = {.arena = arena};
    buffer_format(&sql, "%s %s%s%s%s", quote_identifier(arena, column->name),
                  sqlite_type(arena, column), collation != NULL ? " COLLATE " : "",
                  collation != NULL ? collation : "",
                  column->is_required && (key != NULL || !counts) ? " NOT NULL" : "");
    if (counts && key != NULL && key->columns.count == 1 &&
        text_equal(key->columns.items[0], column->name)) {
        buffer_format(&sql, " CONSTRAINT %s PRIMARY KEY AUTOINCREMENT",
                      quote_identifier(arena, key->name));
    } else if (column->generation == GENERATION_COMPUTED) {
        buffer_format(&sql, " GENERATED ALWAYS AS (%s) %s", column->computed_by,
                      column->is_virtual ? "VIRTUAL" : "STORED");
    } else if (column->default_value.kind != VALUE_NONE) {
        buffer_format(&sql, " DEFAULT %s",
                      sqlite_value(arena, &column->type, column->default_value));
    }
    return buffer_text(&sql);
}
