/* How two versions of a function differ, and whether CREATE OR REPLACE leads from one to the other.
 * That keeps whatever uses the function. It cannot change what callers rely on: the result, the
 * names of parameters, and the defaults that they may leave to it. */
#include "base/text.h"
#include "migrate/diff/compare.h"
#include "migrate/kinds/function/function.h"

#include <string.h>

static bool is_same_type(const Pairing *pairing, const Parameter *old, const Parameter *wanted) {
    return old->mode == wanted->mode &&
           text_equal(signature_translate(pairing, old->type), wanted->type);
}

static bool are_the_same(Pairing *pairing, const Parameters *old, const Parameters *wanted) {
    for (size_t index = 0; old->count == wanted->count && index < old->count; index++) {
        const Parameter *from = &old->items[index];
        const Parameter *to = &wanted->items[index];
        if (!is_same_type(pairing, from, to) || !text_equal(from->name, to->name) ||
            !compare_sql(pairing, NULL, FRAGMENT_EXPRESSION, from->default_sql, to->default_sql)) {
            return false;
        }
    }
    return old->count == wanted->count;
}

bool function_same_parameters(Pairing *pairing, const Pair *pair, const Field *field) {
    const char *from = as_function(pair->from)->parameters;
    const char *to = as_function(pair->to)->parameters;
    (void)field;
    if (pairing->has_no_renames && text_equal(from, to)) {
        return true;
    }
    const Parameters old = signature_parameters(pairing->arena, from);
    const Parameters wanted = signature_parameters(pairing->arena, to);
    return are_the_same(pairing, &old, &wanted);
}

bool function_same_result(Pairing *pairing, const Pair *pair, const Field *field) {
    const char *result = as_function(pair->from)->result;
    (void)field;
    if (!pairing->has_no_renames) {
        Parameters columns = function_result_columns(pairing->arena, result);
        VECTOR_EACH(column, columns) {
            column->type = signature_translate(pairing, column->type);
        }
        result = function_spell_result(&(Speller){.arena = pairing->arena}, result, &columns);
    }
    return text_equal(result, as_function(pair->to)->result);
}

/* The server keeps a quoted body letter for letter. */
bool function_same_body(Pairing *pairing, const Pair *pair, const Field *field) {
    return as_function(pair->to)->form == BODY_STANDARD
               ? same_tokens(pairing, pair, field)
               : text_equal(as_function(pair->from)->body, as_function(pair->to)->body);
}

static bool keeps_parameters(Pairing *pairing, const Function *from, const Function *to) {
    const Parameters old = signature_parameters(pairing->arena, from->parameters);
    const Parameters wanted = signature_parameters(pairing->arena, to->parameters);
    for (size_t index = 0; old.count == wanted.count && index < old.count; index++) {
        const Parameter *before = &old.items[index];
        const Parameter *after = &wanted.items[index];
        bool may_gain_name = before->name == NULL && before->mode == PARAMETER_IN;
        bool keeps_default =
            before->default_sql == NULL ||
            (after->default_sql != NULL &&
             (!text_starts_with(after->type, "any") ||
              fragment_equal(pairing->arena, before->default_sql, after->default_sql)));
        if (!is_same_type(pairing, before, after) || !keeps_default ||
            !(may_gain_name || text_equal(before->name, after->name))) {
            return false;
        }
    }
    return old.count == wanted.count;
}

static bool can_be_replaced(Pairing *pairing, const Pair *pair) {
    const Function *from = as_function(pair->from);
    const Function *to = as_function(pair->to);
    return !from->is_generated && from->is_procedure == to->is_procedure &&
           function_has_attribute(from, "WINDOW") == function_has_attribute(to, "WINDOW") &&
           function_same_result(pairing, pair, NULL) && keeps_parameters(pairing, from, to);
}

/* SQL names a function without its signature. It follows a rename only if the old name had one
 * meaning, and has none left. */
static void pair_functions(Pairing *pairing, const Kind *kind) {
    statement_pair(pairing, kind);
    OBJECTS_EACH(pair, pairing->pairs[kind->id]) {
        if (pair_is_renamed(pair) &&
            graph_find(pairing->new_graph, LOOKUP_ROUTINE, pair->from->name) == NULL &&
            graph_next_overload(pairing->old_graph, graph_find(pairing->old_graph, LOOKUP_ROUTINE,
                                                               pair->from->name)) == NULL) {
            pairing_set_alias(pairing, pair, pair->from->name);
        }
    }
}

