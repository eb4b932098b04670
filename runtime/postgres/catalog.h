/* Reading a PostgreSQL catalog into the schema model: a fixed number of queries in one read-only
 * transaction. */
#ifndef RUNTIME_POSTGRES_CATALOG_H
#define RUNTIME_POSTGRES_CATALOG_H

#include "migrate/schema/model.h"
#include "runtime/database.h"

#define USER_NAMESPACE "n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'"
#define NOT_IN_EXTENSION(class, oid)                                                               \
    "NOT EXISTS (SELECT FROM pg_depend x WHERE x.classid = '" class "'::regclass AND x.objid "     \
                                                                    "= " oid                       \
                                                                    " AND x.deptype = 'e')"

typedef struct {
    Database *database;
    Arena *arena;
    const Schema *expected; /* empty when nothing is */
    SchemaIndex expected_index;
    Map expected_guards;
    Catalog *catalog;
    Map tables; /* by oid */
    Map views;
    Map others; /* the oids of tables and views that are left alone */
} CatalogReader;

bool postgres_read_catalog(Database *database, const Schema *expected, Catalog *catalog);

void catalog_add_other(CatalogReader *reader, const char *kind, QualifiedName name,
                       const char *member, const char *definition);
/* catalog_members.c */
bool catalog_read_members(CatalogReader *reader);
/* catalog_objects.c: guards, and what is only listed. */
bool catalog_read_objects(CatalogReader *reader);
/* reconcile.c: the server rewrites SQL, so where it agrees that the live text means the same as the
 * expected one, the expected one takes its place. */
bool catalog_reconcile(CatalogReader *reader);

#endif
