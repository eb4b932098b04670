#include "migrate/statements/signature.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* Longer spellings come before those that they start with. */
static const char *const keyword_types[][2] = {
    {"double precision", "double precision"},
    {"national character varying", "character varying"},
    {"national char varying", "character varying"},
    {"national character", "character"},
    {"national char", "character"},
    {"character varying", "character varying"},
    {"char varying", "character varying"},
    {"nchar varying", "character varying"},
    {"character", "character"},
    {"char", "character"},
    {"nchar", "character"},
    {"bit varying", "bit varying"},
    {"int", "integer"},
    {"integer", "integer"},
    {"smallint", "smallint"},
    {"bigint", "bigint"},
    {"real", "real"},
    {"dec", "numeric"},
    {"decimal", "numeric"},
    {"boolean", "boolean"},
    {"none", "NONE"},
};

static const char *const catalog_types[][2] = {
    {"int2", "smallint"},
    {"int4", "integer"},
    {"int8", "bigint"},
    {"float4", "real"},
    {"float8", "double precision"},
    {"bool", "boolean"},
    {"varchar", "character varying"},
    {"bpchar", "character"},
    {"varbit", "bit varying"},
    {"timestamptz", "timestamp with time zone"},
    {"timetz", "time with time zone"},
    {"timestamp", "timestamp without time zone"},
    {"time", "time without time zone"},
    {"char", "\"char\""},
    {"any", "\"any\""},
};

static bool is_built_in(const char *name) {
    return fragment_is_built_in_type(name, &(Mention){.name.name = name});
}

static const char *spell_built_in(Arena *arena, const char *name) {
    for (size_t index = 0; index < COUNT_OF(catalog_types); index++) {
        if (text_equal(name, catalog_types[index][0])) {
            return catalog_types[index][1];
        }
    }
    if (*name == '_' && is_built_in(name + 1)) {
        return arena_format(arena, "%s[]", spell_built_in(arena, name + 1));
    }
    return is_built_in(name) ? name : NULL;
}

/* A table called `point` is found only with its namespace. */
static const char *spell_declared(Arena *arena, QualifiedName name) {
    return text_equal(name.space, DEFAULT_NAMESPACE) && spell_built_in(arena, name.name) != NULL
               ? arena_format(arena, DEFAULT_NAMESPACE ".%s",
                              statement_plain_name(arena, name.name))
               : statement_plain_qualified(arena, name);
}

/* The first number in the brackets, or 0. */
static long skip_size(Statement *statement) {
    return statement_is_at(statement, "(")
               ? strtol(statement_text(statement_group(statement)), NULL, 10)
               : 0;
}

static const char *read_keyword_type(Statement *statement) {
    static const char *const moments[] = {"TIMESTAMP", "TIME", NULL};
    static const char *const units[] = {"YEAR",   "MONTH",  "DAY", "HOUR",
                                        "MINUTE", "SECOND", "TO",  NULL};
    enum {
        REAL_BITS = 24
    };
    for (size_t index = 0; index < COUNT_OF(keyword_types); index++) {
        if (statement_take(statement, keyword_types[index][0])) {
            return keyword_types[index][1];
        }
    }
    if (statement_take(statement, "float")) {
        long bits = skip_size(statement);
        return bits > 0 && bits <= REAL_BITS ? "real" : "double precision";
    }
    if (statement_take(statement, "interval")) {
        while (statement_choose(statement, units) != NULL) {
        }
        return "interval";
    }
    const char *moment = statement_choose(statement, moments);
    if (moment == NULL) {
        return NULL;
    }
    skip_size(statement);
    statement_take(statement, "without time zone");
    return arena_format(statement->arena, "%s %s time zone", text_lower(statement->arena, moment),
                        statement_take(statement, "with time zone") ? "with" : "without");
}

/* The server looks the column up once, and keeps only its type. */
static const char *read_column_type(Statement *statement, const Strings *parts) {
    const StatementScope *scope = statement->scope;
    const char *const *last = &VECTOR_LAST(*parts);
    const Object *table =
        scope != NULL && scope->column_type != NULL && parts->count > 1
            ? graph_find(scope->graph, LOOKUP_TYPE,
                         (QualifiedName){parts->count > 2 ? last[-2] : DEFAULT_NAMESPACE, last[-1]})
            : NULL;
    const Object *column = table != NULL ? object_find_column(table, *last) : NULL;
    if (column == NULL) {
        statement_fail(statement, SCHEMA003, "no declared table has the column %s",
                       strings_join(statement->arena, parts, "."))
            ->hint = "Use the names as they are now, or write the type itself.";
        return "text";
    }
    statement_take(statement, "% type");
    Statement type = statement_of(statement->arena, scope->column_type(statement->arena, column));
    return signature_read_type(&type);
}

static const char *read_named_type(Statement *statement) {
    Arena *arena = statement->arena;
    Strings parts = {0};
    do {
        VECTOR_PUSH(arena, parts, statement_name(statement));
    } while (statement_take(statement, "."));
    if (statement_is_at(statement, "% type")) {
        return read_column_type(statement, &parts);
    }
    const char *space = parts.count > 1 ? parts.items[parts.count - 2] : "pg_catalog";
    const char *name = VECTOR_LAST(parts);
    if (!text_equal(space, "pg_catalog")) {
        return spell_declared(arena, (QualifiedName){space, name});
    }
    const char *built_in = spell_built_in(arena, name);
    return built_in != NULL ? built_in : statement_plain_name(arena, name);
}

