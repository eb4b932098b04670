/* JSON Schema 2020-12 for what a client sends and gets. */
#include "config/auth/condition.h"
#include "migrate/api/endpoint.h"
#include "migrate/api/endpoint_value.h"
#include "migrate/artifact/renderer.h"
#include "migrate/kinds/composite/composite.h"
#include "migrate/kinds/enum/enum.h"

#include <math.h>

#define UUID_PATTERN "^[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}$"

/* Lists and objects within others are spelled out in place, down to this depth. */
enum {
    DEEPEST_VALUE = 6
};

static const struct {
    const char *name;
    const char *format; /* only an annotation to many validators, so there is a pattern too */
    const char *pattern;
} patterns[] = {
    {"email", "email", "^[^@\\s]+@[^@\\s]+\\.[^@\\s]+$"},
    {"url", "uri", "^[A-Za-z][A-Za-z0-9+.-]*://[^\\s]+$"},
    {"uuid", "uuid", UUID_PATTERN},
    {"currencyCode", NULL, "^[A-Z]{3}$"},
    {"alphanumeric", NULL, "^[A-Za-z0-9]*$"},
    {"alphanumericAndDashes", NULL, "^[A-Za-z0-9-]*$"},
    {"lowercaseAlphanumericAndDashes", NULL, "^[a-z0-9-]*$"},
    {"uppercase", NULL, "[A-Z]"},
    {"lowercase", NULL, "[a-z]"},
    {"number", NULL, "[0-9]"},
    {"specialCharacter", NULL, "[^A-Za-z0-9]"},
};

static void write_limits(Renderer *renderer, const ColumnType *type, bool is_nullable,
                         JsonWriter *json) {
    static const char *const formats[TYPE_RAW + 1] = {
        [TYPE_TIMESTAMPTZ] = "date-time", [TYPE_DATE] = "date", [TYPE_UUID] = "uuid"};
    const Enumeration *enumeration = schema_enumeration(&renderer->index, type->enumeration);
    int bits = type_info(type->kind)->bits;
    json_put_optional(json, "format", formats[type->kind]);
    json_put_optional(json, "pattern", type->kind == TYPE_UUID ? UUID_PATTERN : NULL);
    if (type->kind == TYPE_VARCHAR && type->size > 0) {
        json_put_integer(json, "maxLength", type->size);
    } else if (bits > 0 && bits < 64) {
        json_put_integer(json, "minimum", -(int64_t)ldexp(1, bits - 1));
        json_put_integer(json, "maximum", (int64_t)ldexp(1, bits - 1) - 1);
    } else if (type->kind == TYPE_DECIMAL && type->size > 0 && type->size - type->scale < 300) {
        json_put_raw(json, "exclusiveMinimum", TEXT("-1e%d", type->size - type->scale));
        json_put_raw(json, "exclusiveMaximum", TEXT("1e%d", type->size - type->scale));
    } else if (enumeration != NULL) {
        json_begin_array(json, "enum");
        OBJECTS_EACH(value, enumeration->values) {
            json_put_string(json, NULL, value->name);
        }
        if (is_nullable) {
            json_put_string(json, NULL, NULL);
        }
        json_end_array(json);
    }
}

static void write_type(Renderer *renderer, const ColumnType *type, bool is_nullable, int depth,
                       JsonWriter *json);

static void write_attributes(Renderer *renderer, const Composite *composite, int depth,
                             JsonWriter *json) {
    json_begin_object(json, "properties");
    OBJECTS_EACH(attribute, composite->attributes) {
        json_begin_object(json, attribute->name);
        write_type(renderer, &attribute->type, true, depth + 1, json);
        json_put_optional(json, "description", attribute->comment);
        json_end_object(json);
    }
    json_end_object(json);
    json_put_boolean(json, "additionalProperties", false);
}

static void write_type(Renderer *renderer, const ColumnType *type, bool is_nullable, int depth,
                       JsonWriter *json) {
    const char *name = endpoint_json_type(renderer->graph, type);
    is_nullable = is_nullable && endpoint_takes_null(renderer->graph, type);
    if (name != NULL) {
        json_put_raw(json, "type",
                     is_nullable ? TEXT("[\"%s\", \"null\"]", name) : TEXT("\"%s\"", name));
    }
    if (depth == DEEPEST_VALUE) {
        return;
    }
    ColumnType base = type->is_array ? *type : type_underlying_in(renderer->graph, *type);
    if (base.is_array) {
        base.is_array = false;
        json_begin_object(json, "items");
        write_type(renderer, &base, false, depth + 1, json);
        json_end_object(json);
    } else if (text_equal(name, "object")) {
        write_attributes(renderer, as_composite(type_declaration(renderer->graph, &base)), depth,
                         json);
    } else {
        write_limits(renderer, &base, is_nullable, json);
    }
}

