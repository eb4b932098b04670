/* That a table has row-level security. Its name is the table's. A table that says `row security`
 * and has enforced rules too has only the declared one. */
#ifndef MIGRATE_KINDS_ROW_SECURITY_ROW_SECURITY_H
#define MIGRATE_KINDS_ROW_SECURITY_ROW_SECURITY_H

#include "migrate/diff/pairing.h"
#include "migrate/dsl/printer.h"

struct RowSecurity {
    OBJECT_HEADER;
    bool is_forced; /* on the table's owner too */
    bool is_off;    /* it is forced but not enabled, which does nothing until it is */
};

/* The line under the table's heading, if it needs one. */
void row_security_print(Printer *printer, QualifiedName table);
/* Gives each archive in `after` the row security of its table, or whoever has a grant on it would
 * see every row. */
void row_security_keep_on_archives(const Pairing *pairing, Schema *after);

#endif
