/* A constraint as a line of ddl.dsl. */
#ifndef MIGRATE_KINDS_CONSTRAINT_PRINTING_H
#define MIGRATE_KINDS_CONSTRAINT_PRINTING_H

#include "migrate/dsl/printer.h"

/* For one that no column's line and no `identified by` stands for. `needs_name` has even its
 * default name written. */
void constraint_print(Printer *printer, const Constraint *constraint, bool needs_name);
/* The columns of a key, without the brackets. */
const char *constraint_column_phrases(Printer *printer, const Constraint *key);
/* Its options but for the name, each after a comma. */
const char *constraint_option_phrases(Printer *printer, const Constraint *constraint);
/* The same for the end of a `belongs to`. */
const char *constraint_relation_phrases(Printer *printer, const Constraint *key);

#endif