void payload_write_type(Renderer *renderer, const ColumnType *type, bool is_nullable,
                        JsonWriter *json) {
    write_type(renderer, type, is_nullable, 0, json);
}

static bool holds_integers(const Renderer *renderer, const Column *column) {
    return type_info(type_underlying_in(renderer->graph, column->type).kind)->family ==
           FAMILY_INTEGER;
}

static bool write_patterns(Renderer *renderer, json_object *rule, JsonWriter *json) {
    Strings names = json_get_strings(renderer->arena, rule, "requirements");
    const char *single = json_get_string(
        rule, text_equal(json_get_string(rule, "type"), "format") ? "format" : "requirement");
    if (single != NULL) {
        VECTOR_PUSH(renderer->arena, names, single);
    }
    size_t found = 0;
    json_begin_array(json, "allOf");
    for (size_t index = 0; index < COUNT_OF(patterns); index++) {
        if (strings_contain(&names, patterns[index].name)) {
            json_begin_object(json, NULL);
            json_put_optional(json, "format", patterns[index].format);
            json_put_string(json, "pattern", patterns[index].pattern);
            json_end_object(json);
            found++;
        }
    }
    json_end_array(json);
    return found > 0 && found == names.count;
}

/* The schema that a rule puts on its field's value, or NULL if JSON Schema cannot say it. */
static json_object *value_schema(Renderer *renderer, const Column *column, json_object *rule) {
    const char *type = json_get_string(rule, "type");
    bool is_length = text_equal(type, "length");
    const char *const bounds[][2] = {{"min", is_length ? "minLength" : "minimum"},
                                     {"max", is_length ? "maxLength" : "maximum"}};
    JsonWriter json = value_begin(renderer->arena);
    bool is_said = true;
    if (is_length || text_equal(type, "range")) {
        for (size_t index = 0; index < COUNT_OF(bounds); index++) {
            if (operand_read(renderer->arena, json_get(rule, bounds[index][0])).kind ==
                OPERAND_NUMBER) {
                json_put_value(&json, bounds[index][1], json_get(rule, bounds[index][0]));
            }
        }
    } else if (text_equal(type, "oneOf")) {
        json_begin_array(&json, "enum");
        for (size_t index = 0; index < json_count(json_get(rule, "values")); index++) {
            json_object *value = json_at(json_get(rule, "values"), index);
            json_put_value(&json, NULL, value);
            is_said &= json_text(value) == NULL || !holds_integers(renderer, column);
        }
        json_put_string(&json, NULL, NULL);
        json_end_array(&json);
    } else if (text_equal(type, "required") || text_equal(type, "empty")) {
        json_put_raw(&json, text_equal(type, "empty") ? "enum" : "not",
                     text_equal(type, "empty") ? "[null,\"\"]" : "{\"enum\":[null,\"\"]}");
        is_said = !json_get_boolean(rule, "optional", false);
    } else if (json_get_string(rule, "pattern") != NULL) {
        json_put_string(&json, "pattern", json_get_string(rule, "pattern"));
    } else {
        is_said = write_patterns(renderer, rule, &json);
    }
    return is_said ? json_read_text(renderer->arena, value_end(&json)) : NULL;
}

static bool is_testable(const Renderer *renderer, const Table *table,
                        const Conditions *conditions) {
    VECTOR_EACH(condition, *conditions) {
        const Column *column = table_column(table, condition->field);
        if (column == NULL || condition->test != OPERATOR_EQUALS || condition->path.count > 0 ||
            condition->value.kind > OPERAND_BOOLEAN ||
            (condition->value.kind == OPERAND_STRING && holds_integers(renderer, column))) {
            return false;
        }
    }
    return true;
}

/* In a new row, a field that is left out has its default. */
static void write_conditions(Renderer *renderer, const Table *table, const Conditions *conditions,
                             PayloadKind kind, JsonWriter *json) {
    Strings given = {0};
    json_begin_object(json, "if");
    json_begin_object(json, "properties");
    VECTOR_EACH(condition, *conditions) {
        Value usual = endpoint_default(renderer->graph, table_column(table, condition->field));
        json_begin_object(json, condition->field);
        operand_write(json, "const", &condition->value);
        json_end_object(json);
        if ((kind == PAYLOAD_UPDATE || !text_equal(usual.text, condition->value.text)) &&
            !strings_contain(&given, condition->field)) {
            VECTOR_PUSH(renderer->arena, given, condition->field);
        }
    }
    json_end_object(json);
    json_put_strings(json, "required", &given);
    json_end_object(json);
}

