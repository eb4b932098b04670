/* Fills that run in batches, outside the transaction that changes the table. */
#ifndef MIGRATE_ONLINE_FILLS_H
#define MIGRATE_ONLINE_FILLS_H

#include "migrate/online/edit.h"

/* fills.c */
/* Whether batches can do the change's work. */
bool fills_can_replace(const OnlineEdit *edit, const Change *change);
/* Lists the edit's fills. `takes_long` says that the old application goes on writing for a while
 * after the first step. */
void fills_find(OnlineEdit *edit, Writer *writer, bool takes_long);
/* The changes of a step without the work that is left to the batches. */
ChangeList fills_leave_out(const OnlineEdit *edit, OnlineStep step, const ChangeList *changes);

/* fill_statements.c */
/* Before a step's own statements come the removal of triggers and the making of sequences. After
 * them comes the making of triggers and the removal of sequences. In an undo, the step that took a
 * trigger away makes it again. */
void fills_write_before(Writer *writer, const Fill *fill, OnlineStep step, bool is_undo);
void fills_write_after(Writer *writer, const Fill *fill, OnlineStep step, bool is_undo);
void fills_write_batches(Writer *writer, const Fill *fill);

#endif
