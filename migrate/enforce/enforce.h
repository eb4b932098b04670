/* Turns the rules that ask for it into parts of the schema model: checks, policies, grants, views
 * and triggers. From there they are planned, undone, verified and compared like the rest. */
#ifndef MIGRATE_ENFORCE_ENFORCE_H
#define MIGRATE_ENFORCE_ENFORCE_H

#include "migrate/project.h"
#include "migrate/store/snapshot.h"

/* The state's schema with those parts. It reports what cannot be enforced. `enforced` may be NULL;
 * it gets "FILE KEY" for each rule that the database enforces. */
const Schema *enforce_rules(Context *context, const State *state, Map *enforced);

/* For a state that was put together from migrations' deltas: its schema without archives, and with
 * the objects that its rules generate. NULL, reporting nothing, if the rules do not fit the tables.
 */
const Schema *enforce_regenerate(Arena *arena, const State *state);

/* An introspected schema without the row security, policies and grants that rules have generated in
 * `known`, which is the schema that the project's migrations give. */
Schema *enforce_leave_out(Arena *arena, Schema *live, const Schema *known);

/* The expression of a validation rule's check, or NULL with `why` if the engine cannot say it.
 * `types` finds domains, and may be NULL where there are none. */
const char *enforce_check_sql(Arena *arena, const SchemaIndex *types, Engine engine,
                              const Table *table, const char *rule, const char **why);

#endif
