#include "migrate/build/builder.h"

const Object *builder_find(const Builder *builder, Lookup lookup, QualifiedName name) {
    KINDS_EACH(kind) {
        const Object *object = schema_find(&builder->index, kind, name);
        if (object != NULL && (object_claim(object).lookups & lookup) != 0) {
            return object;
        }
    }
    return NULL;
}

Table *builder_table(const Builder *builder, const DdlDeclaration *declaration) {
    return builder->tables[declaration->named->position];
}

const Constraint *builder_primary_key(const Builder *builder, const Table *table) {
    const Constraint *key = table_primary_key(table);
    return key == NULL && table->bounds != NULL
               ? builder_primary_key(builder,
                                     schema_table(&builder->index, table->parents.items[0]))
               : key;
}

Column *builder_add_column(Builder *builder, Table *table, const char *name, Span span) {
    Column *column = object_add(builder->arena, &table->object, &column_kind, name);
    column->position = (int)table->columns.count;
    column->span = span;
    return column;
}

Constraint *builder_add_constraint(Builder *builder, Table *table, ConstraintKind kind,
                                   const char *name, Span span) {
    Constraint *constraint = object_add(builder->arena, &table->object, &constraint_kind, name);
    constraint->has_derived_name = name == NULL;
    constraint->kind = kind;
    constraint->span = span;
    return constraint;
}

Index *builder_add_index(Builder *builder, Object *owner, const char *name, Span span) {
    Index *index = object_add(builder->arena, owner, &index_kind, name);
    index->has_derived_name = name == NULL;
    index->span = span;
    return index;
}

Constraint *builder_add_reference(Builder *builder, Table *table, const Column *column,
                                  const Table *target, const char *name) {
    Constraint *key =
        builder_add_constraint(builder, table, CONSTRAINT_FOREIGN_KEY, name, column->span);
    key->target = target->name;
    VECTOR_PUSH(builder->arena, key->columns, column->name);
    VECTOR_PUSH(builder->arena, key->target_columns,
                builder_primary_key(builder, target)->columns.items[0]);
    return key;
}

void builder_index_column(Builder *builder, Table *table, const Column *column, const char *name) {
    Index *index = builder_add_index(builder, &table->object, name, column->span);
    VECTOR_PUSH(builder->arena, index->keys, (IndexKey){.column = column->name});
}
