#include "runtime/postgres/catalog/sql_equivalence.h"

#include "base/json_write.h"
#include "base/text.h"
#include "migrate/catalog/shape.h"
#include "migrate/sql/expression.h"
#include "migrate/sql/quote.h"

/* It takes the questions from a setting, and leaves there one letter for each: s for the same, d
 * for different, p for not permitted, or e for another error. */
// clang-format off
static const char comparison_block[] =
    "DO $$ "
    "DECLARE pair jsonb; plans text[]; line text; verdicts text := ''; "
    "BEGIN "
    "  FOR pair IN SELECT jsonb_array_elements(current_setting('framework.pairs')::jsonb) LOOP "
    "    BEGIN "
    "      plans := '{\"\",\"\"}'; "
    "      FOR side IN 0..1 LOOP "
    "        FOR line IN EXECUTE 'EXPLAIN (VERBOSE, COSTS OFF) ' || (pair ->> side) LOOP "
    "          IF line !~ '^Query Identifier' THEN "
    "            plans[side + 1] := plans[side + 1] || line; "
    "          END IF; "
    "        END LOOP; "
    "      END LOOP; "
    "      verdicts := verdicts || CASE WHEN plans[1] = plans[2] THEN 's' ELSE 'd' END; "
    "    EXCEPTION "
    "      WHEN insufficient_privilege THEN verdicts := verdicts || 'p'; "
    "      WHEN OTHERS THEN verdicts := verdicts || 'e'; "
    "    END; "
    "  END LOOP; "
    "  PERFORM set_config('framework.pairs', verdicts, true); "
    "END $$";

/* The expected SQL may name an extension's types and operators without their schema. */
static const char extension_path_query[] =
    "SELECT set_config('search_path', "
    "  concat_ws(', ', 'public', string_agg(DISTINCT extnamespace::regnamespace::text, ', ')), true) "
    "FROM pg_extension WHERE extnamespace <> 'pg_catalog'::regnamespace";
// clang-format on

Matcher matcher_new(Database *database, Requests *requests) {
    Arena *arena = database->context->arena;
    Matcher matcher = {.arena = arena};
    matcher.default_classes =
        database_add_kept(database, requests,
                          "SELECT opcname FROM pg_opclass GROUP BY 1 HAVING bool_and(opcdefault)");
    matcher.extension_spaces = database_add_kept(
        database, requests,
        "SELECT DISTINCT nspname FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace");
    return matcher;
}

void matcher_ask_query(Matcher *matcher, const char *expected, const char *live) {
    VECTOR_PUSH(matcher->arena, matcher->questions, (Question){expected, live});
}

/* The row type stands in for the table, which needs no privilege and brings no policy. */
static const char *select_expression(const Matcher *matcher, const char *sql, const char *cast) {
    Arena *arena = matcher->arena;
    return arena_format(arena, "SELECT (%s)%s FROM unnest(NULL::%s[]) AS %s", sql, cast,
                        qualified_quote(arena, matcher->owner),
                        quote_identifier(arena, matcher->owner.name));
}

void matcher_ask_expression(Matcher *matcher, const char *expected, const char *live,
                            const char *cast) {
    if (!text_equal(expected, live)) {
        matcher_ask_query(matcher, select_expression(matcher, expected, cast),
                          select_expression(matcher, live, cast));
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

bool matcher_ask_definition(Matcher *matcher, const char *expected, const char *live) {
    const Strings classes = {matcher->default_classes->cells, matcher->default_classes->count, 0};
    Shape wanted = shape_of(matcher->arena, expected, &classes);
    Shape found = shape_of(matcher->arena, live, &classes);
    if (!text_equal(without_extension_spaces(matcher, wanted.skeleton),
                    without_extension_spaces(matcher, found.skeleton)) ||
        wanted.expressions.count != found.expressions.count) {
        return false;
    }
    for (size_t index = 0; index < wanted.expressions.count; index++) {
        matcher_ask_expression(matcher, wanted.expressions.items[index],
                               found.expressions.items[index], "");
    }
    return true;
}

void matcher_replace(Matcher *matcher, void *live, const void *expected, size_t size) {
    size_t first = matcher->replacements.count > 0 ? VECTOR_LAST(matcher->replacements).last : 0;
    VECTOR_PUSH(
        matcher->arena, matcher->replacements,
        (Replacement){live, expected, size, first, matcher->questions.count, matcher->owner.name});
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

/* One letter for each question, or NULL if the database fails. */
static char *fetch_verdicts(Arena *arena, Database *database, const Questions *questions) {
    if (questions->count == 0) {
        return arena_copy(arena, "");
    }
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    json_begin_array(&json, NULL);
    VECTOR_EACH(question, *questions) {
        json_begin_array(&json, NULL);
        json_put_string(&json, NULL, question->expected);
        json_put_string(&json, NULL, question->live);
        json_end_array(&json);
    }
    json_end_array(&json);
    Requests requests = {0};
    Rows rows;
    database_add(database, &requests, "SELECT FROM set_config('framework.pairs', $1, true)", 1,
                 json_finish(&json));
    database_add(database, &requests, extension_path_query, 0);
    database_add(database, &requests, comparison_block, 0);
    database_add(database, &requests, "SELECT current_setting('framework.pairs')", 0);
    return database_run(database, &requests, &rows) ? arena_copy(arena, rows_text(&rows, 0, 0))
                                                    : NULL;
}

/* The query with an empty array of each table's row type in the table's place. */
static const char *without_tables(Arena *arena, const char *sql) {
    const Fragment *query = fragment_read(arena, FRAGMENT_QUERY, sql);
    Buffer out = {.arena = arena};
    size_t copied = 0;
    VECTOR_EACH(mention, query->mentions) {
        if (mention->kind == MENTION_RELATION && mention->start >= copied) {
            buffer_format(&out, "%.*sunnest(NULL::%.*s[]) %s", (int)(mention->start - copied),
                          sql + copied, (int)(mention->end - mention->start), sql + mention->start,
                          mention->qualifier == NULL ? quote_identifier(arena, mention->name.name)
                                                     : "");
            copied = mention->end;
        }
    }
    buffer_append(&out, sql + copied);
    return buffer_text(&out);
}

/* A role may not plan a query on a table that it cannot read, or whose policies would filter it. So
 * those questions are asked again without the tables. That does not work for every query: GROUP BY
 * may rest on a key. Then the verdict stays. */
static bool ask_again(const Matcher *matcher, Database *database, char *verdicts) {
    Arena *arena = matcher->arena;
    Questions again = {0};
    VECTOR_EACH(question, matcher->questions) {
        if (verdicts[question - matcher->questions.items] == 'p') {
            VECTOR_PUSH(arena, again,
                        (Question){without_tables(arena, question->expected),
                                   without_tables(arena, question->live)});
        }
    }
    const char *answer = fetch_verdicts(arena, database, &again);
    for (char *verdict = verdicts; answer != NULL && (verdict = strchr(verdict, 'p')) != NULL;
         verdict++, answer++) {
        *verdict = (char)(*answer == 'e' ? 'p' : *answer);
    }
    return answer != NULL;
}

static bool has_verdict(const char *verdicts, const Replacement *replacement, char letter) {
    return memchr(verdicts + replacement->first, letter, replacement->last - replacement->first) !=
           NULL;
}

bool matcher_finish(Matcher *matcher, Database *database) {
    char *verdicts = fetch_verdicts(matcher->arena, database, &matcher->questions);
    if (verdicts == NULL || !ask_again(matcher, database, verdicts)) {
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
