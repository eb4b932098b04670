/* Stops a migration that would break a trigger, and warns of the routines that it may break.
 *
 * The catalog is read before and after the statements, in their transaction and their round trip.
 * So it does not matter how a name goes, and a migration that mends what it breaks passes. One that
 * is not transactional cannot be taken back, so its statements are first followed without running.
 *
 * A migration whose words rename and drop nothing sends no query at all. */
#ifndef RUNTIME_APPLY_BREAKAGE_CHECK_H
#define RUNTIME_APPLY_BREAKAGE_CHECK_H

#include "runtime/apply/work.h"

/* Before the first statement. Sets the execution's check, if it needs one. */
Outcome breakage_check_plan(Execution *execution);

/* The rest is called in this order, for each attempt at a transaction. `check` may be NULL. */

/* Before the transaction that runs the statements from `first` up to `last`. */
bool breakage_check_begin(BreakageCheck *check, size_t first, size_t last);
void breakage_check_add_before(BreakageCheck *check, Requests *requests);
/* Once those have run, and before a brief lock. If following the statements shows that they break
 * no trigger, the catalog is not read again while the application waits. */
void breakage_check_foresee(BreakageCheck *check);
void breakage_check_add_after(BreakageCheck *check, Requests *requests);
/* Once the requests have run. */
Outcome breakage_check_judge(BreakageCheck *check);
/* After the commit. */
void breakage_check_warn(BreakageCheck *check);

#endif
