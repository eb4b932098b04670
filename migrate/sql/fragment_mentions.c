#include "migrate/sql/fragment_tree.h"

#include "base/text.h"

#include <string.h>

/* The WITH queries in sight, innermost first. */
typedef struct Scope {
    const char *name;
    const struct Scope *outer;
} Scope;

/* What is known at a node from the nodes above it. */
typedef struct {
    const Scope *scope;
    const char *column;
    QualifiedName cast;
} Surroundings;

typedef void Visitor(FragmentReader *reader, json_object *node, Surroundings around);

static void walk(FragmentReader *reader, json_object *node, Surroundings around);

static void walk_below(FragmentReader *reader, json_object *node, Surroundings around) {
    walk(reader, node, (Surroundings){.scope = around.scope});
}

/* The token at the node's location. One that is not in the fragment gives the count of tokens. */
static size_t token_of(const FragmentReader *reader, json_object *node) {
    int64_t location = json_get_integer(node, "location", 0);
    return location < (int64_t)reader->shift
               ? reader->tokens.count
               : fragment_token_at(&reader->tokens, (size_t)location - reader->shift);
}

/* Adds a mention of parts `first` to `last` of the dotted name at the node's location. A node in
 * the text around the fragment, or one that the parser made up, gives NULL. */
static Mention *add(FragmentReader *reader, json_object *node, size_t first, size_t last,
                    Mention mention) {
    const FragmentTokens *tokens = &reader->tokens;
    size_t head = token_of(reader, node);
    if (head >= tokens->count)
        return NULL;
    /* The parser adds pg_catalog to names that the standard gives, such as `integer`. */
    size_t written = 0;
    while (written < last && fragment_token_kind(tokens, head + 2 * written + 1) == '.')
        written++;
    mention.qualifier_start = tokens->items[head].start;
    mention.start = tokens->items[head + 2 * (first < written ? first : written)].start;
    mention.end = tokens->items[head + 2 * written].end;
    VECTOR_PUSH(reader->arena, reader->fragment->mentions, mention);
    return &VECTOR_LAST(reader->fragment->mentions);
}

static void add_alias(FragmentReader *reader, const char *name) {
    if (name != NULL)
        VECTOR_PUSH(reader->arena, reader->fragment->aliases, arena_copy(reader->arena, name));
}

static void add_aliases(FragmentReader *reader, json_object *list) {
    for (size_t i = 0; i < json_count(list); i++)
        add_alias(reader, fragment_tree_string(json_at(list, i)));
}

static void visit_column(FragmentReader *reader, json_object *node, Surroundings around) {
    (void)around;
    json_object *fields = json_get(node, "fields");
    size_t last = json_count(fields) - 1;
    const char *name = fragment_tree_string(json_at(fields, last));
    if (name == NULL) {
        reader->fragment->has_star = true;
        return;
    }
    const char *qualifier = last > 0 ? fragment_tree_string(json_at(fields, last - 1)) : NULL;
    add(reader, node, last, last,
        (Mention){.kind = MENTION_COLUMN,
                  .name.name = arena_copy(reader->arena, name),
                  .qualifier = arena_copy(reader->arena, qualifier)});
}

static void visit_relation(FragmentReader *reader, json_object *node, Surroundings around) {
    json_object *alias = json_get(node, "alias");
    const char *alias_name = json_get_string(alias, "aliasname");
    add_aliases(reader, json_get(alias, "colnames"));
    size_t last = (json_get(node, "schemaname") != NULL) + (json_get(node, "catalogname") != NULL);
    QualifiedName name = fragment_tree_relation(reader->arena, node);
    for (const Scope *scope = around.scope; last == 0 && scope != NULL; scope = scope->outer) {
        if (text_equal(scope->name, name.name)) {
            add_alias(reader, alias_name);
            return;
        }
    }
    add(reader, node, 0, last,
        (Mention){.kind = MENTION_RELATION,
                  .name = name,
                  .qualifier = arena_copy(reader->arena, alias_name)});
}

