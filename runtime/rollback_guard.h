/* Finds the stored values that a rollback would discard, and those that it cannot bring back. It
 * reads down.sql itself, so it sees a hand-written or mended one too. */
#ifndef RUNTIME_ROLLBACK_GUARD_H
#define RUNTIME_ROLLBACK_GUARD_H

#include "runtime/database.h"
#include "runtime/status.h"

typedef enum {
    GUARD_PASSED,
    GUARD_REFUSED, /* it has been reported */
    GUARD_FAULTED, /* the database's fault has not */
} GuardVerdict;

/* With `locks`, inside a transaction, what it finds empty stays so until that ends. */
GuardVerdict rollback_guard_check(Database *database, const Selection *selection, bool locks);

#endif
