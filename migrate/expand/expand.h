/* Makes an edit safe for a rolling deployment. After `migrate up` the old and the new application
 * both work. The last stage, the contract, takes away what only the old one needs. */
#ifndef MIGRATE_EXPAND_EXPAND_H
#define MIGRATE_EXPAND_EXPAND_H

#include "migrate/stages/stage.h"

/* `up` are the pairing's changes. */
void expand_add_stages(const Planner *planner, const Pairing *pairing, const ChangeList *up);
/* For a database that has no online changes: warns if the edit takes a name away. */
void expand_warn_of_no_effect(Context *context, const ChangeList *up);

#endif
