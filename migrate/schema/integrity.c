#include "migrate/schema/integrity.h"

#include "migrate/schema/model.h"

static const char *dangling(Arena *arena, QualifiedName owner, const char *noun,
                            QualifiedName name) {
    return arena_format(arena, "\"%s\" refers to the %s \"%s\", which is not there.",
                        qualified_display(arena, owner), noun, qualified_display(arena, name));
}

static const char *column_fault(Arena *arena, const Table *table, const char *column) {
    if (table_column(table, column) != NULL)
        return NULL;
    return arena_format(arena, "An item refers to the column \"%s\" of \"%s\", which is not there.",
                        column, qualified_display(arena, table->name));
}

static const char *columns_fault(Arena *arena, const Table *table, const Strings *columns) {
    const char *fault = NULL;
    for (size_t i = 0; fault == NULL && i < columns->count; i++)
        fault = column_fault(arena, table, columns->items[i]);
    return fault;
}

static const char *constraint_fault(Arena *arena, const SchemaIndex *index, const Table *table,
                                    const Constraint *constraint) {
    const char *fault = columns_fault(arena, table, &constraint->columns);
    if (fault != NULL || constraint->kind != CONSTRAINT_FOREIGN_KEY)
        return fault;
    const Table *target = schema_table(index, constraint->target);
    if (target == NULL)
        return dangling(arena, table->name, "table", constraint->target);
    return columns_fault(arena, target, &constraint->target_columns);
}

static const char *relation_fault(Arena *arena, const SchemaIndex *index, const Table *table,
                                  const Relation *relation) {
    if (relation->junction.name != NULL && schema_table(index, relation->junction) == NULL)
        return dangling(arena, table->name, "table", relation->junction);
    return relation->column == NULL ? NULL : column_fault(arena, table, relation->column);
}

static const char *table_fault(Arena *arena, const SchemaIndex *index, const Table *table) {
    if (schema_view(index, table->name) != NULL || schema_enumeration(index, table->name) != NULL)
        return arena_format(arena, "Two objects are named \"%s\".",
                            qualified_display(arena, table->name));
    VECTOR_EACH(column, table->columns) {
        const ColumnType *type = &(*column)->type;
        if (type->kind == TYPE_ENUM && schema_enumeration(index, type->enumeration) == NULL)
            return dangling(arena, table->name, "enum", type->enumeration);
    }
    const char *fault = NULL;
    for (size_t i = 0; fault == NULL && i < table->constraints.count; i++)
        fault = constraint_fault(arena, index, table, table->constraints.items[i]);
    VECTOR_EACH(entry, table->indexes)
        for (size_t i = 0; fault == NULL && i < (*entry)->keys.count; i++)
            fault = column_fault(arena, table, (*entry)->keys.items[i].column);
    for (size_t i = 0; fault == NULL && !table->is_archived && i < table->relations.count; i++)
        fault = relation_fault(arena, index, table, &table->relations.items[i]);
    return fault;
}

typedef struct {
    const View *view;
    size_t next_source;
    bool is_entered;
    bool is_left;
} Visit;

const View *integrity_cyclic_view(Arena *arena, const Schema *schema) {
    Visit *visits = ARENA_ARRAY(arena, Visit, schema->views.count);
    NameMap by_name = name_map(arena);
    for (size_t i = 0; i < schema->views.count; i++) {
        visits[i].view = schema->views.items[i];
        name_map_put(&by_name, visits[i].view->name, &visits[i]);
    }
    VECTOR(Visit *) path = {0};
    for (size_t i = 0; i < schema->views.count; i++) {
        VECTOR_PUSH(arena, path, &visits[i]);
        while (path.count > 0) {
            Visit *visit = VECTOR_LAST(path);
            visit->is_entered = true;
            if (visit->next_source == visit->view->sources.count) {
                visit->is_left = true;
                path.count--;
                continue;
            }
            Visit *source =
                name_map_get(&by_name, visit->view->sources.items[visit->next_source++]);
            if (source == NULL || source->is_left)
                continue;
            if (source->is_entered)
                return source->view;
            VECTOR_PUSH(arena, path, source);
        }
    }
    return NULL;
}

const char *integrity_fault(Arena *arena, const Schema *schema) {
    SchemaIndex index = schema_index(arena, schema);
    VECTOR_EACH(table, schema->tables) {
        const char *fault = table_fault(arena, &index, *table);
        if (fault != NULL)
            return fault;
    }
    VECTOR_EACH(view, schema->views)
        VECTOR_EACH(source, (*view)->sources)
            if (schema_table(&index, *source) == NULL && schema_view(&index, *source) == NULL)
                return dangling(arena, (*view)->name, "table or view", *source);
    const View *cyclic = integrity_cyclic_view(arena, schema);
    if (cyclic != NULL)
        return arena_format(arena, "The view \"%s\" reads itself.",
                            qualified_display(arena, cyclic->name));
    return NULL;
}
