/* The locks of one online transaction. It takes them all at its start, so that it never holds one
 * table while it waits for another. */
#ifndef MIGRATE_ONLINE_LOCKS_H
#define MIGRATE_ONLINE_LOCKS_H

#include "migrate/steps/writer.h"

typedef struct {
    const Pairing *pairing;
    Strings views, tables; /* quoted, as the transaction finds them */
    PointerMap seen;
} Locks;

/* The existing tables and views whose writers the changes keep out. */
Locks locks_of(const Pairing *pairing, const ChangeList *changes);
/* Adds a table, by its name on that side. */
void locks_add(Locks *locks, QualifiedName name, bool is_new);
/* In the order in which to take them. */
Strings locks_names(const Locks *locks);

#endif