static bool calls_redefined(Pairing *pairing, const Pair *pair) {
    const Edges *edges = graph_edges(pairing->old_graph, pair->from);
    VECTOR_EACH(edge, *edges) {
        if (edge->target->kind == pair->kind && pairing_of(pairing, edge->target)->note != NULL) {
            return true;
        }
    }
    return false;
}

/* An index holds the results of an immutable function. PostgreSQL lets the body change all the
 * same, and queries then miss rows. A pair gets a note if its function may come to give other
 * results. */
static void find_redefined(Pairing *pairing) {
    const Pairs *pairs = &pairing->pairs[KIND_ID_function];
    bool has_more = false;
    OBJECTS_EACH(pair, *pairs) {
        const Function *from = as_function(pair->from);
        const Function *to = as_function(pair->to);
        if (pairing->purpose != DIFF_COMPARE && pair_is_kept(pair) && pair->differences != 0 &&
            (!fragment_equal(pairing->arena, from->body, to->body) ||
             function_has_attribute(from, "STRICT") != function_has_attribute(to, "STRICT") ||
             function_has_attribute(from, "IMMUTABLE") > function_has_attribute(to, "IMMUTABLE"))) {
            pair->note = pair;
            has_more = true;
        }
    }
    while (has_more) {
        has_more = false;
        OBJECTS_EACH(pair, *pairs) {
            if (pair_is_kept(pair) && pair->note == NULL && calls_redefined(pairing, pair)) {
                pair->note = pair;
                has_more = true;
            }
        }
    }
}

/* A call that cannot follow the rename is made again, and so finds what now has the name. */
static void assess(Pairing *pairing, Pair *pair) {
    pair->disturbances |= pair->note != NULL ? DISTURB_REDEFINED : 0;
    if (pair_is_renamed(pair) && pairing_old(pairing, pair->kind, pair->from->name) == NULL) {
        pair->disturbances |= DISTURB_GONE;
    }
}

static bool is_replacement(const Change *change) {
    return change->verb == VERB_ALTER && change->field->effect == FIELD_REMAKES;
}

static bool pins_search_path(const Function *function) {
    return function->settings != NULL && strstr(function->settings, "SET search_path ") != NULL;
}

/* Without a search path of its own, its caller can choose what its body's names mean. */
static bool lends_more_rights(const Function *from, const Function *to) {
    return function_has_attribute(to, "SECURITY DEFINER") &&
           (!function_has_attribute(from, "SECURITY DEFINER") ||
            (pins_search_path(from) && !pins_search_path(to)));
}

static bool judge(Pairing *pairing, Change *change) {
    const Function *from = as_function(change->from);
    const Function *to = as_function(change->to);
    if (change->verb != VERB_DROP && from != NULL && to != NULL &&
        (change->verb == VERB_CREATE || is_replacement(change)) && lends_more_rights(from, to)) {
        change->hazards |= HAZARD_LOOSENS;
    }
    return statement_judge(pairing, change);
}

static const char *describe(Arena *arena, const Change *change) {
    const Object *object =
        change->verb == VERB_DROP || change->verb == VERB_RENAME ? change->from : change->to;
    const char *what =
        arena_format(arena, "%s %s", as_function(object)->is_procedure ? "procedure" : "function",
                     change_label(arena, object));
    if (change->verb == VERB_RENAME) {
        return arena_format(arena, "rename %s to %s", what,
                            qualified_display(arena, change->to->name));
    }
    const char *verb = change->verb == VERB_DROP                        ? "drop"
                       : change->from == NULL                           ? "add"
                       : is_replacement(change) || object->is_generated ? "change"
                       : change->verb == VERB_ALTER                     ? "change comment on"
                                                                        : "remake";
    return arena_format(arena, "%s %s", verb, what);
}

const DiffRules function_diff = {
    .mentions = MENTIONED_AS(MENTION_FUNCTION),
    .pair = pair_functions,
    .alters_in_place = can_be_replaced,
    .prepare = find_redefined,
    .assess = assess,
    .judge = judge,
    .label = statement_label,
    .describe = describe,
};
