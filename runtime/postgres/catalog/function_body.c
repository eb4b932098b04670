#include "runtime/postgres/catalog/function_body.h"

#include "base/text.h"
#include "migrate/sql/quote.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    const char *function;
    Parameters inputs; /* each with a name */
} Body;

static Body open_body(Arena *arena, const Function *function) {
    Body body = {.arena = arena, .function = function->name.name};
    const Parameters parameters = signature_parameters(arena, function->parameters);
    VECTOR_EACH(parameter, parameters) {
        if (parameter->mode != PARAMETER_OUT) {
            parameter->name = parameter->name != NULL
                                  ? parameter->name
                                  : arena_format(arena, "$%zu", body.inputs.count + 1);
            VECTOR_PUSH(arena, body.inputs, *parameter);
        }
    }
    return body;
}

static Statements split(Arena *arena, const char *sql) {
    Statement text = statement_of(arena, sql);
    if (statement_take(&text, "begin atomic") && text.rest.count > 0) {
        text.rest.count--;
    }
    return statement_split(&text, ";");
}

/* Takes `$2`, and gives its parameter. */
static const Parameter *take_numbered(const Body *body, Statement *rest) {
    if (!token_is(rest->rest.items, "$")) {
        return NULL;
    }
    char *end = NULL;
    long number = strtol(rest->rest.items->text + 1, &end, 10);
    while (rest->rest.count > 0 && rest->rest.items->text < end) {
        statement_take(rest, "?");
    }
    return number > 0 && (size_t)number <= body->inputs.count ? &body->inputs.items[number - 1]
                                                              : NULL;
}

/* Takes `total` or `add_order.total`, and gives its parameter. */
static const Parameter *take_named(const Body *body, Statement *rest) {
    Statement after = *rest;
    const char *name = words_take_name(body->arena, &after.rest);
    bool is_qualified = text_equal(name, body->function) && statement_take(&after, ".");
    name = is_qualified ? words_take_name(body->arena, &after.rest) : name;
    VECTOR_EACH(parameter, body->inputs) {
        if (text_equal(parameter->name, name) && !statement_is_at(&after, "(")) {
            *rest = after;
            return parameter;
        }
    }
    return NULL;
}

/* Where a name is a column's for sure: after a dot, as what SET assigns to, and in the first
 * brackets of an INSERT or of ON CONFLICT. */
typedef struct {
    bool is_in_list;
    bool is_in_set;
} Place;

static bool is_column_place(Place *place, const SqlToken *token, size_t left) {
    const SqlToken *before = token - 1;
    place->is_in_list =
        (place->is_in_list || token_is(before, "into") || token_is(before, "conflict")) &&
        !token_is(before, ")") && !token_is(token, "values") && !token_is(token, "select");
    place->is_in_set = (place->is_in_set || token_is(before, "set")) && !token_is(token, "where");
    return place->is_in_list || token_is(before, ".") || token_is(before, "as") ||
           (place->is_in_set && left > 1 && token_is(token + 1, "=") &&
            (token_is(before, "set") || token_is(before, ",")));
}

static const char *replace_parameters(const Body *body, Statement rest, bool is_query) {
    Arena *arena = body->arena;
    Buffer sql = {.arena = arena};
    const SqlToken *first = rest.rest.items;
    Place place = {0};
    while (rest.rest.count > 0) {
        const SqlToken *token = rest.rest.items;
        bool is_joined = token == first || token[-1].text + token[-1].length == token->text;
        bool may_be_named =
            !is_query && token > first && !is_column_place(&place, token, rest.rest.count);
        const Parameter *parameter = take_numbered(body, &rest);
        parameter = parameter == NULL && may_be_named ? take_named(body, &rest) : parameter;
        buffer_append(&sql, is_joined ? "" : " ");
        if (parameter == NULL) {
            buffer_append_bytes(&sql, token->text, token->length);
            statement_take(&rest, "?");
        } else if (is_query) {
            buffer_append(&sql, quote_qualified(arena, body->function, parameter->name));
        } else {
            buffer_format(&sql, "((SELECT NULL::%s LIMIT %td))", parameter->type,
                          parameter - body->inputs.items + 1);
        }
    }
    return buffer_text(&sql);
}

/* The server has added a cast to the result's type where RETURN needs one. */
static const char *explainable(const Body *body, Statement statement, const char *result) {
    Arena *arena = body->arena;
    bool is_return = statement_take(&statement, "return");
    bool is_query = !tokens_match(&statement.rest, "* insert into") &&
                    !tokens_match(&statement.rest, "* update * set") &&
                    !tokens_match(&statement.rest, "* delete from") &&
                    !tokens_match(&statement.rest, "* merge into");
    const char *sql = replace_parameters(body, statement, is_query);
    bool is_cast = result != NULL && !text_equal(result, "record") && !text_equal(result, "void") &&
                   !text_starts_with(result, "SETOF ") && !text_starts_with(result, "TABLE(");
    sql = is_return ? arena_format(arena, "SELECT (%s)%s%s", sql, is_cast ? "::" : "",
                                   is_cast ? result : "")
                    : sql;
    if (!is_query || body->inputs.count == 0) {
        return sql;
    }
    Strings columns = {0};
    VECTOR_EACH(parameter, body->inputs) {
        VECTOR_PUSH(arena, columns,
                    arena_format(arena, "%s %s", quote_identifier(arena, parameter->name),
                                 parameter->type));
    }
    return arena_format(
        arena, "SELECT result.* FROM json_to_record('{}') AS %s (%s), LATERAL (%s) AS result",
        quote_identifier(arena, body->function), strings_join(arena, &columns, ", "), sql);
}

void function_body_match(Matcher *matcher, Function *live, const Function *expected) {
    Arena *arena = matcher->arena;
    const Body body = open_body(arena, live);
    const Statements found = split(arena, live->body);
    const Statements wanted = split(arena, expected->body);
    if (text_equal(live->body, expected->body) || found.count != wanted.count) {
        return;
    }
    for (size_t index = 0; index < found.count; index++) {
        matcher_ask_query(matcher, explainable(&body, wanted.items[index], live->result),
                          explainable(&body, found.items[index], live->result));
    }
    matcher_replace(matcher, (void *)&live->body, (const void *)&expected->body, sizeof live->body);
}
