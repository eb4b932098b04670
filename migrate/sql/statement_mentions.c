/* The tree gives many names of a statement as plain strings, without a place: a trigger's function,
 * the columns of a grant, the subject of a comment. Their places are found among the tokens. */
#include "migrate/sql/fragment_tree.h"

#include "base/text.h"

/* The first token from `from` on that is one of the words and is outside brackets, or the count. */
static size_t find_word(const FragmentReader *reader, size_t from, const char *words) {
    const FragmentTokens *tokens = &reader->tokens;
    while (from < tokens->count &&
           (tokens->items[from].depth > 0 || !fragment_token_is(tokens, from, words)))
        from++;
    return from;
}

static size_t token_after(const FragmentReader *reader, json_object *node) {
    size_t location = (size_t)json_get_integer(node, "location", 0);
    return fragment_name_end(&reader->tokens,
                             fragment_token_at(&reader->tokens, location - reader->shift)) +
           1;
}

static bool is_name(const FragmentReader *reader, size_t index) {
    return index < reader->tokens.count && reader->tokens.items[index].name != NULL;
}

/* Mentions the dotted name that starts at `first`, and returns the token after it. */
static size_t mention_name(FragmentReader *reader, size_t first, MentionKind kind, int arguments) {
    if (!is_name(reader, first))
        return first;
    size_t last = fragment_name_end(&reader->tokens, first);
    fragment_mention_tokens(
        reader, first, last,
        (Mention){kind, fragment_name_of(reader, first, last), .argument_count = arguments});
    return last + 1;
}

static void mention_column(FragmentReader *reader, size_t index, QualifiedName table) {
    if (is_name(reader, index))
        fragment_mention_tokens(
            reader, index, index,
            (Mention){MENTION_COLUMN,
                      .name.name = arena_copy(reader->arena, reader->tokens.items[index].name),
                      .table = table});
}

/* Mentions the columns of `a, b, c`. An element that is more than a name has places of its own. */
static void mention_columns(FragmentReader *reader, size_t first, json_object *list,
                            json_object *relation) {
    const FragmentTokens *tokens = &reader->tokens;
    QualifiedName table = fragment_tree_relation(reader->arena, relation);
    size_t at = first;
    for (size_t i = 0; i < json_count(list) && at < tokens->count; i++, at++) {
        json_object *element = json_at(list, i);
        if (fragment_tree_string(element) != NULL ||
            json_get(json_get(element, "StatsElem"), "name") != NULL ||
            json_get(json_get(element, "IndexElem"), "name") != NULL)
            mention_column(reader, at, table);
        while (at < tokens->count && (tokens->items[at].kind != ',' ||
                                      tokens->items[at].depth > tokens->items[first].depth))
            at++;
    }
}

/* The columns of INSERT's list and of SET. */
static void mention_assigned(FragmentReader *reader, json_object *list, json_object *relation) {
    for (size_t i = 0; i < json_count(list); i++) {
        json_object *target = json_get(json_at(list, i), "ResTarget");
        size_t location = (size_t)json_get_integer(target, "location", 0);
        if (json_get(target, "name") != NULL)
            mention_column(reader, fragment_token_at(&reader->tokens, location - reader->shift),
                           fragment_tree_relation(reader->arena, relation));
    }
}

static void read_insert(FragmentReader *reader, json_object *node) {
    json_object *relation = json_get(node, "relation");
    json_object *conflict = json_get(node, "onConflictClause");
    json_object *key = json_get(conflict, "infer");
    mention_assigned(reader, json_get(node, "cols"), relation);
    mention_assigned(reader, json_get(conflict, "targetList"), relation);
    if (key != NULL)
        mention_columns(reader, token_after(reader, key), json_get(key, "indexElems"), relation);
}

static void read_update(FragmentReader *reader, json_object *node) {
    mention_assigned(reader, json_get(node, "targetList"), json_get(node, "relation"));
}

static void read_merge(FragmentReader *reader, json_object *node) {
    json_object *clauses = json_get(node, "mergeWhenClauses");
    for (size_t i = 0; i < json_count(clauses); i++)
        mention_assigned(reader,
                         json_get(json_get(json_at(clauses, i), "MergeWhenClause"), "targetList"),
                         json_get(node, "relation"));
}

/* The statement ends with EXECUTE FUNCTION name(...), and any other word may be a name. */
static void read_trigger_function(FragmentReader *reader, json_object *node) {
    const FragmentTokens *tokens = &reader->tokens;
    for (size_t i = tokens->count; json_get(node, "funcname") != NULL && i-- > 0;) {
        if (fragment_token_is(tokens, i, "execute") &&
            fragment_token_is(tokens, i + 1, "function procedure")) {
            mention_name(reader, i + 2, MENTION_FUNCTION, 0);
            return;
        }
    }
}

static void read_trigger(FragmentReader *reader, json_object *node) {
    size_t at = find_word(reader, 0, "of");
    while (at < reader->tokens.count && !fragment_token_is(&reader->tokens, at - 1, "update"))
        at = find_word(reader, at + 1, "of");
    mention_columns(reader, at + 1, json_get(node, "columns"), json_get(node, "relation"));
    read_trigger_function(reader, node);
}

