/* Carries out an edit in several migrations, none of which keeps the application waiting. */
#ifndef MIGRATE_ONLINE_ONLINE_H
#define MIGRATE_ONLINE_ONLINE_H

#include "migrate/stages/stage.h"

/* `up` are the pairing's changes. The stage that has no suffix uses the pairing's own pairs. */
void online_add_stages(const Planner *planner, const Pairing *pairing, const ChangeList *up);

#endif
