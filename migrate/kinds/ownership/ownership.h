/* Who owns an object, where a SQL file says so. Its identity is the object's address. Any other
 * object belongs to the role that runs the migrations. */
#ifndef MIGRATE_KINDS_OWNERSHIP_OWNERSHIP_H
#define MIGRATE_KINDS_OWNERSHIP_OWNERSHIP_H

#include "migrate/kinds/ownership/target.h"

/* Who owns the schema public since PostgreSQL 15, until it is given to another. */
#define OWNER_OF_PUBLIC "pg_database_owner"

struct Ownership {
    OBJECT_HEADER;
    const char *role;
};

bool ownership_is_public_schema(Address address);
/* Whether that version, which is 0 if it is not known, has a schema public that a superuser owns,
 * and in which anybody may make objects. */
bool ownership_has_older_public(int postgres);
/* The address under which the owner of that object is kept. `object` may be NULL. */
Address ownership_address(const Object *object, Address written);
/* What the graph's schema says of the object, or of the table that it belongs to. May be NULL. */
const Ownership *ownership_find(Graph *graph, Address address);
/* The role that it names, or the one that owns the object otherwise. */
const char *ownership_owner(Graph *graph, Address address);

#endif