static void read_published_table(FragmentReader *reader, json_object *node) {
    json_object *relation = json_get(node, "relation");
    size_t at = token_after(reader, relation);
    while (at < reader->tokens.count && json_get(node, "columns") != NULL &&
           reader->tokens.items[at].kind != '(')
        at++;
    mention_columns(reader, at + 1, json_get(node, "columns"), relation);
}

static void read_statistics(FragmentReader *reader, json_object *node) {
    mention_columns(reader, find_word(reader, 0, "on") + 1, json_get(node, "exprs"),
                    json_get(json_at(json_get(node, "relations"), 0), "RangeVar"));
}

/* Mentions the routine or the type that starts at `at`, and returns the token after it. */
static size_t mention_object(FragmentReader *reader, size_t at, json_object *object) {
    json_object *routine = json_get(object, "ObjectWithArgs");
    routine = routine != NULL ? routine : json_get(object, "objname") != NULL ? object : NULL;
    if (routine == NULL)
        return mention_name(reader, at, MENTION_TYPE, 0);
    at = mention_name(reader, at, MENTION_FUNCTION,
                      json_get_boolean(routine, "args_unspecified", false)
                          ? -1
                          : (int)json_count(json_get(routine, "objargs")));
    return fragment_token_kind(&reader->tokens, at) == '('
               ? fragment_token_closer(&reader->tokens, at) + 1
               : at;
}

static void read_grant(FragmentReader *reader, json_object *node) {
    const FragmentTokens *tokens = &reader->tokens;
    json_object *objects = json_get(node, "objects");
    json_object *relation = json_get(json_at(objects, 0), "RangeVar");
    size_t on = find_word(reader, 0, "on");
    for (size_t i = 0; relation != NULL && i < on; i++)
        if (tokens->items[i].depth > 0)
            mention_column(reader, i, fragment_tree_relation(reader->arena, relation));
    if (relation != NULL ||
        !fragment_token_is(tokens, on + 1, "function procedure routine type domain"))
        return;
    size_t at = on + 2;
    for (size_t i = 0; i < json_count(objects); i++)
        at = mention_object(reader, at, json_at(objects, i)) + 1;
}

static void read_cast(FragmentReader *reader, json_object *node) {
    if (json_get(node, "func") != NULL)
        mention_object(reader, find_word(reader, 0, "function") + 1, json_get(node, "func"));
}

static void read_comment(FragmentReader *reader, json_object *node) {
    const FragmentTokens *tokens = &reader->tokens;
    if (fragment_token_is(tokens, 2, "function procedure routine aggregate")) {
        mention_object(reader, 3, json_get(node, "object"));
    } else if (fragment_token_is(tokens, 2, "table view index sequence")) {
        mention_name(reader, 3, MENTION_RELATION, 0);
    } else if (fragment_token_is(tokens, 2, "materialized foreign") &&
               fragment_token_is(tokens, 3, "view table")) {
        mention_name(reader, 4, MENTION_RELATION, 0);
    } else if (fragment_token_is(tokens, 2, "collation")) {
        mention_name(reader, 3, MENTION_COLLATION, 0);
    } else if (fragment_token_is(tokens, 2, "constraint trigger policy rule") &&
               !text_equal(json_get_string(node, "objtype"), "OBJECT_DOMCONSTRAINT")) {
        mention_name(reader, 5, MENTION_RELATION, 0);
    } else if (fragment_token_is(tokens, 2, "column") && fragment_name_end(tokens, 3) > 3) {
        size_t column = fragment_name_end(tokens, 3);
        QualifiedName table = fragment_name_of(reader, 3, column - 2);
        fragment_mention_tokens(reader, 3, column - 2, (Mention){MENTION_RELATION, .name = table});
        mention_column(reader, column, table);
    }
}

/* CREATE COLLATION name FROM other. */
static void read_definition(FragmentReader *reader, json_object *node) {
    if (text_equal(json_get_string(node, "kind"), "OBJECT_COLLATION"))
        mention_name(reader, find_word(reader, 0, "from") + 1, MENTION_COLLATION, 0);
}

static const struct {
    const char *type;
    void (*read)(FragmentReader *reader, json_object *node);
} readers[] = {
    {"InsertStmt", read_insert},
    {"UpdateStmt", read_update},
    {"MergeStmt", read_merge},
    {"CreateTrigStmt", read_trigger},
    {"CreateEventTrigStmt", read_trigger_function},
    {"pubtable", read_published_table},
    {"CreateStatsStmt", read_statistics},
    {"GrantStmt", read_grant},
    {"CreateCastStmt", read_cast},
    {"CommentStmt", read_comment},
    {"DefineStmt", read_definition},
};

void fragment_collect_unplaced(FragmentReader *reader, const char *type, json_object *node) {
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        if (text_equal(readers[i].type, type))
            readers[i].read(reader, node);
}
