#include "config/validation/check.h"

#include "base/text.h"
#include "config/auth/resolve.h"
#include "config/value.h"

#include <regex.h>
#include <string.h>

typedef struct {
    Context *context;
    const Names *names;
    const Reference *subject;
    const Check *check;
    JsonWriter *json;
} Writer;

static void require_kind(const Writer *writer, bool fits, const char *hint) {
    const NamedField *field = writer->subject->field;
    if (field->kind != FIELD_OTHER && (!fits || field->is_list)) {
        context_error(writer->context, PARSE073, writer->check->span,
                      "this rule does not suit the type of `%s`", field->column)
            ->hint = hint;
    }
}

static void require_text(const Writer *writer) {
    FieldKind kind = writer->subject->field->kind;
    require_kind(writer, kind == FIELD_TEXT || kind == FIELD_UUID, "It is a rule for text.");
}

static void write_bounds(const Writer *writer) {
    const Check *check = writer->check;
    FieldKind kind = writer->subject->field->kind;
    const char *const bounds[][2] = {{"min", check->minimum}, {"max", check->maximum}};
    if (check->kind == CHECK_LENGTH) {
        require_kind(writer, kind == FIELD_TEXT, "Only text has characters. Remove that word.");
    } else {
        require_kind(writer, kind == FIELD_INTEGER || kind == FIELD_DECIMAL,
                     "It is a rule for numbers. For the length of text, add `characters`.");
    }
    for (size_t index = 0; index < COUNT_OF(bounds); index++) {
        if (bounds[index][1] != NULL &&
            (check->kind == CHECK_RANGE ||
             value_check_count(writer->context, bounds[index][1], 0, check->span))) {
            json_put_raw(writer->json, bounds[index][0], bounds[index][1]);
        }
    }
    if (check->minimum != NULL && check->maximum != NULL &&
        strtold(check->minimum, NULL) > strtold(check->maximum, NULL)) {
        context_error(writer->context, PARSE072, check->span, "no value is between %s and %s",
                      check->minimum, check->maximum)
            ->hint = "Put the smaller one first.";
    }
}

static void write_choices(const Writer *writer) {
    AuthConditions tests = {0};
    VECTOR_EACH(value, writer->check->values) {
        VECTOR_PUSH(
            writer->context->arena, tests,
            (AuthCondition){*writer->subject, OPERATOR_EQUALS, *value, .span = value->span});
    }
    Conditions resolved = resolve_conditions(writer->context, &tests);
    json_begin_array(writer->json, "values");
    VECTOR_EACH(test, resolved) {
        operand_write(writer->json, NULL, &test->value);
    }
    json_end_array(writer->json);
}

/* Only what is malformed in every dialect is refused: the application's own decides the rest. */
static void write_pattern(const Writer *writer) {
    require_text(writer);
    regex_t compiled;
    Buffer skeleton = {.arena = writer->context->arena};
    for (const char *at = writer->check->text; *at != '\0'; at++) {
        bool is_bracket = strchr("()[]", *at) != NULL;
        at += *at == '\\' && at[1] != '\0';
        buffer_append_char(&skeleton, (char)(is_bracket ? *at : 'x'));
    }
    int fault = regcomp(&compiled, buffer_text(&skeleton), REG_EXTENDED | REG_NOSUB);
    if (fault == 0) {
        regfree(&compiled);
    } else {
        context_error(writer->context, PARSE071, writer->check->span,
                      "this regular expression has a bracket that is not closed")
            ->hint = "Close it, or put a backslash before it.";
    }
    json_put_string(writer->json, "pattern", writer->check->text);
}

static const char *requirement_name(Arena *arena, const char *prefix, Name name) {
    return name.is_exact ? arena_format(arena, "%s\"%s\"", prefix, name.text)
                         : name_camel(arena, arena_format(arena, "%s%s", prefix, name.text));
}

static void write_requirements(const Writer *writer) {
    Arena *arena = writer->context->arena;
    bool is_forbidden = writer->check->kind == CHECK_CONTENT;
    Strings requirements = {0};
    require_text(writer);
    VECTOR_EACH(name, writer->check->names) {
        VECTOR_PUSH(arena, requirements, requirement_name(arena, is_forbidden ? "no " : "", *name));
    }
    strings_sort(&requirements);
    if (requirements.count == 1) {
        json_put_string(writer->json, "requirement", requirements.items[0]);
    } else {
        json_put_strings(writer->json, "requirements", &requirements);
    }
}

static void write_order(const Writer *writer) {
    const Reference *subject = writer->subject;
    FieldKind kind = subject->field->kind;
    json_put_string(writer->json, "operator", operator_name(writer->check->order));
    if (writer->check->names.count == 0) {
        require_kind(writer, kind == FIELD_TIMESTAMP || kind == FIELD_DATE,
                     "Only a timestamp or a date can be compared with now.");
        return;
    }
    Reference other;
    if (!reference_find_field(writer->names, subject->model, writer->check->names.items[0],
                              &other)) {
        names_require_field(writer->context, writer->names, other.model, other.name);
        return;
    }
    FieldKind other_kind = other.field->kind;
    require_kind(writer,
                 kind == other_kind || other_kind == FIELD_OTHER ||
                     ((kind == FIELD_TIMESTAMP || kind == FIELD_DATE) &&
                      (other_kind == FIELD_TIMESTAMP || other_kind == FIELD_DATE)),
                 "Compare two fields of one type.");
    ParentPath path = resolve_path(writer->context->arena, &other);
    json_begin_object(writer->json, "other");
    parent_path_write(writer->json, &path);
    json_put_string(writer->json, "field", other.field->column);
    json_end_object(writer->json);
}

static void write_names(const Writer *writer) {
    VECTOR_EACH(name, writer->check->names) {
        if (writer->check->kind == CHECK_NOT_IN_LIST) {
            const char *list =
                name->key + (text_starts_with(name->key, "list_") ? strlen("list_") : 0);
            size_t length = strlen(list) - (text_ends_with(list, "_list") ? strlen("_list") : 0);
            json_put_string(writer->json, "list",
                            arena_copy_bytes(writer->context->arena, list, length));
        } else {
            const NamedModel *model = names_require_model(writer->context, writer->names, *name);
            json_put_optional(writer->json, "within", model != NULL ? model->name : NULL);
        }
    }
}

static void write_format(const Writer *writer) {
    require_text(writer);
    json_put_string(writer->json, "format", writer->check->text);
}

void check_write(Context *context, const Names *names, const Reference *subject, const Check *check,
                 JsonWriter *json) {
    static const struct {
        const char *type;
        void (*write)(const Writer *writer);
    } kinds[] = {
        [CHECK_FORMAT] = {"format", write_format},
        [CHECK_LENGTH] = {"length", write_bounds},
        [CHECK_RANGE] = {"range", write_bounds},
        [CHECK_ONE_OF] = {"oneOf", write_choices},
        [CHECK_PATTERN] = {"pattern", write_pattern},
        [CHECK_UNIQUE] = {"unique", write_names},
        [CHECK_CONTAINS] = {"content", write_requirements},
        [CHECK_CONTENT] = {"content", write_requirements},
        [CHECK_NOT_IN_LIST] = {"notInList", write_names},
        [CHECK_REQUIRED] = {"required", write_names},
        [CHECK_EMPTY] = {"empty", write_names},
        [CHECK_ORDER] = {"order", write_order},
    };
    json_put_string(json, "type", kinds[check->kind].type);
    kinds[check->kind].write(&(Writer){context, names, subject, check, json});
}
