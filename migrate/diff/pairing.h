/* Which object of one schema is which object of another. A side on which it does not exist is
 * NULL. The differ compares the pairs; a rename is a pair whose names differ. */
#ifndef MIGRATE_DIFF_PAIRING_H
#define MIGRATE_DIFF_PAIRING_H

#include "base/pointer_map.h"
#include "migrate/model/graph.h"

typedef struct Pair Pair;
typedef struct Change Change;
typedef VECTOR(Pair *) Pairs;
typedef VECTOR(Change *) ChangeList;

struct Pair {
    const Kind *kind;
    const Object *from, *to;
    Pair *parent;
    Pairs *members; /* for each kind of member; they are paired only if both sides exist */
    /* Most tables are one object in both schemas, and nobody asks about their columns. Their pairs
     * are made in this arena when somebody does. NULL once they are there. */
    Arena *unopened;
    /* The rest is set by the differ. */
    unsigned differences;  /* a bit for each field, by its place in the kind's table */
    unsigned disturbances; /* what its users are in for */
    bool is_remade;        /* it is dropped and made again */
    bool is_taken_over;    /* it becomes part of another object, and is not dropped */
    bool has_all_members;  /* those that are paired by their content too */
    void *note;            /* the kind's own */
    /* Set by the planner: the names under which the object, and what it claims, wait to go. */
    const char *parked, *parked_claim;
};

typedef enum {
    DIFF_FORWARD,
    DIFF_UNDO,    /* no marker acts, and what is added comes back without its values */
    DIFF_COMPARE, /* only differences are wanted, not what they force */
} DiffPurpose;

struct Pairing;
struct Writer;

/* Carries out some of a pairing's changes in a way of its own, as a shadow column does a change of
 * type. Pairings that are derived from that one keep it. */
typedef struct Substitute {
    const struct Substitute *inverse;
    /* Once all fields are compared. It may have more objects made again. */
    void (*prepare)(const struct Substitute *self, struct Pairing *pairing);
    /* Once the changes are listed. It sets `is_substituted` and the hazards of those it takes. */
    void (*review)(const struct Substitute *self, struct Pairing *pairing);
    /* Takes the place of the kind's `plan` for those. */
    void (*plan)(const struct Substitute *self, struct Writer *writer, const Change *change);
    /* Writes what has to come before the LOCK for these changes. */
    void (*lock)(const struct Substitute *self, struct Writer *writer, const ChangeList *changes);
    /* Writes what comes before and after all else that follows the locks. */
    void (*surround)(const struct Substitute *self, struct Writer *writer, bool is_start);
    /* Whether the table has columns meanwhile that are in no schema. `table` is its new name. */
    bool (*has_shadows)(const struct Substitute *self, QualifiedName table);
} Substitute;

typedef struct Pairing {
    Arena *arena;
    Engine engine;
    const Schema *from, *to;
    Graph *old_graph, *new_graph;
    Pairs pairs[KIND_COUNT]; /* of what the schemas hold themselves */
    NameMap by_old[KIND_COUNT], by_new[KIND_COUNT];
    int postgres; /* the oldest server that the project runs on; 0 if it does not say */
    Map *models;  /* see pairing_model */
    const Substitute *substitute; /* may be NULL */
    /* The rest is set by the differ. */
    DiffPurpose purpose;
    bool has_no_renames;
    PointerMap translations;
    ChangeList changes;
} Pairing;

/* Declares `pair` as each pair of that kind among the owner's members. */
#define PAIRS_EACH(pair, owner, kind)                                                              \
    for (const Pairs *pair##_all = pair_members((owner), (kind)); pair##_all != NULL;              \
         pair##_all = NULL)                                                                        \
        OBJECTS_EACH(pair, *pair##_all)

/* A pairing with no pairs yet. */
Pairing *pairing_new(Arena *arena, Engine engine, const Schema *from, const Schema *to);
/* One of the two may be NULL. */
Pair *pairing_add(Pairing *pairing, const Object *from, const Object *to);
Pair *pairing_add_member(Pairing *pairing, Pair *owner, const Object *from, const Object *to);
/* Gives a pair another side, and files it under that side's name. */
void pairing_set_old(Pairing *pairing, Pair *pair, const Object *from);
void pairing_set_new(Pairing *pairing, Pair *pair, const Object *to);
/* Lets pairing_old find a pair under a name that is not its identity, as a routine's alone is. */
void pairing_set_alias(Pairing *pairing, Pair *pair, QualifiedName name);
/* For a new side that is put together after the pairs are made. */
void pairing_set_schema(Pairing *pairing, const Schema *to);
/* These pair by name whatever has no pair yet, and give the rest a pair of its own. The second
 * takes the kinds of member that markers can rename. */
void pairing_complete(Pairing *pairing, const Kind *kind);
void pairing_complete_members(Pairing *pairing, Pair *owner);

/* Does both for every kind that markers can rename. */
void pairing_complete_by_name(Pairing *pairing);
Pairing *pairing_by_name(Arena *arena, Engine engine, const Schema *from, const Schema *to);
/* The same pairs from new to old, without what the differ has set. */
Pairing *pairing_invert(const Pairing *pairing);
/* The same pairs, with a new side whose objects have the same names as the pairing's. */
Pairing *pairing_retarget(const Pairing *pairing, const Schema *to);

/* The look-ups give NULL when there is no such pair. */
Pair *pairing_old(const Pairing *pairing, const Kind *kind, QualifiedName name);
/* The pair of an object of the old schema, which may be NULL or a member. */
Pair *pairing_of(const Pairing *pairing, const Object *old);
Pair *pairing_new_named(const Pairing *pairing, const Kind *kind, QualifiedName name);
/* Makes the members' pairs, if that was put off. */
void pair_open(const Pair *owner);
/* `owner` may be NULL. */
Pairs *pair_members(const Pair *owner, const Kind *kind);
Pair *pair_old_member(const Pair *owner, const Kind *kind, const char *name);
Pair *pair_new_member(const Pair *owner, const Kind *kind, const char *name);
/* What a member is called afterwards; NULL if it is gone. */
const char *pair_member_name(const Pair *owner, const Kind *kind, const char *old_name);
/* What a model is called afterwards; NULL if it is gone. The owners have to be paired by then. */
const char *pairing_model(Pairing *pairing, const char *old_model);

bool pair_is_kept(const Pair *pair);
bool pair_is_renamed(const Pair *pair);
bool pair_differs_in(const Pair *pair, const Field *field);
void pair_mark_different(Pair *pair, const Field *field);

#endif
