/* The migration lock. It keeps runners out of each other's way; safety rests on lock_begin. */
#ifndef RUNTIME_LOCK_H
#define RUNTIME_LOCK_H

#include "runtime/database.h"

/* Polls for up to the project's lock wait. Reports its failure. */
bool lock_acquire(Database *database);
/* Deletes our row and no other. A failure leaves a row that the next runner takes over. */
void lock_release(Database *database);
/* Opens a transaction that holds the lock row. The last request fails unless the row is ours and,
 * if `applied_count` is not negative, that many migrations are applied. */
void lock_begin(Database *database, long applied_count, Requests *requests);
/* For the end of a transaction: renews the lease, if others go by one. */
void lock_add_renewal(Database *database, Requests *requests);
/* Sleeps without letting the lease run out. False if the caller cancels. */
bool lock_pause(Database *database, long milliseconds);

#endif
