/* The *surroundings* of a column are the objects that were made by hand and depend on it. Only the
 * live database knows them, so the work is done by the SQL in surroundings_*.sql. These functions
 * write that SQL and the calls to it. The writers are on the plan's own transition, unless they
 * say. `is_wanted` picks the shadows, or is NULL for all. */
#ifndef MIGRATE_SHADOW_SURROUNDINGS_H
#define MIGRATE_SHADOW_SURROUNDINGS_H

#include "migrate/shadow/shadow.h"

/* Before the shadows are added: makes the helpers, and stops at obstacles. The LOCK has to follow.
 */
void surroundings_write_opening(Writer *writer, const ShadowPlan *plan, ShadowFilter *is_wanted);
/* After that: tries on the shadows what the swap will do. */
void surroundings_write_trial(Writer *writer, const ShadowPlan *plan, ShadowFilter *is_wanted);
/* Only the trial's check of routines, for other columns that have just been added. It takes any
 * writer, and leaves no helper behind in `space`. `plan` is JSON, as the helpers take it. */
void surroundings_write_routine_check(Writer *writer, const char *space, const char *plan);
/* After the shadows are dropped: drops the helpers. */
void surroundings_write_closing(Writer *writer, const ShadowPlan *plan, ShadowFilter *is_wanted);

/* For a file that is not transactional. A foreign key needs its target's index, so each of the
 * first two goes with the declared twins of its kind. */
void surroundings_write_indexes(Writer *writer, const ShadowPlan *plan);
void surroundings_write_constraints(Writer *writer, const ShadowPlan *plan);
void surroundings_write_constraint_drops(Writer *writer, const ShadowPlan *plan);
void surroundings_write_index_drops(Writer *writer, const ShadowPlan *plan);

/* These have the migration's own writer. The first comes before the swap's LOCK, and the other two
 * go around its changes. */
void surroundings_write_lock(Writer *writer, const ShadowPlan *plan);
void surroundings_write_take_down(Writer *writer, const ShadowPlan *plan);
void surroundings_write_put_back(Writer *writer, const ShadowPlan *plan);

/* surroundings_description.c */
/* A literal of the JSON that the helpers take as `plan`. */
const char *surroundings_describe(Writer *writer, const ShadowPlan *plan, ShadowFilter *is_wanted);
/* The table of enforced audits, or NULL. */
const Table *surroundings_audit_table(const Schema *schema);

#endif
