/* What every object of the schema model starts with: a table, a column, a policy and so on.
 *
 * Objects live in an arena. Names are exact and unquoted, and objects refer to each other by name.
 */
#ifndef MIGRATE_MODEL_OBJECT_H
#define MIGRATE_MODEL_OBJECT_H

#include "base/context.h"
#include "migrate/sql/name.h"

/* For the functions and the audit table behind enforced rules. No application role can use it. */
#define PRIVATE_NAMESPACE "framework_private"
#define ARCHIVE_PREFIX "_deleted:"

typedef struct Kind Kind;
typedef struct Object Object;

/* `renamed from` and `moved from` as written. Like `filled with` and `converted by` they act
 * once: the snapshot stores them, and one that it holds already does nothing. */
typedef struct {
    const char *name; /* the old table, column or value name, or the old model's */
    const char *space;
    Span span;
} Origin;

/* An object's identity is its kind, parent, name, label and signature. One that is attached to
 * another, as a policy is to a table, has that one's name, and its own as the label. */
#define OBJECT_COMMON                                                                              \
    const Object *parent;  /* the table of a column; NULL for what a schema holds itself */        \
    const char *label;     /* may be NULL */                                                       \
    const char *signature; /* a routine's parameter types; may be NULL */                          \
    const char *model;     /* its name in the DSL, such as "BlogPost"; may be NULL */              \
    const char *comment;                                                                           \
    QualifiedNames uses; /* what its SQL reads, where that is stored */                            \
    Origin origin;                                                                                 \
    Span span; /* set only by the DSL */                                                           \
    bool is_archived;                                                                              \
    bool is_generated;     /* by a rule that the database enforces */                              \
    bool has_derived_name; /* it follows its table and columns through a rename */

struct Object {
    const Kind *kind;
    QualifiedName name; /* a member's has no namespace */
    OBJECT_COMMON
};

/* A kind's struct starts with one of these. Its own code then writes `table->comment`, and code
 * for any kind is given `&table->object`. A member's name is plain text: `column->name`. */
#define OBJECT_HEADER                                                                              \
    union {                                                                                        \
        struct {                                                                                   \
            const Kind *object_kind;                                                               \
            QualifiedName name;                                                                    \
            OBJECT_COMMON                                                                          \
        };                                                                                         \
        Object object;                                                                             \
    }
#define MEMBER_HEADER                                                                              \
    union {                                                                                        \
        struct {                                                                                   \
            const Kind *object_kind;                                                               \
            const char *no_space, *name;                                                           \
            OBJECT_COMMON                                                                          \
        };                                                                                         \
        Object object;                                                                             \
    }

typedef VECTOR(Object *) ObjectList;

/* Declares `item` as each pointer of the vector in turn. The body must not push to it. */
#define OBJECTS_EACH(item, vector)                                                                 \
    for (__typeof__((vector).items[0])(item), *item##_slot = (vector).items;                       \
         item##_slot != NULL && item##_slot < (vector).items + (vector).count &&                   \
         ((item) = *item##_slot, true);                                                            \
         item##_slot++)

/* For each kind: its struct, its descriptor, and a cast such as `as_table`, which gives NULL for
 * NULL and for an object of another kind. */
#define SCHEMA_KIND(name, Type, list) KIND(name, Type)
#define KIND(name, Type)                                                                           \
    typedef struct Type Type;                                                                      \
    extern const Kind name##_kind;                                                                 \
    static inline const Type *as_##name(const Object *object) {                                    \
        return object != NULL && object->kind == &name##_kind ? (const Type *)object : NULL;       \
    }
#include "migrate/model/registry.def"

/* The kind's struct, zeroed but for the kind. */
void *object_new(Arena *arena, const Kind *kind);
/* A copy, of its members too, that shares nothing but text with the original. */
void *object_copy(Arena *arena, const Object *object);
/* Its members of that kind. The list is empty if it can have none. */
ObjectList *object_members(const Object *owner, const Kind *kind);
/* Makes it the owner's last member of its kind. */
void object_adopt(Arena *arena, Object *owner, Object *member);
/* A new last member, with that name. */
void *object_add(Arena *arena, Object *owner, const Kind *kind, const char *name);
/* It scans the list, which for columns PostgreSQL limits to 1,600. NULL if there is none. */
void *object_find(const Object *owner, const Kind *kind, const char *name);
/* Whether SQL reads the member as a column. */
bool object_is_column(const Object *member);
/* Such a member of that name, or NULL. */
const Object *object_find_column(const Object *owner, const char *name);
/* Takes the members of that kind and name away. */
void object_remove(Object *owner, const Kind *kind, const char *name);
/* Itself, or the owner of which it is a member. */
const Object *object_top(const Object *object);
/* Its name with the namespace, which for a member is its owner's. */
QualifiedName object_name(const Object *object);
/* What tells it from all others of its kind in a schema, as one name. */
QualifiedName object_identity(Arena *arena, const Object *object);

#endif
