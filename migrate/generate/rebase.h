/* Moves a branch's migrations behind those of the branch that it was merged with. */
#ifndef MIGRATE_GENERATE_REBASE_H
#define MIGRATE_GENERATE_REBASE_H

#include "migrate/generate/generate.h"

typedef struct {
    const char *from;
    const char *to;
} Renumbering;

typedef VECTOR(Renumbering) Renumberings;

/* Moves the named migration of a tree and all that depend on it. The last generated one is planned
 * again from the merged DSL files. On failure nothing has changed. */
bool rebase_tree(Context *context, const char *folder, Engine engine, const char *name,
                 const Compilation *compilation, Renumberings *moved);

#endif
