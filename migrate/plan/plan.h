/* Plans the migration from one schema to another: pairs old and new objects using `renamed from`,
 * refuses what would lose values, and writes the statements of both directions. Offline and
 * deterministic. A plan lives in the context's arena and shares objects with the two schemas, which
 * it never alters. */
#ifndef MIGRATE_PLAN_PLAN_H
#define MIGRATE_PLAN_PLAN_H

#include "migrate/stages/stage.h"

/* `before` is the snapshot's schema, empty for a first migration, and `wanted` the DSL's. False
 * after reporting every refusal. */
bool plan_migration(Context *context, const Dialect *dialect, const Schema *before,
                    const Schema *wanted, const PlanOptions *options, Plan *plan);

#endif
