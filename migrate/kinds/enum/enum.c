#include "migrate/kinds/enum/enum.h"

#include "base/text.h"
#include "migrate/dsl/declaration.h"
#include "migrate/dsl/printer.h"

/* PostgreSQL allows the empty text as a value. No stored name can be empty, so it has a flag. */
#define EMPTY_KEY "empty"

static void write_emptiness(JsonWriter *json, const Field *field, const void *name) {
    json_put_flag(json, field->key, text_equal(*(const char *const *)name, ""));
}

static void read_emptiness(Members *item, const Field *field, MemberNeed need, void *name) {
    (void)need;
    if (members_flag(item, field->key)) {
        *(const char **)name = "";
    }
}

static const Codec codec_emptiness = {write_emptiness, .read = read_emptiness};

static const Field value_fields[] = {
    {EMPTY_KEY, &codec_emptiness, .offset = offsetof(EnumValue, name), .version = 2},
    FIELD_ORIGIN,
};

const Kind enum_value_kind = {
    KIND_OF(enum_value, EnumValue), .noun = "enum value",     KIND_FIELDS(value_fields),
    .member_keyword = "VALUE",      .diff = &enum_value_diff, .sql = {&enum_value_postgres},
};

/* A value has no item of its own. It is its name, or an object if it has a marker or is empty. */
static void write_values(JsonWriter *json, const Field *field, const void *place) {
    const ObjectList *values = place;
    json_begin_array(json, field->key);
    OBJECTS_EACH(value, *values) {
        bool is_empty = *value->name.name == '\0';
        if (value->origin.name == NULL && !is_empty) {
            json_put_string(json, NULL, value->name.name);
            continue;
        }
        json_begin_object(json, NULL);
        json_put_optional(json, "name", is_empty ? NULL : value->name.name);
        fields_write(json, value);
        json_end_object(json);
    }
    json_end_array(json);
}

static void read_values(Members *item, const Field *field, MemberNeed need, void *place) {
    json_object *list = members_get(item, field->key, json_type_array, need);
    for (size_t index = 0; index < json_count(list); index++) {
        Members element = members_nested(item, json_at(list, index));
        Object *value = object_new(item->arena, &enum_value_kind);
        if (!json_get_boolean(element.object, EMPTY_KEY, false)) {
            value->name.name = members_element_name(&element);
        }
        fields_read(&element, value);
        members_finish(&element);
        VECTOR_PUSH(item->arena, *(ObjectList *)place, value);
    }
}

static const Codec codec_values = {write_values, .read = read_values};

static const Field fields[] = {
    {"model", &codec_text, .offset = offsetof(Enumeration, model)},
    {"values", &codec_values, offsetof(Enumeration, values), FIELD_REMAKES, enum_keeps_values,
     .need = MEMBER_REQUIRED},
    FIELD_COMMENT,
    FIELD_ORIGIN,
};

static const MemberList members[] = {{&enum_value_kind, offsetof(Enumeration, values)}};

static Claim claim(const Object *object) {
    return (Claim){object->name.name, "TYPE", .lookups = LOOKUP_TYPE};
}

static void declare(Arena *arena, const DdlFile *ddl, Schema *schema) {
    OBJECTS_EACH(declaration, ddl->declarations) {
        if (declaration->kind == DECLARED_ENUM) {
            Object *enumeration = declaration_add(arena, schema, &enumeration_kind, declaration);
            OBJECTS_EACH(entry, declaration->entries) {
                declaration_add_entry(arena, enumeration, &enum_value_kind, entry);
            }
        }
    }
}

static void print(Printer *printer, const Schema *schema) {
    OBJECTS_EACH(enumeration, schema->enumerations) {
        printer_heading(printer, "Enum ", &enumeration->object);
        OBJECTS_EACH(value, enumeration->values) {
            PRINT("- %s\n", spelling_name(printer->arena, value->name));
        }
    }
}

const Kind enumeration_kind = {
    KIND_OF(enumeration, Enumeration),
    .word = "enum",
    .noun = "enum",
    KIND_FIELDS(fields),
    KIND_MEMBERS(members),
    .can_be_ignored = true,
    .claim = claim,
    .declare = declare,
    .print = print,
    .diff = &enum_diff,
    .sql = {&enum_postgres},
};
