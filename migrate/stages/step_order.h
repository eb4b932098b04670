/* The one sort that orders a migration's statements: by priority, and each after those that it
 * needs.
 *
 * Some needs cannot be met by waiting. Two new tables may refer to each other, so that neither can
 * be first. Or a new table refers to a key that is added only after data.sql, which is to fill that
 * very table. Then the foreign key, check or default is split from its table, and gets a statement
 * of its own. A cycle with nothing to split is an error. */
#ifndef MIGRATE_STAGES_STEP_ORDER_H
#define MIGRATE_STAGES_STEP_ORDER_H

#include "migrate/steps/writer.h"

/* Sorts the writer's steps and sets their ranks. False after reporting a cycle. */
bool step_order(Context *context, Writer *writer);

#endif
