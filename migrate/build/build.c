#include "migrate/build/builder.h"

#include "migrate/build/family.h"
#include "migrate/build/sql_files.h"
#include "migrate/build/types.h"
#include "migrate/kinds/lookup_row/lookup_row.h"
#include "migrate/model/naming.h"

static Table *declare_table(Builder *builder, const DdlDeclaration *declaration) {
    Table *table = declaration_add(builder->arena, builder->schema, &table_kind, declaration);
    table->kind = declaration->kind == DECLARED_LOOKUP ? TABLE_LOOKUP : TABLE_MODEL;
    OBJECTS_EACH(entry, declaration->entries) {
        LookupRow *row =
            declaration_add_entry(builder->arena, &table->object, &lookup_row_kind, entry);
        row->id = (int)entry->id;
        row->description = entry->description.text;
    }
    VECTOR_SORT(table->rows, lookup_row_kind.compare);
    return table;
}

/* Every object gets its name first, so that a declaration may refer to one further down. */
static void declare(Builder *builder) {
    const DdlFile *ddl = builder->ddl;
    map_add(&builder->namespaces, DEFAULT_NAMESPACE);
    for (size_t i = 0; i < ddl->declarations.count; i++) {
        const DdlDeclaration *declaration = ddl->declarations.items[i];
        map_add(&builder->namespaces, declaration_name(declaration).space);
        if (declaration->kind == DECLARED_MODEL || declaration->kind == DECLARED_LOOKUP) {
            builder->tables[i] = declare_table(builder, declaration);
        }
    }
    KINDS_EACH(kind) {
        if (kind->declare != NULL) {
            kind->declare(builder->arena, ddl, builder->schema);
        }
    }
    builder->index = schema_index(builder->scratch, builder->schema);
}

static void define_tables(Builder *builder, const DdlDeclarations *order) {
    OBJECTS_EACH(declaration, *order) {
        Table *table = builder_table(builder, declaration);
        if (table != NULL) {
            builder_family_columns(builder, declaration, table);
            builder_storage(builder, declaration, table);
        }
    }
    builder_relations(builder);
    OBJECTS_EACH(declaration, *order) {
        Table *table = builder_table(builder, declaration);
        if (table == NULL) {
            continue;
        }
        builder_refresh_copies(builder, table);
        OBJECTS_EACH(member, declaration->members) {
            if (member->column != NULL) {
                builder_column_options(builder, member, table);
            }
        }
        builder_constraints(builder, declaration, table);
    }
    VECTOR_EACH(reference, builder->references) {
        builder_check_reference(builder, reference);
    }
}

/* For what names an index, whose name may be derived. */
static void check_storage(Builder *builder) {
    OBJECTS_EACH(declaration, builder->ddl->declarations) {
        const Table *table = builder_table(builder, declaration);
        const Object *view =
            schema_find(&builder->index, &view_kind, declaration_name(declaration));
        if (table != NULL) {
            builder_check_storage(builder, declaration, table);
        } else if (view != NULL) {
            storage_check_index(builder->context, view, declaration->clustered_on);
        }
    }
}

Schema *schema_build(Context *context, const Project *project, const DdlFile *ddl) {
    size_t earlier_errors = context->error_count;
    Arena *scratch = arena_child(context->arena);
    Builder builder = {.context = context,
                       .arena = context->arena,
                       .scratch = scratch,
                       .project = project,
                       .ddl = ddl,
                       .schema = ARENA_NEW(context->arena, Schema),
                       .tables = ARENA_ARRAY(scratch, Table *, ddl->declarations.count),

                       .namespaces = {.arena = scratch}};
    declare(&builder);
    builder_types(&builder);
    const DdlDeclarations parents_first = ancestry_order(context, ddl);
    define_tables(&builder, &parents_first);
    KINDS_EACH(kind) {
        if (kind->define != NULL) {
            kind->define(&builder);
        }
    }
    naming_derive(builder.arena, builder.schema);
    builder_complete_families(&builder, &parents_first);
    check_storage(&builder);
    builder_sql_files(&builder);
    builder_check_names(&builder);
    schema_sort(builder.schema);
    arena_free(scratch);
    return context->error_count == earlier_errors ? builder.schema : NULL;
}