const char *signature_read_type(Statement *statement) {
    const char *type = statement_is_at(statement, "? .") ? NULL : read_keyword_type(statement);
    type = type != NULL ? type : read_named_type(statement);
    skip_size(statement);
    bool is_array = statement_take(statement, "array");
    while (statement_take(statement, "[")) {
        statement_until(statement, "]");
        statement_expect(statement, "]");
        is_array = true;
    }
    return is_array && !text_ends_with(type, "[]") ? arena_format(statement->arena, "%s[]", type)
                                                   : type;
}

QualifiedName signature_type_name(Arena *arena, const char *type) {
    Statement statement = statement_of(arena, type);
    bool has_space = statement_is_at(&statement, "? .");
    if (!has_space && read_keyword_type(&statement) != NULL) {
        return (QualifiedName){0};
    }
    QualifiedName name = statement_qualified(&statement);
    return has_space || spell_built_in(arena, name.name) == NULL ? name : (QualifiedName){0};
}

const char *signature_rename_type(Arena *arena, const char *type, QualifiedName name) {
    return arena_format(arena, "%s%s", spell_declared(arena, name),
                        text_ends_with(type, "[]") ? "[]" : "");
}

static void read_mode(Statement *statement, ParameterMode *mode) {
    if (statement_take(statement, "in out") || statement_take(statement, "inout")) {
        *mode = PARAMETER_INOUT;
    } else if (statement_take(statement, "out")) {
        *mode = PARAMETER_OUT;
    } else if (statement_take(statement, "variadic")) {
        *mode = PARAMETER_VARIADIC;
    } else {
        statement_take(statement, "in");
    }
}

/* `double precision` is a type, and `amount numeric` is a name and a type. */
static bool starts_with_name(const Statement *statement) {
    Statement trial = *statement;
    trial.scope = NULL;
    signature_read_type(&trial);
    return trial.rest.count > 0;
}

static Parameter read_parameter(Statement *whole) {
    Parameter parameter = {0};
    Statement head = statement_until(whole, "default =");
    read_mode(&head, &parameter.mode);
    if (starts_with_name(&head)) {
        parameter.name = statement_name(&head);
        read_mode(&head, &parameter.mode);
    }
    parameter.type = signature_read_type(&head);
    statement_finish(&head);
    if (statement_take(whole, "?")) {
        parameter.default_sql = statement_text(*whole);
    }
    return parameter;
}

Parameters signature_read_parameters(Statement *statement) {
    Parameters parameters = {0};
    while (statement->rest.count > 0 && !token_is(statement->rest.items, "*")) {
        Statement part = statement_until(statement, ", order");
        if (part.rest.count > 0) {
            VECTOR_PUSH(statement->arena, parameters, read_parameter(&part));
        }
        if (!statement_take(statement, "order by")) {
            statement_take(statement, "?");
        } else if (parameters.count > 0 && VECTOR_LAST(parameters).mode == PARAMETER_VARIADIC) {
            /* In `VARIADIC "any" ORDER BY VARIADIC "any"` the two are one parameter. */
            statement_until(statement, "");
        }
    }
    return parameters;
}

Parameters signature_parameters(Arena *arena, const char *list) {
    Statement statement = statement_of(arena, list != NULL ? list : "");
    return signature_read_parameters(&statement);
}

const char *signature_mode(ParameterMode mode) {
    static const char *const words[] = {[PARAMETER_IN] = "",
                                        [PARAMETER_OUT] = "OUT ",
                                        [PARAMETER_INOUT] = "INOUT ",
                                        [PARAMETER_VARIADIC] = "VARIADIC "};
    return words[mode];
}

const char *signature_of(Arena *arena, const Parameters *parameters) {
    Strings types = {0};
    VECTOR_EACH(parameter, *parameters) {
        if (parameter->mode != PARAMETER_OUT) {
            VECTOR_PUSH(arena, types, parameter->type);
        }
    }
    return strings_join(arena, &types, ", ");
}

const char *signature_translate(const Pairing *pairing, const char *types) {
    Arena *arena = pairing->arena;
    if (types == NULL || *types == '\0' || pairing->has_no_renames) {
        return types;
    }
    Parameters parameters = signature_parameters(arena, types);
    VECTOR_EACH(parameter, parameters) {
        QualifiedName name = signature_type_name(arena, parameter->type);
        const Pair *pair = pairing_of(pairing, graph_find(pairing->old_graph, LOOKUP_TYPE, name));
        if (pair != NULL && pair->to != NULL && !pair->to->is_archived) {
            parameter->type = signature_rename_type(arena, parameter->type, pair->to->name);
        }
    }
    return signature_of(arena, &parameters);
}

void signature_use(Graph *graph, const char *types) {
    const Parameters parameters = signature_parameters(graph_arena(graph), types);
    VECTOR_EACH(parameter, parameters) {
        QualifiedName name = signature_type_name(graph_arena(graph), parameter->type);
        graph_use(graph, graph_find(graph, LOOKUP_TYPE, name), DISTURB_GONE);
    }
}
