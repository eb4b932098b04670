/* Collects the objects that are not declared, in the order in which commands list them. */
#ifndef RUNTIME_POSTGRES_CATALOG_OTHERS_H
#define RUNTIME_POSTGRES_CATALOG_OTHERS_H

#include "migrate/catalog/catalog.h"

/* The parts of the list, from first to last. */
typedef enum {
    OTHERS_RELATIONS,  /* tables and views, by name */
    OTHERS_DEPENDENTS, /* views, foreign keys and indexes that the model cannot hold, as found */
    OTHERS_REST,       /* by kind, and then as found */
} OthersSection;

typedef struct {
    OthersSection section;
    const char *kind; /* "partition" */
    QualifiedName name;
    const char *member;     /* its own name, if `name` is that of its table; may be NULL */
    const char *definition; /* may be NULL */
    const char *signature;  /* may be NULL */
    size_t number;          /* set by others_add */
} OtherEntry;

typedef struct {
    Arena *arena;
    const Project *project;
    VECTOR(OtherEntry) entries;
} Others;

/* It leaves out what the project ignores. */
void others_add(Others *others, OtherEntry entry);
/* Sorts them into the catalog. */
void others_finish(Others *others, Catalog *catalog);

#endif
