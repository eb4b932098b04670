/* What the SQL files grant to one role on one object or column, and revoke from it. Its `label` is
 * the role, and the rest of its identity is the address of what it is on. */
#ifndef MIGRATE_KINDS_PRIVILEGE_PRIVILEGE_H
#define MIGRATE_KINDS_PRIVILEGE_PRIVILEGE_H

#include "migrate/kinds/access/rights.h"
#include "migrate/statements/rules.h"

struct Privilege {
    OBJECT_HEADER;
    Terms terms;
    int place;             /* of its role among the others on the same object or column */
    const char *extension; /* whose object it is on. Only `introspect` knows, and none is stored. */
};

/* The keyword is that of a Securable. */
void privilege_identify(Arena *arena, Address address, const char *role, Object *header);
Address privilege_address(Arena *arena, const Object *privilege);
/* NULL if the graph's schema has none. */
const Privilege *privilege_find(Graph *graph, Address address, const char *role);
/* What GRANT calls the declared object; NULL for one that has no privileges. */
const char *privilege_keyword(const Object *object);
/* What PostgreSQL gives a role on a new object. `owner` is a role too. */
Rights privilege_usual(Address address, const char *role, const char *owner);
/* What enforced rules grant to the role there. */
Rights privilege_generated(Graph *graph, Address address, const char *role);

/* For this folder. */
bool privilege_amend(Statement *statement);
extern const DiffRules privilege_diff;
/* What a change grants and revokes before all else, under the old names and the old owner. */
Terms privilege_early(Pairing *pairing, const Pair *pair);
/* What it then grants, in case the role turns out to be the owner. */
Terms privilege_for_owner(Pairing *pairing, const Pair *pair);
/* And what it does when all else is done. */
Terms privilege_late(Pairing *pairing, const Pair *pair);
/* Warns once for each role and schema, where a granted object moves out of the role's reach. */
void privilege_warn_of_moves(Context *context, Pairing *pairing);
/* The new privileges of those changes whose roles default privileges would list too early. */
ObjectList privilege_out_of_order(const Pairing *pairing, const ChangeList *changes);

#endif