static void visit_type(FragmentReader *reader, json_object *node, Surroundings around) {
    (void)around;
    json_object *names = json_get(node, "names");
    size_t last = json_count(names) - 1;
    QualifiedName name = fragment_tree_name(reader->arena, names);
    /* The parser makes up a type for RETURNS TABLE, and places it at that word. */
    if (fragment_token_is(&reader->tokens, token_of(reader, node), "table"))
        return;
    if (json_get_boolean(node, "pct_type", false)) {
        size_t first = token_of(reader, node);
        QualifiedName table = fragment_name_of(reader, first, first + 2 * last - 2);
        add(reader, node, 0, last - 1, (Mention){.kind = MENTION_RELATION, .name = table});
        fragment_mention_tokens(
            reader, first + 2 * last, first + 2 * last,
            (Mention){.kind = MENTION_COLUMN, .name.name = name.name, .table = table});
        return;
    }
    add_alias(reader, name.name); /* a cast names its result column */
    add(reader, node, 0, last, (Mention){.kind = MENTION_TYPE, .name = name});
}

/* In CREATE AGGREGATE and its like, the parser reads the name in `sfunc = name` as a type's. */
static void visit_definition(FragmentReader *reader, json_object *node, Surroundings around) {
    static const char types[] = "basetype leftarg mstype rightarg stype stype1 subtype";
    static const char functions[] =
        "canonical combinefunc deserialfunc end finalfunc function gettoken headline init join "
        "lexize lextypes mfinalfunc minvfunc msfunc procedure restrict serialfunc sfunc sfunc1 "
        "start "
        "subtype_diff";
    json_object *type = json_get(json_get(node, "arg"), "TypeName");
    size_t key = token_of(reader, node);
    if (type == NULL || fragment_token_is(&reader->tokens, key, types)) {
        walk_below(reader, node, around);
        return;
    }
    bool is_function = fragment_token_is(&reader->tokens, key, functions);
    json_object *names = json_get(type, "names");
    if (is_function || fragment_token_is(&reader->tokens, key, "collation"))
        add(reader, type, 0, json_count(names) - 1,
            (Mention){.kind = is_function ? MENTION_FUNCTION : MENTION_COLLATION,
                      .name = fragment_tree_name(reader->arena, names),
                      .argument_count = -1});
}

static void visit_function(FragmentReader *reader, json_object *node, Surroundings around) {
    json_object *names = json_get(node, "funcname");
    Mention mention = {.kind = MENTION_FUNCTION, .name = fragment_tree_name(reader->arena, names)};
    mention.is_aggregate = json_get(node, "over") != NULL || json_get(node, "agg_star") != NULL ||
                           json_get(node, "agg_filter") != NULL ||
                           json_get(node, "agg_distinct") != NULL;
    mention.argument_count = (int)json_count(json_get(node, "args"));
    if (json_get_boolean(node, "agg_within_group", false))
        mention.argument_count += (int)json_count(json_get(node, "agg_order"));
    add_alias(reader, mention.name.name);
    add(reader, node, 0, json_count(names) - 1, mention);
    walk_below(reader, node, around);
}

/* CURRENT_DATE and its kind. */
static void visit_keyword_function(FragmentReader *reader, json_object *node, Surroundings around) {
    (void)around;
    Mention *mention = add(reader, node, 0, 0, (Mention){.kind = MENTION_FUNCTION});
    if (mention == NULL)
        return;
    const char *word =
        reader->tokens.items[fragment_token_at(&reader->tokens, mention->start)].name;
    mention->name =
        (QualifiedName){"pg_catalog", word == NULL ? "" : arena_copy(reader->arena, word)};
}

static void visit_constant(FragmentReader *reader, json_object *node, Surroundings around) {
    json_object *string = json_get(node, "sval");
    if (string == NULL ||
        fragment_token_kind(&reader->tokens, token_of(reader, node)) != TOKEN_STRING)
        return;
    const char *text = json_get_string(string, "sval");
    add(reader, node, 0, 0,
        (Mention){.kind = MENTION_LITERAL,
                  .name.name = text == NULL ? "" : arena_copy(reader->arena, text),
                  .column = around.column,
                  .cast = around.cast});
}

