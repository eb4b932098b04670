/* OpenAPI 3.1: five operations for each model. */
#include "config/auth/access.h"
#include "lang/spelling.h"
#include "migrate/api/endpoint.h"
#include "migrate/artifact/renderer.h"
#include "migrate/kinds/constraint/constraint.h"

#define ARTIFACT "openapi.json"

enum {
    INDENTED_DEPTH = 6
};

typedef struct {
    const char *method;
    const char *verb;
    PermitAction action;
    bool is_item;
    const char *status;
} Operation;

static const Operation operations[] = {{"get", "list", PERMIT_READ, false, "200"},
                                       {"post", "create", PERMIT_CREATE, false, "201"},
                                       {"get", "read", PERMIT_READ, true, "200"},
                                       {"put", "update", PERMIT_UPDATE, true, "200"},
                                       {"delete", "delete", PERMIT_DELETE, true, "204"}};

static const char *reference(Renderer *renderer, const Table *table, const char *suffix) {
    return TEXT("{\"$ref\": \"#/components/schemas/%s%s\"}",
                renderer_word(renderer->arena, table->model), suffix);
}

/* Leaves the parameter's schema open. */
static void begin_parameter(JsonWriter *json, const char *name, const char *place) {
    json_begin_object(json, NULL);
    json_put_string(json, "name", name);
    json_put_string(json, "in", place);
    json_put_flag(json, "required", text_equal(place, "path"));
    json_begin_object(json, "schema");
}

static void end_parameter(JsonWriter *json) {
    json_end_object(json);
    json_end_object(json);
}

static json_object *page_setting(Renderer *renderer, const Table *table, const char *key) {
    const Entry entries[] = {renderer_setting(renderer, RULE_FILE_API, "pagination", table->model),
                             renderer_setting(renderer, RULE_FILE_API, "pagination", "")};
    for (size_t index = 0; index < COUNT_OF(entries); index++) {
        if (json_get(entries[index].value, key) != NULL) {
            renderer_cover(renderer, entries[index], ARTIFACT, NULL);
            return json_get(entries[index].value, key);
        }
    }
    return NULL;
}

static void write_paging(Renderer *renderer, const Table *table, JsonWriter *json, Map *taken) {
    const char *const limits[][2] = {{"defaultLimit", "default"}, {"maxLimit", "maximum"}};
    begin_parameter(json, "limit", "query");
    json_put_string(json, "type", "integer");
    json_put_integer(json, "minimum", 1);
    for (size_t index = 0; index < COUNT_OF(limits); index++) {
        json_object *limit = page_setting(renderer, table, limits[index][0]);
        if (json_object_is_type(limit, json_type_int)) {
            json_put_value(json, limits[index][1], limit);
        }
    }
    end_parameter(json);
    begin_parameter(json, "offset", "query");
    json_put_string(json, "type", "integer");
    json_put_integer(json, "minimum", 0);
    end_parameter(json);
    json_object *fields = page_setting(renderer, table, "allowedSortFields");
    json_object *usual = page_setting(renderer, table, "defaultSort");
    const char *field = json_get_string(usual, "field");
    Strings orders = {0};
    for (size_t index = 0; index < json_count(fields) && json_text(json_at(fields, index)) != NULL;
         index++) {
        VECTOR_PUSH(renderer->arena, orders, json_text(json_at(fields, index)));
        VECTOR_PUSH(renderer->arena, orders, TEXT("-%s", json_text(json_at(fields, index))));
    }
    begin_parameter(json, "sort", "query");
    json_put_string(json, "type", "string");
    json_put_string(json, "description", "A field's name, after a hyphen for descending order");
    if (orders.count > 0) {
        json_put_strings(json, "enum", &orders);
    }
    if (table_column(table, field) != NULL &&
        (orders.count == 0 || strings_contain(&orders, field))) {
        json_put_string(
            json, "default",
            TEXT("%s%s", text_equal(json_get_string(usual, "direction"), "descending") ? "-" : "",
                 field));
    }
    end_parameter(json);
    map_add(taken, "limit");
    map_add(taken, "offset");
    map_add(taken, "sort");
}

