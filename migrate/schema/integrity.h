/* What the differ and the planner may take for granted in a schema: every name that one part gives
 * for another is there, no two objects share a name, and no view reads itself. */
#ifndef MIGRATE_SCHEMA_INTEGRITY_H
#define MIGRATE_SCHEMA_INTEGRITY_H

#include "migrate/schema/schema.h"

/* A sentence about the first fault, or NULL when there is none. */
const char *integrity_fault(Arena *arena, const Schema *schema);
/* A view that reads itself, directly or through others, or NULL. */
const View *integrity_cyclic_view(Arena *arena, const Schema *schema);

#endif
