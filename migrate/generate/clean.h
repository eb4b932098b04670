/* Takes spent `renamed from` and `moved from` markers out of ddl.dsl and what it includes. */
#ifndef MIGRATE_GENERATE_CLEAN_H
#define MIGRATE_GENERATE_CLEAN_H

#include "migrate/project.h"

typedef struct {
    size_t removed;
    size_t kept; /* no migration has acted on these yet */
} Cleaning;

/* Every other byte of a file stays, whatever its encoding and line ends. */
bool clean_renames(Context *context, const Project *project, Cleaning *cleaning);

#endif
