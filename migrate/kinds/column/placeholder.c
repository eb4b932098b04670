#include "migrate/kinds/column/placeholder.h"

#include "base/text.h"
#include "migrate/kinds/column/conversion.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/enum/enum.h"

/* A row whose attributes are all null, as in (,,). */
static const char *empty_row(Arena *arena, const Object *composite) {
    Buffer text = {.arena = arena};
    for (size_t index = 1; index < object_members(composite, &attribute_kind)->count; index++) {
        buffer_append_char(&text, ',');
    }
    return arena_format(arena, "(%s)", buffer_text(&text));
}

static const char *plain_value(Graph *graph, const ColumnType *type) {
    static const char *const values[TYPE_RAW + 1] = {[TYPE_VARCHAR] = "",
                                                     [TYPE_TEXT] = "",
                                                     [TYPE_BYTEA] = "",
                                                     [TYPE_TIME] = "00:00:00",
                                                     [TYPE_DATE] = "1970-01-01",
                                                     [TYPE_TIMESTAMP] = "1970-01-01 00:00:00",
                                                     [TYPE_INTERVAL] = "0",
                                                     [TYPE_JSONB] = "null",
                                                     [TYPE_TIMESTAMPTZ] = "1970-01-01 00:00:00+00",
                                                     [TYPE_UUID] =
                                                         "00000000-0000-0000-0000-000000000000"};
    const Object *declared = type->is_array ? NULL : type_declaration(graph, type);
    const Enumeration *enumeration = as_enumeration(declared);
    if (as_composite(declared) != NULL) {
        return empty_row(graph_arena(graph), declared);
    }
    if (enumeration != NULL && enumeration->values.count > 0) {
        return enumeration->values.items[0]->name;
    }
    return type->is_array ? "{}" : values[type->kind];
}

static PlaceholderKind make_up(Arena *arena, Graph *graph, const Column *column, Value *value) {
    const Table *table = as_table(column->parent);
    const ColumnType base = type_underlying_in(graph, column->type);
    const ColumnType *type = &base;
    VECTOR_EACH(constraint, table->constraints) {
        if ((*constraint)->target.name != NULL &&
            strings_contain(&(*constraint)->columns, column->name)) {
            return PLACEHOLDER_NONE;
        }
    }
    bool can_count =
        type->is_array ? conversion_is_number(type) || type_info(type->kind)->family == FAMILY_TEXT
                       : type->kind != TYPE_RAW;
    if (column_has_sequence(column) ||
        (can_count && table_is_unique_on(arena, table, column->name))) {
        return PLACEHOLDER_NUMBERED;
    }
    *value = (Value){VALUE_STRING, plain_value(graph, type)};
    if (!type->is_array && type->kind == TYPE_BOOLEAN) {
        *value = (Value){VALUE_BOOLEAN, "false"};
    } else if (!type->is_array && conversion_is_number(type)) {
        *value = (Value){VALUE_NUMBER, "0"};
    }
    return value->text != NULL ? PLACEHOLDER_CONSTANT : PLACEHOLDER_NONE;
}

PlaceholderKind placeholder_choose_fill(Writer *writer, const Change *change, Value *value) {
    const Column *column = new_column(change);
    *value = column_note(change->pair)->fill;
    if (value->kind != VALUE_NONE) {
        return PLACEHOLDER_CONSTANT;
    }
    PlaceholderKind kind =
        make_up(writer->arena, writer->transition->pairing->new_graph, column, value);
    EMIT(kind == PLACEHOLDER_NONE ? "/* Rows need a value in %s here, and none can be made up. */"
         : column_has_sequence(column) ? FILL_COMMENT " %s get the next numbers. */"
                                       : FILL_COMMENT " %s get a placeholder. */",
         quote_comment(writer->arena, NAME(column->name)));
    return kind;
}
