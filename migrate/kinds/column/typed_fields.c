/* The fields that a column, a domain and an attribute have in common. */
#include "migrate/kinds/column/declared_type.h"

#include "base/text.h"
#include "migrate/kinds/enum/enum.h"
#include "migrate/model/integrity.h"

static void write_type(JsonWriter *json, const Field *field, const void *value) {
    const ColumnType *type = value;
    json_put_string(json, field->key, type_format(json->buffer.arena, type));
    if (type->kind == TYPE_ENUM) {
        field_put_space(json, "enumSchema", type->enumeration.space);
        json_put_string(json, "enum", type->enumeration.name);
    } else if (type->kind == TYPE_RAW) {
        json_put_string(json, "sql", type->sql);
    }
}

static void read_type(Members *item, const Field *field, MemberNeed need, void *value) {
    ColumnType *type = value;
    const char *text = json_text(members_get(item, field->key, json_type_string, need));
    if (text == NULL || !type_parse(text, type)) {
        members_fail(item, field->key, "is not a type");
    } else if (type->kind == TYPE_ENUM) {
        type->enumeration = members_qualified(item, "enumSchema", "enum", MEMBER_REQUIRED);
    } else if (type->kind == TYPE_RAW) {
        type->sql = members_text(item, "sql", MEMBER_REQUIRED);
    }
}

const Codec codec_type = {write_type, .read = read_type};

static const char *const value_words[] = {
    [VALUE_NONE] = "none",     [VALUE_STRING] = "string",
    [VALUE_NUMBER] = "number", [VALUE_BOOLEAN] = "boolean",
    [VALUE_NOW] = "now",       [VALUE_RANDOM_UUID] = "randomUuid",
    [VALUE_SQL] = "sql",       NULL,
};

static bool has_text(const Value *value) {
    return value->kind != VALUE_NOW && value->kind != VALUE_RANDOM_UUID;
}

static void write_value(JsonWriter *json, const Field *field, const void *place) {
    const Value *value = place;
    if (value->kind == VALUE_NONE) {
        return;
    }
    json_begin_object(json, field->key);
    json_put_string(json, "kind", value_words[value->kind]);
    if (has_text(value)) {
        json_put_string(json, "text", value->text);
    }
    json_end_object(json);
}

static void read_value(Members *item, const Field *field, MemberNeed need, void *place) {
    Value *value = place;
    json_object *object = members_get(item, field->key, json_type_object, need);
    if (object == NULL) {
        return;
    }
    Members members = members_nested(item, object);
    value->kind = members_word(&members, "kind", value_words, MEMBER_REQUIRED);
    value->text = has_text(value) ? members_text(&members, "text", MEMBER_REQUIRED) : NULL;
    members_finish(&members);
}

static bool value_may_hold(Arena *arena, const Object *object, const Field *field,
                           const Object *type, const char *label) {
    const ColumnType *own = typed_type(object);
    const Value *value = field_value(object, field);
    if (value->kind == VALUE_SQL) {
        return field_sql_may_hold(arena, value->text, label);
    }
    if (own->kind == TYPE_RAW) {
        return value->text != NULL && strstr(value->text, label) != NULL;
    }
    return value->text != NULL && qualified_equal(own->enumeration, type->name) &&
           (own->is_array ? strstr(value->text, label) != NULL : text_equal(value->text, label));
}

const Codec codec_value = {write_value, read_value, .may_hold = value_may_hold};

/* NULL if the object's kind has no such field. */
static const void *field_with_key(const Object *object, const char *key) {
    FIELDS_EACH(field, object->kind) {
        if (text_equal(field->key, key)) {
            return field_value(object, field);
        }
    }
    return NULL;
}

const ColumnType *typed_type(const Object *object) {
    FIELDS_EACH(field, object->kind) {
        if (field->codec == &codec_type) {
            return field_value(object, field);
        }
    }
    return NULL;
}

Value typed_default(const Object *object) {
    const Value *value = field_with_key(object, "default");
    return value != NULL ? *value : (Value){0};
}

bool typed_is_required(const Object *object) {
    const bool *flag = field_with_key(object, "required");
    return flag != NULL && *flag;
}

QualifiedName typed_collation(const Object *object) {
    const char *const *name = field_with_key(object, "collation");
    const char *const *space = field_with_key(object, "collationSchema");
    return name != NULL && space != NULL ? (QualifiedName){*space, *name} : (QualifiedName){0};
}

const char *typed_find_fault(Arena *arena, const SchemaIndex *index, const Object *object) {
    const ColumnType *type = typed_type(object);
    return type->kind == TYPE_ENUM && schema_enumeration(index, type->enumeration) == NULL
               ? integrity_dangling(arena, object, "enum", type->enumeration)
               : NULL;
}
