/* Parsing SQL in backticks for the databases that the project runs on. */
#ifndef MIGRATE_BUILD_SQL_H
#define MIGRATE_BUILD_SQL_H

#include "migrate/build/builder.h"

/* NULL, with an error, unless the SQL is one fragment of that kind. */
const Fragment *builder_check_sql(Builder *builder, FragmentKind kind, DdlText sql);

#endif
