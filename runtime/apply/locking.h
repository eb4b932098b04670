/* Takes the locks of a brief LOCK statement, without keeping the application waiting.
 *
 * Whoever comes after a waiting request for a lock queues behind it. So one try waits only a
 * moment, for all of the tables together, and a failed try lets go of them all. That moment is far
 * shorter than deadlock_timeout. So if the application holds b and wants a, while we hold a and
 * want b, we give up before the server would end the application's transaction.
 *
 * Where the application takes the tables in both orders, most tries end in that way: while we wait
 * for a, some new transaction takes b. So in a gated try another connection asks for b at the same
 * moment, and new transactions queue behind it, holding nothing. It never gets the lock, since we
 * hold b in SHARE UPDATE EXCLUSIVE mode. For that same reason, the server lets us past it. */
#ifndef RUNTIME_APPLY_LOCKING_H
#define RUNTIME_APPLY_LOCKING_H

#include "runtime/apply/work.h"

/* Brief locks that follow each other are taken together. */
typedef struct Locking Locking;

/* For those that start at `first`, and end before `last`. NULL if that statement is not one. */
Locking *locking_plan(Execution *execution, size_t first, size_t last);
/* The index of the statement after them. */
size_t locking_end(const Locking *locking);
/* Inside the transaction. It tries for about a second, and then fails with FAULT_BUSY. */
bool locking_take(Locking *locking);
/* How many milliseconds the application should be left alone after the last try. */
long locking_pause(const Locking *locking);

#endif
