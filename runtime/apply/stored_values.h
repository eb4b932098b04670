/* Looks into the tables and columns that a rollback is about to drop or empty. Functions that
 * return false have set the database's fault. */
#ifndef RUNTIME_APPLY_STORED_VALUES_H
#define RUNTIME_APPLY_STORED_VALUES_H

#include "runtime/apply/aliases.h"
#include "runtime/database/database.h"

typedef enum {
    LOOK_PREVIEW, /* it only reads */
    LOOK_AHEAD,   /* before the run */
    LOOK_LOCKED,  /* in the rollback's transaction: what it finds empty stays so until that ends */
} Look;

typedef struct {
    Database *database;
    Look look;
    Aliases aliases; /* from the names in the statements to those in the database now */
    Map seen;        /* the keys of what it has looked into, or need not */
    Losses losses;
    /* Unless this is NULL, no column is read to its end under a lock. It lists those whose values
     * have an index, and `unindexed` gets the others. */
    const Holdings *indexed;
    Holdings unindexed;
    SqlEffects emptied; /* those that drop or empty a table which it found without rows */
} StoredValues;

StoredValues stored_values_new(Database *database, Look look);
/* `effects` are all those of the migration's down.sql. It takes the ones between two offsets in
 * that file. */
bool stored_values_find(StoredValues *values, const Migration *migration, const SqlEffects *effects,
                        size_t start, size_t end);
/* Whether up.sql makes its values again, as it does those of a computed or a shadow column. */
bool stored_values_are_derived(const Migration *migration, const DataPlace *place);
/* For what an earlier attempt destroyed without naming it. */
bool stored_values_find_key(StoredValues *values, const Migration *migration, const char *key);

#endif
