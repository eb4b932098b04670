/* Calls of functions in a count. One that a pending statement makes gives way to its body, where
 * that is a single expression or query. */
#include "runtime/forecast/translate.h"

#include <stdlib.h>

FutureRoutine *routine_find(Forecaster *forecaster, const char *name, size_t argument_count) {
    FutureRoutine *found = NULL;
    const FutureRoutines *routines = stored_routines(forecaster, name);
    VECTOR_EACH(routine, *routines) {
        if ((*routine)->parameters.count == argument_count) {
            if (found != NULL) {
                return NULL;
            }
            found = *routine;
        }
    }
    return found;
}

const char *routine_bind(Forecaster *forecaster, const FutureRoutine *routine, const char *body,
                         const Strings *values) {
    Buffer out = {.arena = forecaster->arena};
    const char *copied = body;
    const SqlTokens tokens = words_of(forecaster->arena, body);
    VECTOR_EACH(token, tokens) {
        char *end = NULL;
        size_t number = token_is(token, "$") ? strtoul(token->text + 1, &end, 10) : 0;
        if (number > 0 && number <= values->count) {
            buffer_format(&out, "%.*sframework_argument_%zu", (int)(token->text - copied), copied,
                          number);
            copied = end;
        }
    }
    /* A value may hold the name of another parameter, so the values go in last. */
    body = SQL("%s%s", buffer_text(&out), copied);
    for (size_t index = 0; index < values->count; index++) {
        const char *name = routine->parameters.items[index].name;
        body = name != NULL ? syntax_replace(forecaster->arena, body, name,
                                             SQL("framework_argument_%zu", index + 1))
                            : body;
    }
    for (size_t index = 0; index < values->count; index++) {
        body = syntax_replace(forecaster->arena, body, SQL("framework_argument_%zu", index + 1),
                              values->items[index]);
    }
    return body;
}

/* IF a THEN RETURN x; END IF; RETURN y; is CASE WHEN a THEN x ELSE y END. `fallback` is the value
 * where the statements run out, and NULL stands for code that is more than such a choice. */
static const char *take_choice(Forecaster *forecaster, SqlTokens *rest, const char *fallback) {
    Arena *arena = forecaster->arena;
    if (words_take(rest, "return")) {
        const char *value = syntax_take(arena, rest, ";");
        words_take(rest, ";");
        return value;
    }
    if (tokens_match(rest, "raise") && !tokens_match(rest, "raise notice") &&
        !tokens_match(rest, "raise warning")) {
        SqlTokens words = syntax_take_tokens(rest, ";");
        const char *why = words_take(&words, "raise ? using message =")
                              ? syntax_take_string(arena, &words)
                              : NULL;
        words_take(rest, ";");
        return SQL(
            "CASE WHEN (SELECT %s)::integer > 0 THEN framework_nothing END",
            LITERAL(SQL(SIMULATED_ERROR "%s",
                        why != NULL && words.count == 0 ? why : "a function raises an error")));
    }
    if (!words_take(rest, "if")) {
        return tokens_match(rest, "end") ? fallback : NULL;
    }
    Strings branches = {0};
    do {
        const char *condition = syntax_take(arena, rest, "then");
        const char *value = words_take(rest, "then") ? take_choice(forecaster, rest, NULL) : NULL;
        if (condition == NULL || value == NULL) {
            return NULL;
        }
        PUSH(branches, SQL("WHEN %s THEN %s", condition, value));
    } while (words_take(rest, "elsif"));
    const char *otherwise = words_take(rest, "else") ? take_choice(forecaster, rest, NULL) : "";
    if (otherwise == NULL || !words_take(rest, "end if ;")) {
        return NULL;
    }
    otherwise = *otherwise != '\0' ? otherwise : take_choice(forecaster, rest, fallback);
    return otherwise != NULL ? SQL("CASE %s ELSE %s END", JOIN(branches, " "), otherwise) : NULL;
}

/* DECLARE result integer := (...); BEGIN RETURN result; END */
static const char *take_assignment(Forecaster *forecaster, SqlTokens *rest) {
    Arena *arena = forecaster->arena;
    const char *name = words_take_name(arena, rest);
    const char *type = syntax_take(arena, rest, ": = ;");
    const char *value = words_take(rest, ": =") ? syntax_take(arena, rest, ";") : NULL;
    return type != NULL && value != NULL && words_take(rest, "; begin return") &&
                   text_equal(words_take_name(arena, rest), name) && words_take(rest, ";")
               ? type_assign(forecaster, value, type_read(forecaster, type, false))
               : NULL;
}

/* A handler that only raises another error changes no count. */
static void take_raising_handler(SqlTokens *rest) {
    SqlTokens after = *rest;
    if (words_take(&after, "exception when ? then raise") && after.count > 0 &&
        !token_is_among(after.items, "debug log info notice warning")) {
        syntax_take_tokens(&after, ";");
        words_take(&after, ";");
        *rest = after;
    }
}

/* The body as an expression, or NULL. */
static const char *body_as_value(Forecaster *forecaster, const FutureRoutine *routine) {
    SqlTokens rest = words_of(forecaster->arena, routine->body != NULL ? routine->body : "");
    if (text_equal(routine->language, "plpgsql")) {
        const char *value = words_take(&rest, "begin")     ? take_choice(forecaster, &rest, NULL)
                            : words_take(&rest, "declare") ? take_assignment(forecaster, &rest)
                                                           : NULL;
        take_raising_handler(&rest);
        return tokens_match(&rest, "end $") || tokens_match(&rest, "end ; $") ? value : NULL;
    }
    SqlTokens query = syntax_take_tokens(&rest, ";");
    words_take(&rest, ";");
    if (!text_equal(routine->language, "sql") || rest.count > 0) {
        return NULL;
    }
    SqlTokens plain = query;
    if (words_take(&plain, "return") || words_take(&plain, "select")) {
        const char *value = syntax_take(forecaster->arena, &plain, "from where as union limit");
        if (plain.count == 0) {
            return value;
        }
    }
    return tokens_match(&query, "select") || tokens_match(&query, "with")
               ? SQL("(SELECT * FROM (%s) AS framework_result LIMIT 1)",
                     syntax_text(forecaster->arena, query))
               : NULL;
}

