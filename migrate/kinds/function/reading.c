/* CREATE FUNCTION and CREATE PROCEDURE. Their clauses come in any order, and most have several
 * spellings. */
#include "base/text.h"
#include "migrate/kinds/function/function.h"
#include "migrate/sql/quote.h"

#include <stdlib.h>
#include <string.h>

/* In the order in which the server prints them. */
typedef enum {
    SLOT_LANGUAGE,
    SLOT_TRANSFORM,
    SLOT_WINDOW,
    SLOT_VOLATILITY,
    SLOT_PARALLEL,
    SLOT_STRICTNESS,
    SLOT_SECURITY,
    SLOT_LEAKPROOF,
    SLOT_COST,
    SLOT_ROWS,
    SLOT_SUPPORT,
    SLOT_COUNT,
} Slot;

static const struct {
    const char *pattern;
    Slot slot;
    const char *text; /* NULL for what goes without saying */
} flags[] = {
    {"window", SLOT_WINDOW, "WINDOW"},
    {"immutable", SLOT_VOLATILITY, "IMMUTABLE"},
    {"stable", SLOT_VOLATILITY, "STABLE"},
    {"volatile", SLOT_VOLATILITY, NULL},
    {"parallel safe", SLOT_PARALLEL, "PARALLEL SAFE"},
    {"parallel restricted", SLOT_PARALLEL, "PARALLEL RESTRICTED"},
    {"parallel unsafe", SLOT_PARALLEL, NULL},
    {"strict", SLOT_STRICTNESS, "STRICT"},
    {"returns null on null input", SLOT_STRICTNESS, "STRICT"},
    {"called on null input", SLOT_STRICTNESS, NULL},
    {"external", SLOT_SECURITY, NULL},
    {"security definer", SLOT_SECURITY, "SECURITY DEFINER"},
    {"security invoker", SLOT_SECURITY, NULL},
    {"leakproof", SLOT_LEAKPROOF, "LEAKPROOF"},
    {"not leakproof", SLOT_LEAKPROOF, NULL},
};

typedef struct {
    Statement *statement;
    Function *function;
    const char *language;
    const char *slots[SLOT_COUNT];
    Strings settings;
} Clauses;

static const char *read_result(Statement *statement) {
    Arena *arena = statement->arena;
    if (statement_take(statement, "table")) {
        Statement list = statement_group(statement);
        const Parameters columns = signature_read_parameters(&list);
        return arena_format(arena, "TABLE(%s)",
                            spell_parameters(&(Speller){.arena = arena}, &columns));
    }
    const char *set = statement_take(statement, "setof") ? "SETOF " : "";
    return arena_format(arena, "%s%s", set, signature_read_type(statement));
}

static const char *implied_result(const Parameters *parameters) {
    const char *result = NULL;
    VECTOR_EACH(parameter, *parameters) {
        if (parameter->mode == PARAMETER_OUT || parameter->mode == PARAMETER_INOUT) {
            result = result == NULL ? parameter->type : "record";
        }
    }
    return result;
}

/* The server joins a list into one string, unless its elements are names. */
static const char *read_setting_value(Statement *statement, const char *name) {
    Arena *arena = statement->arena;
    bool is_list_of_names = text_equal(name, "search_path") ||
                            text_equal(name, "temp_tablespaces") ||
                            text_ends_with(name, "_preload_libraries");
    Strings values = {0};
    do {
        const char *value = statement_value(statement);
        VECTOR_PUSH(arena, values, is_list_of_names ? quote_literal(arena, value) : value);
    } while (statement_take(statement, ","));
    const char *list = strings_join(arena, &values, ", ");
    return is_list_of_names ? list : quote_literal(arena, list);
}

static void read_setting(Clauses *clauses) {
    Statement *statement = clauses->statement;
    Arena *arena = statement->arena;
    Strings parts = {0};
    do {
        VECTOR_PUSH(arena, parts,
                    statement_take(statement, "time zone") ? "timezone"
                    : statement_take(statement, "schema")  ? "search_path"
                                                           : statement_name(statement));
    } while (statement_take(statement, "."));
    const char *name = strings_join(arena, &parts, ".");
    /* The server has its own spelling for each of its settings, and keeps that of any other. */
    name = strchr(name, '.') != NULL ? name : text_lower(arena, name);
    const char *start = arena_format(arena, "SET %s ", statement_plain_name(arena, name));
    if (statement_take(statement, "from current")) {
        VECTOR_PUSH(arena, clauses->settings, arena_format(arena, "%sFROM CURRENT", start));
        return;
    }
    statement_choose(statement, (const char *[]){"TO", "=", NULL});
    if (!statement_take(statement, "default")) {
        VECTOR_PUSH(arena, clauses->settings,
                    arena_format(arena, "%sTO %s", start, read_setting_value(statement, name)));
    }
}

