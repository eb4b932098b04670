/* What a live database holds: the schema model, and what is left out of it. */
#ifndef MIGRATE_CATALOG_CATALOG_H
#define MIGRATE_CATALOG_CATALOG_H

#include "migrate/catalog/difference.h"
#include "migrate/model/schema.h"
#include "migrate/project.h"

/* An object that is not declared, or cannot be. It is listed, and left alone. */
typedef struct {
    const char *kind; /* "function", "trigger" and so on */
    const char *name;
    const char *definition; /* only to tell whether it has changed */
    /* In PostgreSQL, what `name` is made of: without a function's parameters, and with a trigger's
     * table as its owner. */
    QualifiedName owner;
    const char *member;
} OtherObject;

typedef VECTOR(OtherObject) OtherObjects;

typedef struct {
    bool is_introspection; /* all goes into the schema that the model can hold, expected or not */
    bool is_drift;         /* `differences` and `unbound_roles` are wanted */
    bool is_strict;        /* nothing is left out because it may be set by hand */
    Schema *schema;
    int postgres; /* the server's major version; 0 for SQLite */
    OtherObjects others;
    Strings scaffolding; /* of an online change, as in "column _shadow:cost on items" */
    DifferenceList
        differences;       /* in declared objects, but in nothing that the model has a field for */
    Strings unbound_roles; /* a sentence for each application role that no access rule binds */
    void *fetched;         /* the driver's own */
} Catalog;

#define UNBOUND_ROLE_HINT                                                                          \
    "Such a role can get past the enforced rules, so they are void for it.\n"                      \
    "Give the application a role of its own, without those rights."

/* Whether a pattern of the project's `ignore` matches the name, alone or after its owner's. */
bool catalog_ignores(Arena *arena, const Project *project, const char *owner, const char *name);

/* For `introspect`: leaves out the members that `ignore` names as TABLE.MEMBER, and lists the
 * members that cannot do without those. */
void catalog_leave_out_members(Arena *arena, const Project *project, Catalog *catalog);

/* Notes a difference in `owner` or in its `member`, which may be NULL, unless that is ignored or
 * archived. */
void catalog_add_difference(Arena *arena, const Project *project, Catalog *catalog,
                            QualifiedName owner, const char *member, Difference difference);
/* The edits that lead from the expected schema to the live one. Archives and what is ignored do not
 * count; nor does an extension that only the database has. */
DifferenceList catalog_compare(Arena *arena, const Project *project, const Schema *expected,
                               const Schema *live);
/* The descriptions of those that are about no Aspect. */
Strings catalog_differences(Arena *arena, const Project *project, const Schema *expected,
                            const Schema *live);
/* The same between two readings, in which everything counts. */
Strings catalog_changes(Arena *arena, const Catalog *before, const Catalog *after);
/* Appends "add ...", "drop ..." or "change ..." for each difference. */
void catalog_add_other_changes(Arena *arena, const OtherObjects *before, const OtherObjects *after,
                               Strings *lines);

#endif