static void visit_cast(FragmentReader *reader, json_object *node, Surroundings around) {
    json_object *type = json_get(node, "typeName");
    json_object *operand = json_get(node, "arg");
    visit_type(reader, type, around);
    /* In '{a,b}'::status[] the constant is a list, not a value of the type. */
    bool is_list = json_get(type, "arrayBounds") != NULL && json_get(operand, "A_Const") != NULL;
    Surroundings inner = {.scope = around.scope};
    if (!is_list)
        inner.cast = fragment_tree_name(reader->arena, json_get(type, "names"));
    walk(reader, operand, inner);
}

static Surroundings beside(FragmentReader *reader, json_object *operand, Surroundings around) {
    Surroundings inner = {.scope = around.scope};
    json_object *fields = json_get(json_get(operand, "ColumnRef"), "fields");
    if (fields != NULL)
        inner.column = arena_copy(reader->arena,
                                  fragment_tree_string(json_at(fields, json_count(fields) - 1)));
    return inner;
}

static bool is_comparison(json_object *node) {
    static const char *const operators[] = {"=",  "<>", "<",       ">",
                                            "<=", ">=", "BETWEEN", "NOT BETWEEN"};
    const char *name = fragment_tree_string(json_at(json_get(node, "name"), 0));
    const char *kind = json_get_string(node, "kind");
    bool is_over_list = (text_equal(kind, "AEXPR_OP_ANY") || text_equal(kind, "AEXPR_OP_ALL")) &&
                        json_get(json_get(node, "rexpr"), "A_Const") != NULL;
    for (size_t i = 0; !is_over_list && i < COUNT_OF(operators); i++)
        if (text_equal(name, operators[i]))
            return true;
    return false;
}

static void visit_operator(FragmentReader *reader, json_object *node, Surroundings around) {
    if (!is_comparison(node)) {
        walk_below(reader, node, around);
        return;
    }
    json_object *left = json_get(node, "lexpr");
    json_object *right = json_get(node, "rexpr");
    walk(reader, left, beside(reader, right, around));
    walk(reader, right, beside(reader, left, around));
}

static void visit_case(FragmentReader *reader, json_object *node, Surroundings around) {
    json_object *subject = json_get(node, "arg");
    json_object *branches = json_get(node, "args");
    walk_below(reader, subject, around);
    for (size_t i = 0; i < json_count(branches); i++) {
        json_object *branch = json_get(json_at(branches, i), "CaseWhen");
        walk(reader, json_get(branch, "expr"), beside(reader, subject, around));
        walk_below(reader, json_get(branch, "result"), around);
    }
    walk_below(reader, json_get(node, "defresult"), around);
}

static void visit_subquery(FragmentReader *reader, json_object *node, Surroundings around) {
    reader->fragment->has_subquery = true;
    walk_below(reader, node, around);
}

static void visit_opaque_source(FragmentReader *reader, json_object *node, Surroundings around) {
    reader->fragment->has_opaque_source = true;
    walk_below(reader, node, around);
}

static void visit_result(FragmentReader *reader, json_object *node, Surroundings around) {
    add_alias(reader, json_get_string(node, "name"));
    walk_below(reader, node, around);
}

static void visit_alias(FragmentReader *reader, json_object *node, Surroundings around) {
    (void)around;
    add_alias(reader, json_get_string(node, "aliasname"));
    add_aliases(reader, json_get(node, "colnames"));
}

static void visit_nothing(FragmentReader *reader, json_object *node, Surroundings around) {
    (void)reader;
    (void)node;
    (void)around;
}

static void visit_write(FragmentReader *reader, json_object *node, Surroundings around) {
    if (reader->kind == FRAGMENT_STATEMENT)
        walk_below(reader, node, around);
    else
        fragment_fail(reader, 0, "it may only read, not write or create");
}

