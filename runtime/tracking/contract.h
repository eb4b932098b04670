/* A contract removes what the old application still needs, so it runs only when it is asked for.
 *
 * Migrations run in order, so those behind a held contract cannot run either. To leave them out
 * would deploy an application without its schema. So that is an error, before anything has run. */
#ifndef RUNTIME_TRACKING_CONTRACT_H
#define RUNTIME_TRACKING_CONTRACT_H

#include "runtime/database/database.h"
#include "runtime/tracking/status.h"

/* For a migration that is not applied. */
bool contract_is_held(const Status *status, const Migration *migration);
/* Takes the contracts that have to wait off the end of the selection. */
void contract_hold_back(const Status *status, const Range *range, Selection *selection);
/* Refuses a selection that still holds a contract which was not asked for. */
bool contract_check(Context *context, const Status *status, const Range *range,
                    const Selection *selection);
/* Corrects `is_unused` for a database that has no record, but has tables. False with the fault set.
 */
bool contract_look_for_tables(Database *database, Status *status);

#endif
