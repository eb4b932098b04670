/* Reads from the copy's server what a statement has done to the tables.
 *
 * pg_locks gives the locks of the transaction, a table that was rewritten has another file, and the
 * server counts each scan, even of an empty table. The probe keeps these readings, and what has
 * changed since the last one is the statement's doing. Functions that return false have set the
 * database's fault. */
#ifndef RUNTIME_REHEARSAL_PROBE_H
#define RUNTIME_REHEARSAL_PROBE_H

#include "runtime/database/database.h"
#include "runtime/rehearsal/observation.h"

typedef struct Probe Probe;

/* How a statement met rows that the copy lacks. */
typedef struct {
    bool reads_stored;   /* it scanned a table that has rows on the target */
    bool writes_stored;  /* it inserted into such a table, or tried to */
    bool reads_any;      /* it scanned some table, perhaps one that a migration made */
    bool may_defer;      /* it may have written rows whose checks wait for the commit */
    bool changes_server; /* it wrote a role, a database or something else that databases share */
    TableUses reads; /* the stored tables that it looked into, each with the least lock for that */
} Contact;

/* `stored` comes from stored_tables_read. NULL on a fault. */
Probe *probe_start(Database *copy, const NameMap *stored, bool watches_server);
/* From here on it also tells `reads_any`. */
bool probe_watch_all(Probe *probe);
/* Whether any table has rows on the target. */
bool probe_has_stored_rows(const Probe *probe);
/* Before a transaction's first statement. Before and after one that stands alone. */
bool probe_reset(Probe *probe);
/* After a statement in a transaction. */
bool probe_read(Probe *probe, const SqlStatement *statement, TableUses *uses, Contact *contact);
/* Adds to `uses` those of `found` that are stronger than what it holds, as conditional ones. */
void probe_add_conditional(Probe *probe, const TableUses *found, TableUses *uses);
/* Forgets the scans since the last reading. Locks are still put down to the next statement. */
bool probe_skip_scans(Probe *probe);
/* After a failed statement has been rolled back to a savepoint. Its locks have gone by then. */
bool probe_read_failed(Probe *probe, Contact *contact);
/* A statement that stands alone has let go of its locks when it ends, so its lock is the one that
 * PostgreSQL documents. Call the first before it, and the second after it. */
bool probe_before_alone(Probe *probe, const SqlStatement *statement, TableUses *uses);
bool probe_after_alone(Probe *probe, TableUses *uses);
/* For a statement in batches, each of which takes that lock on the table with that oid. */
void probe_add_batches(Probe *probe, const char *oid, LockMode lock, TableUses *uses);

#endif
