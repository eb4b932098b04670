/* Works out which columns the names and the stars of a query stand for.
 *
 * A name belongs to the innermost SELECT that has a table with such a column. In
 *
 *     SELECT a FROM items WHERE id IN (SELECT b FROM others)
 *
 * a new column others.a changes nothing, while others.b would capture a `b` that meant items.b.
 * The columns of a subquery in FROM are not known, so a name that comes from one stands for
 * nothing here. A table that gains such a column still shows as a difference. */
#include "base/text.h"
#include "migrate/generate/rebase_names.h"
#include "migrate/kinds/view/view.h"
#include "migrate/sql/fragment_tokens.h"

/* Views that read each other in a circle, as a bad merge may leave them, must not hang this. */
enum {
    DEEPEST_VIEW = 16
};

typedef struct Select {
    struct Select *outer;
    int depth;
    bool is_ordering; /* the reader has passed its ORDER BY */
} Select;

typedef struct {
    const Select *select;
    bool is_in_order_by;
} TokenPlace;

typedef struct {
    Arena *arena;
    const SchemaIndex *index;
    const Fragment *fragment;
    FragmentTokens tokens;
    VECTOR(TokenPlace) places; /* one for each token */
    int view_depth;
} ScopedQuery;

static Strings column_names(Arena *arena, const SchemaIndex *index, const Object *relation,
                            int view_depth);

const Object *rebase_find_relation(const SchemaIndex *index, QualifiedName name) {
    const Object *table = schema_find(index, &table_kind, name);
    return table != NULL ? table : schema_find(index, &view_kind, name);
}

static ScopedQuery read_query(Arena *arena, const SchemaIndex *index, const char *sql) {
    FragmentFault fault = {0};
    ScopedQuery query = {arena, index, fragment_read(arena, FRAGMENT_QUERY, sql),
                         .tokens = fragment_tokens(arena, sql, &fault)};
    Select *root = ARENA_NEW(arena, Select);
    *root = (Select){.depth = -1};
    Select *select = root;
    VECTOR_EACH(token, query.tokens) {
        size_t at = (size_t)(token - query.tokens.items);
        bool opens = fragment_token_is(&query.tokens, at, "select table");
        while (select != root && select->depth + opens > token->depth) {
            select = select->outer;
        }
        if (opens) {
            Select *inner = ARENA_NEW(arena, Select);
            *inner = (Select){select, .depth = token->depth};
            select = inner;
        }
        select->is_ordering |=
            fragment_token_is(&query.tokens, at, "order") && token->depth == select->depth;
        VECTOR_PUSH(arena, query.places,
                    (TokenPlace){select, select->is_ordering && token->depth == select->depth});
    }
    return query;
}

static TokenPlace place_of(const ScopedQuery *query, const Mention *mention) {
    size_t token = fragment_token_at(&query->tokens, mention->start);
    return token < query->places.count ? query->places.items[token] : (TokenPlace){0};
}

/* Adds the columns of the tables that one SELECT reads. A NULL qualifier or name matches all. */
static void add_columns(const ScopedQuery *query, const Select *select, const char *qualifier,
                        ColumnReference *reference) {
    VECTOR_EACH(mention, query->fragment->mentions) {
        const char *alias = mention->qualifier != NULL ? mention->qualifier : mention->name.name;
        if (mention->kind != MENTION_RELATION || place_of(query, mention).select != select ||
            (qualifier != NULL && !text_equal(qualifier, alias))) {
            continue;
        }
        Strings names =
            column_names(query->arena, query->index,
                         rebase_find_relation(query->index, mention->name), query->view_depth + 1);
        VECTOR_EACH(name, names) {
            if (reference->name == NULL || text_equal(*name, reference->name)) {
                VECTOR_PUSH(query->arena, reference->names, *name);
                VECTOR_PUSH(query->arena, reference->keys,
                            rebase_member_key(query->arena, &column_kind, mention->name, *name));
            }
        }
    }
}

static ColumnReference resolve_name(const ScopedQuery *query, const Select *select,
                                    const char *qualifier, const char *name) {
    ColumnReference reference = {.name = name};
    for (; select != NULL && reference.keys.count == 0; select = select->outer) {
        add_columns(query, select, qualifier, &reference);
    }
    return reference;
}

