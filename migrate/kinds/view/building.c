/* Builds the views of ddl.dsl, and checks their queries against the tables and views that they
 * read. */
#include "migrate/build/sql.h"
#include "migrate/kinds/column/options.h"
#include "migrate/kinds/view/view.h"
#include "migrate/model/integrity.h"

/* What a query's column names can mean. A subquery shares the one scope with the whole, so the
 * check is one-sided: it reports a name that no part of the query can supply. */
typedef struct {
    Map columns; /* a name to its Column, or to `ambiguous` if it is not just one table's */
    Map tables;  /* an alias or a name to its Table, or to `ambiguous` */
    Strings names;
    bool is_open; /* some source has columns that are not known here */
} Scope;

static const char ambiguous = 0;

static void bind_name(Map *map, const char *name, const void *meaning) {
    const void *earlier = map_get(map, name);
    map_put(map, name, earlier == NULL || earlier == meaning ? meaning : &ambiguous);
}

static void add_column(Builder *builder, Scope *scope, const char *name, const void *meaning) {
    if (name == NULL) {
        scope->is_open = true;
        return;
    }
    bind_name(&scope->columns, name, meaning);
    VECTOR_PUSH(builder->scratch, scope->names, name);
}

static void add_relation(Builder *builder, Scope *scope, const Mention *mention) {
    const Table *table = schema_table(&builder->index, mention->name);
    const View *view = schema_view(&builder->index, mention->name);
    const char *alias = mention->qualifier != NULL ? mention->qualifier : mention->name.name;
    bind_name(&scope->tables, alias, table != NULL ? (const void *)table : &ambiguous);
    if (table != NULL) {
        OBJECTS_EACH(column, table->columns)
            add_column(builder, scope, column->name, column);
    } else if (view != NULL) {
        const Fragment *query = fragment_read(builder->scratch, FRAGMENT_QUERY, view->query);
        scope->is_open = scope->is_open || query->outputs.count == 0;
        VECTOR_EACH(output, query->outputs)
            add_column(builder, scope, *output, &ambiguous);
    } else {
        scope->is_open = true;
    }
}

static Scope read_scope(Builder *builder, const Fragment *query) {
    static const char *const always[] = {
        "ctid",     "xmin",  "xmax", "cmin",  "cmax", "tableoid", "coalesce", "nullif",
        "greatest", "least", "case", "array", "row",  "exists",   "grouping", "?column?"};
    Scope scope = {.columns = {.arena = builder->scratch},
                   .tables = {.arena = builder->scratch},
                   .is_open = query->has_opaque_source};
    VECTOR_EACH(mention, query->mentions)
        if (mention->kind == MENTION_RELATION)
            add_relation(builder, &scope, mention);
    VECTOR_EACH(alias, query->aliases) {
        bind_name(&scope.columns, *alias, &ambiguous);
        bind_name(&scope.tables, *alias, &ambiguous);
    }
    for (size_t i = 0; i < COUNT_OF(always); i++)
        bind_name(&scope.columns, always[i], &ambiguous);
    return scope;
}

static void check_column(Builder *builder, const Scope *scope, DdlText sql,
                         const Mention *mention) {
    const char *name = mention->name.name;
    const void *meaning = map_get(&scope->columns, name);
    const void *table =
        mention->qualifier == NULL ? NULL : map_get(&scope->tables, mention->qualifier);
    bool is_known = meaning != NULL || scope->is_open || map_get(&scope->tables, name) != NULL;
    if (table != NULL && table != &ambiguous)
        is_known = meaning == &ambiguous || table_column(table, name) != NULL;
    if (is_known)
        return;
    Diagnostic *error =
        context_error(builder->context, SCHEMA003,
                      fragment_span(sql.text, sql.span, mention->start, mention->end),
                      "what this view reads has no column \"%s\"", name);
    context_suggest(builder->context, error, name, &scope->names,
                    "A query uses the column names as they are now, after any rename.");
}

static void check_mentions(Builder *builder, const Fragment *query, DdlText sql) {
    Scope scope = read_scope(builder, query);
    VECTOR_EACH(mention, query->mentions) {
        if (mention->kind == MENTION_COLUMN) {
            check_column(builder, &scope, sql, mention);
        } else if (mention->kind == MENTION_LITERAL) {
            const Column *column = mention->column == NULL || scope.is_open
                                       ? NULL
                                       : map_get(&scope.columns, mention->column);
            bool is_typed = column != NULL && (const void *)column != &ambiguous;
            builder_check_literal(builder, sql, mention,
                                  is_typed && !column->type.is_array ? column->type.enumeration
                                                                     : mention->cast);
        }
    }
}

static int compare_names(const void *left, const void *right) {
    return qualified_compare(*(const QualifiedName *)left, *(const QualifiedName *)right);
}

static void find_sources(Builder *builder, const DdlDeclaration *declaration, const Fragment *query,
                         View *view) {
    DdlText sql = declaration->query;
    VECTOR_EACH(source, declaration->sources)
        VECTOR_PUSH(builder->arena, view->uses, declaration_name(*source));
    VECTOR_EACH(mention, query->mentions) {
        if (mention->kind != MENTION_RELATION)
            continue;
        if (builder_find(builder, LOOKUP_RELATION, mention->name) != NULL)
            VECTOR_PUSH(builder->arena, view->uses, mention->name);
        else
            builder_check_relation(builder, mention->name,
                                   fragment_span(sql.text, sql.span, mention->start, mention->end));
    }
    VECTOR_SORT(view->uses, compare_names);
    size_t kept = 0;
    VECTOR_EACH(source, view->uses)
        if (kept == 0 || !qualified_equal(view->uses.items[kept - 1], *source))
            view->uses.items[kept++] = *source;
    view->uses.count = kept;
}

