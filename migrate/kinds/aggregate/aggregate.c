#include "migrate/kinds/aggregate/aggregate.h"

#include "migrate/kinds/function/function.h"

static const char *read_parameters(Statement list) {
    const Parameters parameters = signature_read_parameters(&list);
    return parameters.count > 0 ? spell_parameters(&(Speller){.arena = list.arena}, &parameters)
                                : NULL;
}

static Parameters all_parameters(Arena *arena, const Aggregate *aggregate) {
    return signature_parameters(
        arena, arena_format(arena, "%s ORDER BY %s",
                            aggregate->parameters != NULL ? aggregate->parameters : "",
                            aggregate->ordered != NULL ? aggregate->ordered : ""));
}

/* In the older syntax, the one input is among the properties. ANY there stands for none. */
static const char *read_base_type(Statement *value) {
    const char *name = property_take_type(value);
    return text_equal(text_lower(value->arena, name), "\"any\"") ? NULL : name;
}

static void forget_usual(const char **modify, const Aggregate *aggregate) {
    if (text_equal(*modify, aggregate->ordered != NULL ? "read_write" : "read_only")) {
        *modify = NULL;
    }
}

static Object *read_aggregate(Statement *statement) {
    if (!statement_take(statement, "aggregate")) {
        return NULL;
    }
    Aggregate *aggregate = object_new(statement->arena, &aggregate_kind);
    aggregate->name = statement_qualified(statement);
    Statement after = *statement;
    Statement list = statement_group(&after);
    if (after.rest.count > 0) {
        *statement = after;
        aggregate->parameters = read_parameters(statement_until(&list, "order"));
        aggregate->ordered = statement_take(&list, "order by") ? read_parameters(list) : NULL;
    }
    const Properties properties = properties_take(statement);
    VECTOR_EACH(property, properties) {
        if (text_equal(property->name, "basetype")) {
            aggregate->parameters = read_base_type(&property->value);
        } else {
            property_store(&aggregate->object, property);
        }
    }
    properties_check(statement, &aggregate->object);
    forget_usual(&aggregate->finalfunc_modify, aggregate);
    forget_usual(&aggregate->mfinalfunc_modify, aggregate);
    const Parameters inputs = all_parameters(statement->arena, aggregate);
    aggregate->signature = signature_of(statement->arena, &inputs);
    return &aggregate->object;
}

static const char *spell_list(const Speller *speller, const char *list) {
    const Parameters parameters = signature_parameters(speller->arena, list);
    return list != NULL ? spell_parameters(speller, &parameters) : NULL;
}

static const char *spell_aggregate(const Speller *speller, const Aggregate *aggregate,
                                   const char *command) {
    const Strings properties = properties_spell(speller, &aggregate->object);
    const char *direct = spell_list(speller, aggregate->parameters);
    const char *list = aggregate->ordered != NULL
                           ? SPELL("%sORDER BY %s", spell_optional(speller, "", direct, " "),
                                   spell_list(speller, aggregate->ordered))
                           : direct;
    return SPELL("%s AGGREGATE %s(%s) %s;", command, spell_name(speller, aggregate->name),
                 list != NULL ? list : "*", properties_enclose(speller, &properties));
}

static const char *define(const Speller *speller, const Object *object) {
    return spell_aggregate(speller, as_aggregate(object), "CREATE");
}

static void write_replacement(Writer *writer, const Change *change) {
    EMIT("%s", spell_aggregate(&(Speller){writer->arena, writer, false}, new_aggregate(change),
                               "CREATE OR REPLACE"));
}

static const char *inputs_of(Arena *arena, const Object *object, const Field *field) {
    const Aggregate *aggregate = as_aggregate(object);
    const char *state = *field->key == 'm' ? aggregate->mstype : aggregate->stype;
    if (state == NULL || aggregate->ordered != NULL) {
        return NULL;
    }
    if (text_equal(field->key, "combinefunc")) {
        return arena_format(arena, "%s, %s", state, state);
    }
    bool has_state_alone =
        *object->signature == '\0' ||
        (text_equal(field->key, "finalfunc") && aggregate->finalfunc_extra == NULL) ||
        (text_equal(field->key, "mfinalfunc") && aggregate->mfinalfunc_extra == NULL);
    return has_state_alone ? state : arena_format(arena, "%s, %s", state, object->signature);
}

static void list_uses(Graph *graph, const Object *object) {
    signature_use(graph, object->signature);
    properties_use(graph, object, inputs_of);
    graph_use_unnamed(graph, as_aggregate(object)->sortop);
}

