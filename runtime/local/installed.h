/* Asks the installed PostgreSQL server for its version, without starting it. */
#ifndef RUNTIME_LOCAL_INSTALLED_H
#define RUNTIME_LOCAL_INSTALLED_H

#include "base/arena.h"

/* The major version that a new `local` database would have. 0 if there is no server, or if it
 * does not say. */
int installed_version(Arena *arena);

#endif
