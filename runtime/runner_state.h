/* What the files behind runtime/runner.h share. */
#ifndef RUNTIME_RUNNER_STATE_H
#define RUNTIME_RUNNER_STATE_H

#include "migrate/store/prefetch.h"
#include "runtime/runner.h"
#include "runtime/tracking/tracking.h"

struct Runner {
    Database *database;
    const char *folder;
    bool is_local;             /* the project's private server */
    MigrationListing *listing; /* NULL until it is needed */
    MigrationListing scanned;
    Prefetch *prefetch; /* that reads `scanned`, or NULL */
};

/* Creates the tracking tables, takes the lock and reads the status under it. On success the caller
 * releases the lock. */
bool runner_lock(Runner *runner, Status *status);
/* Whether some applied migration was recorded by another tool. */
bool runner_needs_adoption(const Status *status);
/* Gives those their checksums and rules. Under the lock. */
bool runner_adopt(Runner *runner, const Status *status);

#endif