static void read_transforms(Clauses *clauses) {
    Statement *statement = clauses->statement;
    Strings types = {0};
    do {
        statement_expect(statement, "for type");
        VECTOR_PUSH(statement->arena, types, signature_read_type(statement));
    } while (statement_take(statement, ","));
    clauses->slots[SLOT_TRANSFORM] =
        arena_format(statement->arena, "TRANSFORM FOR TYPE %s",
                     strings_join(statement->arena, &types, ", FOR TYPE "));
}

static const char *read_estimate(Statement *statement, const char *word) {
    return arena_format(statement->arena, "%s %g", word, strtod(statement_value(statement), NULL));
}

static bool read_body(Statement *statement, Function *function) {
    if (statement_is_at(statement, "return") || statement_is_at(statement, "begin atomic")) {
        function->form = BODY_STANDARD;
        function->body = statement_text(statement_until(statement, ""));
        return true;
    }
    if (!statement_take(statement, "as")) {
        return false;
    }
    function->body = statement_value(statement);
    if (statement_take(statement, ",")) {
        function->library = function->body;
        function->body = statement_value(statement);
    }
    return true;
}

static bool read_clause(Clauses *clauses) {
    Statement *statement = clauses->statement;
    for (size_t index = 0; index < COUNT_OF(flags); index++) {
        if (statement_take(statement, flags[index].pattern)) {
            clauses->slots[flags[index].slot] = flags[index].text;
            return true;
        }
    }
    if (statement_take(statement, "returns")) {
        clauses->function->result = read_result(statement);
    } else if (statement_take(statement, "language")) {
        clauses->language = statement_value(statement);
    } else if (statement_take(statement, "cost")) {
        clauses->slots[SLOT_COST] = read_estimate(statement, "COST");
    } else if (statement_take(statement, "rows")) {
        clauses->slots[SLOT_ROWS] = read_estimate(statement, "ROWS");
    } else if (statement_take(statement, "support")) {
        clauses->slots[SLOT_SUPPORT] = arena_format(
            statement->arena, "SUPPORT %s",
            statement_plain_qualified(statement->arena, statement_reference(statement)));
    } else if (statement_take(statement, "transform")) {
        read_transforms(clauses);
    } else if (statement_take(statement, "set")) {
        read_setting(clauses);
    } else {
        return read_body(statement, clauses->function);
    }
    return true;
}

static const char *join_attributes(Arena *arena, Clauses *clauses) {
    bool is_compiled =
        text_equal(clauses->language, "c") || text_equal(clauses->language, "internal");
    Strings attributes = {0};
    clauses->slots[SLOT_LANGUAGE] =
        arena_format(arena, "LANGUAGE %s", statement_plain_name(arena, clauses->language));
    for (Slot slot = 0; slot < SLOT_COUNT; slot++) {
        const char *text = clauses->slots[slot];
        if (text != NULL && !text_equal(text, is_compiled ? "COST 1" : "COST 100") &&
            !text_equal(text, "ROWS 1000")) {
            VECTOR_PUSH(arena, attributes, text);
        }
    }
    return strings_join(arena, &attributes, " ");
}

static void check_complete(const Clauses *clauses) {
    const Function *function = clauses->function;
    const char *missing = function->body == NULL                                       ? "a body"
                          : function->result == NULL && !function->is_procedure        ? "RETURNS"
                          : clauses->language == NULL && function->form == BODY_STRING ? "LANGUAGE"
                                                                                       : NULL;
    if (missing != NULL && clauses->statement->rest.count == 0) {
        statement_fail(clauses->statement, SCHEMA002, "this routine lacks %s", missing)->hint =
            "Write it as in `CREATE FUNCTION one() RETURNS integer LANGUAGE sql AS 'SELECT 1'`.";
    }
}

Object *function_read(Statement *statement) {
    Arena *arena = statement->arena;
    bool is_procedure = statement_take(statement, "procedure");
    if (!is_procedure && !statement_take(statement, "function")) {
        return NULL;
    }
    Function *function = object_new(arena, &function_kind);
    function->is_procedure = is_procedure;
    function->name = statement_qualified(statement);
    Statement list = statement_group(statement);
    const Parameters parameters = signature_read_parameters(&list);
    function->signature = signature_of(arena, &parameters);
    function->parameters =
        parameters.count > 0 ? spell_parameters(&(Speller){.arena = arena}, &parameters) : NULL;
    function->result = is_procedure ? NULL : implied_result(&parameters);

    Clauses clauses = {.statement = statement, .function = function};
    while (statement->rest.count > 0 && read_clause(&clauses)) {
    }
    check_complete(&clauses);
    clauses.language = clauses.language != NULL ? clauses.language : "sql";
    function->attributes = join_attributes(arena, &clauses);
    function->settings =
        clauses.settings.count > 0 ? strings_join(arena, &clauses.settings, "\n") : NULL;
    if (text_equal(clauses.language, "c") && function->library == NULL) {
        function->library = function->body;
        function->body = function->name.name;
    }
    return &function->object;
}
