/* Writes one direction of one migration: the kinds schedule their steps, the steps are sorted, and
 * each then writes its statements. */
#ifndef MIGRATE_STAGES_TRANSITION_H
#define MIGRATE_STAGES_TRANSITION_H

#include "migrate/steps/writer.h"

/* The SQL, which is "" if the changes need none. NULL after reporting that no order exists. */
const char *transition_write(Context *context, const Dialect *dialect,
                             const Transition *transition);

#endif
