/* A statistics object, which tells the planner how columns and expressions of a table go together.
 */
#ifndef MIGRATE_KINDS_STATISTICS_STATISTICS_H
#define MIGRATE_KINDS_STATISTICS_STATISTICS_H

#include "migrate/statements/rules.h"

struct Statistics {
    OBJECT_HEADER;
    QualifiedName table;
    const char *gathered;    /* its kinds: "ndistinct, mcv"; NULL for all */
    Strings columns;         /* sorted, since their order means nothing */
    const char *expressions; /* as one: "ROW((a + b), (lower(c)))"; may be NULL */
    const char *target;      /* NULL for the default */
};

#endif
