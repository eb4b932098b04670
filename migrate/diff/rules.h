/* What a kind tells the differ beyond its table of fields. Every member may be zero. */
#ifndef MIGRATE_DIFF_RULES_H
#define MIGRATE_DIFF_RULES_H

#include "migrate/diff/change.h"

typedef enum {
    PAIR_BY_IDENTITY,
    PAIR_BY_MARKER,  /* `renamed from` counts first, then the model's name, then its own */
    PAIR_BY_CONTENT, /* a member is the one whose FIELD_IDENTIFIES fields say the same */
} PairingWay;

typedef struct DiffRules {
    PairingWay way;
    unsigned mentions; /* a bit for each MentionKind by which SQL names one */

    /* Pairing, in the order in which these are asked. */
    /* Only objects of one class can be each other. NULL for one that no marker can name. */
    const char *(*marker_class)(const Object *object);
    /* Pairs what takes its name from the objects that are paired so far. */
    void (*follow)(Context *context, Pairing *pairing);
    bool revives_markers; /* a spent one acts again once another takes the member that it made */
    /* The same within one owner, after its members' markers and before their names. */
    void (*follow_members)(Context *context, Pairing *pairing, Pair *owner);
    /* False if the one has to go and the other to come, though they have one name. */
    bool (*can_become)(const Object *from, const Object *to);

    /* For PAIR_BY_IDENTITY: pairs those whose identities change, in either direction. */
    void (*pair)(Pairing *pairing, const Kind *kind);

    /* Comparing. */
    bool (*is_compared)(const Pairing *pairing, const Pair *owner);
    /* What a string of the old schema's SQL reads afterwards. `scope` may be NULL. */
    const char *(*translate_literal)(const Pairing *pairing, const Pair *scope,
                                     const Mention *literal);
    /* Of what SQL names as a column: the type that a literal beside it has. Zeroed if not known. */
    QualifiedName (*literal_type)(const Object *object);
    /* Whether some object of the kind may be given any value of that enum, by SQL or as a
     * placeholder.
     */
    bool (*may_get_any_value)(const Pairing *pairing, const Pair *type, bool is_placeholder);
    /* Whether a difference in a FIELD_REMAKES field can be made without dropping it. */
    bool (*alters_in_place)(Pairing *pairing, const Pair *pair);
    /* Once, when all fields have been compared. */
    void (*prepare)(Pairing *pairing);

    /* Remaking. */
    /* Adds the disturbances that are the kind's own. It is asked again when the pair changes. */
    void (*assess)(Pairing *pairing, Pair *pair);
    /* False for one that holds values, which must never be dropped to make way. */
    bool (*can_remake)(const Pair *pair);
    bool lists_members_when_remade;

    /* Listing. */
    /* Sets the class and the hazards. False leaves the change out. */
    bool (*judge)(Pairing *pairing, Change *change);
    /* Lists what follows from a pair's changes. */
    void (*add_consequences)(Pairing *pairing, Pair *pair);
    /* Reports a change that cannot be made, whatever the flags. */
    void (*refuse)(Context *context, Pairing *pairing, const Change *change);
    /* Once for a migration: warns of what it leaves undone, which no change shows. */
    void (*warn)(Context *context, Pairing *pairing);
    /* The ways out of a lossy change that no flag allows yet. NULL for the usual ones. */
    const char *(*loss_hint)(Arena *arena, const Change *change);
    /* For messages; by default "posts" and "posts.title". */
    const char *(*label)(Arena *arena, const Object *object);
    /* NULL for the usual words. */
    const char *(*describe)(Arena *arena, const Change *change);
    const char *remake_phrase; /* in place of "add view" for one that is made again */
} DiffRules;

#define MENTIONED_AS(kind) (1U << (kind))

/* For `assess`: a change to a member that its owner's users may mind. */
void remake_disturb_owner(Pair *member, Disturbance disturbance);

/* Never NULL. */
const DiffRules *diff_rules(const Kind *kind);

#endif
