/* What the readers of this folder share. A new kind of object needs one file that defines a
 * KindReader, and a line in readers.def. */
#ifndef RUNTIME_POSTGRES_CATALOG_READER_H
#define RUNTIME_POSTGRES_CATALOG_READER_H

#include "base/text.h"
#include "migrate/model/graph.h"
#include "runtime/postgres/catalog/others.h"
#include "runtime/postgres/catalog/sql_equivalence.h"

/* Parts of queries. The first wants pg_namespace to be called `n`. */
#define IN_USER_NAMESPACE "n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'"
// clang-format off
#define NOT_IN_EXTENSION(catalog, oid)                                                             \
    "NOT EXISTS (SELECT FROM pg_depend x "                                                         \
    "  WHERE x.classid = '" catalog "'::regclass AND x.objid = " oid " AND x.deptype = 'e')"
// clang-format on
/* PostgreSQL's own objects have lower numbers. */
#define FIRST_USER_OID "16384"

/* The state of one reading of the catalog. */
typedef struct {
    Arena *arena;
    const Database *database;
    const Schema *expected; /* empty when nothing is expected */
    SchemaIndex expected_index;
    Schema *live;
    Map relations;                   /* the Object of each table and view in `live`, by oid */
    Map left_alone;                  /* the oids of the tables and views that are only listed */
    Graph *relation_names;           /* see reading_has_relation */
    Map scaffolding, declared_names; /* sets of names, for scaffolding.c */
    Others others;
    bool is_introspection; /* what is not expected goes into `live` too, if the model can hold it */
    Catalog *catalog;      /* for its flags and its differences */
} CatalogReading;

typedef struct {
    const Kind *kind;  /* NULL if it only lists what the model has no place for */
    const char *query; /* NULL if another reader's query finds these objects too */
    void (*read)(CatalogReading *reading, const Rows *rows);
    /* For a kind that holds SQL, which the server rewrites: says which texts of a live object may
     * mean the same as those of the expected one. May be NULL. */
    void (*match)(Matcher *matcher, Object *live, const Object *expected);
} KindReader;

#define READER(name) extern const KindReader name##_reader;
#include "runtime/postgres/catalog/readers.def"

/* Whether the project's `ignore` matches the name. */
bool reading_ignores(const CatalogReading *reading, QualifiedName name);
bool reading_is_tracking_table(const CatalogReading *reading, QualifiedName name);
/* Whether a table or view is ignored, or is one of the tracking tables. */
bool reading_skips_relation(const CatalogReading *reading, QualifiedName name);
/* The table with that oid, or NULL if the model does not hold it. `oid` is not NULL. */
Table *reading_table(const CatalogReading *reading, Cell oid);

/* Whether the live schema has a table or view of that name. They have all been read. */
bool reading_has_relation(CatalogReading *reading, QualifiedName name);
/* The expected object with the same kind and identity, or NULL. */
const Object *reading_find_expected(const CatalogReading *reading, const Object *live);
/* Whether the project enforces who may see the rows of that table. A policy or a grant on it that
 * the rules do not give is then a hole in them, and so it is drift. */
bool reading_is_protected(const CatalogReading *reading, QualifiedName table);
/* The roles that enforced rules are for. */
Strings reading_application_roles(const CatalogReading *reading);
/* As catalog_add_difference. */
void reading_add_difference(CatalogReading *reading, QualifiedName owner, const char *member,
                            Difference difference);
/* Puts an object of a kind that only enforced rules make into the live schema. */
void reading_add_generated(CatalogReading *reading, Object *object);

#endif
