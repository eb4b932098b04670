#include "migrate/schema/build/builder.h"

#include "base/text.h"
#include "migrate/schema/integrity.h"
#include "migrate/schema/naming.h"

static Origin origin_of(const DdlDeclaration *declaration) {
    const NameForms *forms = &declaration->renamed_from;
    const Name *old = declaration->kind == DECLARED_ENUM ? &forms->singular : &forms->plural;
    return (Origin){.name = old->key,
                    .space = declaration->moved_from.key,
                    .span = old->key != NULL ? old->span : declaration->moved_from.span};
}

static Origin entry_origin(const DdlEntry *entry) {
    return (Origin){.name = entry->renamed_from.key, .span = entry->renamed_from.span};
}

/* PostgreSQL takes an empty comment for none. */
static const char *comment_of(const DdlDeclaration *declaration) {
    return text_equal(declaration->description.text, "") ? NULL : declaration->description.text;
}

static void declare_enumeration(Builder *builder, const DdlDeclaration *declaration) {
    Enumeration *enumeration = ARENA_NEW(builder->arena, Enumeration);
    *enumeration = (Enumeration){.name = builder_name(declaration),
                                 .model = declaration->named->name,
                                 .comment = comment_of(declaration),
                                 .origin = origin_of(declaration),
                                 .span = declaration->span};
    VECTOR_EACH(entry, declaration->entries)
        VECTOR_PUSH(builder->arena, enumeration->values,
                    (EnumValue){(*entry)->name.key, entry_origin(*entry)});
    VECTOR_PUSH(builder->arena, builder->schema->enumerations, enumeration);
}

static int compare_rows(const void *left, const void *right) {
    long first = ((const LookupRow *)left)->id;
    long second = ((const LookupRow *)right)->id;
    return (first > second) - (first < second);
}

static Table *declare_table(Builder *builder, const DdlDeclaration *declaration) {
    Table *table = ARENA_NEW(builder->arena, Table);
    *table = (Table){.name = builder_name(declaration),
                     .kind = declaration->kind == DECLARED_LOOKUP ? TABLE_LOOKUP : TABLE_MODEL,
                     .model = declaration->named->name,
                     .comment = comment_of(declaration),
                     .origin = origin_of(declaration),
                     .span = declaration->span};
    VECTOR_EACH(entry, declaration->entries)
        VECTOR_PUSH(builder->arena, table->rows,
                    (LookupRow){(*entry)->id, (*entry)->name.key, (*entry)->description.text,
                                entry_origin(*entry)});
    VECTOR_SORT(table->rows, compare_rows);
    VECTOR_PUSH(builder->arena, builder->schema->tables, table);
    return table;
}

static View *declare_view(Builder *builder, const DdlDeclaration *declaration) {
    View *view = ARENA_NEW(builder->arena, View);
    *view = (View){.name = builder_name(declaration),
                   .model = declaration->named->name,
                   .is_materialized = declaration->is_materialized,
                   .query = declaration->query.text,
                   .comment = comment_of(declaration),
                   .origin = origin_of(declaration),
                   .span = declaration->span};
    VECTOR_PUSH(builder->arena, builder->schema->views, view);
    return view;
}

static void declare(Builder *builder) {
    const DdlFile *ddl = builder->ddl;
    Map extensions = {.arena = builder->scratch};
    VECTOR_EACH(extension, ddl->extensions)
        if (map_add(&extensions, extension->key))
            VECTOR_PUSH(builder->arena, builder->schema->extensions, extension->key);
    builder->schema->extensions_span =
        ddl->extensions.count > 0 ? ddl->extensions.items[0].span : NO_SPAN;
    map_add(&builder->namespaces, DEFAULT_NAMESPACE);
    for (size_t i = 0; i < ddl->declarations.count; i++) {
        const DdlDeclaration *declaration = ddl->declarations.items[i];
        map_add(&builder->namespaces, builder_name(declaration).space);
        if (declaration->kind == DECLARED_ENUM)
            declare_enumeration(builder, declaration);
        else if (declaration->kind == DECLARED_VIEW)
            builder->views[i] = declare_view(builder, declaration);
        else
            builder->tables[i] = declare_table(builder, declaration);
    }
    builder->index = schema_index(builder->scratch, builder->schema);
}

static void check_cycles(Builder *builder) {
    const View *view = integrity_cyclic_view(builder->scratch, builder->schema);
    if (view != NULL)
        context_error(builder->context, SCHEMA011, view->span,
                      "the view \"%s\" reads itself, directly or through other views",
                      qualified_display(builder->arena, view->name))
            ->hint = "Break the cycle. For recursion, use WITH RECURSIVE inside one query.";
}

static void define(Builder *builder) {
    DdlDeclaration *const *declarations = builder->ddl->declarations.items;
    size_t count = builder->ddl->declarations.count;
    for (size_t i = 0; i < count; i++)
        if (builder->tables[i] != NULL)
            builder_columns(builder, declarations[i], builder->tables[i]);
    builder_relations(builder);
    for (size_t i = 0; i < count; i++) {
        if (builder->tables[i] == NULL)
            continue;
        VECTOR_EACH(member, declarations[i]->members)
            if ((*member)->column != NULL)
                builder_column_options(builder, *member, builder->tables[i]);
        builder_constraints(builder, declarations[i], builder->tables[i]);
    }
    VECTOR_EACH(reference, builder->references)
        builder_check_reference(builder, reference);
    for (size_t i = 0; i < count; i++)
        if (builder->views[i] != NULL)
            builder_view(builder, declarations[i], builder->views[i]);
    check_cycles(builder);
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
                       .views = ARENA_ARRAY(scratch, View *, ddl->declarations.count),
                       .namespaces = {.arena = scratch}};
    declare(&builder);
    define(&builder);
    naming_derive(builder.arena, builder.schema);
    builder_check_names(&builder);
    schema_sort(builder.schema);
    arena_free(scratch);
    return context->error_count == earlier_errors ? builder.schema : NULL;
}
