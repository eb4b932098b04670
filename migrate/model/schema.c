#include "migrate/model/schema.h"

#include <string.h>

ObjectList *schema_list(const Schema *schema, const Kind *kind) {
    switch (kind->id) {
#define SCHEMA_KIND(name, Type, list)                                                              \
    case KIND_ID_##name:                                                                           \
        return (ObjectList *)&schema->list;
#define KIND(name, Type)
#include "migrate/model/registry.def"
    default:
        return NULL;
    }
}

ObjectList schema_objects(Arena *arena, const Schema *schema, const Kind *kind) {
    const ObjectList *list = schema_list(schema, kind);
    return kind->list != NULL ? kind->list(arena, schema) : list != NULL ? *list : (ObjectList){0};
}

void schema_adopt(Arena *arena, Schema *schema, Object *object) {
    ObjectList *list = schema_list(schema, object->kind);
    VECTOR_PUSH(arena, *list, object);
}

void *schema_add(Arena *arena, Schema *schema, const Kind *kind, QualifiedName name) {
    Object *object = object_new(arena, kind);
    object->name = name;
    schema_adopt(arena, schema, object);
    return object;
}

SchemaIndex schema_index(Arena *arena, const Schema *schema) {
    SchemaIndex index;
    KINDS_EACH(kind) {
        index.by_kind[kind->id] = name_map(arena);
    }
    SCHEMA_EACH(object, schema) {
        name_map_put(&index.by_kind[object->kind->id], object_identity(arena, object), object);
    }
    return index;
}

void *schema_find(const SchemaIndex *index, const Kind *kind, QualifiedName identity) {
    return name_map_get(&index->by_kind[kind->id], identity);
}

static int compare_optional(const char *left, const char *right) {
    return strcmp(left != NULL ? left : "", right != NULL ? right : "");
}

static int compare_identities(const void *left, const void *right) {
    const Object *first = *(Object *const *)left;
    const Object *second = *(Object *const *)right;
    int order = qualified_compare(first->name, second->name);
    order = order != 0 ? order : compare_optional(first->label, second->label);
    return order != 0 ? order : compare_optional(first->signature, second->signature);
}

void schema_sort(Schema *schema) {
    KINDS_EACH(kind) {
        ObjectList *list = schema_list(schema, kind);
        if (list != NULL) {
            VECTOR_SORT(*list, compare_identities);
        }
    }
}

Schema *schema_copy(Arena *arena, const Schema *schema) {
    Schema *copy = field_duplicate(arena, schema, sizeof *schema);
    KINDS_EACH(kind) {
        ObjectList *list = schema_list(copy, kind);
        if (list != NULL) {
            FIELD_UNSHARE(arena, *list);
        }
    }
    return copy;
}

Schema *schema_filter(Arena *arena, const Schema *schema,
                      bool (*is_wanted)(const Object *object, const void *data), const void *data) {
    Schema *filtered = ARENA_NEW(arena, Schema);
    SCHEMA_EACH(object, schema) {
        if (!is_wanted(object, data)) {
            continue;
        }
        Object *kept = object;
        MEMBERS_EACH(member, object) {
            if (!is_wanted(member, data)) {
                kept = kept == object ? object_copy(arena, object) : kept;
                object_remove(kept, member->kind, member->name.name);
            }
        }
        schema_adopt(arena, filtered, kept);
    }
    return filtered;
}

static bool is_live(const Object *object, const void *data) {
    (void)data;
    return !object->is_archived;
}

Schema *schema_without_archives(Arena *arena, const Schema *schema) {
    return schema_filter(arena, schema, is_live, NULL);
}

static bool is_declared(const Object *object, const void *data) {
    (void)data;
    return !object->is_generated;
}

Schema *schema_without_generated(Arena *arena, const Schema *schema) {
    return schema_filter(arena, schema, is_declared, NULL);
}

bool schema_has_generated(const Schema *schema) {
    SCHEMA_EACH(object, schema) {
        if (object->is_generated) {
            return true;
        }
    }
    return false;
}
