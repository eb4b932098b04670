/* Lets the migration read every row of a table whose row security is forced.
 *
 * Validating a foreign key reads both tables as the owner, whom forced row security binds too.
 * Lifting the force would keep the application out until the validation commits, or else show all
 * rows through each view that the owner has. So such a table gets one more policy for the time of
 * the change, which holds only in a session of the owner that asks for it.
 *
 * Its function claims to be immutable. The planner then works it out at once, and plans the
 * application's queries as if the policy were not there. */
#ifndef MIGRATE_POSTGRES_ROW_ACCESS_H
#define MIGRATE_POSTGRES_ROW_ACCESS_H

#include "migrate/steps/writer.h"

/* `tables` are quoted names as literals. `name` is that of the function and of the policies. */
void row_access_write(Writer *writer, const Strings *tables, QualifiedName name);
/* Asks for the rows, until the transaction ends. */
void row_access_write_use(Writer *writer);
void row_access_write_drop(Writer *writer, QualifiedName name);

#endif