/* The stars of count(*), of a * b and of EXISTS (SELECT * ...) stand for no columns. */
static bool is_star(const FragmentTokens *tokens, size_t at) {
    int after = fragment_token_kind(tokens, at + 1);
    if (tokens->items[at].kind != '*' || at == 0) {
        return fragment_token_is(tokens, at, "table");
    }
    if (at >= 3 && fragment_token_is(tokens, at - 3, "exists")) {
        return false;
    }
    return fragment_token_kind(tokens, at - 1) == '.' || after == ',' ||
           fragment_token_is(tokens, at + 1, "from");
}

static ColumnReference resolve_star(const ScopedQuery *query, size_t at) {
    const FragmentToken *token = &query->tokens.items[at];
    ColumnReference star = {.is_star = true};
    add_columns(query, query->places.items[at].select,
                at >= 2 && token[-1].kind == '.' ? token[-2].name : NULL, &star);
    return star;
}

/* A natural join compares the columns whose names occur more than once. */
static ColumnReference resolve_natural(const ScopedQuery *query, const Select *select) {
    ColumnReference all = {0};
    ColumnReference shared = {0};
    add_columns(query, select, NULL, &all);
    for (size_t index = 0; index < all.names.count; index++) {
        size_t count = 0;
        VECTOR_EACH(name, all.names) {
            count += text_equal(*name, all.names.items[index]);
        }
        if (count > 1) {
            VECTOR_PUSH(query->arena, shared.keys, all.keys.items[index]);
            VECTOR_PUSH(query->arena, shared.names, all.names.items[index]);
        }
    }
    return shared;
}

ColumnReferences rebase_resolve_query(Arena *arena, const SchemaIndex *index, const char *query) {
    const ScopedQuery scoped = read_query(arena, index, query);
    ColumnReferences references = {0};
    VECTOR_EACH(mention, scoped.fragment->mentions) {
        TokenPlace place = place_of(&scoped, mention);
        /* ORDER BY prefers a column of the result to any table's. */
        bool is_output = place.is_in_order_by && mention->qualifier == NULL &&
                         strings_contain(&scoped.fragment->aliases, mention->name.name);
        if (mention->kind == MENTION_COLUMN && !is_output) {
            VECTOR_PUSH(
                arena, references,
                resolve_name(&scoped, place.select, mention->qualifier, mention->name.name));
        }
    }
    bool is_in_using = false;
    for (size_t at = 0; at < scoped.places.count; at++) {
        const FragmentToken *token = &scoped.tokens.items[at];
        const Select *select = scoped.places.items[at].select;
        if (is_star(&scoped.tokens, at)) {
            VECTOR_PUSH(arena, references, resolve_star(&scoped, at));
        } else if (fragment_token_is(&scoped.tokens, at, "natural")) {
            VECTOR_PUSH(arena, references, resolve_natural(&scoped, select));
        } else if (is_in_using && token->name != NULL) {
            VECTOR_PUSH(arena, references, resolve_name(&scoped, select, NULL, token->name));
        }
        is_in_using = is_in_using ? token->kind != ')'
                                  : fragment_token_is(&scoped.tokens, at, "using") &&
                                        fragment_token_kind(&scoped.tokens, at + 1) == '(';
    }
    return references;
}

static Strings view_column_names(const ScopedQuery *query) {
    Strings names = {0};
    const Select *first = NULL;
    VECTOR_EACH(output, query->fragment->outputs) {
        if (*output != NULL) {
            VECTOR_PUSH(query->arena, names, *output);
        }
    }
    for (size_t at = 0; at < query->places.count; at++) {
        const Select *select = query->places.items[at].select;
        first = first == NULL && select->depth == 0 ? select : first;
        if (select == first && is_star(&query->tokens, at)) {
            ColumnReference star = resolve_star(query, at);
            VECTOR_EACH(name, star.names) {
                VECTOR_PUSH(query->arena, names, *name);
            }
        }
    }
    return names;
}

static Strings column_names(Arena *arena, const SchemaIndex *index, const Object *relation,
                            int view_depth) {
    Strings names = {0};
    if (as_view(relation) != NULL && view_depth < DEEPEST_VIEW) {
        ScopedQuery query = read_query(arena, index, as_view(relation)->query);
        query.view_depth = view_depth;
        return view_column_names(&query);
    }
    if (as_table(relation) != NULL) {
        OBJECTS_EACH(column, *object_members(relation, &column_kind)) {
            if (!column->is_archived) {
                VECTOR_PUSH(arena, names, column->name.name);
            }
        }
    }
    return names;
}

Strings rebase_column_names(Arena *arena, const SchemaIndex *index, const Object *relation) {
    return column_names(arena, index, relation, 0);
}
