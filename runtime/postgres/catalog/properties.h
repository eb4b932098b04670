/* For the readers of the kinds that have a list of properties. */
#ifndef RUNTIME_POSTGRES_CATALOG_PROPERTIES_H
#define RUNTIME_POSTGRES_CATALOG_PROPERTIES_H

#include "migrate/statements/properties.h"
#include "runtime/postgres/catalog/declared.h"

/* Parts of queries. The first two give NULL for the oid 0, which concat_ws leaves out. */
#define ROUTINE_PROPERTY(name, column) "'" name " = ' || nullif(" column "::oid, 0)::regproc"
#define OPERATOR_PROPERTY(name, column)                                                            \
    "'" name " = OPERATOR(' || nullif(" column ", 0)::regoper || ')'"
/* It joins the object's comment as `d.description`. */
#define JOIN_COMMENT(catalog, oid)                                                                 \
    "LEFT JOIN pg_description d ON d.objoid = " oid " AND d.classoid = '" catalog "'::regclass "

/* A `match`. The project may leave out the namespace of what an extension brings. */
void properties_match(Matcher *matcher, Object *live, const Object *expected);
/* A `read` like declared_read, which allows for the same in the types of a signature. */
void properties_read_overloads(CatalogReading *reading, const Rows *rows);

#endif
