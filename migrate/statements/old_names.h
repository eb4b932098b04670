/* The views that `migrate generate --expand` makes under the old names of tables and views. A
 * helper block makes them from the catalog, so no CREATE VIEW names them. */
#ifndef MIGRATE_STATEMENTS_OLD_NAMES_H
#define MIGRATE_STATEMENTS_OLD_NAMES_H

#include "base/vector.h"

/* How that block starts to list them. A row is (old name, new name, columns). */
#define OLD_NAMES_LOOP "FOR old_name, relation, names IN VALUES"

/* Both are quoted, and have their schema. */
typedef struct {
    const char *view, *relation;
} OldName;

typedef VECTOR(OldName) OldNames;

/* Those that the first such block in `sql` lists. */
OldNames old_names_read(Arena *arena, const char *sql);

#endif
