/* The privileges on one object, as the server prints them: `alice=ar*w/postgres =r/postgres`. */
#ifndef RUNTIME_POSTGRES_CATALOG_ACCESS_LIST_H
#define RUNTIME_POSTGRES_CATALOG_ACCESS_LIST_H

#include "migrate/kinds/access/rights.h"

typedef struct {
    const char *role; /* or ROLE_PUBLIC */
    Rights rights;
    const char *grantor;
} AccessEntry;

typedef VECTOR(AccessEntry) AccessList;

/* The entries have a space between them. */
AccessList access_list_read(Arena *arena, const char *text);
/* What the role holds, whoever granted it. */
Rights access_list_rights(const AccessList *list, const char *role);
/* Each role once, in the order of the list. */
Strings access_list_roles(Arena *arena, const AccessList *list);

/* A server before PostgreSQL 17 has no MAINTAIN, which ALL stands for too in a SQL file. This adds
 * it where the expected terms have it or, if those are NULL, where the others are all there. */
Terms access_assume_maintain(Terms found, const Terms *expected);

#endif
