/* The items of a model that say how its table is stored, and what type it is of. */
#include "migrate/build/builder.h"
#include "migrate/kinds/composite/composite.h"

/* Why the index cannot tell a subscriber which row is meant, or NULL if it can. */
static const char *identity_fault(Builder *builder, const Table *table, const Object *member) {
    Strings columns = {0};
    if (as_constraint(member) != NULL) {
        const Constraint key = constraint_unfold(builder->scratch, as_constraint(member));
        if (key.kind == CONSTRAINT_RAW || key.timing != TIMING_IMMEDIATE) {
            return key.kind == CONSTRAINT_RAW ? "is not unique" : "is deferrable";
        }
        columns = key.columns;
    } else {
        const Index index = index_unfold(builder->scratch, as_index(member));
        if (!index.is_unique || index.predicate != NULL) {
            return index.is_unique ? "is partial" : "is not unique";
        }
        VECTOR_EACH(key, index.keys) {
            VECTOR_PUSH(builder->scratch, columns, key->column);
        }
    }
    VECTOR_EACH(name, columns) {
        if (table_column(table, *name) != NULL && !table_column(table, *name)->is_required) {
            return arena_format(builder->arena, "is on \"%s\", which is not required", *name);
        }
    }
    return NULL;
}

static void check_references(Builder *builder, const Table *table) {
    OBJECTS_EACH(key, table->constraints) {
        const Table *target = schema_table(&builder->index, key->target);
        if (target != NULL && target->is_unlogged && !table->is_unlogged && !key->is_inherited) {
            Diagnostic *error =
                context_error(builder->context, SCHEMA009, key->span,
                              "\"%s\" is logged, and cannot refer to \"%s\", which is unlogged",
                              table->name.name, target->name.name);
            error->detail = "A crash empties an unlogged table.";
            error->hint = "Make both unlogged, or neither.";
        }
    }
}

static void check_row_type(Builder *builder, const Table *table, Span span) {
    const Composite *type = schema_find(&builder->index, &composite_kind, table->row_type);
    if (type == NULL) {
        return;
    }
    Strings wanted = {0};
    bool fits = type->attributes.count == table->columns.count;
    for (size_t index = 0; index < type->attributes.count; index++) {
        const Attribute *attribute = type->attributes.items[index];
        const Column *column = fits ? table->columns.items[index] : NULL;
        fits = fits && text_equal(column->name, attribute->name) &&
               type_equal(builder->scratch, &column->type, &attribute->type) &&
               text_equal(column->collation, attribute->collation);
        VECTOR_PUSH(builder->scratch, wanted, attribute->name);
    }
    if (table->parents.count > 0) {
        context_error(builder->context, SCHEMA014, span, "a table of a type can have no parent")
            ->hint = "Remove `of type`.";
    } else if (!fits) {
        context_error(builder->context, SCHEMA014, span,
                      "%s does not have the fields of the type %s", table->model, type->model)
            ->hint =
            arena_format(builder->arena,
                         "List exactly %s, in that order and with the same types. Without an "
                         "id, write: identified by nothing.",
                         strings_join(builder->arena, &wanted, ", "));
    }
}

void builder_storage(Builder *builder, const DdlDeclaration *declaration, Table *table) {
    static const ReplicaIdentity identities[] = {[DDL_REPLICA_FULL] = REPLICA_FULL,
                                                 [DDL_REPLICA_NOTHING] = REPLICA_NOTHING,
                                                 [DDL_REPLICA_INDEX] = REPLICA_DEFAULT};
    table->is_unlogged = declaration->is_unlogged;
    table->replica_identity = identities[declaration->replica_identity.kind];
    table->replica_index = declaration->replica_identity.index.key;
    if (declaration->row_type != NULL) {
        table->row_type = declaration_name(declaration->row_type);
    }
    storage_read_declaration(builder->context, declaration, &table->storage);
}

void builder_check_storage(Builder *builder, const DdlDeclaration *declaration,
                           const Table *table) {
    const Name *name = &declaration->replica_identity.index;
    const Object *index = storage_check_index(builder->context, &table->object, *name);
    const char *fault = index != NULL ? identity_fault(builder, table, index) : NULL;
    if (fault != NULL) {
        context_error(builder->context, SCHEMA010, name->span,
                      "\"%s\" cannot be the replica identity, because it %s", name->key, fault)
            ->hint = "Name a unique key on required fields, or write: replica identity full.";
    }
    storage_check_index(builder->context, &table->object, declaration->clustered_on);
    check_references(builder, table);
    check_row_type(builder, table, declaration->row_type_span);
}
