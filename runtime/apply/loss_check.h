/* Stops a transaction that discards more than its statements plainly ask for.
 *
 * The text of a statement does not tell. DELETE FROM stages WHERE id = 2 takes every document at
 * that stage with it, if their key says ON DELETE CASCADE. So the database is asked, before the
 * commit, what has happened. All of a rollback is watched, unless it is forced. Going up, the
 * generated removal of a lookup's row is.
 *
 * A dropped table can no longer be looked into. Those that down.sql names are looked into first.
 * If it turns out to drop others, the transaction is rolled back and run again, with those too. */
#ifndef RUNTIME_APPLY_LOSS_CHECK_H
#define RUNTIME_APPLY_LOSS_CHECK_H

#include "runtime/apply/work.h"

typedef enum {
    VERDICT_PASSED,
    VERDICT_REFUSED, /* it has been reported */
    VERDICT_FAULTED, /* the database's fault has not */
    VERDICT_UNSURE,  /* the caller has to roll back and begin again */
} Verdict;

/* Sets the execution's check, if it needs one. False after reporting a file that cannot be read. */
bool loss_check_plan(Execution *execution);

/* The rest is called in this order, for each attempt at a transaction. */

/* For the statements from `first` up to `last`. Returns whether loss_check_before is needed. */
bool loss_check_begin(LossCheck *check, size_t first, size_t last);
/* For a step with a brief lock at `lock`. Returns whether loss_check_before can wait until that is
 * taken. Either way it then reads no table to its end. */
bool loss_check_defer(LossCheck *check, size_t lock);
/* Inside the transaction, before the statements. */
Verdict loss_check_before(LossCheck *check);
/* Appends that statement and returns true, if it is one that is watched. */
bool loss_check_add(LossCheck *check, size_t index, Requests *requests);
/* In place of that, for a brief lock. */
void loss_check_pass(LossCheck *check, size_t index, Requests *requests);
/* After the last statement, which may have been a brief lock. */
void loss_check_end(LossCheck *check, Requests *requests);
Verdict loss_check_after(LossCheck *check, bool has_run);
/* After VERDICT_UNSURE and the rollback: builds the indexes that the next attempt needs. False with
 * the database's fault set. */
bool loss_check_prepare(LossCheck *check);
/* After the last attempt: drops them, unless they went with their columns. */
void loss_check_clear_up(LossCheck *check);

#endif
