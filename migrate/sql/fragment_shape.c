#include "migrate/sql/fragment_tree.h"

#include "base/text.h"

static json_object *result_at(json_object *select, size_t index) {
    return json_get(json_at(json_get(select, "targetList"), index), "ResTarget");
}

/* -1 unless it is a plain number. The library leaves out both zeros and negative numbers, so the
 * caller looks for a minus sign. */
static int modifier_at(json_object *modifiers, size_t index) {
    json_object *number = json_get(json_get(json_at(modifiers, index), "A_Const"), "ival");
    return number == NULL ? -1 : (int)json_get_integer(number, "ival", 0);
}

static void read_type(FragmentReader *reader, json_object *select) {
    json_object *cast = json_get(json_get(result_at(select, 0), "val"), "TypeCast");
    json_object *node = json_get(cast, "typeName");
    if (json_get_boolean(node, "setof", false))
        fragment_fail(reader, 0, "a column cannot hold a set");
    json_object *names = json_get(node, "names");
    QualifiedName name = fragment_tree_name(reader->arena, names);
    bool is_built_in = json_count(names) == 1 || text_equal(name.space, "pg_catalog");
    json_object *modifiers = json_get(node, "typmods");
    size_t end = 0;
    while (end < reader->tokens.count && fragment_token_kind(&reader->tokens, end) != '[' &&
           !fragment_token_is(&reader->tokens, end, "array"))
        end++;
    WrittenType *type = &reader->fragment->type;
    *type =
        (WrittenType){fragment_tokens_text(reader->arena, reader->text, &reader->tokens, 0, end),
                      is_built_in ? name.name : NULL, .modifier_count = json_count(modifiers),
                      .is_array = json_get(node, "arrayBounds") != NULL};
    for (size_t i = 0; i < type->modifier_count && i < COUNT_OF(type->modifiers); i++)
        type->modifiers[i] = modifier_at(modifiers, i);
    VECTOR_EACH(token, reader->tokens)
        if (token->kind == '-')
            type->modifiers[0] = -1;
}

static const char *last_string(json_object *list) {
    return json_count(list) == 0 ? NULL : fragment_tree_string(json_at(list, json_count(list) - 1));
}

static const char *output_name(json_object *result) {
    if (json_get(result, "name") != NULL)
        return json_get_string(result, "name");
    json_object *value = json_get(result, "val");
    while (json_get(value, "TypeCast") != NULL)
        value = json_get(json_get(value, "TypeCast"), "arg");
    if (json_get(value, "FuncCall") != NULL)
        return last_string(json_get(json_get(value, "FuncCall"), "funcname"));
    return last_string(json_get(json_get(value, "ColumnRef"), "fields"));
}

static void read_query(FragmentReader *reader, json_object *select) {
    if (select == NULL)
        fragment_fail(reader, 0, "it is not a SELECT");
    while (json_get(select, "larg") != NULL)
        select = json_get(select, "larg");
    Strings *outputs = &reader->fragment->outputs;
    for (size_t i = 0; i < json_count(json_get(select, "targetList")); i++)
        VECTOR_PUSH(reader->arena, *outputs,
                    arena_copy(reader->arena, output_name(result_at(select, i))));
    if (json_get(select, "valuesLists") != NULL)
        VECTOR_PUSH(reader->arena, *outputs, NULL);
}

static Strings read_names(Arena *arena, json_object *list) {
    Strings names = {0};
    for (size_t i = 0; i < json_count(list); i++)
        VECTOR_PUSH(arena, names, arena_copy(arena, fragment_tree_string(json_at(list, i))));
    return names;
}

static ReferenceAction read_action(json_object *node, const char *key) {
    static const char *const codes[] = {[ACTION_RESTRICT] = "r",
                                        [ACTION_CASCADE] = "c",
                                        [ACTION_SET_NULL] = "n",
                                        [ACTION_SET_DEFAULT] = "d"};
    for (size_t action = ACTION_RESTRICT; action < COUNT_OF(codes); action++)
        if (text_equal(json_get_string(node, key), codes[action]))
            return (ReferenceAction)action;
    return ACTION_NO_ACTION;
}