static const struct {
    const char *key;
    Visitor *visit;
} visitors[] = {
    {"ColumnRef", visit_column},
    {"DefElem", visit_definition},
    {"FunctionParameter", visit_result},
    {"FuncCall", visit_function},
    {"funccall", visit_function}, /* of CALL */
    {"SQLValueFunction", visit_keyword_function},
    {"A_Const", visit_constant},
    {"TypeCast", visit_cast},
    {"A_Expr", visit_operator},
    {"CaseExpr", visit_case},
    {"SubLink", visit_subquery},
    {"RangeFunction", visit_opaque_source},
    {"RangeTableFunc", visit_opaque_source},
    {"valuesLists", visit_opaque_source},
    {"search_clause", visit_opaque_source},
    {"cycle_clause", visit_opaque_source},
    {"ResTarget", visit_result},
    {"alias", visit_alias},
    {"join_using_alias", visit_alias},
    {"withClause", visit_nothing},    /* enter_with has read it */
    {"lockingClause", visit_nothing}, /* it names aliases as if they were tables */
    {"objfuncargs", visit_nothing},   /* it repeats objargs */
    {"intoClause", visit_write},
    {"InsertStmt", visit_write},
    {"UpdateStmt", visit_write},
    {"DeleteStmt", visit_write},
    {"MergeStmt", visit_write},
};

static const Scope *declare(FragmentReader *reader, json_object *query, const Scope *outer) {
    Scope *scope = ARENA_NEW(reader->arena, Scope);
    *scope = (Scope){json_get_string(query, "ctename"), outer};
    add_alias(reader, scope->name);
    add_aliases(reader, json_get(query, "aliascolnames"));
    return scope;
}

/* Without RECURSIVE a WITH query sees only those before it, so its own name there is a table's. */
static const Scope *enter_with(FragmentReader *reader, json_object *with, const Scope *scope) {
    json_object *queries = json_get(with, "ctes");
    bool is_recursive = json_get_boolean(with, "recursive", false);
    for (size_t i = 0; is_recursive && i < json_count(queries); i++)
        scope = declare(reader, json_get(json_at(queries, i), "CommonTableExpr"), scope);
    for (size_t i = 0; i < json_count(queries); i++) {
        json_object *query = json_get(json_at(queries, i), "CommonTableExpr");
        walk(reader, query, (Surroundings){.scope = scope});
        if (!is_recursive)
            scope = declare(reader, query, scope);
    }
    return scope;
}

static void walk(FragmentReader *reader, json_object *node, Surroundings around) {
    for (size_t i = 0; i < json_count(node); i++)
        walk(reader, json_at(node, i), around);
    if (!json_object_is_type(node, json_type_object))
        return;
    /* These two stand under many keys, so they are known by their own. */
    if (json_get(node, "relname") != NULL) {
        visit_relation(reader, node, around);
        return;
    }
    if (json_get(node, "typemod") != NULL && json_get(node, "names") != NULL) {
        visit_type(reader, node, around);
        return;
    }
    around.scope = enter_with(reader, json_get(node, "withClause"), around.scope);
    json_object_object_foreach(node, key, member) {
        if (reader->kind == FRAGMENT_STATEMENT)
            fragment_collect_unplaced(reader, key, member);
        Visitor *visit = walk;
        for (size_t i = 0; i < COUNT_OF(visitors) && visit == walk; i++)
            if (strcmp(visitors[i].key, key) == 0)
                visit = visitors[i].visit;
        visit(reader, member, around);
    }
}

/* The tree gives no place for the names in a key's column list, so they are found by their tokens:
 * a word that starts an element of an outermost list and is not a function's name. */
static void collect_listed_columns(FragmentReader *reader) {
    const FragmentTokens *tokens = &reader->tokens;
    MentionKind kind = MENTION_COLUMN;
    bool is_options = false;
    for (size_t i = 1; i < tokens->count; i++) {
        const FragmentToken *token = &tokens->items[i];
        int before = fragment_token_kind(tokens, i - 1);
        int after = fragment_token_kind(tokens, i + 1);
        if (token->depth == 0) {
            if (fragment_token_is(tokens, i, "where"))
                return;
            if (fragment_token_is(tokens, i, "references on"))
                kind = fragment_token_is(tokens, i, "on") ? MENTION_COLUMN : MENTION_TARGET_COLUMN;
            is_options = fragment_token_is(tokens, i - 1, "with");
        } else if (token->depth == 1 && !is_options && token->name != NULL && !token->is_reserved &&
                   (before == '(' || before == ',') && after != '(' && after != '.') {
            /* The last column of a temporal foreign key follows the word PERIOD. */
            i += fragment_token_is(tokens, 0, "foreign") &&
                 fragment_token_is(tokens, i, "period") && i + 1 < tokens->count &&
                 token[1].name != NULL;
            fragment_mention_tokens(
                reader, i, i,
                (Mention){.kind = kind,
                          .name.name = arena_copy(reader->arena, tokens->items[i].name)});
        }
    }
}

