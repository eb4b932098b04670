/* What ALTER DEFAULT PRIVILEGES gives one role on the objects of one type that are made from then
 * on. Its `label` is that role, and the rest of its identity is a DefaultScope. */
#ifndef MIGRATE_KINDS_DEFAULT_PRIVILEGE_DEFAULT_PRIVILEGE_H
#define MIGRATE_KINDS_DEFAULT_PRIVILEGE_DEFAULT_PRIVILEGE_H

#include "migrate/kinds/access/rights.h"
#include "migrate/statements/rules.h"

struct DefaultPrivilege {
    OBJECT_HEADER;
    Terms terms;
    /* What it once granted or revoked. The objects of that time stay as they were made. */
    Rights past;
    int place; /* of its role among the others in the same scope */
};

/* Which new objects it is for. */
typedef struct {
    const Securable *securable;
    const char *space; /* NULL for all */
    const char *maker; /* the role that makes them */
} DefaultScope;

void default_privilege_identify(Arena *arena, DefaultScope scope, const char *role, Object *header);
DefaultScope default_privilege_scope(const Object *object);
/* What PostgreSQL gives the role before anything is said in that scope. */
Rights default_privilege_usual(DefaultScope scope, const char *role);
/* What the schema's default privileges say of the role, for a new object at that address which the
 * migrations make. */
Terms default_privilege_cover(const Schema *schema, Address address, const char *role);
/* The first of those that grants anything, or NULL. */
const DefaultPrivilege *default_privilege_giver(const Schema *schema, Address address,
                                                const char *role);
/* Sets `past` in the new schema, with objects of their own for the statements that are removed. */
void default_privilege_keep_past(const Pairing *pairing, Schema *after);

/* For this folder. */
bool default_privilege_amend(Statement *statement);

#endif
