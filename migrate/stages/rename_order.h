/* Turns renames into moves that can run in order.
 *
 * When `first` and `second` swap their names, neither rename can come first. And a new table may
 * want the name of one that is dropped only after data.sql has copied it. So an object whose name
 * is in the way is first parked under another, such as "_old:first". */
#ifndef MIGRATE_STAGES_RENAME_ORDER_H
#define MIGRATE_STAGES_RENAME_ORDER_H

#include "migrate/steps/writer.h"

typedef struct {
    MoveList early;
    MoveList archival; /* after the backfill */
} Moves;

/* The writer's steps have their ranks. It notes in each pair the name under which that is parked.
 */
Moves rename_order(const Writer *writer);

#endif