/* The tree has no place for a collation's name, and the keyword before it means nothing else. */
static void collect_collations(FragmentReader *reader) {
    const FragmentTokens *tokens = &reader->tokens;
    for (size_t i = 1; i < tokens->count; i++) {
        if (fragment_token_is(tokens, i - 1, "collate") && tokens->items[i].name != NULL &&
            !tokens->items[i].is_reserved) {
            size_t last = fragment_name_end(tokens, i);
            fragment_mention_tokens(
                reader, i, last,
                (Mention){.kind = MENTION_COLLATION, .name = fragment_name_of(reader, i, last)});
        }
    }
}

static bool is_operator(int kind) {
    return kind == TOKEN_OPERATOR || (kind >= TOKEN_LESS_EQUALS && kind <= TOKEN_NOT_EQUALS) ||
           (kind > 0 && kind < TOKEN_IDENTIFIER && strchr("+-*/%^<>=", kind) != NULL);
}

/* One too many does no harm, so the `=` of an option and the `*` of a list count too. */
static void collect_operators(FragmentReader *reader, Arena *scratch) {
    NameMap seen = name_map(scratch);
    const FragmentTokens *tokens = &reader->tokens;
    for (size_t i = 0; i < tokens->count; i++) {
        const FragmentToken *token = &tokens->items[i];
        if (!is_operator(token->kind))
            continue;
        bool has_space = i > 1 && token[-1].kind == '.' && token[-2].name != NULL;
        QualifiedName name = {has_space ? token[-2].name : DEFAULT_NAMESPACE,
                              token->kind == TOKEN_NOT_EQUALS
                                  ? "<>"
                                  : arena_copy_bytes(scratch, reader->text + token->start,
                                                     token->end - token->start)};
        if (name_map_get(&seen, name) == NULL) {
            name_map_put(&seen, name, token);
            VECTOR_PUSH(reader->arena, reader->fragment->operators,
                        (QualifiedName){arena_copy(reader->arena, name.space),
                                        arena_copy(reader->arena, name.name)});
        }
    }
}

static int compare_mentions(const void *left, const void *right) {
    const Mention *first = left;
    const Mention *second = right;
    if (first->start != second->start)
        return first->start < second->start ? -1 : 1;
    return (int)first->kind - (int)second->kind;
}

static bool is_first(NameMap *seen, const Mention *mention) {
    if (name_map_get(seen, mention->name) != NULL)
        return false;
    name_map_put(seen, mention->name, mention);
    return true;
}

void fragment_collect_mentions(FragmentReader *reader, json_object *statement) {
    Fragment *fragment = reader->fragment;
    if (statement != NULL)
        walk(reader, statement, (Surroundings){0});
    else
        fragment_guess_mentions(reader);
    collect_collations(reader);
    if (reader->kind == FRAGMENT_INDEX ||
        (reader->kind == FRAGMENT_CONSTRAINT && !fragment_token_is(&reader->tokens, 0, "check")))
        collect_listed_columns(reader);
    VECTOR_SORT(fragment->mentions, compare_mentions);

    Arena *scratch = arena_child(reader->arena);
    collect_operators(reader, scratch);
    Map columns = {.arena = scratch};
    NameMap relations = name_map(scratch);
    NameMap types = name_map(scratch);
    VECTOR_EACH(mention, fragment->mentions) {
        if (mention->kind == MENTION_COLUMN && map_add(&columns, mention->name.name))
            VECTOR_PUSH(reader->arena, fragment->columns, mention->name.name);
        else if (mention->kind == MENTION_RELATION && is_first(&relations, mention))
            VECTOR_PUSH(reader->arena, fragment->relations, mention->name);
        else if (mention->kind == MENTION_TYPE && is_first(&types, mention))
            VECTOR_PUSH(reader->arena, fragment->types, mention->name);
    }
    arena_free(scratch);
}
