/* The steps of schema_build for partitions and inheritance. */
#ifndef MIGRATE_BUILD_FAMILY_H
#define MIGRATE_BUILD_FAMILY_H

#include "lang/ddl/ancestry.h"
#include "migrate/build/builder.h"
#include "migrate/kinds/table/partitioning.h"

/* family.c: as builder_columns, with the columns of its parents, which have been through this. */
void builder_family_columns(Builder *builder, const DdlDeclaration *declaration, Table *table);
/* family.c: brings the inherited columns up to date with the parents'. */
void builder_refresh_copies(Builder *builder, Table *table);
/* family.c: the copies of constraints and indexes, once all have their names. In `order` a parent
 * comes before its children. */
void builder_complete_families(Builder *builder, const DdlDeclarations *order);

/* partitions.c */
void builder_partition_key(Builder *builder, const DdlDeclaration *declaration, Table *table);
/* partitions.c: `seen` has what the bounds of the partitions so far start with. */
void builder_bounds(Builder *builder, const DdlPartition *partition, Table *table, NameMap *seen);

#endif
