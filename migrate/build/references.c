#include "migrate/build/builder.h"

#include "base/text.h"

ReferenceAction builder_action(DdlAction action) {
    static const ReferenceAction actions[] = {
        [DDL_ACTION_RESTRICT] = ACTION_RESTRICT,
        [DDL_ACTION_CASCADE] = ACTION_CASCADE,
        [DDL_ACTION_SET_NULL] = ACTION_SET_NULL,
        [DDL_ACTION_SET_DEFAULT] = ACTION_SET_DEFAULT,
    };
    return actions[action];
}

static bool is_same_set(const Strings *left, const Strings *right) {
    VECTOR_EACH(name, *left)
        if (!strings_contain(right, *name))
            return false;
    return left->count == right->count;
}

static bool is_unique_on(Builder *builder, const Table *table, const Strings *columns) {
    OBJECTS_EACH(constraint, table->constraints) {
        Strings key = constraint_key_columns(builder->scratch, constraint);
        if (constraint_has_index(constraint) && is_same_set(columns, &key))
            return true;
    }
    OBJECTS_EACH(index, table->indexes) {
        if (!index->is_unique || index->predicate != NULL)
            continue;
        /* A written index may mention more columns than it has keys, as after INCLUDE. */
        Strings key = index_columns(builder->scratch, index);
        if ((index->sql != NULL || index->keys.count == columns->count) &&
            key.count > columns->count)
            key.count = columns->count;
        if (is_same_set(columns, &key))
            return true;
    }
    return table->bounds != NULL &&
           is_unique_on(builder, schema_table(&builder->index, table->parents.items[0]), columns);
}

static bool is_comparable(Builder *builder, const ColumnType *from, const ColumnType *to) {
    if (from->kind == TYPE_RAW || to->kind == TYPE_RAW || type_equal(builder->scratch, from, to))
        return true;
    if (from->is_array || to->is_array)
        return from->is_array == to->is_array && from->kind == to->kind && to->kind != TYPE_ENUM;
    TypeFamily source = type_info(from->kind)->family;
    TypeFamily target = type_info(to->kind)->family;
    if (source == target)
        return source != FAMILY_OTHER && (from->kind == TYPE_TIME) == (to->kind == TYPE_TIME);
    return (source == FAMILY_INTEGER && target == FAMILY_DECIMAL) ||
           ((source == FAMILY_INTEGER || source == FAMILY_DECIMAL) && target == FAMILY_FLOAT);
}

static void refuse(Builder *builder, const Constraint *key, const char *message, const char *hint) {
    context_error(builder->context, SCHEMA009, key->span, "%s", message)->hint = hint;
}

static bool check_pairs(Builder *builder, const WrittenReference *reference, const Table *target) {
    const Constraint *key = reference->constraint;
    Arena *arena = builder->arena;
    for (size_t i = 0; i < key->target_columns.count; i++) {
        const Column *from = table_column(reference->table, reference->columns.items[i]);
        const Column *to = table_column(target, key->target_columns.items[i]);
        if (to == NULL) {
            context_error(builder->context, SCHEMA003, key->span, "\"%s\" has no column \"%s\"",
                          qualified_display(arena, target->name), key->target_columns.items[i])
                ->hint = "Name its columns as they are in the database.";
            return false;
        }
        if (from != NULL && !is_comparable(builder, &from->type, &to->type))
            refuse(builder, key,
                   arena_format(arena, "\"%s\" is a %s and cannot refer to \"%s\", a %s",
                                from->name, type_display(arena, &from->type), to->name,
                                type_display(arena, &to->type)),
                   "Give both the same type.");
    }
    return true;
}

void builder_check_reference(Builder *builder, const WrittenReference *reference) {
    Constraint *key = reference->constraint;
    const Table *target = schema_table(&builder->index, key->target);
    if (target == NULL) {
        const Object *other = builder_find(builder, LOOKUP_RELATION, key->target);
        if (other != NULL)
            refuse(builder, key,
                   arena_format(builder->arena, "a foreign key cannot refer to a %s",
                                other->kind->noun),
                   "Refer to a table.");
        else
            builder_check_relation(builder, key->target, key->span);
        /* The model's own foreign keys stay within the model. */
        key->kind = CONSTRAINT_RAW;
        key->sql = reference->sql;
        return;
    }
    const Constraint *primary = builder_primary_key(builder, target);
    VECTOR_EACH(name, key->cleared)
        if (!strings_contain(&reference->columns, *name))
            refuse(builder, key,
                   arena_format(builder->arena, "\"%s\" is no part of this foreign key", *name),
                   "After `on delete`, list only fields that refer to the other model.");
    if (key->target_columns.count == 0 && primary != NULL) {
        key->target_columns = primary->columns;
        FIELD_UNSHARE(builder->arena, key->target_columns);
    }
    if (key->target_columns.count != reference->columns.count)
        refuse(builder, key, "the two sides of this foreign key differ in their number of columns",
               "List the columns that it refers to, one for each of its own.");
    else if (check_pairs(builder, reference, target) &&
             !is_unique_on(builder, target, &key->target_columns))
        refuse(builder, key,
               arena_format(builder->arena, "\"%s\" is not unique on (%s)",
                            qualified_display(builder->arena, target->name),
                            strings_join(builder->arena, &key->target_columns, ", ")),
               "A foreign key refers to a key. Add \"unique on\" with these columns there.");
}
