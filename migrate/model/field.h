/* One row of a kind's table of fields. The row drives reading, writing, copying, diffing and drift,
 * so none of them can forget the field. */
#ifndef MIGRATE_MODEL_FIELD_H
#define MIGRATE_MODEL_FIELD_H

#include "base/json_write.h"
#include "migrate/model/members.h"
#include "migrate/model/object.h"

#include <stddef.h>

typedef struct Field Field;

struct Graph;
struct Pair;
struct Pairing;
struct Schema;

/* How one C type is stored. `value` is the field's place in an object. */
typedef struct {
    /* It writes nothing for the default. */
    void (*write)(JsonWriter *json, const Field *field, const void *value);
    void (*read)(Members *item, const Field *field, MemberNeed need, void *value);
    /* Gives a copy storage of its own. NULL if it has none. */
    void (*unshare)(Arena *arena, void *value);
    /* NULL if each field with this codec brings its own comparison. */
    bool (*equal)(const void *left, const void *right);
    /* Whether the field may hold that value of an enum `type`. NULL if it can hold none. */
    bool (*may_hold)(Arena *arena, const Object *object, const Field *field, const Object *type,
                     const char *label);
} Codec;

/* What a difference in the field means. */
typedef enum {
    FIELD_UNCOMPARED, /* nothing: it is a marker, or follows from other fields */
    FIELD_MODEL_ONLY, /* a change that needs no SQL */
    FIELD_ALTERS,
    FIELD_REMAKES,    /* the object is dropped and made again */
    FIELD_IDENTIFIES, /* they are two objects, whatever their names */
} FieldImpact;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): rows are written in this order
struct Field {
    const char *key; /* in JSON */
    const Codec *codec;
    size_t offset;
    FieldImpact effect;
    /* Takes the codec's place where renames matter: migrate/diff/compare.h has some. */
    bool (*equal)(struct Pairing *pairing, const struct Pair *pair, const Field *field);
    /* Tells the graph what the object uses through this field. May be NULL. */
    void (*list_uses)(struct Graph *graph, const Object *object);
    /* Whether this object has the field at all. It may look at those before. NULL means yes. */
    bool (*applies)(const Object *object);
    MemberNeed need;
    const char *space_key;    /* the key of a qualified name's namespace */
    const char *const *words; /* of an enum, by value and ending with NULL */
    const char *phrase;       /* of an alteration: "change default of" */
    bool can_stand_apart;     /* a statement of its own can set it, to break a cycle */
    bool keeps_results;       /* what its SQL gives is stored, so a function must not change */
    bool may_be_set_by_hand;  /* it is no drift unless the project gives it a value */
    int version;              /* of the first stored format that has it; 0 stands for 1 */
};

extern const Codec codec_text;          /* const char * */
extern const Codec codec_sql;           /* the same, which is SQL */
extern const Codec codec_name;          /* the same, which PostgreSQL can hold as a name */
extern const Codec codec_names;         /* Strings */
extern const Codec codec_qualified;     /* QualifiedName */
extern const Codec codec_qualifieds;    /* QualifiedNames */
extern const Codec codec_flag;          /* bool */
extern const Codec codec_opposite_flag; /* bool, stored when it is false */
extern const Codec codec_integer;       /* int */
extern const Codec codec_word;          /* an enum */
extern const Codec codec_origin;        /* Origin */
extern const Codec codec_nothing;       /* for a row that only lists uses */

/* The rows for what is in the header. */
/* For a kind that had no comment in format version 1. */
#define FIELD_NEWER_COMMENT                                                                        \
    {                                                                                              \
        "comment", &codec_text, offsetof(Object, comment), FIELD_ALTERS,                           \
            .phrase = "change comment on", .may_be_set_by_hand = true, .version = 2                \
    }
#define FIELD_COMMENT                                                                              \
    {                                                                                              \
        "comment", &codec_text, offsetof(Object, comment), FIELD_ALTERS,                           \
            .phrase = "change comment on"                                                          \
    }
#define FIELD_ORIGIN                                                                               \
    { "renamedFrom", &codec_origin, .offset = offsetof(Object, origin) }
#define FIELD_ARCHIVED                                                                             \
    { "archived", &codec_flag, .offset = offsetof(Object, is_archived) }
#define FIELD_USES(list)                                                                           \
    { "uses", &codec_qualifieds, offsetof(Object, uses), .list_uses = (list) }
#define FIELD_NAMED                                                                                \
    { "named", &codec_opposite_flag, .offset = offsetof(Object, has_derived_name) }

static inline void *field_value(const Object *object, const Field *field) {
    return (char *)object + field->offset;
}

/* All the fields of the object's kind, in their order. */
void fields_write(JsonWriter *json, const Object *object);
void fields_read(Members *item, Object *object);

/* Whether it has another value than its default, which is not stored. */
bool field_is_set(Arena *arena, const Object *object, const Field *field);
/* The oldest stored format that can hold the object, without its members. */
int fields_version(Arena *arena, const Object *object);

/* For codecs. */
/* Writes nothing for the default namespace. */
void field_put_space(JsonWriter *json, const char *key, const char *space);
/* Whether SQL, which may be NULL, has the label as a literal or inside that of an array. */
bool field_sql_may_hold(Arena *arena, const char *sql, const char *label);
void *field_duplicate(Arena *arena, const void *block, size_t size);
/* Gives `vector` storage of its own. */
#define FIELD_UNSHARE(arena, vector)                                                               \
    ((vector).items = field_duplicate((arena), (const void *)(vector).items,                       \
                                      (vector).count * VECTOR_ITEM_SIZE(vector)),                  \
     (vector).capacity = (vector).count)

#endif
