#include "config/auth/condition.h"

#include "base/text.h"

static const struct {
    const char *name;
    const char *phrase;
} operators[] = {
    [OPERATOR_EQUALS] = {"equals", "is"},
    [OPERATOR_NOT_EQUALS] = {"notEquals", "is not"},
    [OPERATOR_EMPTY] = {"empty", "is empty"},
    [OPERATOR_NOT_EMPTY] = {"notEmpty", "is not empty"},
    [OPERATOR_CONTAINS] = {"contains", "contains"},
    [OPERATOR_STARTS_WITH] = {"startsWith", "starts with"},
    [OPERATOR_ENDS_WITH] = {"endsWith", "ends with"},
    [OPERATOR_MATCHES] = {"matches", "matches"},
    [OPERATOR_AFTER] = {"after", "is after"},
    [OPERATOR_BEFORE] = {"before", "is before"},
    [OPERATOR_NOT_AFTER] = {"notAfter", "is not after"},
    [OPERATOR_NOT_BEFORE] = {"notBefore", "is not before"},
    [OPERATOR_BETWEEN] = {"between", "is between"},
    [OPERATOR_WITHIN] = {"within", "is within"},
    [OPERATOR_HAS] = {"has", "has"},
    [OPERATOR_HAS_NO] = {"hasNo", "has no"},
    [OPERATOR_UNKNOWN] = {"unknown", ""},
};

static const char *const time_types[] = {
    [OPERAND_NOW] = "now",
    [OPERAND_AGO] = "ago",
    [OPERAND_DURATION] = "duration",
    [OPERAND_CURRENT_USER] = "currentUser",
};

const char *operator_name(Operator test) {
    return operators[test].name;
}

Operator operator_named(const char *name) {
    for (Operator test = 0; test < OPERATOR_UNKNOWN; test++) {
        if (text_equal(operators[test].name, name)) {
            return test;
        }
    }
    return OPERATOR_UNKNOWN;
}

void operand_write(JsonWriter *writer, const char *key, const Operand *operand) {
    switch (operand->kind) {
    case OPERAND_NONE:
        break;
    case OPERAND_WORDS:
    case OPERAND_STRING:
        json_put_string(writer, key, operand->text);
        break;
    case OPERAND_NUMBER:
    case OPERAND_BOOLEAN:
        json_put_raw(writer, key, operand->text);
        break;
    default:
        json_begin_object(writer, key);
        json_put_string(writer, "type", time_types[operand->kind]);
        if (operand->unit != NULL) {
            json_put_raw(writer, "value", operand->text);
            json_put_string(writer, "unit", operand->unit);
        }
        json_end_object(writer);
    }
}

static Operand read_typed_operand(Arena *arena, const json_object *value) {
    for (OperandKind kind = OPERAND_NOW; kind <= OPERAND_CURRENT_USER; kind++) {
        if (!text_equal(json_get_string(value, "type"), time_types[kind])) {
            continue;
        }
        if (kind == OPERAND_NOW || kind == OPERAND_CURRENT_USER) {
            return (Operand){.kind = kind};
        }
        int64_t count = json_get_integer(value, "value", -1);
        const char *unit = json_get_string(value, "unit");
        if (count >= 0 && unit != NULL) {
            return (Operand){
                .kind = kind, .text = arena_format(arena, "%lld", (long long)count), .unit = unit};
        }
    }
    return (Operand){0};
}

Operand operand_read(Arena *arena, json_object *value) {
    switch (json_object_get_type(value)) {
    case json_type_string:
        return (Operand){.kind = OPERAND_STRING, .text = json_text(value)};
    case json_type_boolean:
        return (Operand){.kind = OPERAND_BOOLEAN,
                         .text = json_object_get_boolean(value) ? "true" : "false"};
    case json_type_int:
    case json_type_double:
        return (Operand){.kind = OPERAND_NUMBER,
                         .text = arena_copy(arena, json_object_get_string(value))};
    default:
        return read_typed_operand(arena, value);
    }
}

const char *operand_describe(Arena *arena, const Operand *operand) {
    switch (operand->kind) {
    case OPERAND_NONE:
        return "";
    case OPERAND_STRING: {
        JsonWriter writer = json_writer(arena, JSON_COMPACT);
        json_put_string(&writer, NULL, operand->text);
        return json_finish(&writer);
    }
    case OPERAND_NOW:
        return "now";
    case OPERAND_CURRENT_USER:
        return "current user";
    case OPERAND_AGO:
    case OPERAND_DURATION:
        return arena_format(arena, "%s %s%s%s", operand->text, operand->unit,
                            text_equal(operand->text, "1") ? "" : "s",
                            operand->kind == OPERAND_AGO ? " ago" : "");
    default:
        return operand->text;
    }
}

void parent_path_write(JsonWriter *writer, const ParentPath *path) {
    if (path->count == 0) {
        return;
    }
    json_begin_array(writer, "path");
    VECTOR_EACH(step, *path) {
        json_begin_object(writer, NULL);
        json_put_string(writer, "model", step->model);
        json_put_string(writer, "foreignKey", step->foreign_key);
        json_end_object(writer);
    }
    json_end_array(writer);
}

