/* Carries out an edit in several migrations, none of which keeps the application waiting. */
#ifndef MIGRATE_ONLINE_ONLINE_H
#define MIGRATE_ONLINE_ONLINE_H

#include "migrate/stages/stage.h"

/* `up` are the pairing's changes. The stage that has no suffix uses the pairing's own pairs. */
void online_add_stages(const Planner *planner, const Pairing *pairing, const ChangeList *up);
/* One stage, even if `up` is empty, for changes that scan nothing. Its down.sql is split as need
 * be. */
void online_add_stage(const Planner *planner, Pairing *pairing, const ChangeList *up,
                      const char *suffix);

#endif