static void write_filters(Renderer *renderer, const Table *table, JsonWriter *json, Map *taken) {
    static const char *const suffixes[][3] = {{"dateRange", "_from", "_to"},
                                              {"numberRange", "_min", "_max"},
                                              {"textContains", "_contains", NULL},
                                              {"textStartsWith", "_starts_with", NULL},
                                              {"textEndsWith", "_ends_with", NULL}};
    Entries filters = renderer_entries(renderer, RULE_FILE_API, "queryParameters", table->model);
    VECTOR_EACH(filter, filters) {
        const Column *column = table_column(table, json_get_string(filter->value, "field"));
        const char *type = value_describe(renderer->arena, filter->value, "type");
        const char *const *endings = (const char *const[]){"", NULL};
        for (size_t index = 0; index < COUNT_OF(suffixes); index++) {
            endings = text_equal(type, suffixes[index][0]) ? suffixes[index] + 1 : endings;
        }
        for (size_t index = 0; column != NULL && index < 2 && endings[index] != NULL; index++) {
            const char *name = TEXT("%s%s", column->name, endings[index]);
            bool is_part = text_starts_with(type, "text") && *endings[0] != '\0';
            ColumnType value = is_part ? (ColumnType){.kind = TYPE_TEXT}
                                       : type_underlying_in(renderer->graph, column->type);
            value.is_array = false;
            if (map_add(taken, name)) {
                begin_parameter(json, name, "query");
                payload_write_type(renderer, &value, false, json);
                end_parameter(json);
                renderer_cover(renderer, *filter, ARTIFACT, NULL);
            }
        }
    }
}

/* An object with the members that the rules list, or the payload itself if there are none. */
static void write_envelope(Renderer *renderer, bool is_error, const char *payload,
                           JsonWriter *json) {
    Entries members = renderer_entries(renderer, RULE_FILE_API, "responses", NULL);
    Map seen = {.arena = renderer->arena};
    if (members.count == 0) {
        json_put_raw(json, "schema", payload);
        return;
    }
    json_begin_object(json, "schema");
    json_put_string(json, "type", "object");
    json_begin_object(json, "properties");
    VECTOR_EACH(entry, members) {
        const char *response = json_get_string(entry->value, "response");
        const char *member = value_describe(renderer->arena, entry->value, "member");
        if (text_equal(response, is_error ? "success" : "error")) {
            continue;
        }
        renderer_cover(renderer, *entry, ARTIFACT, NULL);
        if (!text_equal(member, "data") && map_add(&seen, member)) {
            json_begin_object(json, member);
            json_put_optional(json, "description", json_get_string(entry->value, "description"));
            json_end_object(json);
        }
    }
    if (!is_error) {
        json_put_raw(json, "data", payload);
    }
    json_end_object(json);
    json_end_object(json);
}

static void write_content(Renderer *renderer, const char *payload, bool is_enveloped,
                          JsonWriter *json) {
    json_begin_object(json, "content");
    json_begin_object(json, "application/json");
    if (is_enveloped) {
        write_envelope(renderer, payload == NULL,
                       payload != NULL ? payload : "{\"type\": \"object\"}", json);
    } else {
        json_put_raw(json, "schema", payload);
    }
    json_end_object(json);
    json_end_object(json);
}

static void write_security(Renderer *renderer, const Table *table, PermitAction action,
                           JsonWriter *json) {
    Entries rules = renderer_entries(renderer, RULE_FILE_AUTH, "permissions", table->model);
    bool is_open = false;
    if (renderer_entries(renderer, RULE_FILE_AUTH, "permissions", NULL).count == 0) {
        return;
    }
    VECTOR_EACH(rule, rules) {
        Permission permission;
        is_open |= permission_read(renderer->arena, rule->value, &permission) &&
                   permission.action == action && permission.subject.kind == SUBJECT_ANYONE &&
                   !permission.is_own;
    }
    json_put_raw(json, "security",
                 is_open ? "[{}, {\"bearerAuth\": []}]" : "[{\"bearerAuth\": []}]");
}

static void write_operation(Renderer *renderer, const Table *table, const Operation *operation,
                            JsonWriter *json) {
    bool is_list = !operation->is_item && operation->action == PERMIT_READ;
    const char *record = reference(renderer, table, "");
    json_begin_object(json, operation->method);
    json_put_string(json, "operationId",
                    TEXT("%s%s", operation->verb, renderer_word(renderer->arena, table->model)));
    json_put_string(json, "summary",
                    TEXT("%s %s", name_pascal(renderer->arena, operation->verb), table->model));
    if (is_list) {
        Map taken = {.arena = renderer->arena};
        json_begin_array(json, "parameters");
        write_paging(renderer, table, json, &taken);
        write_filters(renderer, table, json, &taken);
        json_end_array(json);
    } else if (operation->action == PERMIT_CREATE || operation->action == PERMIT_UPDATE) {
        json_begin_object(json, "requestBody");
        json_put_boolean(json, "required", true);
        write_content(
            renderer,
            reference(renderer, table, operation->action == PERMIT_CREATE ? ".create" : ".update"),
            false, json);
        json_end_object(json);
    }
    json_begin_object(json, "responses");
    json_begin_object(json, operation->status);
    json_put_string(json, "description", "Success");
    if (operation->action != PERMIT_DELETE) {
        write_content(renderer,
                      is_list ? TEXT("{\"type\": \"array\", \"items\": %s}", record) : record, true,
                      json);
    }
    json_end_object(json);
    json_put_raw(json, "default", "{\"$ref\": \"#/components/responses/Error\"}");
    json_end_object(json);
    write_security(renderer, table, operation->action, json);
    json_end_object(json);
}

