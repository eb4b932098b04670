#include "migrate/model/field.h"

#include "base/text.h"
#include "migrate/model/kind.h"
#include "migrate/sql/quote.h"

#include <string.h>

void field_put_space(JsonWriter *json, const char *key, const char *space) {
    if (!text_equal(space, DEFAULT_NAMESPACE)) {
        json_put_optional(json, key, space);
    }
}

void *field_duplicate(Arena *arena, const void *block, size_t size) {
    return size == 0 ? NULL : memcpy(arena_alloc(arena, size), block, size);
}

static void write_text(JsonWriter *json, const Field *field, const void *value) {
    json_put_optional(json, field->key, *(const char *const *)value);
}

static void read_text(Members *item, const Field *field, MemberNeed need, void *value) {
    *(const char **)value = members_text(item, field->key, need);
}

static void read_name(Members *item, const Field *field, MemberNeed need, void *value) {
    *(const char **)value = members_name(item, field->key, need);
}

static bool same_text(const void *left, const void *right) {
    return text_equal(*(const char *const *)left, *(const char *const *)right);
}

const Codec codec_text = {write_text, read_text, NULL, same_text, NULL};
const Codec codec_name = {write_text, read_name, NULL, same_text, NULL};

bool field_sql_may_hold(Arena *arena, const char *sql, const char *label) {
    return sql != NULL && (strstr(sql, quote_literal(arena, label)) != NULL ||
                           (strstr(sql, label) != NULL && strpbrk(sql, "{$") != NULL));
}

static bool sql_may_hold(Arena *arena, const Object *object, const Field *field, const Object *type,
                         const char *label) {
    (void)type;
    /* The body of a generated routine is read only when it is called. */
    return !(object->is_generated && object->signature != NULL) &&
           field_sql_may_hold(arena, *(const char **)field_value(object, field), label);
}

const Codec codec_sql = {write_text, read_text, NULL, same_text, sql_may_hold};

static void write_names(JsonWriter *json, const Field *field, const void *value) {
    const Strings *names = value;
    if (names->count > 0) {
        json_put_strings(json, field->key, names);
    }
}

static void read_names(Members *item, const Field *field, MemberNeed need, void *value) {
    (void)need;
    *(Strings *)value = members_names(item, field->key);
}

static void unshare_names(Arena *arena, void *value) {
    FIELD_UNSHARE(arena, *(Strings *)value);
}

static bool same_names(const void *left, const void *right) {
    return strings_equal(left, right);
}

const Codec codec_names = {write_names, read_names, unshare_names, same_names, NULL};

static void write_qualified(JsonWriter *json, const Field *field, const void *value) {
    const QualifiedName *name = value;
    if (name->name != NULL) {
        field_put_space(json, field->space_key, name->space);
        json_put_string(json, field->key, name->name);
    }
}

static void read_qualified(Members *item, const Field *field, MemberNeed need, void *value) {
    *(QualifiedName *)value = members_qualified(item, field->space_key, field->key, need);
}

const Codec codec_qualified = {write_qualified, read_qualified, NULL, NULL, NULL};

static void write_qualifieds(JsonWriter *json, const Field *field, const void *value) {
    const QualifiedNames *names = value;
    if (names->count == 0) {
        return;
    }
    json_begin_array(json, field->key);
    VECTOR_EACH(name, *names) {
        if (text_equal(name->space, DEFAULT_NAMESPACE)) {
            json_put_string(json, NULL, name->name);
            continue;
        }
        json_begin_object(json, NULL);
        json_put_string(json, "schema", name->space);
        json_put_string(json, "name", name->name);
        json_end_object(json);
    }
    json_end_array(json);
}

static void read_qualifieds(Members *item, const Field *field, MemberNeed need, void *value) {
    json_object *list = members_get(item, field->key, json_type_array, need);
    for (size_t index = 0; index < json_count(list); index++) {
        Members element = members_nested(item, json_at(list, index));
        const char *name = members_element_name(&element);
        const char *space = members_name(&element, "schema", MEMBER_OPTIONAL);
        members_finish(&element);
        VECTOR_PUSH(item->arena, *(QualifiedNames *)value,
                    (QualifiedName){space == NULL ? DEFAULT_NAMESPACE : space, name});
    }
}