static const char *string_or_blank(const json_object *object, const char *key) {
    const char *text = json_get_string(object, key);
    return text != NULL ? text : "";
}

ParentPath parent_path_read(Arena *arena, const json_object *holder) {
    ParentPath path = {0};
    const json_object *steps = json_get_array(holder, "path");
    for (size_t i = 0; i < json_count(steps); i++) {
        const json_object *step = json_at(steps, i);
        VECTOR_PUSH(
            arena, path,
            (ParentStep){string_or_blank(step, "model"), string_or_blank(step, "foreignKey")});
    }
    return path;
}

void children_write(JsonWriter *writer, const Children *children) {
    json_begin_object(writer, "child");
    json_put_string(writer, "model", children->model);
    if (children->foreign_keys.count > 0) {
        json_put_strings(writer, "foreignKeys", &children->foreign_keys);
    } else {
        json_put_boolean(writer, "manyToMany", true);
    }
    json_end_object(writer);
}

static const char *condition_json(Arena *arena, const Condition *condition) {
    JsonWriter writer = json_writer(arena, JSON_COMPACT);
    json_begin_object(&writer, NULL);
    parent_path_write(&writer, &condition->path);
    json_put_optional(&writer, "field", condition->field);
    json_put_string(&writer, "operator", operator_name(condition->test));
    operand_write(&writer, condition->test == OPERATOR_BETWEEN ? "min" : "value",
                  &condition->value);
    operand_write(&writer, "max", &condition->upper);
    if (condition->children.model != NULL) {
        children_write(&writer, &condition->children);
    }
    json_end_object(&writer);
    return json_finish(&writer);
}

void conditions_write(JsonWriter *writer, const char *key, const Conditions *conditions) {
    Arena *arena = writer->buffer.arena;
    Strings texts = {0};
    VECTOR_EACH(condition, *conditions) {
        VECTOR_PUSH(arena, texts, condition_json(arena, condition));
    }
    strings_sort(&texts);
    json_begin_array(writer, key);
    VECTOR_EACH(text, texts) {
        json_put_raw(writer, NULL, *text);
    }
    json_end_array(writer);
}

static bool is_complete(const Condition *condition) {
    switch (condition->test) {
    case OPERATOR_UNKNOWN:
        return false;
    case OPERATOR_HAS:
    case OPERATOR_HAS_NO:
        return condition->children.model != NULL;
    case OPERATOR_EMPTY:
    case OPERATOR_NOT_EMPTY:
        return condition->field != NULL;
    default:
        return condition->field != NULL && condition->value.kind != OPERAND_NONE &&
               (condition->test != OPERATOR_BETWEEN || condition->upper.kind != OPERAND_NONE);
    }
}

static Condition read_condition(Arena *arena, json_object *value) {
    const json_object *child = json_get_object(value, "child");
    Operator test = operator_named(json_get_string(value, "operator"));
    Condition condition = {
        .path = parent_path_read(arena, value),
        .field = json_get_string(value, "field"),
        .test = test,
        .value = operand_read(arena, json_get(value, test == OPERATOR_BETWEEN ? "min" : "value")),
        .upper = operand_read(arena, json_get(value, "max")),
        .children = {json_get_string(child, "model"),
                     json_get_strings(arena, child, "foreignKeys")},
    };
    if (is_complete(&condition)) {
        return condition;
    }
    JsonWriter writer = json_writer(arena, JSON_COMPACT);
    json_put_value(&writer, NULL, value);
    return (Condition){.test = OPERATOR_UNKNOWN,
                       .value = {.kind = OPERAND_WORDS, .text = json_finish(&writer)}};
}

Conditions conditions_read(Arena *arena, const json_object *array) {
    Conditions conditions = {0};
    for (size_t i = 0; i < json_count(array); i++) {
        VECTOR_PUSH(arena, conditions, read_condition(arena, json_at(array, i)));
    }
    return conditions;
}

static void describe_condition(Buffer *text, const Condition *condition) {
    if (condition->test == OPERATOR_UNKNOWN) {
        buffer_append(text, condition->value.text);
        return;
    }
    const char *phrase = operators[condition->test].phrase;
    VECTOR_EACH(step, condition->path) {
        buffer_format(text, "%s ", step->model);
    }
    if (condition->test == OPERATOR_HAS || condition->test == OPERATOR_HAS_NO) {
        buffer_format(text, "%s%s %s", condition->path.count > 0 ? "" : "it ", phrase,
                      condition->children.model);
        return;
    }
    buffer_format(text, "%s %s", condition->field, phrase);
    if (condition->value.kind != OPERAND_NONE) {
        buffer_format(text, " %s", operand_describe(text->arena, &condition->value));
    }
    if (condition->upper.kind != OPERAND_NONE) {
        buffer_format(text, " and %s", operand_describe(text->arena, &condition->upper));
    }
}

const char *conditions_describe(Arena *arena, const Conditions *conditions) {
    Buffer text = {.arena = arena};
    VECTOR_EACH(condition, *conditions) {
        buffer_append(&text, text.length > 0 ? " and " : "");
        describe_condition(&text, condition);
    }
    return buffer_text(&text);
}
