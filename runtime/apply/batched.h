/* A statement of a migration that runs in batches: its checks, and its place in the run. */
#ifndef RUNTIME_APPLY_BATCHED_H
#define RUNTIME_APPLY_BATCHED_H

#include "runtime/apply/work.h"

/* Before any statement that `note` has yet to count runs: refuses what the batches among them are
 * sure to. Inside the migration's session. */
Outcome batched_check(Execution *execution, HalfRun *note);
/* Runs the statement that follows those in `note`, and keeps its cursor there. The caller notes
 * that it is done. */
Outcome batched_run(Execution *execution, HalfRun *note);

#endif
