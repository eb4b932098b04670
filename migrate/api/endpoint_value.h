/* What a client sends and gets for a column, whose type may be a domain or a composite type. */
#ifndef MIGRATE_API_ENDPOINT_VALUE_H
#define MIGRATE_API_ENDPOINT_VALUE_H

#include "migrate/kinds/column/column.h"

/* "string", "integer", "number", "boolean", "array" or "object"; NULL if it may be any. */
const char *endpoint_json_type(Graph *graph, const ColumnType *type);
/* False if it is a required domain, or is based on one. */
bool endpoint_takes_null(Graph *graph, const ColumnType *type);
/* Its own default, or else its domain's. */
Value endpoint_default(Graph *graph, const Column *column);
/* Whether a new row needs it. */
bool endpoint_needs_value(Graph *graph, const Column *column);

#endif
