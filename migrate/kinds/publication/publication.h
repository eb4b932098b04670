/* A publication, which says what logical replication sends to subscribers. */
#ifndef MIGRATE_KINDS_PUBLICATION_PUBLICATION_H
#define MIGRATE_KINDS_PUBLICATION_PUBLICATION_H

#include "migrate/statements/properties.h"

typedef struct {
    QualifiedName name;
    Strings columns;    /* sorted; empty for all */
    const char *filter; /* may be NULL */
    bool has_children;  /* it was named without ONLY; set until all files are read */
} PublishedTable;

typedef VECTOR(PublishedTable) PublishedTables;

struct Publication {
    OBJECT_HEADER;
    bool has_all_tables;
    PublishedTables tables; /* by name */
    Strings spaces;         /* of TABLES IN SCHEMA, sorted */
    /* Its properties. */
    const char *publish, *publish_via_partition_root, *publish_generated_columns;
};

/* NULL if it is not among them. */
const PublishedTable *publication_table(const Publication *publication, QualifiedName name);

/* For this folder. */
#define PUBLISH_ALL "insert, update, delete, truncate"
Object *publication_read(Statement *statement);
bool publication_amend(Statement *statement);
void publication_complete(const StatementScope *scope, const Object *object);
/* The pair of an old entry's table, or NULL if that is not declared. */
const Pair *publication_table_pair(const Pairing *pairing, const PublishedTable *old);
/* The new side's entry for the same table, or NULL. */
const PublishedTable *publication_successor(const Pairing *pairing, const Pair *pair,
                                            const PublishedTable *old);
bool publication_is_same_entry(Pairing *pairing, const PublishedTable *old,
                               const PublishedTable *wanted);
const char *publication_define(const Speller *speller, const Object *object);
extern const SqlRules publication_postgres;

#endif