static bool is_sent(const Column *column, PayloadKind kind) {
    return !column->is_archived &&
           (kind == PAYLOAD_RECORD || column->generation == GENERATION_NONE);
}

static const char *payload_path(Renderer *renderer, const Table *table, const char *kind) {
    return TEXT("schemas/%s.%s.json", renderer_word(renderer->arena, table->model), kind);
}

static void write_rule(Renderer *renderer, const Table *table, Entry entry, PayloadKind kind,
                       JsonWriter *json, bool *has_list) {
    const Column *column = table_column(table, json_get_string(entry.value, "field"));
    Conditions conditions = conditions_read(renderer->arena, json_get(entry.value, "conditions"));
    json_object *schema = column != NULL && is_sent(column, kind)
                              ? value_schema(renderer, column, entry.value)
                              : NULL;
    if (schema == NULL || !is_testable(renderer, table, &conditions)) {
        return;
    }
    if (!*has_list) {
        json_begin_array(json, "allOf");
    }
    *has_list = true;
    json_begin_object(json, NULL);
    if (conditions.count > 0) {
        write_conditions(renderer, table, &conditions, kind, json);
        json_begin_object(json, "then");
    }
    json_begin_object(json, "properties");
    json_put_value(json, column->name, schema);
    json_end_object(json);
    if (kind == PAYLOAD_CREATE && text_equal(json_get_string(entry.value, "type"), "required") &&
        endpoint_default(renderer->graph, column).kind == VALUE_NONE) {
        const char *name = column->name;
        json_put_strings(json, "required", &(Strings){&name, 1, 0});
    }
    if (conditions.count > 0) {
        json_end_object(json);
    }
    json_end_object(json);
    renderer_cover(renderer, entry,
                   payload_path(renderer, table, kind == PAYLOAD_CREATE ? "create" : "update"),
                   NULL);
}

void payload_write(Renderer *renderer, const Table *table, PayloadKind kind, JsonWriter *json) {
    static const char *const sections[] = {"fields", "crossField"};
    Strings required = {0};
    json_put_string(json, "type", "object");
    json_put_optional(json, "description", table->comment);
    json_begin_object(json, "properties");
    OBJECTS_EACH(column, table->columns) {
        if (!is_sent(column, kind)) {
            continue;
        }
        json_begin_object(json, column->name);
        payload_write_type(renderer, &column->type, !column->is_required, json);
        json_put_optional(json, "description", column->comment);
        json_end_object(json);
        if (kind == PAYLOAD_CREATE && endpoint_needs_value(renderer->graph, column)) {
            VECTOR_PUSH(renderer->arena, required, column->name);
        }
    }
    json_end_object(json);
    if (kind == PAYLOAD_RECORD) {
        return;
    }
    if (required.count > 0) {
        json_put_strings(json, "required", &required);
    }
    json_put_boolean(json, "additionalProperties", false);
    bool has_list = false;
    for (size_t index = 0; index < COUNT_OF(sections); index++) {
        Entries entries =
            renderer_entries(renderer, RULE_FILE_VALIDATION, sections[index], table->model);
        VECTOR_EACH(entry, entries) {
            write_rule(renderer, table, *entry, kind, json, &has_list);
        }
    }
    if (has_list) {
        json_end_array(json);
    }
}

void render_payloads(Renderer *renderer) {
    OBJECTS_EACH(table, renderer->state->schema->tables) {
        for (PayloadKind kind = 0; endpoint_is_served(table) && kind < PAYLOAD_RECORD; kind++) {
            const char *word = kind == PAYLOAD_CREATE ? "create" : "update";
            JsonWriter json = json_writer(renderer->arena, JSON_PRETTY);
            json_begin_object(&json, NULL);
            json_put_string(&json, "$schema", "https://json-schema.org/draft/2020-12/schema");
            json_put_string(&json, "title", TEXT("%s (%s)", table->model, word));
            payload_write(renderer, table, kind, &json);
            json_end_object(&json);
            renderer_add(renderer, payload_path(renderer, table, word), json_finish(&json));
        }
    }
}
