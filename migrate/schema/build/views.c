#include "migrate/schema/build/builder.h"

#include "base/text.h"

/* What a query's column names can mean. Scopes are not told apart, so the check is one-sided: it
 * reports a name that no part of the query can supply. */
typedef struct {
    Map columns; /* a name to its Column, or to `unclear` if it is not just one table's */
    Map tables;  /* an alias or a name to its Table, or to `unclear` */
    Strings names;
    bool is_open; /* some source has columns that are not known here */
} Sight;

static const char unclear = 0;

static void offer(Map *map, const char *name, const void *meaning) {
    const void *earlier = map_get(map, name);
    map_put(map, name, earlier == NULL || earlier == meaning ? meaning : &unclear);
}

static void offer_column(Builder *builder, Sight *sight, const char *name, const void *meaning) {
    if (name == NULL) {
        sight->is_open = true;
        return;
    }
    offer(&sight->columns, name, meaning);
    VECTOR_PUSH(builder->scratch, sight->names, name);
}

static void offer_relation(Builder *builder, Sight *sight, const Mention *mention) {
    const Table *table = schema_table(&builder->index, mention->name);
    const View *view = schema_view(&builder->index, mention->name);
    const char *alias = mention->qualifier != NULL ? mention->qualifier : mention->name.name;
    offer(&sight->tables, alias, table != NULL ? (const void *)table : &unclear);
    if (table != NULL) {
        VECTOR_EACH(column, table->columns)
            offer_column(builder, sight, (*column)->name, *column);
    } else if (view != NULL) {
        const Fragment *query = fragment_read(builder->scratch, FRAGMENT_QUERY, view->query);
        sight->is_open = sight->is_open || query->outputs.count == 0;
        VECTOR_EACH(output, query->outputs)
            offer_column(builder, sight, *output, &unclear);
    } else {
        sight->is_open = true;
    }
}

static Sight survey(Builder *builder, const Fragment *query) {
    static const char *const always[] = {
        "ctid",     "xmin",  "xmax", "cmin",  "cmax", "tableoid", "coalesce", "nullif",
        "greatest", "least", "case", "array", "row",  "exists",   "grouping", "?column?"};
    Sight sight = {.columns = {.arena = builder->scratch},
                   .tables = {.arena = builder->scratch},
                   .is_open = query->has_opaque_source};
    VECTOR_EACH(mention, query->mentions)
        if (mention->kind == MENTION_RELATION)
            offer_relation(builder, &sight, mention);
    VECTOR_EACH(alias, query->aliases) {
        offer(&sight.columns, *alias, &unclear);
        offer(&sight.tables, *alias, &unclear);
    }
    for (size_t i = 0; i < COUNT_OF(always); i++)
        offer(&sight.columns, always[i], &unclear);
    return sight;
}

static void check_column(Builder *builder, const Sight *sight, DdlText sql,
                         const Mention *mention) {
    const char *name = mention->name.name;
    const void *meaning = map_get(&sight->columns, name);
    const void *table =
        mention->qualifier == NULL ? NULL : map_get(&sight->tables, mention->qualifier);
    bool is_known = meaning != NULL || sight->is_open || map_get(&sight->tables, name) != NULL;
    if (table != NULL && table != &unclear)
        is_known = meaning == &unclear || table_column(table, name) != NULL;
    if (is_known)
        return;
    Diagnostic *error =
        context_error(builder->context, SCHEMA003,
                      fragment_span(sql.text, sql.span, mention->start, mention->end),
                      "what this view reads has no column \"%s\"", name);
    context_suggest(builder->context, error, name, &sight->names,
                    "A query uses the column names as they are now, after any rename.");
}

static void check_mentions(Builder *builder, const Fragment *query, DdlText sql) {
    Sight sight = survey(builder, query);
    VECTOR_EACH(mention, query->mentions) {
        if (mention->kind == MENTION_COLUMN) {
            check_column(builder, &sight, sql, mention);
        } else if (mention->kind == MENTION_LITERAL) {
            const Column *column = mention->column == NULL || sight.is_open
                                       ? NULL
                                       : map_get(&sight.columns, mention->column);
            bool is_typed = column != NULL && (const void *)column != &unclear;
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
        VECTOR_PUSH(builder->arena, view->sources, builder_name(*source));
    VECTOR_EACH(mention, query->mentions) {
        if (mention->kind != MENTION_RELATION)
            continue;
        if (schema_table(&builder->index, mention->name) != NULL ||
            schema_view(&builder->index, mention->name) != NULL)
            VECTOR_PUSH(builder->arena, view->sources, mention->name);
        else
            builder_check_relation(builder, mention->name,
                                   fragment_span(sql.text, sql.span, mention->start, mention->end));
    }
    VECTOR_SORT(view->sources, compare_names);
    size_t kept = 0;
    VECTOR_EACH(source, view->sources)
        if (kept == 0 || !qualified_equal(view->sources.items[kept - 1], *source))
            view->sources.items[kept++] = *source;
    view->sources.count = kept;
}

/* The view's result as a table, to check its indexes against. NULL if it is not all known. */
static const Table *result_table(Builder *builder, const Fragment *query, const View *view,
                                 Span span) {
    Table *table = ARENA_NEW(builder->scratch, Table);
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
    VECTOR_EACH(declared, declaration->constraints) {
        builder_declared_index(builder, *declared, result, &view->indexes);
        VECTOR_EACH(key, VECTOR_LAST(view->indexes)->keys)
            if (result != NULL && table_column(result, key->column) == NULL)
                context_error(builder->context, SCHEMA003, (*declared)->span,
                              "%s has no column \"%s\"", view->model, key->column)
                    ->hint = "Select it in the view's query.";
    }
    builder_merge_indexes(builder, &view->indexes);
}

void builder_view(Builder *builder, const DdlDeclaration *declaration, View *view) {
    DdlText sql = declaration->query;
    const Fragment *query = fragment_check(builder->context, FRAGMENT_QUERY, sql.text, sql.span);
    if (query == NULL)
        return;
    view->query = query->text;
    find_sources(builder, declaration, query, view);
    check_mentions(builder, query, sql);
    add_indexes(builder, declaration, result_table(builder, query, view, sql.span), view);
}