/* The view's result as a table, to check its indexes against. NULL if it is not all known. */
static const Table *result_table(Builder *builder, const Fragment *query, const View *view,
                                 Span span) {
    Table *table = object_new(builder->scratch, &table_kind);
    table->model = view->model;
    Map seen = {.arena = builder->scratch};
    VECTOR_EACH(output, query->outputs) {
        if (*output == NULL)
            continue;
        if (!map_add(&seen, *output))
            context_error(builder->context, SCHEMA011, span,
                          "this view has two columns named \"%s\"", *output)
                ->hint = "Give one of them another name with AS.";
        builder_add_column(builder, table, *output, span);
    }
    return table->columns.count == query->outputs.count ? table : NULL;
}

static void add_indexes(Builder *builder, const DdlDeclaration *declaration, const Table *result,
                        View *view) {
    OBJECTS_EACH(declared, declaration->constraints) {
        const Index *index = builder_declared_index(builder, declared, result, &view->object);
        VECTOR_EACH(key, index->keys)
            if (result != NULL && table_column(result, key->column) == NULL)
                context_error(builder->context, SCHEMA003, declared->span,
                              "%s has no column \"%s\"", view->model, key->column)
                    ->hint = "Select it in the view's query.";
    }
    builder_merge_indexes(builder, &view->indexes);
}

static void add_column_settings(Builder *builder, const Table *result, View *view,
                                ViewColumn column, Span span) {
    if (result != NULL && table_column(result, column.name) == NULL) {
        context_error(builder->context, SCHEMA003, span, "%s has no column \"%s\"", view->model,
                      column.name)
            ->hint = "Select it in the view's query.";
    }
    for (size_t setting = 0; setting < VIEW_SETTING_COUNT; setting++) {
        if (column.settings[setting] != NULL) {
            VECTOR_PUSH(builder->arena, view->columns, column);
            return;
        }
    }
}

static void add_defaults(Builder *builder, const DdlDeclaration *declaration, const Table *result,
                         View *view) {
    VECTOR_EACH(declared, declaration->view_defaults) {
        const Fragment *sql = builder_sql(builder, PLACE_DEFAULT, declared->sql, NULL);
        if (view->is_materialized) {
            context_error(builder->context, SCHEMA008, declared->column.span,
                          "nothing is inserted into a materialized view, so it has no defaults")
                ->hint = "Remove this item.";
        } else if (sql != NULL) {
            add_column_settings(builder, result, view,
                                (ViewColumn){declared->column.key, {[VIEW_DEFAULT] = sql->text}},
                                declared->column.span);
        }
    }
}

static void add_stored_columns(Builder *builder, const DdlDeclaration *declaration,
                               const Table *result, View *view) {
    static const char *const storages[] = {NULL, "plain", "main", "external", "extended"};
    static const char *const compressions[] = {NULL, "pglz", "lz4"};
    OBJECTS_EACH(member, declaration->view_columns) {
        const DdlText *options = &member->stored_with;
        ViewColumn column = {member->column,
                             {[VIEW_STORAGE] = storages[member->storage],
                              [VIEW_COMPRESSION] = compressions[member->compression]}};
        if (member->statistics.is_set) {
            column.settings[VIEW_STATISTICS] =
                arena_format(builder->arena, "%lld", member->statistics.value);
        }
        if (options->text != NULL) {
            column.settings[VIEW_OPTIONS] = column_options_read(builder->arena, options->text);
        }
        if (options->text != NULL && column.settings[VIEW_OPTIONS] == NULL) {
            context_error(builder->context, SCHEMA002, options->span,
                          "these are not the options of a column")
                ->hint = "It has n_distinct and n_distinct_inherited: `n_distinct = -0.5`.";
        }
        add_column_settings(builder, result, view, column, member->span);
    }
}

static void define_query(Builder *builder, const DdlDeclaration *declaration, View *view) {
    DdlText sql = declaration->query;
    const Fragment *query = builder_check_sql(builder, FRAGMENT_QUERY, sql);
    if (query == NULL)
        return;
    view->query = query->text;
    find_sources(builder, declaration, query, view);
    check_mentions(builder, query, sql);
    const Table *result = result_table(builder, query, view, sql.span);
    add_indexes(builder, declaration, result, view);
    add_defaults(builder, declaration, result, view);
    add_stored_columns(builder, declaration, result, view);
    storage_read_declaration(builder->context, declaration, &view->storage);
}

void view_declare(Arena *arena, const DdlFile *ddl, Schema *schema) {
    OBJECTS_EACH(declaration, ddl->declarations) {
        if (declaration->kind == DECLARED_VIEW) {
            View *view = declaration_add(arena, schema, &view_kind, declaration);
            view->is_materialized = declaration->is_materialized;
            view->query = declaration->query.text;
        }
    }
}

/* The schema's views are still in the order of their declarations. */
void view_define(Builder *builder) {
    size_t next = 0;
    OBJECTS_EACH(declaration, builder->ddl->declarations) {
        if (declaration->kind == DECLARED_VIEW) {
            define_query(builder, declaration, builder->schema->views.items[next++]);
        }
    }
    const Object *cyclic =
        integrity_find_cycle(builder->scratch, schema_list(builder->schema, &view_kind));
    if (cyclic != NULL) {
        context_error(builder->context, SCHEMA011, cyclic->span,
                      "the view \"%s\" reads itself, directly or through other views",
                      qualified_display(builder->arena, cyclic->name))
            ->hint = "Break the cycle. For recursion, use WITH RECURSIVE inside one query.";
    }
}
