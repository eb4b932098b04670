#include "runtime/postgres/catalog/sql_equivalence.h"

#include "base/text.h"
#include "migrate/catalog/shape.h"
#include "migrate/catalog/values_list.h"
#include "migrate/sql/expression.h"
#include "migrate/sql/quote.h"
#include "migrate/sql/words.h"
#include "runtime/postgres/catalog/plans.h"

enum {
    MOST_CONSTANTS = 1000, /* a query can have 1,664 outputs */
    FIRST_WITH_CALL_SYNTAX = 14,
};

Matcher matcher_new(Database *database, Requests *requests) {
    Arena *arena = database->context->arena;
    Matcher matcher = {.arena = arena, .likenesses = {.arena = arena}};
    matcher.default_classes =
        database_add_kept(database, requests,
                          "SELECT opcname FROM pg_opclass GROUP BY 1 HAVING bool_and(opcdefault)");
    matcher.extension_spaces = database_add_kept(
        database, requests,
        "SELECT DISTINCT nspname FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace");
    return matcher;
}

static void ask_about_constants(Matcher *matcher, const SqlPairs *constants) {
    Arena *arena = matcher->arena;
    for (size_t first = 0; first < constants->count; first += MOST_CONSTANTS) {
        Buffer expected = {.arena = arena};
        Buffer live = {.arena = arena};
        for (size_t index = first; index < constants->count && index < first + MOST_CONSTANTS;
             index++) {
            const char *before = index == first ? "SELECT " : ", ";
            buffer_format(&expected, "%s%s", before, constants->items[index].expected);
            buffer_format(&live, "%s%s", before, constants->items[index].live);
        }
        VECTOR_PUSH(arena, matcher->questions,
                    (SqlPair){buffer_text(&expected), buffer_text(&live)});
    }
}

/* The policies of one table often have the same condition. */
static Likeness likeness_of(Matcher *matcher, SqlPair pair) {
    const char *key = sql_pair_key(matcher->arena, pair);
    Likeness *known = map_get(&matcher->likenesses, key);
    if (known == NULL) {
        known = ARENA_NEW(matcher->arena, Likeness);
        *known = structure_match(matcher->arena, pair.expected, pair.live);
        map_put(&matcher->likenesses, key, known);
    }
    return *known;
}

/* A later server prints the calls that 13 stored in other words than its own, in a plan too. So
 * there the structure has to decide alone. */
void matcher_ask_query_as(Matcher *matcher, const char *expected, const char *spelling,
                          const char *live) {
    if (text_equal(expected, live)) {
        return;
    }
    expected = values_list_unwrap(matcher->arena, expected);
    live = values_list_unwrap(matcher->arena, live);
    const Likeness likeness = likeness_of(matcher, (SqlPair){expected, live});
    if (!likeness.is_alike) {
        matcher->has_difference = true;
        return;
    }
    ask_about_constants(matcher, &likeness.constants);
    if (!likeness.has_older_calls || matcher->postgres < FIRST_WITH_CALL_SYNTAX) {
        VECTOR_PUSH(
            matcher->arena, matcher->questions,
            (SqlPair){spelling != NULL ? values_list_unwrap(matcher->arena, spelling) : expected,
                      live});
    }
}

void matcher_ask_query(Matcher *matcher, const char *expected, const char *live) {
    matcher_ask_query_as(matcher, expected, NULL, live);
}

/* The row type stands in for the table, which needs no privilege and brings no policy. */
static const char *select_expression(const Matcher *matcher, const char *sql, const char *cast) {
    Arena *arena = matcher->arena;
    return arena_format(arena, "SELECT (%s)%s FROM unnest(NULL::%s[]) AS %s", sql, cast,
                        qualified_quote(arena, matcher->owner),
                        quote_identifier(arena, matcher->owner.name));
}

void matcher_ask_value(Matcher *matcher, const char *expected, const char *live, const char *cast) {
    if (!text_equal(expected, live)) {
        VECTOR_PUSH(matcher->arena, matcher->questions,
                    (SqlPair){select_expression(matcher, expected, cast),
                              select_expression(matcher, live, cast)});
    }
}

void matcher_ask_expression(Matcher *matcher, const char *expected, const char *live,
                            const char *cast) {
    matcher_ask_query(matcher, select_expression(matcher, expected, cast),
                      select_expression(matcher, live, cast));
}

void matcher_match_reference(const Matcher *matcher, QualifiedName *live, QualifiedName expected) {
    const Strings spaces = {matcher->extension_spaces->cells, matcher->extension_spaces->count, 0};
    if (text_equal(live->name, expected.name) && text_equal(expected.space, DEFAULT_NAMESPACE) &&
        strings_contain(&spaces, live->space)) {
        *live = expected;
    }
}

