/* A partition that is named after its parent follows it through a rename, without a marker of its
 * own: when `events` becomes `entries`, `events_y2026` is what has become `entries_y2026`. */
#ifndef MIGRATE_KINDS_FAMILY_NAMESAKES_H
#define MIGRATE_KINDS_FAMILY_NAMESAKES_H

#include "migrate/diff/pairing.h"

/* The new side's tables must have their pairs by now, parents first. */
void family_pair_namesakes(Pairing *pairing);

#endif
