/* One difference between two schemas, as typed data. Markers in the SQL, breaking changes and
 * refusals are all read from these. They point into the two schemas and live as long. */
#ifndef MIGRATE_DIFF_CHANGE_H
#define MIGRATE_DIFF_CHANGE_H

#include "migrate/diff/pairing.h"

/* Making or dropping an owner is one change, with none for its members. What is made again has one
 * change of each verb, and both sides in both. */
typedef enum {
    VERB_CREATE,
    VERB_DROP,
    VERB_RENAME, /* or move to another namespace */
    VERB_ARCHIVE,
    VERB_RESTORE,
    VERB_ALTER,     /* one field */
    VERB_FILL,      /* the rows that have no value get one */
    VERB_TRANSLATE, /* its values come to name other rows, unless data.sql translates them */
} Verb;

typedef enum {
    CLASS_SAFE,
    CLASS_BLOCKING, /* existing rows must be filled, or may break the new rule */
    CLASS_LOSSY,
} ChangeClass;

typedef enum {
    HAZARD_REWRITE = 1 << 0,      /* writes every row of an existing table */
    HAZARD_SCAN = 1 << 1,         /* reads every row */
    HAZARD_LOCK = 1 << 2,         /* writers wait for as long as that takes */
    HAZARD_DROPS_VALUES = 1 << 3, /* stored values go */
    HAZARD_NARROWING = 1 << 4,    /* the new type holds fewer values */
    HAZARD_PRECISION = 1 << 5,    /* a decimal or float keeps fewer digits */
    HAZARD_INCOMPATIBLE = 1 << 6, /* the new type is of another family */
    HAZARD_NOT_RESTORED = 1 << 7, /* undoes a lossy change, without bringing its values back */
    HAZARD_REPLACES = 1 << 8,     /* the user's own conversion takes the values' place */
    HAZARD_LOOSENS = 1 << 9,      /* some role may see or do more than before */
} Hazard;

#define HAZARD_BLOCKING_SCAN (HAZARD_SCAN | HAZARD_LOCK)

/* What an alteration does to the name that the object takes in its namespace. */
typedef enum {
    CLAIM_KEPT,
    CLAIM_RENAMED,
    CLAIM_GIVEN_UP,
} ClaimFate;

struct Change {
    Verb verb;
    Pair *pair;
    const Object *from, *to; /* the pair's */
    const Field *field;      /* of VERB_ALTER */
    ChangeClass class;
    unsigned hazards;
    /* It only follows from another change: a derived name, a constraint lifted for an archive,
     * something dropped and made again as it was. Summaries leave it out. */
    bool is_incidental;
    bool is_substituted; /* the pairing's Substitute carries it out */
    ClaimFate claim_fate;
    const char *description; /* one line, as in "add column posts.title" */
};

/* For each kind, such as `old_table(change)`: that side of the object, or of its owner, if it is of
 * that kind. Otherwise NULL. */
#define SCHEMA_KIND(name, Type, list) KIND(name, Type)
#define KIND(name, Type)                                                                           \
    static inline const Type *old_##name(const Change *change) {                                   \
        const Pair *owner = change->pair->parent;                                                  \
        return as_##name(owner != NULL && owner->kind == &name##_kind ? owner->from                \
                                                                      : change->from);             \
    }                                                                                              \
    static inline const Type *new_##name(const Change *change) {                                   \
        const Pair *owner = change->pair->parent;                                                  \
        return as_##name(owner != NULL && owner->kind == &name##_kind ? owner->to : change->to);   \
    }
#include "migrate/model/registry.def"

/* One that is in no list, has not been judged, and has no description. */
Change *change_new(Arena *arena, Verb verb, Pair *pair, const Field *field);
/* Has the kind judge a new change, and appends it to the pairing's list. NULL if it is left out. */
Change *change_list(Pairing *pairing, Verb verb, Pair *pair, const Field *field);
void change_describe(Arena *arena, Change *change);

bool change_is(const Change *change, Verb verb, const Kind *kind);
/* Where the DSL states what changed, or the nearest thing that it still holds. */
Span change_span(const Change *change);
/* "posts.title" or "sales.orders", for messages. */
const char *change_label(Arena *arena, const Object *object);
/* A kind's label for a member whose name says nothing of its owner: "by_title on posts". */
const char *change_label_on_owner(Arena *arena, const Object *object);
/* Whether it belongs to something that this migration archives, which keeps its name until the
 * backfill has run. */
bool change_is_archival(const Change *change);

#endif
