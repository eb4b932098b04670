#include "migrate/kinds/function/function.h"

#include "base/text.h"
#include "migrate/kinds/table/table.h"

#include <string.h>

bool function_has_attribute(const Function *function, const char *words) {
    const char *found = strstr(function->attributes, words);
    return found != NULL && (found[strlen(words)] == ' ' || found[strlen(words)] == '\0');
}

bool function_has_sql_body(const Function *function) {
    return function_has_attribute(function, "LANGUAGE sql") ||
           function_has_attribute(function, "LANGUAGE plpgsql");
}

Parameters function_result_columns(Arena *arena, const char *result) {
    Statement statement = statement_of(arena, result != NULL ? result : "");
    if (statement_take(&statement, "table")) {
        statement = statement_group(&statement);
    } else {
        statement_take(&statement, "setof");
    }
    return signature_read_parameters(&statement);
}

const char *function_spell_result(const Speller *speller, const char *result,
                                  const Parameters *columns) {
    const char *list = spell_parameters(speller, columns);
    return result == NULL                       ? NULL
           : text_starts_with(result, "TABLE(") ? SPELL("TABLE(%s)", list)
           : text_starts_with(result, "SETOF ") ? SPELL("SETOF %s", list)
                                                : list;
}

static void use_parameters(Graph *graph, const Parameters *parameters) {
    VECTOR_EACH(parameter, *parameters) {
        signature_use(graph, parameter->type);
        graph_use_sql(graph, FRAGMENT_EXPRESSION, parameter->default_sql);
    }
}

static void list_parameter_uses(Graph *graph, const Object *object) {
    const Parameters parameters =
        signature_parameters(graph_arena(graph), as_function(object)->parameters);
    use_parameters(graph, &parameters);
}

static void list_result_uses(Graph *graph, const Object *object) {
    const Parameters columns =
        function_result_columns(graph_arena(graph), as_function(object)->result);
    use_parameters(graph, &columns);
}

static QualifiedName result_type(Arena *arena, const Object *object) {
    const Parameters columns = function_result_columns(arena, as_function(object)->result);
    return columns.count == 1 ? signature_type_name(arena, columns.items[0].type)
                              : (QualifiedName){0};
}

/* As in `RETURN item.price`. */
static void use_columns_of_parameters(Graph *graph, const Function *function) {
    Arena *arena = graph_arena(graph);
    const Parameters parameters = signature_parameters(arena, function->parameters);
    VECTOR_EACH(parameter, parameters) {
        graph_guess_columns(
            graph, graph_find(graph, LOOKUP_TYPE, signature_type_name(arena, parameter->type)),
            function->body, false, DISTURB_GONE | DISTURB_RETYPED);
    }
}

/* A partition or an heir gains and loses columns by the statements on its parents. */
static void use_parents(Graph *graph, const Table *table, const char *body, bool is_result) {
    for (size_t index = 0; table != NULL && index < table->parents.count; index++) {
        const Object *parent = graph_find(graph, LOOKUP_TYPE, table->parents.items[index]);
        graph_guess(graph, is_result ? parent : NULL, DISTURB_RESHAPED);
        graph_guess_columns(graph, parent, body, false, DISTURB_GONE | DISTURB_RETYPED);
        use_parents(graph, as_table(parent), body, is_result);
    }
}

static void list_standard_body_uses(Graph *graph, const Function *function) {
    Arena *arena = graph_arena(graph);
    const Object *result = graph_find(graph, LOOKUP_TYPE, result_type(arena, &function->object));
    const QualifiedNames names = statement_names_in(arena, function->body);
    statement_use_words(graph, NULL, function->body);
    use_columns_of_parameters(graph, function);
    /* The server holds what the body gives against each column of the result's type. */
    graph_guess(graph, result, DISTURB_RESHAPED);
    use_parents(graph, as_table(result), function->body, true);
    VECTOR_EACH(name, names) {
        use_parents(graph, as_table(graph_find(graph, LOOKUP_TYPE, *name)), function->body, false);
    }
}

/* The server records nothing of what a quoted body uses, and the function survives any change to
 * that. But the migration itself may call it, for a default or an index. So it is made after the
 * tables and routines that it seems to name. Views come too late to wait for. */
