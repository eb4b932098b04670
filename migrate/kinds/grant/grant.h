/* What enforced rules give one role on one object. The SQL files' grants are privileges. Its name
 * is that object's, its `label` is the role, and its `signature` is one of the words below. The
 * name of a schema stands in both places of the name. */
#ifndef MIGRATE_KINDS_GRANT_GRANT_H
#define MIGRATE_KINDS_GRANT_GRANT_H

#include "migrate/statements/address.h"

#define GRANT_ON_TABLE "TABLE"
#define GRANT_ON_SEQUENCE "SEQUENCE"
#define GRANT_ON_SCHEMA "SCHEMA"

struct Grant {
    OBJECT_HEADER;
    const char *privileges; /* "INSERT, SELECT" */
};

/* NULL if the graph's schema has none for that role on what GRANT calls so. */
const Grant *grant_find(Graph *graph, Address address, const char *role);
Address grant_address(const Grant *grant);

#endif
