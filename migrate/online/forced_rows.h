/* Lets a step validate foreign keys where row security is forced. The step that adds the keys has
 * their tables locked, and gives the access. The one that validates them ends by taking it away. */
#ifndef MIGRATE_ONLINE_FORCED_ROWS_H
#define MIGRATE_ONLINE_FORCED_ROWS_H

#include "migrate/online/course.h"

/* Writes what goes before and after the statements of that step, or of its undo. */
void forced_rows_write(Writer *before, Writer *after, const Course *course, OnlineStep step,
                       bool is_undo);

#endif