/* A migration finds an extension's operator class or operator without its schema. */
static const char *without_extension_spaces(const Matcher *matcher, const char *skeleton) {
    for (size_t row = 0; row < matcher->extension_spaces->count; row++) {
        const char *prefix =
            arena_format(matcher->arena, " %s . ", rows_text(matcher->extension_spaces, row, 0));
        for (const char *at = strstr(skeleton, prefix); at != NULL; at = strstr(skeleton, prefix)) {
            skeleton = arena_format(matcher->arena, "%.*s %s", (int)(at - skeleton), skeleton,
                                    at + strlen(prefix));
        }
    }
    return skeleton;
}

/* The server names an operator class only where it is not the default for the column's type. One
 * that it does name is therefore compared, although it is the default for another type. */
static Strings unprinted_classes(const Matcher *matcher, const char *expected, const char *live) {
    Strings classes = {0};
    const SqlTokens words = words_of(matcher->arena, expected);
    const Strings defaults = {matcher->default_classes->cells, matcher->default_classes->count, 0};
    for (SqlTokens rest = words; rest.count > 0;) {
        const char *name = words_take_name(matcher->arena, &rest);
        if (name == NULL) {
            words_take(&rest, "?");
        } else if (strings_contain(&defaults, name) && !words_mention(live, name)) {
            VECTOR_PUSH(matcher->arena, classes, name);
        }
    }
    return classes;
}

bool matcher_ask_definition(Matcher *matcher, const char *expected, const char *live) {
    const Strings classes = unprinted_classes(matcher, expected, live);
    Shape wanted = shape_of(matcher->arena, expected, &classes);
    Shape found = shape_of(matcher->arena, live, &classes);
    if (!text_equal(without_extension_spaces(matcher, wanted.skeleton),
                    without_extension_spaces(matcher, found.skeleton)) ||
        wanted.expressions.count != found.expressions.count ||
        (wanted.target_columns != NULL &&
         !fragment_equal(matcher->arena, wanted.target_columns, found.target_columns))) {
        return false;
    }
    for (size_t index = 0; index < wanted.expressions.count; index++) {
        matcher_ask_expression(matcher, wanted.expressions.items[index],
                               found.expressions.items[index], "");
    }
    return true;
}

void matcher_replace(Matcher *matcher, void *live, const void *expected, size_t size) {
    if (matcher->has_difference) {
        matcher->questions.count = matcher->first_open;
    } else {
        VECTOR_PUSH(matcher->arena, matcher->replacements,
                    (Replacement){live, expected, size, matcher->first_open,
                                  matcher->questions.count, matcher->owner.name});
    }
    matcher->first_open = matcher->questions.count;
    matcher->has_difference = false;
}

void *matcher_replace_member(Matcher *matcher, Object *live, const Object *expected) {
    Object *copy = object_copy(matcher->arena, expected);
    copy->parent = live->parent;
    matcher_replace(matcher, live, copy, live->kind->size);
    return copy;
}

void matcher_match_expression(Matcher *matcher, const char **live, const char *const *expected,
                              const char *cast) {
    if (*live != NULL && *expected != NULL) {
        matcher_ask_expression(matcher, *expected, *live, cast);
        matcher_replace(matcher, (void *)live, (const void *)expected, sizeof *live);
    }
}

/* A plan does not show what the result's columns are called, so those are compared here. */
void matcher_match_query(Matcher *matcher, const char **live, const char *const *expected) {
    if (text_equal(*live, *expected)) {
        return;
    }
    Strings wanted = fragment_read(matcher->arena, FRAGMENT_QUERY, *expected)->outputs;
    Strings found = fragment_read(matcher->arena, FRAGMENT_QUERY, *live)->outputs;
    for (size_t index = 0; wanted.count == found.count && index < wanted.count; index++) {
        if (wanted.items[index] != NULL && found.items[index] != NULL &&
            !text_equal(wanted.items[index], found.items[index])) {
            return;
        }
    }
    matcher_ask_query(matcher, *expected, *live);
    matcher_replace(matcher, (void *)live, (const void *)expected, sizeof *live);
}

static bool has_verdict(const char *verdicts, const Replacement *replacement, char letter) {
    return memchr(verdicts + replacement->first, letter, replacement->last - replacement->first) !=
           NULL;
}

bool matcher_finish(Matcher *matcher, Database *database) {
    const char *verdicts = plans_compare(database, &matcher->questions);
    if (verdicts == NULL) {
        return false;
    }
    Strings uncompared = {0};
    VECTOR_EACH(replacement, matcher->replacements) {
        if (!has_verdict(verdicts, replacement, 'd') && !has_verdict(verdicts, replacement, 'e')) {
            memcpy(replacement->live, replacement->expected, replacement->size);
        }
        if (has_verdict(verdicts, replacement, 'p') &&
            !strings_contain(&uncompared, replacement->owner)) {
            VECTOR_PUSH(matcher->arena, uncompared, replacement->owner);
        }
    }
    if (uncompared.count > 0) {
        context_warning(database->context, DB004, NO_SPAN, "some SQL of %s was not compared",
                        strings_join(matcher->arena, &uncompared, ", "))
            ->hint = "This role needs USAGE on every schema, " PRIVATE_NAMESPACE
                     " too, and SELECT on what the views read.";
    }
    return true;
}
