/* A collation. PostgreSQL cannot alter one, so a new one takes its place. */
#ifndef MIGRATE_KINDS_COLLATION_COLLATION_H
#define MIGRATE_KINDS_COLLATION_COLLATION_H

#include "migrate/statements/properties.h"

/* These are its properties. With `from` it has no others. */
struct Collation {
    OBJECT_HEADER;
    const char *from;
    const char *provider;
    const char *locale;
    const char *lc_collate, *lc_ctype; /* in place of `locale`, if the two differ */
    const char *deterministic;
    const char *rules;
    const char *version;
};

#endif
