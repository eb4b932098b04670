/* What would keep the application waiting even with --online. */
#ifndef MIGRATE_ONLINE_BLOCKERS_H
#define MIGRATE_ONLINE_BLOCKERS_H

#include "migrate/online/edit.h"

/* Gives HAZARD_LOCK to just those changes of a transaction that read or write all of a table while
 * writers wait. `holds_locks` says that it keeps the writers of some table out. */
void blockers_mark(const Pairing *pairing, const ChangeList *changes, bool holds_locks);
/* Reports the changes that have it: as errors, or as warnings under --allow-downtime. */
void blockers_report(const OnlineEdit *edit, const ChangeList *changes);
/* The same for an undo, which only warns. */
void blockers_report_undo(const OnlineEdit *edit, const ChangeList *changes);
/* The same for something with values that cannot be kept until the last step. */
void blockers_report_early_drop(const Planner *planner, const Change *drop, const char *reason);

#endif