static void list_body_uses(Graph *graph, const Object *object) {
    const Function *function = as_function(object);
    if (function->form == BODY_STANDARD) {
        list_standard_body_uses(graph, function);
        return;
    }
    if (object->is_generated || !function_has_sql_body(function) ||
        text_equal(function->result, "trigger")) {
        return;
    }
    const QualifiedNames names = statement_names_in(graph_arena(graph), function->body);
    VECTOR_EACH(name, names) {
        const Object *type = graph_find(graph, LOOKUP_TYPE, *name);
        graph_guess(graph, as_view(type) == NULL ? type : NULL, 0);
        for (const Object *routine = graph_find(graph, LOOKUP_ROUTINE, *name); routine != NULL;
             routine = graph_next_overload(graph, routine)) {
            graph_guess(graph, routine, 0);
        }
    }
}

static bool is_generated(const Object *object) {
    return object->is_generated;
}

static const char *const form_words[] = {
    [BODY_STRING] = "string", [BODY_STANDARD] = "standard", NULL};

static const Field fields[] = {
    {"parameters", &codec_text, offsetof(Function, signature), .applies = is_generated,
     .need = MEMBER_REQUIRED},
    {"procedure", &codec_flag, offsetof(Function, is_procedure), .effect = FIELD_REMAKES},
    {"arguments", &codec_sql, offsetof(Function, parameters), FIELD_REMAKES,
     function_same_parameters, .list_uses = list_parameter_uses},
    {"returns", &codec_text, offsetof(Function, result), FIELD_REMAKES, function_same_result,
     .list_uses = list_result_uses},
    {"attributes", &codec_text, offsetof(Function, attributes), FIELD_REMAKES,
     .need = MEMBER_REQUIRED},
    {"settings", &codec_text, offsetof(Function, settings), .effect = FIELD_REMAKES},
    {"form", &codec_word, offsetof(Function, form), FIELD_REMAKES, .words = form_words},
    {"library", &codec_text, offsetof(Function, library), .effect = FIELD_REMAKES},
    {"body", &codec_sql, offsetof(Function, body), FIELD_REMAKES, function_same_body,
     list_body_uses, .need = MEMBER_REQUIRED},
    FIELD_USES(graph_use_listed),
    FIELD_NEWER_COMMENT,
};

static Claim claim(const Object *object) {
    return (Claim){object->name.name, as_function(object)->is_procedure ? "PROCEDURE" : "FUNCTION",
                   .lookups = LOOKUP_ROUTINE};
}

static bool takes_arguments(Arena *arena, const Object *object, int count) {
    const Parameters parameters = signature_parameters(arena, as_function(object)->parameters);
    int least = 0;
    int most = 0;
    bool is_open = object->is_generated;
    VECTOR_EACH(parameter, parameters) {
        most += parameter->mode != PARAMETER_OUT;
        least += parameter->mode != PARAMETER_OUT && parameter->default_sql == NULL;
        is_open |= parameter->mode == PARAMETER_VARIADIC;
    }
    return count >= least && (is_open || count <= most);
}

static void check(const StatementScope *scope, const Object *object) {
    enum {
        FIRST_WITH_STANDARD_BODIES = 14
    };
    int postgres = scope->project->postgres;
    if (as_function(object)->form == BODY_STANDARD && postgres > 0 &&
        postgres < FIRST_WITH_STANDARD_BODIES) {
        context_error(scope->context, SCHEMA016, object->span,
                      "a body without quotes needs PostgreSQL %d, and this project runs on %d",
                      FIRST_WITH_STANDARD_BODIES, postgres)
            ->hint = "Write it as AS $$ ... $$, or raise \"postgres\" in framework.json.";
    }
}

static const StatementRules statement = {
    "FUNCTION",
    .shelf = SHELF_ROUTINES,
    .read = function_read,
    .check = check,
    .define = function_define,
    .create_at = PRIORITY_ADD_ROUTINE,
    .drop_at = PRIORITY_DROP_FUNCTION,
    .drop_late_at = PRIORITY_DROP_ROUTINE,
    .can_be_renamed = true,
    .alter = function_write_replacement,
};

const Kind function_kind = {
    KIND_OF(function, Function),
    .word = "function",
    .version = 2,
    .noun = "function",
    KIND_FIELDS(fields),
    .has_signature = true,
    .can_be_ignored = true,
    .claim = claim,
    .takes_arguments = takes_arguments,
    .result_type = result_type,
    .statement = &statement,
    .diff = &function_diff,
    .sql = {&function_postgres, &statement_sqlite},
};