static void unshare_qualifieds(Arena *arena, void *value) {
    FIELD_UNSHARE(arena, *(QualifiedNames *)value);
}

const Codec codec_qualifieds = {write_qualifieds, read_qualifieds, unshare_qualifieds, NULL, NULL};

static void write_flag(JsonWriter *json, const Field *field, const void *value) {
    json_put_flag(json, field->key, *(const bool *)value != (field->codec == &codec_opposite_flag));
}

static void read_flag(Members *item, const Field *field, MemberNeed need, void *value) {
    (void)need;
    *(bool *)value = members_flag(item, field->key) != (field->codec == &codec_opposite_flag);
}

static bool same_flag(const void *left, const void *right) {
    return *(const bool *)left == *(const bool *)right;
}

const Codec codec_flag = {write_flag, read_flag, NULL, same_flag, NULL};
const Codec codec_opposite_flag = {write_flag, read_flag, NULL, same_flag, NULL};

static void write_integer(JsonWriter *json, const Field *field, const void *value) {
    json_put_integer(json, field->key, *(const int *)value);
}

static void read_integer(Members *item, const Field *field, MemberNeed need, void *value) {
    (void)need;
    *(int *)value = members_integer(item, field->key);
}

static bool same_integer(const void *left, const void *right) {
    return *(const int *)left == *(const int *)right;
}

const Codec codec_integer = {write_integer, read_integer, NULL, same_integer, NULL};

static void write_word(JsonWriter *json, const Field *field, const void *value) {
    if (*(const unsigned *)value != 0 || field->need == MEMBER_REQUIRED) {
        json_put_string(json, field->key, field->words[*(const unsigned *)value]);
    }
}

static void read_word(Members *item, const Field *field, MemberNeed need, void *value) {
    *(unsigned *)value = members_word(item, field->key, field->words, need);
}

const Codec codec_word = {write_word, read_word, NULL, same_integer, NULL};

static void write_origin(JsonWriter *json, const Field *field, const void *value) {
    const Origin *origin = value;
    (void)field;
    json_put_optional(json, "renamedFrom", origin->name);
    json_put_optional(json, "movedFrom", origin->space);
}

static void read_origin(Members *item, const Field *field, MemberNeed need, void *value) {
    Origin *origin = value;
    (void)field;
    origin->name = members_text(item, "renamedFrom", need);
    origin->space = members_text(item, "movedFrom", need);
}

const Codec codec_origin = {write_origin, read_origin, NULL, NULL, NULL};

static void write_nothing(JsonWriter *json, const Field *field, const void *value) {
    (void)json, (void)field, (void)value;
}

static void read_nothing(Members *item, const Field *field, MemberNeed need, void *value) {
    (void)item, (void)field, (void)need, (void)value;
}

const Codec codec_nothing = {write_nothing, .read = read_nothing};

void fields_write(JsonWriter *json, const Object *object) {
    FIELDS_EACH(field, object->kind) {
        if (field->applies == NULL || field->applies(object)) {
            field->codec->write(json, field, field_value(object, field));
        }
    }
}

bool field_is_set(Arena *arena, const Object *object, const Field *field) {
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    if (field->applies == NULL || field->applies(object)) {
        field->codec->write(&json, field, field_value(object, field));
    }
    return json.buffer.length > 0;
}

int fields_version(Arena *arena, const Object *object) {
    int version = object->kind->version > 1 && !object->is_generated ? object->kind->version : 1;
    FIELDS_EACH(field, object->kind) {
        if (field->version > version && field_is_set(arena, object, field)) {
            version = field->version;
        }
    }
    return version;
}

void fields_read(Members *item, Object *object) {
    FIELDS_EACH(field, object->kind) {
        if (field->applies == NULL || field->applies(object)) {
            field->codec->read(item, field, field->need, field_value(object, field));
        }
    }
    MEMBERS_EACH(member, object) {
        member->parent = object;
    }
    if (object->kind->check_item != NULL) {
        object->kind->check_item(item, object);
    }
}
