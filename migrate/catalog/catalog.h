/* What a live database holds: the schema model, and what is left out of it. */
#ifndef MIGRATE_CATALOG_CATALOG_H
#define MIGRATE_CATALOG_CATALOG_H

#include "migrate/model/schema.h"
#include "migrate/project.h"

/* An object that is not declared, or cannot be. It is listed, and left alone. */
typedef struct {
    const char *kind; /* "function", "trigger" and so on */
    const char *name;
    const char *definition; /* only to tell whether it has changed */
} OtherObject;

typedef struct {
    bool is_introspection; /* all goes into the schema that the model can hold, expected or not */
    Schema *schema;
    int postgres; /* the server's major version; 0 for SQLite */
    VECTOR(OtherObject) others;
    void *fetched; /* the driver's own */
} Catalog;

/* Whether a pattern of the project's `ignore` matches the name, alone or after its owner's. */
bool catalog_ignores(Arena *arena, const Project *project, const char *owner, const char *name);

/* For `introspect`: leaves out the members that `ignore` names as TABLE.MEMBER, and lists the
 * members that cannot do without those. */
void catalog_leave_out_members(Arena *arena, const Project *project, Catalog *catalog);

/* The edits that lead from the expected schema to the live one, in English. Archives and what is
 * ignored do not count; nor does an extension that only the database has. */
Strings catalog_differences(Arena *arena, const Project *project, const Schema *expected,
                            const Schema *live);
/* The same between two readings, in which everything counts. */
Strings catalog_changes(Arena *arena, const Catalog *before, const Catalog *after);

#endif
