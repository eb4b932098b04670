#include "migrate/schema/build/builder.h"

QualifiedName builder_name(const DdlDeclaration *declaration) {
    const NamedModel *named = declaration->named;
    return (QualifiedName){named->space == NULL ? DEFAULT_NAMESPACE : named->space, named->table};
}

Table *builder_table(const Builder *builder, const DdlDeclaration *declaration) {
    return builder->tables[declaration->named->position];
}

Column *builder_add_column(Builder *builder, Table *table, const char *name, Span span) {
    Column *column = ARENA_NEW(builder->arena, Column);
    *column = (Column){.name = name, .position = (int)table->columns.count + 1, .span = span};
    VECTOR_PUSH(builder->arena, table->columns, column);
    return column;
}

Constraint *builder_add_constraint(Builder *builder, Table *table, ConstraintKind kind,
                                   const char *name, Span span) {
    Constraint *constraint = ARENA_NEW(builder->arena, Constraint);
    *constraint =
        (Constraint){.name = name, .has_derived_name = name == NULL, .kind = kind, .span = span};
    VECTOR_PUSH(builder->arena, table->constraints, constraint);
    return constraint;
}

Index *builder_add_index(Builder *builder, IndexList *indexes, const char *name, Span span) {
    Index *index = ARENA_NEW(builder->arena, Index);
    *index = (Index){.name = name, .has_derived_name = name == NULL, .span = span};
    VECTOR_PUSH(builder->arena, *indexes, index);
    return index;
}

Constraint *builder_add_reference(Builder *builder, Table *table, const Column *column,
                                  const Table *target, const char *name) {
    Constraint *key =
        builder_add_constraint(builder, table, CONSTRAINT_FOREIGN_KEY, name, column->span);
    key->target = target->name;
    VECTOR_PUSH(builder->arena, key->columns, column->name);
    VECTOR_PUSH(builder->arena, key->target_columns, table_primary_key(target)->columns.items[0]);
    return key;
}

void builder_index_column(Builder *builder, Table *table, const Column *column, const char *name) {
    Index *index = builder_add_index(builder, &table->indexes, name, column->span);
    VECTOR_PUSH(builder->arena, index->keys, (IndexKey){.column = column->name});
}
