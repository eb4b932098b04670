/* What an online change that is under way accounts for in a live database. */
#ifndef RUNTIME_CHECK_UNDER_WAY_H
#define RUNTIME_CHECK_UNDER_WAY_H

#include "runtime/runner.h"

/* The drift from the last applied migration. Scaffolding counts unless a step that is still to run
 * works with it. So does a half-run migration, unless it is a step of an online change. `next` is
 * set to the step with which such a change goes on, or to NULL. */
bool under_way_drift(Context *context, Runner *runner, const Status *status, DriftMode mode,
                     Drift *drift, const char **next);

#endif
