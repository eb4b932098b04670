/* All that the text of a CREATE TABLE says, as facts that can be compared however they are spelled.
 * The schema model will not do for this: it has no place for ON CONFLICT or an affinity. */
#ifndef RUNTIME_SQLITE_CATALOG_TRAITS_H
#define RUNTIME_SQLITE_CATALOG_TRAITS_H

#include "runtime/sqlite/catalog/portable.h"

typedef enum {
    TRAIT_COLUMN,     /* its affinity */
    TRAIT_TARGET,     /* of a foreign key */
    TRAIT_UNMODELLED, /* the DSL cannot say it */
    TRAIT_OTHER,
} TraitKind;

typedef struct {
    TraitKind kind;
    const char *label;  /* for a message */
    const char *key;    /* the same for traits that mean the same */
    const char *owner;  /* the key of the constraint that it is a clause of, or NULL */
    const char *column; /* the one that it is written on, in lower case; or NULL */
} Trait;

typedef struct {
    VECTOR(Trait) list;
    Map keys;
    Map types;       /* by column. Both are in lower case, and a type may be "" */
    Map bare;        /* the columns of which only the name is written */
    const char *key; /* the column of a primary key that has only one, or NULL */
    bool is_key_rowid;
} Traits;

/* What a type, in lower case, makes of the values that are stored: "TEXT", "NUMERIC" and so on. */
const char *traits_affinity(const char *type);
/* Reads from the first bracket on. It never fails, as it skips what it does not know. With `table`,
 * which names the columns, expressions are compared in their portable form. */
Traits traits_read(Arena *arena, const char *sql, const PortableSource *table);

#endif
