/* Writes the `postgres` setting into framework.json. */
#ifndef MIGRATE_PROJECT_EDIT_H
#define MIGRATE_PROJECT_EDIT_H

#include "migrate/project.h"

/* The text of a new framework.json. */
const char *project_starter_settings(Arena *arena, int postgres);
/* Adds the setting, or raises it if it is lower, and keeps the rest of the file as it is. It makes
 * the file if there is none. `project` stays as it was loaded. */
bool project_raise_postgres(Context *context, const Project *project, int postgres);

#endif
