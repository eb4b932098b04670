/* Counts the rows that would stop a rollback halfway.
 *
 * Say that a column became optional, and has NULLs by now. A rollback in one transaction fails and
 * leaves nothing. One in steps has by then committed a check that refuses the application's NULLs,
 * and can go neither on nor back. So its statements are first followed as in a dry run. */
#ifndef RUNTIME_CHECK_ROLLBACK_ROWS_H
#define RUNTIME_CHECK_ROLLBACK_ROWS_H

#include "runtime/runner.h"

/* For a rollback that is not forced. False after reporting what is certain to stop it. */
bool rollback_rows_check(Runner *runner, const Status *status, const Selection *selection);

#endif
