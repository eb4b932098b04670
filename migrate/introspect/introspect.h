/* A live schema as the files of a project: the DSL's own phrases where they give exactly the same
 * objects, quoted names and SQL in backticks where they do not, and SQL files for what is code.
 *
 * A large database gets files for each namespace: tables/billing.dsl, sql/billing/routines.sql. */
#ifndef MIGRATE_INTROSPECT_INTROSPECT_H
#define MIGRATE_INTROSPECT_INTROSPECT_H

#include "base/buffer.h"
#include "migrate/model/schema.h"

/* The first line of each file, after the sign for a comment. */
#define INTROSPECT_NOTICE "as `framework introspect` read them."

typedef struct {
    const char *name; /* from the schema folder */
    Buffer text;
    ObjectList objects; /* those of a SQL file */
} IntrospectedFile;

typedef VECTOR(IntrospectedFile *) IntrospectedFiles;

/* The first is ddl.dsl, which includes the others. Archives are left out. `sql_ending` is ".sql",
 * or one that names the engine. */
IntrospectedFiles introspect_write(Arena *arena, const Schema *schema, const char *sql_ending);

#endif
