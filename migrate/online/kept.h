/* Keeps what an edit drops or archives until its last step, when all that replaces it is valid.
 *
 * Meanwhile it serves the old application, a fill and a rollback. It must not be in the way of the
 * new application, and the rules that guarded it still do. */
#ifndef MIGRATE_ONLINE_KEPT_H
#define MIGRATE_ONLINE_KEPT_H

#include "migrate/online/edit.h"

/* Neither has been through the differ. Both are NULL if nothing is kept. */
typedef struct {
    Pairing *first; /* from the old schema to the new one with all that is kept */
    Pairing *drops; /* from there to the new one */
} KeptPairings;

KeptPairings kept_split(OnlineEdit *edit);

/* Whether this constraint of a table that is leaving is a foreign key that has to go at once,
 * because it would hinder the new application's deletes. */
bool kept_key_is_in_the_way(const Pairing *pairing, const Pair *table, const Constraint *key);

/* The rest is for kept.c, kept_tables.c and kept_rules.c. */
typedef struct {
    Arena *arena;
    OnlineEdit *edit;
    const Pairing *pairing; /* of the whole edit */
    Schema *schema;         /* the new one, with what is kept */
    NameMap claims[2];      /* the relations and types of the new schema, and its routines */
    PointerMap verdicts;    /* an old object, to why it cannot be kept; "" if it can */
    PointerMap kept;        /* an old object, to what stands for it in `schema` */
    PointerMap tables;      /* the pair of a table that keeps a column, to its copy in `schema` */
    PointerMap replaced;    /* an object of the new schema, to the one in its place, or to itself
                               if none is */
} Keeper;

/* Whether the edit drops or archives it. `pair` may be NULL. */
bool kept_is_leaving(const Pair *pair);
/* Why an old object that is leaving cannot be kept, or NULL if it can. */
const char *kept_obstacle(Keeper *keeper, const Object *old);
/* Whether all that it uses through that field, or through any if that is NULL, stays as it is. */
bool kept_uses_are_safe(Keeper *keeper, const Object *old, const Field *field);
/* Keeps an object that a schema holds itself, unchanged, with what it uses. */
void kept_add(Keeper *keeper, const Object *old);
void kept_add_used(Keeper *keeper, const Object *old);
bool kept_is_claimed(const Keeper *keeper, const Object *old);

const char *kept_table_obstacle(Keeper *keeper, const Pair *table);
const char *kept_column_obstacle(Keeper *keeper, const Pair *column);
void kept_add_tables(Keeper *keeper);

/* Keeps what is attached to the kept objects, and the access rules on kept columns. */
void kept_add_rules(Keeper *keeper);

#endif