/* In a query, a column comes before a parameter of its name. So there the parameters are columns
 * too, of a query around it. */
static const char *bind_in_query(Forecaster *forecaster, const FutureRoutine *routine,
                                 const char *body, const Strings *values) {
    Strings columns = {0};
    FutureRoutine numbered = *routine;
    Strings references = {0};
    numbered.parameters.items = ARENA_ARRAY(forecaster->arena, Parameter, values->count + 1);
    for (size_t index = 0; index < values->count; index++) {
        const char *name = routine->parameters.items[index].name;
        name = NAME(name != NULL ? name : SQL("framework_parameter_%zu", index));
        PUSH(columns, SQL("%s AS %s", values->items[index], name));
        PUSH(references, SQL("%s.%s", NAME(routine->name), name));
    }
    return SQL("(SELECT %s FROM (SELECT %s) AS %s)",
               routine_bind(forecaster, &numbered, body, &references), JOIN(columns, ", "),
               NAME(routine->name));
}

const char *routine_inline(Forecaster *forecaster, const char *name, const Strings *arguments,
                           Provenance *provenance) {
    const FutureRoutines *all = stored_routines(forecaster, name);
    if (all->count == 0 || !all->items[0]->is_pending) {
        return NULL;
    }
    FutureRoutine *routine = routine_find(forecaster, name, arguments->count);
    if (routine != NULL && !routine->is_pending) {
        return NULL;
    }
    const char *body = routine != NULL && routine->result != NULL && !routine->is_running
                           ? body_as_value(forecaster, routine)
                           : NULL;
    if (body == NULL) {
        provenance->obstacle = SQL("the function %s is not there yet", name);
        return NULL;
    }
    const TypeUse result = type_read(forecaster, routine->result, false);
    Strings values = {0};
    for (size_t index = 0; index < arguments->count; index++) {
        const TypeUse type = routine->parameters.items[index].type;
        const char *value = SQL("(%s)", arguments->items[index]);
        PUSH(values, text_starts_with(text_lower(forecaster->arena, type.sql), "any")
                         ? value
                         : type_cast(forecaster, value, type, provenance));
    }
    routine->is_running = true;
    body = syntax_replace(forecaster->arena, translate_expression(forecaster, body, provenance),
                          "framework_nothing", type_null(forecaster, result));
    routine->is_running = false;
    bool has_query = words_mention(body, "select");
    /* The server runs a subquery that depends on no row only once. */
    provenance->is_doubtful |= has_query && routine->is_volatile && values.count == 0;
    body = (has_query ? bind_in_query : routine_bind)(forecaster, routine, body, &values);
    if (routine->is_strict && values.count > 0) {
        body = SQL("CASE WHEN num_nulls(%s) = 0 THEN %s END", JOIN(values, ", "), body);
    }
    return text_starts_with(text_lower(forecaster->arena, result.sql), "any")
               ? SQL("(%s)", body)
               : type_cast(forecaster, body, result, provenance);
}

static bool reads_changed_table(Forecaster *forecaster, const char *body) {
    for (SqlTokens rest = words_of(forecaster->arena, body); rest.count > 0;
         words_take(&rest, "?")) {
        SqlTokens name = rest;
        const Future *future = token_is_among(rest.items, "from join ,") && words_take(&name, "?")
                                   ? future_look_up(forecaster, &forecaster->futures,
                                                    syntax_take_name(forecaster->arena, &name))
                                   : NULL;
        if (future != NULL && future->is_written) {
            return true;
        }
    }
    return false;
}

/* A read-only transaction stops SQL from writing, but not code that goes around it, as dblink does.
 * So of the volatile functions that are no SQL, only those that make up a value are called. */
void routine_judge(Forecaster *forecaster, const char *name, Provenance *provenance) {
    if (words_start_with(name, "random random_normal clock_timestamp timeofday gen_random_uuid "
                               "gen_random_bytes gen_salt uuidv4 uuidv7 pg_relation_size "
                               "pg_sequence_last_value pg_is_in_recovery") ||
        text_starts_with(name, "uuid_generate_") || text_starts_with(name, "pgp_")) {
        return;
    }
    const FutureRoutines routines = *stored_routines(forecaster, name);
    VECTOR_EACH(each, routines) {
        FutureRoutine *routine = *each;
        bool is_readable =
            text_equal(routine->language, "sql") || text_equal(routine->language, "plpgsql");
        if (routine->is_pending || routine->is_running) {
            continue;
        }
        if (routine->is_volatile && (!is_readable || words_mention(routine->body, "execute"))) {
            provenance->obstacle = SQL("%s() may write", name);
        } else if (is_readable) {
            /* It runs as the target has it, and sees nothing that is pending. */
            const Strings calls = syntax_calls(forecaster->arena, routine->body);
            provenance->is_doubtful |= reads_changed_table(forecaster, routine->body);
            routine->is_running = true;
            VECTOR_EACH(call, calls) {
                const FutureRoutines *called = stored_routines(forecaster, *call);
                if (called->count > 0 && called->items[0]->is_pending) {
                    provenance->obstacle = SQL("the function %s changes first", *call);
                }
                routine_judge(forecaster, *call, provenance);
            }
            routine->is_running = false;
        }
    }
}
