/* Domains, composite types and sequences, and what their declarations share with those of fields.
 */
#ifndef MIGRATE_BUILD_TYPES_H
#define MIGRATE_BUILD_TYPES_H

#include "migrate/build/builder.h"

/* types.c: completes them. Every object has its name by then, and no table has a column yet. */
void builder_types(Builder *builder);

/* values.c */
ColumnType builder_type(Builder *builder, const DdlType *declared);
/* The default or the fill value of a field, or the default of a domain, as `place` says. */
Value builder_value(Builder *builder, const DdlMember *member, const Object *typed, SqlPlace place);
/* Reports a collation that a column, a domain or an attribute cannot have. */
void builder_check_collation(Builder *builder, const DdlMember *member, const Object *typed);
/* Reports numbers that contradict each other or do not fit the type. */
Counting builder_counting(Builder *builder, const DdlCounting *written, TypeKind type);

#endif