static bool same_list(Pairing *pairing, const Pair *pair, const Field *field) {
    const char *list = *property_value(pair->from, field);
    Parameters old = signature_parameters(pairing->arena, list);
    VECTOR_EACH(parameter, old) {
        parameter->type = signature_translate(pairing, parameter->type);
    }
    return text_equal(list != NULL ? spell_parameters(&(Speller){.arena = pairing->arena}, &old)
                                   : NULL,
                      *property_value(pair->to, field));
}

static const char *const parallel_words[] = {"unsafe", "restricted", "safe", NULL};

enum {
    AGGREGATE_FIELD_PARAMETERS,
    AGGREGATE_FIELD_ORDERED,
    AGGREGATE_FIELD_HYPOTHETICAL,
};

#define ROW(member, form) PROPERTY(Aggregate, member, form), .effect = FIELD_REMAKES

static const Field fields[] = {
    [AGGREGATE_FIELD_PARAMETERS] = {"arguments", &codec_text, offsetof(Aggregate, parameters),
                                    FIELD_REMAKES, same_list, .list_uses = list_uses},
    [AGGREGATE_FIELD_ORDERED] = {"orderedArguments", &codec_text, offsetof(Aggregate, ordered),
                                 FIELD_REMAKES, .equal = same_list},
    [AGGREGATE_FIELD_HYPOTHETICAL] = {ROW(hypothetical, word), .words = property_off},
    {ROW(sfunc, routine), .need = MEMBER_REQUIRED},
    {ROW(stype, type), .need = MEMBER_REQUIRED},
    {ROW(sspace, number)},
    {ROW(initcond, text)},
    {ROW(finalfunc, routine)},
    {ROW(finalfunc_extra, word), .words = property_off},
    {ROW(finalfunc_modify, word)},
    {ROW(combinefunc, routine)},
    {ROW(serialfunc, routine)},
    {ROW(deserialfunc, routine)},
    {ROW(msfunc, routine)},
    {ROW(minvfunc, routine)},
    {ROW(mstype, type)},
    {ROW(msspace, number)},
    {ROW(minitcond, text)},
    {ROW(mfinalfunc, routine)},
    {ROW(mfinalfunc_extra, word), .words = property_off},
    {ROW(mfinalfunc_modify, word)},
    {ROW(sortop, operator)},
    {ROW(parallel, word), .words = parallel_words},
    FIELD_NEWER_COMMENT,
};

/* The type of its result, or NULL if only the server knows. */
static const char *result_of(Graph *graph, const Aggregate *aggregate) {
    if (aggregate->finalfunc == NULL) {
        return aggregate->stype;
    }
    const Function *final = as_function(address_find(
        graph, (Address){"FUNCTION", property_name(graph_arena(graph), aggregate->finalfunc),
                         .signature = aggregate->stype}));
    return final != NULL && aggregate->finalfunc_extra == NULL && aggregate->ordered == NULL
               ? final->result
               : NULL;
}

/* CREATE OR REPLACE keeps what uses the aggregate. It cannot change how that is called, or the type
 * of the result. */
static bool can_be_replaced(Pairing *pairing, const Pair *pair) {
    const Aggregate *from = as_aggregate(pair->from);
    const Aggregate *to = as_aggregate(pair->to);
    for (size_t index = 0; index <= AGGREGATE_FIELD_HYPOTHETICAL; index++) {
        if (pair_differs_in(pair, &fields[index])) {
            return false;
        }
    }
    const char *result = signature_translate(pairing, result_of(pairing->old_graph, from));
    return (result != NULL && text_equal(result, result_of(pairing->new_graph, to))) ||
           (text_equal(from->stype, to->stype) && text_equal(from->finalfunc, to->finalfunc) &&
            text_equal(from->finalfunc_extra, to->finalfunc_extra));
}

static Claim claim(const Object *object) {
    return (Claim){object->name.name, "AGGREGATE", .lookups = LOOKUP_ROUTINE};
}

static const StatementRules statement = {
    "AGGREGATE",
    .shelf = SHELF_ROUTINES,
    .read = read_aggregate,
    .define = define,
    .create_at = PRIORITY_ADD_ROUTINE,
    .drop_at = PRIORITY_DROP_FUNCTION,
    .drop_late_at = PRIORITY_DROP_ROUTINE,
    .can_be_renamed = true,
    .alter = write_replacement,
};

static const DiffRules diff = {
    .pair = statement_pair,
    .alters_in_place = can_be_replaced,
    .judge = statement_judge,
    .label = statement_label,
    .remake_phrase = "remake aggregate",
};

static const SqlRules postgres = {
    .plan = statement_plan, .address = statement_address, .remember = function_remember};

const Kind aggregate_kind = {
    KIND_OF(aggregate, Aggregate),
    .word = "aggregate",
    .version = 2,
    .noun = "aggregate",
    KIND_FIELDS(fields),
    .has_signature = true,
    .can_be_ignored = true,
    .claim = claim,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
