/* A new materialized view is built in a step of its own. In the first step it would hold that
 * step's locks for as long as its query runs, and would not see what the fills write. */
#ifndef MIGRATE_ONLINE_POSTPONED_H
#define MIGRATE_ONLINE_POSTPONED_H

#include "migrate/online/edit.h"

/* Notes those views and the new objects that use them, unless something older comes to use one. */
void postponed_find(OnlineEdit *edit);

#endif
