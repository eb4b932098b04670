#include "migrate/kinds/column/postgres_syntax.h"

const char *postgres_type(Arena *arena, const ColumnType *type) {
    if (type->kind == TYPE_ENUM) {
        return arena_format(arena, "%s%s", qualified_quote(arena, type->enumeration),
                            type->is_array ? "[]" : "");
    }
    const char *text = type_display(arena, type);
    return type->kind == TYPE_RAW ? text : text_upper(arena, text);
}

const char *postgres_collation(Arena *arena, const char *space, const char *name) {
    return name != NULL ? arena_format(arena, " COLLATE %s", quote_qualified(arena, space, name))
                        : "";
}

const char *postgres_collation_space(Writer *writer, const Object *object) {
    QualifiedName name = typed_collation(object);
    bool is_declared = graph_find(writer->transition->pairing->new_graph, LOOKUP_COLLATION,
                                  (QualifiedName){DEFAULT_NAMESPACE, name.name}) != NULL;
    return name.space == NULL && is_declared ? DEFAULT_NAMESPACE : name.space;
}

const char *postgres_written_type(Writer *writer, const Object *object) {
    ColumnType type = *typed_type(object);
    type.sql = writer_user_sql(writer, FRAGMENT_TYPE, type.sql);
    return SQL("%s%s", postgres_type(writer->arena, &type),
               postgres_collation(writer->arena, postgres_collation_space(writer, object),
                                  typed_collation(object).name));
}

const char *postgres_column_type(Arena *arena, const Column *column) {
    return arena_format(arena, "%s%s", postgres_type(arena, &column->type),
                        postgres_collation(arena, column->collation_space, column->collation));
}

const char *postgres_value(Arena *arena, const ColumnType *type, Value value) {
    switch (value.kind) {
    case VALUE_NONE:
        return "NULL";
    case VALUE_STRING:
        return quote_literal(arena, value.text);
    case VALUE_NOW:
        return type->kind == TYPE_DATE   ? "CURRENT_DATE"
               : type->kind == TYPE_TIME ? "LOCALTIME"
                                         : "now()";
    case VALUE_RANDOM_UUID:
        return "gen_random_uuid()";
    case VALUE_SQL:
        return arena_format(arena, "(%s)", value.text);
    default:
        return value.text;
    }
}

const char *postgres_sequence(Arena *arena, const Column *column) {
    return quote_qualified(arena, column->parent->name.space, column->sequence);
}

bool postgres_has_default_sequence(Arena *arena, const Column *column) {
    return text_equal(column->sequence,
                      arena_format(arena, "%s_%s_seq", column->parent->name.name, column->name));
}

bool postgres_is_plain_serial(Arena *arena, const Column *column) {
    return column->generation == GENERATION_SERIAL && counting_is_plain(&column->counting) &&
           postgres_has_default_sequence(arena, column);
}

const char *postgres_identity(Arena *arena, const Column *column) {
    const char *kind = column->generation == GENERATION_IDENTITY ? "BY DEFAULT" : "ALWAYS";
    const char *options = counting_clauses(arena, &column->counting);
    if (!postgres_has_default_sequence(arena, column)) {
        options =
            arena_format(arena, " SEQUENCE NAME %s%s", postgres_sequence(arena, column), options);
    }
    return *options == '\0'
               ? arena_format(arena, "GENERATED %s AS IDENTITY", kind)
               : arena_format(arena, "GENERATED %s AS IDENTITY (%s)", kind, options + 1);
}

/* NOT VALID needs a statement of its own. */
static void append_not_null(Buffer *sql, const Column *column) {
    if (!column_has_no_nulls(column)) {
        return;
    }
    if (column->not_null.name != NULL) {
        buffer_format(sql, " CONSTRAINT %s", quote_identifier(sql->arena, column->not_null.name));
    }
    buffer_append(sql, column->not_null.is_no_inherit ? " NOT NULL NO INHERIT" : " NOT NULL");
}

const char *postgres_column(Arena *arena, const Column *column) {
    static const char *const serials[] = {
        [TYPE_SMALLINT] = "SMALLSERIAL", [TYPE_INTEGER] = "SERIAL", [TYPE_BIGINT] = "BIGSERIAL"};
    Buffer sql = {.arena = arena};
    buffer_format(&sql, "%s ", quote_identifier(arena, column->name));
    if (postgres_is_plain_serial(arena, column)) {
        buffer_append(&sql, serials[column->type.kind]);
        if (column->not_null.name != NULL) {
            append_not_null(&sql, column);
        }
        return buffer_text(&sql);
    }
    buffer_append(&sql, postgres_column_type(arena, column));
    append_not_null(&sql, column);
    if (column->generation == GENERATION_SERIAL) {
        buffer_format(&sql, " DEFAULT nextval(%s)",
                      quote_literal(arena, postgres_sequence(arena, column)));
    } else if (column->generation == GENERATION_COMPUTED) {
        buffer_format(&sql, " GENERATED ALWAYS AS (%s) %s", column->computed_by,
                      column->is_virtual ? "VIRTUAL" : "STORED");
    } else if (column->generation != GENERATION_NONE) {
        buffer_format(&sql, " %s", postgres_identity(arena, column));
    } else if (column->default_value.kind != VALUE_NONE) {
        buffer_format(&sql, " DEFAULT %s",
                      postgres_value(arena, &column->type, column->default_value));
    }
    return buffer_text(&sql);
}