static bool has_only_modelled_parts(json_object *node) {
    static const char *const modelled[] = {
        "contype",       "conname",         "location",        "keys",         "raw_expr",
        "pktable",       "fk_attrs",        "pk_attrs",        "fk_matchtype", "fk_upd_action",
        "fk_del_action", "initially_valid", "skip_validation", "is_enforced",
    };
    int count = 0;
    for (size_t i = 0; i < COUNT_OF(modelled); i++)
        count += json_get(node, modelled[i]) != NULL;
    return count == json_object_object_length(node) &&
           !text_equal(json_get_string(node, "fk_matchtype"), "f");
}

static ConstraintKind read_form(json_object *node) {
    static const char *const names[] = {[CONSTRAINT_PRIMARY_KEY] = "CONSTR_PRIMARY",
                                        [CONSTRAINT_UNIQUE] = "CONSTR_UNIQUE",
                                        [CONSTRAINT_FOREIGN_KEY] = "CONSTR_FOREIGN",
                                        [CONSTRAINT_CHECK] = "CONSTR_CHECK"};
    for (size_t form = 0; form < COUNT_OF(names); form++)
        if (text_equal(json_get_string(node, "contype"), names[form]))
            return (ConstraintKind)form;
    return CONSTRAINT_RAW;
}

static bool says_not(const FragmentReader *reader, const char *word) {
    const FragmentTokens *tokens = &reader->tokens;
    for (size_t i = 1; i < tokens->count; i++)
        if (tokens->items[i].depth == 0 && fragment_token_is(tokens, i - 1, "not") &&
            fragment_token_is(tokens, i, word))
            return true;
    return false;
}

static void read_constraint(FragmentReader *reader, json_object *statement) {
    json_object *command = json_get(json_at(json_get(statement, "cmds"), 0), "AlterTableCmd");
    json_object *node = json_get(json_get(command, "def"), "Constraint");
    /* NOT ENFORCED skips the validation too. */
    size_t count = reader->tokens.count;
    bool is_not_valid = json_get(node, "skip_validation") != NULL && says_not(reader, "valid");
    if (is_not_valid && !text_equal(VECTOR_LAST(reader->tokens).name, "valid"))
        fragment_fail(reader, 0, "NOT VALID must come last");
    if (json_get(node, "indexname") != NULL)
        fragment_fail(reader, 0, "it must list its columns, not adopt an index");
    Fragment *fragment = reader->fragment;
    WrittenConstraint *constraint = &fragment->constraint;
    constraint->form = read_form(node);
    bool is_foreign = constraint->form == CONSTRAINT_FOREIGN_KEY;
    constraint->key_columns =
        read_names(reader->arena, json_get(node, is_foreign ? "fk_attrs" : "keys"));
    if (is_foreign) {
        constraint->target = fragment_tree_relation(reader->arena, json_get(node, "pktable"));
        constraint->target_columns = read_names(reader->arena, json_get(node, "pk_attrs"));
        constraint->on_delete = read_action(node, "fk_del_action");
        constraint->on_update = read_action(node, "fk_upd_action");
    }
    constraint->is_plain = node != NULL && constraint->form != CONSTRAINT_RAW &&
                           has_only_modelled_parts(node) && !says_not(reader, "enforced");
    constraint->is_not_valid = is_not_valid;
    if (!constraint->is_plain) {
        constraint->sql = is_not_valid ? fragment_tokens_text(reader->arena, reader->text,
                                                              &reader->tokens, 0, count - 2)
                                       : fragment->text;
    } else if (constraint->form == CONSTRAINT_CHECK) {
        size_t end = fragment_token_closer(&reader->tokens, 1);
        constraint->sql =
            fragment_tokens_text(reader->arena, reader->text, &reader->tokens, 2, end);
    }
}

void fragment_read_shape(FragmentReader *reader, json_object *statement) {
    if (reader->kind == FRAGMENT_TYPE)
        read_type(reader, json_get(statement, "SelectStmt"));
    else if (reader->kind == FRAGMENT_QUERY)
        read_query(reader, json_get(statement, "SelectStmt"));
    else if (reader->kind == FRAGMENT_CONSTRAINT)
        read_constraint(reader, json_get(statement, "AlterTableStmt"));
}
