/* The stages of an online edit, with those that its changes of type need around them. */
#ifndef MIGRATE_SHADOW_STAGES_H
#define MIGRATE_SHADOW_STAGES_H

#include "migrate/stages/stage.h"

/* `up` are the pairing's changes. */
void shadow_add_stages(const Planner *planner, const Pairing *pairing, const ChangeList *up);

#endif
