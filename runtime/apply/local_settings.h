/* A step's note holds the session's settings, and is written inside the step's transaction. There a
 * SET LOCAL looks like a SET. A run that goes on after a kill must not bring it back for good. */
#ifndef RUNTIME_APPLY_LOCAL_SETTINGS_H
#define RUNTIME_APPLY_LOCAL_SETTINGS_H

#include "runtime/database/database.h"

/* Brings `session` up to date after the statements, but for the settings that they say are local.
 * False with the database's fault set. */
bool local_settings_read_others(Database *database, const SqlStatements *statements,
                                const char **session);

#endif
