/* What the objects of SQL files use.
 *
 * A routine's body or a rule's action is any number of statements of any sort, which may be newer
 * than the parser. So their edges come from their words. A word that only looks like the name of a
 * declared object gives an edge too many, and then an object is made again without need. */
#include "base/text.h"
#include "migrate/statements/rules.h"

#include <string.h>

const Object *statement_use_owner(Graph *graph, const Object *object) {
    const Object *owner = graph_find(graph, LOOKUP_TYPE, object->name);
    graph_use(graph, owner, DISTURB_GONE);
    return owner;
}

void statement_use_routine(Graph *graph, QualifiedName name, const char *signature) {
    const Object *exact = name.name != NULL && signature != NULL
                              ? address_find(graph, (Address){"ROUTINE", name, NULL, signature})
                              : NULL;
    if (exact != NULL) {
        graph_use(graph, exact, DISTURB_GONE);
    } else {
        graph_use_routines(graph, name, DISTURB_GONE);
    }
}

QualifiedNames statement_names_in(Arena *arena, const char *sql) {
    QualifiedNames names = {0};
    NameMap seen = name_map(arena);
    for (SqlTokens rest = words_of(arena, sql); rest.count > 0;) {
        QualifiedName name = {DEFAULT_NAMESPACE, words_take_name(arena, &rest)};
        if (name.name == NULL) {
            words_take(&rest, "?");
        }
        while (name.name != NULL) {
            if (name_map_get(&seen, name) == NULL) {
                name_map_put(&seen, name, sql);
                VECTOR_PUSH(arena, names, name);
            }
            name = (QualifiedName){name.name,
                                   words_take(&rest, ".") ? words_take_name(arena, &rest) : NULL};
        }
    }
    return names;
}

/* The server has expanded a star, or an INSERT without names, into the columns of that time. */
static bool may_use_all_columns(Arena *arena, const char *sql) {
    const SqlTokens tokens = words_of(arena, sql);
    for (size_t index = 1; index < tokens.count; index++) {
        const SqlToken *token = &tokens.items[index];
        bool is_star = token_is(token, "*") &&
                       (token_is(token - 1, ".") || token_is(token - 1, ",") ||
                        token_is(token - 1, "select") || token_is(token - 1, "distinct") ||
                        token_is(token - 1, "returning"));
        SqlTokens rest = {(SqlToken *)token - 1, tokens.count - index + 1, 0};
        if (is_star || token_is(token, "natural") ||
            (words_take(&rest, "insert into") && words_take_quoted(arena, &rest) != NULL &&
             !tokens_match(&rest, "("))) {
            return true;
        }
    }
    return false;
}

/* GROUP BY may rest on a key, and ON CONFLICT may name one. */
static void use_members(Graph *graph, const Object *source, const char *sql, bool uses_all) {
    graph_guess_columns(graph, source, sql, uses_all, DISTURB_GONE | DISTURB_RETYPED);
    MEMBERS_EACH(member, source) {
        const Claim claim = object_claim(member);
        if (claim.is_renamed_through_owner && claim.lookups != 0 &&
            (graph_has_word(graph, sql, "group") || graph_has_word(graph, sql, claim.name))) {
            graph_guess(graph, member, DISTURB_GONE);
        }
    }
}

/* As in nextval('tickets') and 'posts'::regclass. */
static void use_literals(Graph *graph, const char *sql) {
    Statement statement = statement_of(graph_arena(graph), sql);
    while (statement.rest.count > 0) {
        bool is_counter = statement_take(&statement, "nextval (") ||
                          statement_take(&statement, "currval (") ||
                          statement_take(&statement, "setval (");
        const char *literal = statement_string(&statement);
        if (literal == NULL) {
            statement_take(&statement, "?");
        } else if (is_counter || statement_is_at(&statement, ": : regclass")) {
            Statement name = statement_of(statement.arena, literal);
            graph_guess(graph, graph_find(graph, LOOKUP_RELATION, statement_qualified(&name)),
                        DISTURB_GONE | DISTURB_NEW_COUNTER);
        } else if (statement_take(&statement, ": :")) {
            SqlTokens cast = statement.rest;
            graph_use_literal(graph, literal, words_take_name(statement.arena, &cast));
        }
    }
}

void statement_use_words(Graph *graph, const Object *owner, const char *sql) {
    if (sql == NULL) {
        return;
    }
    Arena *arena = graph_arena(graph);
    const QualifiedNames names = statement_names_in(arena, sql);
    bool uses_all = may_use_all_columns(arena, sql);
    if (owner != NULL) {
        use_members(graph, owner, sql, uses_all);
    }
    VECTOR_EACH(name, names) {
        const Object *type = graph_find(graph, LOOKUP_TYPE, *name);
        graph_guess(graph, type, DISTURB_GONE);
        if (type != NULL && type != owner) {
            use_members(graph, type, sql, uses_all);
        }
        graph_guess(graph, graph_find(graph, LOOKUP_COLLATION, *name), DISTURB_GONE);
        for (const Object *routine = graph_find(graph, LOOKUP_ROUTINE, *name); routine != NULL;
             routine = graph_next_overload(graph, routine)) {
            graph_guess(graph, routine, DISTURB_GONE);
            use_members(graph, routine, sql, uses_all);
        }
    }
    use_literals(graph, sql);
    graph_use_unnamed(graph, sql);
}
