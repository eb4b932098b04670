#include "config/auth/resolve.h"

#include "base/text.h"

ParentPath resolve_path(Arena *arena, const Reference *reference) {
    ParentPath path = {0};
    VECTOR_EACH(link, reference->path) {
        VECTOR_PUSH(arena, path, (ParentStep){(*link)->target->name, (*link)->column});
    }
    return path;
}

static bool is_moment(FieldKind kind) {
    return kind == FIELD_TIMESTAMP || kind == FIELD_DATE;
}

static bool operand_fits(const NamedField *field, OperandKind kind) {
    bool is_number = field->kind == FIELD_INTEGER || field->kind == FIELD_DECIMAL;
    switch (kind) {
    case OPERAND_NUMBER:
        return is_number;
    case OPERAND_BOOLEAN:
        return field->kind == FIELD_BOOLEAN;
    case OPERAND_NOW:
    case OPERAND_AGO:
    case OPERAND_DURATION:
        return is_moment(field->kind);
    case OPERAND_CURRENT_USER:
        return field->kind == FIELD_INTEGER || field->kind == FIELD_UUID ||
               field->kind == FIELD_TEXT;
    default:
        return !is_number && field->kind != FIELD_BOOLEAN;
    }
}

static Operand resolve_operand(Context *context, const NamedField *field, Operand operand) {
    if (operand.kind == OPERAND_NONE) {
        return operand;
    }
    const NamedModel *choices =
        field->target != NULL && field->target->kind != DECLARED_MODEL ? field->target : NULL;
    bool is_bare = operand.kind == OPERAND_WORDS || operand.kind == OPERAND_BOOLEAN;
    if (choices != NULL && (is_bare || operand.kind == OPERAND_STRING)) {
        const char *value = is_bare ? name_snake(context->arena, operand.text) : operand.text;
        if (!strings_contain(&choices->values, value)) {
            Diagnostic *error = context_error(context, PARSE013, operand.span,
                                              "%s has no value `%s`", choices->name, value);
            context_suggest(context, error, value, &choices->values, "Use one that it lists.");
        }
        return (Operand){OPERAND_STRING, value, .span = operand.span};
    }
    if (operand.kind == OPERAND_WORDS ||
        (field->kind == FIELD_TEXT && (is_bare || operand.kind == OPERAND_NUMBER))) {
        operand.kind = OPERAND_STRING;
    }
    if (field->kind != FIELD_OTHER && !operand_fits(field, operand.kind)) {
        context_error(context, PARSE071, operand.span, "`%s` cannot be compared with this",
                      field->column)
            ->hint = "Give a value of the field's own type.";
    }
    return operand;
}

static Children resolve_children(Context *context, const AuthCondition *written) {
    const NamedModel *parent = written->left.model;
    Children children = {.model = written->child->name};
    VECTOR_EACH(link, written->child->links) {
        if (link->kind == LINK_BELONGS_TO && link->target == parent) {
            VECTOR_PUSH(context->arena, children.foreign_keys, link->column);
        }
    }
    strings_sort(&children.foreign_keys);
    bool is_related = children.foreign_keys.count > 0 || parent->is_open || written->child->is_open;
    VECTOR_EACH(link, parent->links) {
        is_related |= link->target == written->child && link->kind != LINK_BELONGS_TO;
    }
    if (!is_related) {
        context_error(context, PARSE015, written->span, "%s has no %s to count", parent->name,
                      written->child->plural)
            ->hint = arena_format(context->arena, "In ddl.dsl, add `belongs to %s` under %s.",
                                  parent->name, written->child->name);
    }
    return children;
}

static Condition resolve_condition(Context *context, const AuthCondition *written) {
    Condition condition = {.path = resolve_path(context->arena, &written->left),
                           .test = written->test};
    if (written->child != NULL) {
        condition.children = resolve_children(context, written);
        return condition;
    }
    const NamedField *field = written->left.field;
    condition.field = field->column;
    condition.value = resolve_operand(context, field, written->value);
    condition.upper = resolve_operand(context, field, written->upper);
    if (condition.test == OPERATOR_MATCHES && condition.value.kind != OPERAND_STRING) {
        condition.test = OPERATOR_EQUALS;
    }
    bool reads_text = condition.test >= OPERATOR_CONTAINS && condition.test <= OPERATOR_MATCHES;
    bool fits = field->is_list
                    ? condition.test == OPERATOR_CONTAINS || condition.value.kind == OPERAND_NONE
                    : !reads_text || field->kind == FIELD_TEXT || field->kind == FIELD_OTHER;
    if (!fits) {
        context_error(context, PARSE071, written->span, "this test does not suit `%s`",
                      field->column)
            ->hint = field->is_list ? "A list takes `contains`, `is empty` and `is not empty`."
                                    : "It is a test on text.";
    }
    return condition;
}

Conditions resolve_conditions(Context *context, const AuthConditions *written) {
    Conditions conditions = {0};
    VECTOR_EACH(condition, *written) {
        VECTOR_PUSH(context->arena, conditions, resolve_condition(context, condition));
    }
    return conditions;
}
