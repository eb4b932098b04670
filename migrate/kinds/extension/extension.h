/* A PostgreSQL extension. Its name is in the default namespace, wherever its objects are. */
#ifndef MIGRATE_KINDS_EXTENSION_EXTENSION_H
#define MIGRATE_KINDS_EXTENSION_EXTENSION_H

#include "migrate/steps/writer.h"

struct Extension {
    OBJECT_HEADER;     /* without a comment, it has that of its control file; "" is none at all */
    const char *space; /* of its objects; NULL leaves that to the search path */
    size_t place;      /* among those that ddl.dsl lists; 0 in a stored schema */
};

/* Whether a type that no schema declares may be the same under both namespaces, because an
 * extension is in the one or moves from the one to the other. */
bool extension_may_join(const Pairing *pairing, const char *from, const char *to);
/* Schedules the statement that lets SQL in backticks find the extensions' types and operators. */
void extension_plan_search_path(Writer *writer);
/* Writes that statement at once, if it is needed. */
void extension_write_search_path(Writer *writer);

extern const struct SqlRules extension_postgres;

#endif
