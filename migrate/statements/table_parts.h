/* For an object with a name of its own that names a table, some of its columns, and an expression
 * on them: statistics and publications. The expression may be NULL. */
#ifndef MIGRATE_STATEMENTS_TABLE_PARTS_H
#define MIGRATE_STATEMENTS_TABLE_PARTS_H

#include "migrate/statements/rules.h"

/* For `list_uses`. */
void table_parts_use(Graph *graph, QualifiedName table, const Strings *columns, const char *sql);
/* For `check`: reports each column that the table lacks. */
void table_parts_check(const StatementScope *scope, const Object *object, QualifiedName table,
                       const Strings *columns, const char *sql);
/* For `refuse`: reports that the new object names a table which is renamed or removed. */
void table_parts_refuse_lost(Context *context, const Pairing *pairing, const Object *object,
                             QualifiedName table);
/* Compares sorted columns through the renames in the table's pair, which may be NULL. */
bool table_parts_are_same(Arena *arena, const Pair *table, const Strings *old,
                          const Strings *wanted);

#endif
