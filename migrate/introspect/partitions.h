/* What a table has to do with partitions and inheritance, as items of ddl.dsl. */
#ifndef MIGRATE_INTROSPECT_PARTITIONS_H
#define MIGRATE_INTROSPECT_PARTITIONS_H

#include "migrate/kinds/family/copies.h"

/* Whether the table would have this column, constraint or index anyway, just as it is. */
bool partitions_is_implied(Printer *printer, const Parents *parents, const Object *member);
/* Whether all its fields are to be written, because they have an order of their own. */
bool partitions_has_own_order(Printer *printer, const Parents *parents, const Table *table);
/* Whether `partition NAME:` under its parent says all of it. */
bool partitions_fits_one_line(Printer *printer, const Table *table);

/* `partition of` or `inherits from`, if it has parents. */
void partitions_print_parents(Printer *printer, const Table *table);
/* `partitioned by`, if it is. */
void partitions_print_key(Printer *printer, const Table *table);
void partitions_print_line(Printer *printer, const Table *partition);

#endif
