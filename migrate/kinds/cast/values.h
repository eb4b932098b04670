/* A guess at the types of the values in some SQL. The server chooses casts and operators by those,
 * so SQL uses one without naming it. The guess errs on the side of yes. */
#ifndef MIGRATE_KINDS_CAST_VALUES_H
#define MIGRATE_KINDS_CAST_VALUES_H

#include "migrate/model/graph.h"

/* For `may_be_used_by`. The type is spelled as by signature_read_type. Any SQL may have values of a
 * type that the schema does not declare. */
bool values_may_have_type(Graph *graph, const char *sql, const char *type);

#endif
