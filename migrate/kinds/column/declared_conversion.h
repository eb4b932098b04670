/* Conversions from and to the types that a schema declares. A domain converts as its base does, and
 * a composite type attribute by attribute. */
#ifndef MIGRATE_KINDS_COLUMN_DECLARED_CONVERSION_H
#define MIGRATE_KINDS_COLUMN_DECLARED_CONVERSION_H

#include "migrate/kinds/column/postgres_conversion.h"
#include "migrate/steps/writer.h"

/* Whether the type is one that the schema declares, other than an enum or a row type. */
bool conversion_is_declared(Graph *graph, const ColumnType *type);
/* As conversion_hazards, for a type of the pairing's old schema and one of the new. */
unsigned conversion_declared_hazards(const Pairing *pairing, const ColumnType *from,
                                     const ColumnType *to);

/* USING allows no subquery, so a list of composites is converted by a temporary function. */
typedef struct {
    Strings creations;
    Strings signatures;
} ListConverters;

/* As convert_value. `converters` gets the functions that the expression calls. */
Conversion convert_declared(Writer *writer, const char *value, const ColumnType *from,
                            const ColumnType *to, ListConverters *converters);

#endif
