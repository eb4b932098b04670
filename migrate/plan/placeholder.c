#include "migrate/plan/placeholder.h"

#include "base/text.h"
#include "migrate/diff/conversion.h"
#include "migrate/schema/model.h"
#include "migrate/schema/type.h"

static const char *plain_value(const Schema *schema, const ColumnType *type) {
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
    VECTOR_EACH(enumeration, schema->enumerations) {
        if (!type->is_array && qualified_equal((*enumeration)->name, type->enumeration) &&
            (*enumeration)->values.count > 0) {
            return (*enumeration)->values.items[0].name;
        }
    }
    return type->is_array ? "{}" : values[type->kind];
}

PlaceholderKind placeholder_choose(Arena *arena, const Schema *schema, const Table *table,
                                   const Column *column, Value *value) {
    const ColumnType *type = &column->type;
    VECTOR_EACH(constraint, table->constraints) {
        if ((*constraint)->target.name != NULL &&
            strings_contain(&(*constraint)->columns, column->name)) {
            return PLACEHOLDER_NONE;
        }
    }
    bool can_count =
        type->is_array ? conversion_is_number(type) || type_info(type->kind)->family == FAMILY_TEXT
                       : type->kind != TYPE_RAW;
    if (column_has_sequence(column) || (can_count && table_is_unique_on(arena, table, column))) {
        return PLACEHOLDER_NUMBERED;
    }
    *value = (Value){VALUE_STRING, plain_value(schema, type)};
    if (!type->is_array && type->kind == TYPE_BOOLEAN) {
        *value = (Value){VALUE_BOOLEAN, "false"};
    } else if (!type->is_array && conversion_is_number(type)) {
        *value = (Value){VALUE_NUMBER, "0"};
    }
    return value->text != NULL ? PLACEHOLDER_CONSTANT : PLACEHOLDER_NONE;
}
