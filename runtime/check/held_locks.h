/* What the locks of a migration's statements add up to, transaction by transaction. */
#ifndef RUNTIME_CHECK_HELD_LOCKS_H
#define RUNTIME_CHECK_HELD_LOCKS_H

#include "runtime/check/dry_run.h"

/* Gives each statement that was not rehearsed the locks that its transaction holds by then. */
void held_locks_carry(Arena *arena, Outlooks *outlooks, bool is_transactional);
/* The tables that are scanned or rewritten while their writers wait, without their partitions. */
Strings held_locks_blocked_tables(Arena *arena, const Outlooks *outlooks);

#endif
