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
    bool is_unique = column_has_sequence(column);
    VECTOR_EACH(constraint, table->constraints) {
        if (strings_contain(&(*constraint)->columns, column->name)) {
            if ((*constraint)->target.name != NULL) {
                return PLACEHOLDER_NONE;
            }
            is_unique |= constraint_has_index(*constraint);
        }
    }
    VECTOR_EACH(index, table->indexes) {
        Strings columns = (*index)->is_unique ? index_columns(arena, *index) : (Strings){0};
        is_unique |= strings_contain(&columns, column->name);
    }
    if (is_unique && !type->is_array && type->kind != TYPE_BOOLEAN && type->kind < TYPE_ENUM) {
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
