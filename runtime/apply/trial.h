/* The trial run of a down.sql that is not transactional.
 *
 * Each of its steps is checked for losses before it commits, but by then those before it have. So
 * if a later one may discard rows, all that can be are first run together and rolled back. */
#ifndef RUNTIME_APPLY_TRIAL_H
#define RUNTIME_APPLY_TRIAL_H

#include "runtime/apply/work.h"

Outcome trial_run(const Execution *execution);

#endif