static void write_path(Renderer *renderer, const Table *table, bool is_item, JsonWriter *json) {
    const Strings keys = is_item ? table_primary_key(table)->columns : (Strings){0};
    Entry versioning = renderer_setting(renderer, RULE_FILE_API, "versioning", NULL);
    Buffer path = {.arena = renderer->arena};
    buffer_append(&path, endpoint_path(renderer->arena, table));
    VECTOR_EACH(key, keys) {
        buffer_format(&path, "/{%s}",
                      keys.count == 1 ? "id" : renderer_word(renderer->arena, *key));
    }
    json_begin_object(json, buffer_text(&path));
    json_begin_array(json, "parameters");
    VECTOR_EACH(key, keys) {
        begin_parameter(json, keys.count == 1 ? "id" : renderer_word(renderer->arena, *key),
                        "path");
        payload_write_type(renderer, &table_column(table, *key)->type, false, json);
        end_parameter(json);
    }
    if (json_get_string(versioning.value, "header") != NULL) {
        begin_parameter(json, json_get_string(versioning.value, "header"), "header");
        json_put_string(json, "type", "string");
        json_put_optional(json, "default", json_get_string(versioning.value, "defaultVersion"));
        end_parameter(json);
        renderer_cover(renderer, versioning, ARTIFACT, NULL);
    }
    json_end_array(json);
    for (size_t index = 0; index < COUNT_OF(operations); index++) {
        if (operations[index].is_item == is_item) {
            write_operation(renderer, table, &operations[index], json);
        }
    }
    json_end_object(json);
}

static void write_components(Renderer *renderer, JsonWriter *json) {
    static const char *const suffixes[] = {
        [PAYLOAD_CREATE] = ".create", [PAYLOAD_UPDATE] = ".update", [PAYLOAD_RECORD] = ""};
    json_begin_object(json, "components");
    json_begin_object(json, "schemas");
    OBJECTS_EACH(table, renderer->state->schema->tables) {
        for (PayloadKind kind = 0;
             endpoint_path(renderer->arena, table) != NULL && kind <= PAYLOAD_RECORD; kind++) {
            json_begin_object(
                json, TEXT("%s%s", renderer_word(renderer->arena, table->model), suffixes[kind]));
            payload_write(renderer, table, kind, json);
            json_end_object(json);
        }
    }
    json_end_object(json);
    json_begin_object(json, "responses");
    json_begin_object(json, "Error");
    json_put_string(json, "description", "The request is invalid, not allowed or over a limit");
    write_content(renderer, NULL, true, json);
    json_end_object(json);
    json_end_object(json);
    json_put_raw(json, "securitySchemes",
                 "{\"bearerAuth\": {\"type\": \"http\", \"scheme\": \"bearer\", \"bearerFormat\": "
                 "\"JWT\"}}");
    json_end_object(json);
}

void render_openapi(Renderer *renderer) {
    JsonWriter json = json_writer(renderer->arena, INDENTED_DEPTH);
    json_begin_object(&json, NULL);
    json_put_string(&json, "openapi", "3.1.0");
    json_begin_object(&json, "info");
    json_put_string(&json, "title", "API");
    json_put_string(&json, "version", renderer->migration != NULL ? renderer->migration : "none");
    json_end_object(&json);
    json_begin_object(&json, "paths");
    OBJECTS_EACH(table, renderer->state->schema->tables) {
        if (endpoint_path(renderer->arena, table) != NULL) {
            write_path(renderer, table, false, &json);
            if (table_primary_key(table) != NULL) {
                write_path(renderer, table, true, &json);
            }
        }
    }
    json_end_object(&json);
    write_components(renderer, &json);
    json_end_object(&json);
    renderer_add(renderer, ARTIFACT, json_finish(&json));
}
