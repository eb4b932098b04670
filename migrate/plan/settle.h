/* The schema that a migration leaves: the DSL's, with the columns in the database's order and with
 * all that is archived. */
#ifndef MIGRATE_PLAN_SETTLE_H
#define MIGRATE_PLAN_SETTLE_H

#include "migrate/diff/pairing.h"
#include "migrate/plan/plan.h"

/* Replaces the pairing's new side by that schema, and pairs the archives. */
void settle_schema(Context *context, Pairing *pairing, const PlanOptions *options);

#endif
