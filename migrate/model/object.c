#include "migrate/model/object.h"

#include "base/text.h"
#include "migrate/model/kind.h"

const Kind *const kinds[KIND_COUNT] = {
#define SCHEMA_KIND(name, Type, list) KIND(name, Type)
#define KIND(name, Type) &name##_kind,
#include "migrate/model/registry.def"
};

void *object_new(Arena *arena, const Kind *kind) {
    Object *object = arena_alloc(arena, kind->size);
    object->kind = kind;
    return object;
}

void *object_copy(Arena *arena, const Object *object) {
    Object *copy = field_duplicate(arena, object, object->kind->size);
    FIELDS_EACH(field, object->kind) {
        if (field->codec->unshare != NULL) {
            field->codec->unshare(arena, field_value(copy, field));
        }
    }
    for (size_t index = 0; index < object->kind->member_count; index++) {
        ObjectList *members = object_members(copy, object->kind->members[index].kind);
        FIELD_UNSHARE(arena, *members);
        VECTOR_EACH(member, *members) {
            *member = object_copy(arena, *member);
            (*member)->parent = copy;
        }
    }
    return copy;
}

ObjectList *object_members(const Object *owner, const Kind *kind) {
    static const ObjectList none = {0};
    for (size_t index = 0; index < owner->kind->member_count; index++) {
        if (owner->kind->members[index].kind == kind) {
            return (ObjectList *)((const char *)owner + owner->kind->members[index].offset);
        }
    }
    return (ObjectList *)&none;
}

void object_adopt(Arena *arena, Object *owner, Object *member) {
    ObjectList *members = object_members(owner, member->kind);
    member->parent = owner;
    VECTOR_PUSH(arena, *members, member);
}

void *object_add(Arena *arena, Object *owner, const Kind *kind, const char *name) {
    Object *member = object_new(arena, kind);
    member->name.name = name;
    object_adopt(arena, owner, member);
    return member;
}

void *object_find(const Object *owner, const Kind *kind, const char *name) {
    const ObjectList *members = object_members(owner, kind);
    OBJECTS_EACH(member, *members) {
        if (text_equal(member->name.name, name)) {
            return member;
        }
    }
    return NULL;
}

bool object_is_column(const Object *member) {
    const char *keyword = member->kind->member_keyword;
    return text_equal(keyword, "COLUMN") || text_equal(keyword, "ATTRIBUTE");
}

const Object *object_find_column(const Object *owner, const char *name) {
    MEMBERS_EACH(member, owner) {
        if (text_equal(member->name.name, name) && object_is_column(member)) {
            return member;
        }
    }
    return NULL;
}

void object_remove(Object *owner, const Kind *kind, const char *name) {
    ObjectList *members = object_members(owner, kind);
    size_t kept = 0;
    OBJECTS_EACH(member, *members) {
        if (!text_equal(member->name.name, name)) {
            members->items[kept++] = member;
        }
    }
    members->count = kept;
}

const Object *object_top(const Object *object) {
    return object->parent != NULL ? object->parent : object;
}

QualifiedName object_name(const Object *object) {
    return (QualifiedName){object_top(object)->name.space, object->name.name};
}

QualifiedName object_identity(Arena *arena, const Object *object) {
    QualifiedName identity = object->name;
    if (object->label != NULL || object->signature != NULL) {
        identity.name = arena_format(arena, "%s\n%s\n%s", identity.name,
                                     object->label != NULL ? object->label : "",
                                     object->signature != NULL ? object->signature : "");
    }
    return identity;
}

Claim object_claim(const Object *object) {
    return object->kind->claim != NULL ? object->kind->claim(object) : (Claim){0};
}
