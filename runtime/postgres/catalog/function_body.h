/* Compares two SQL-standard bodies, one of which the server has rewritten.
 *
 * EXPLAIN takes no parameters. So for a query they become the columns of a source beside it, where
 * the server finds their names just as it does in the function. In a statement that writes, each
 * becomes a subquery. */
#ifndef RUNTIME_POSTGRES_CATALOG_FUNCTION_BODY_H
#define RUNTIME_POSTGRES_CATALOG_FUNCTION_BODY_H

#include "migrate/kinds/function/function.h"
#include "runtime/postgres/catalog/sql_equivalence.h"

/* It asks and replaces. */
void function_body_match(Matcher *matcher, Function *live, const Function *expected);

#endif
