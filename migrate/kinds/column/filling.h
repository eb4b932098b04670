/* What a fill in batches needs to know of a column. */
#ifndef MIGRATE_KINDS_COLUMN_FILLING_H
#define MIGRATE_KINDS_COLUMN_FILLING_H

#include "migrate/kinds/column/placeholder.h"
#include "migrate/kinds/column/postgres_syntax.h"

/* Whether its type is a domain that refuses some values, or one that refuses NULL. */
bool column_has_constrained_domain(Graph *graph, const Column *column);
bool column_has_required_domain(Graph *graph, const Column *column);
/* As placeholder_choose_fill, but the value is SQL. `number` is SQL for a number that no other row
 * gets. */
PlaceholderKind column_fill_value(Writer *writer, const Change *change, const char *number,
                                  const char **sql);

#endif
