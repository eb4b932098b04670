/* The objects of the included SQL files, as a step of schema_build. */
#ifndef MIGRATE_BUILD_SQL_FILES_H
#define MIGRATE_BUILD_SQL_FILES_H

#include "migrate/build/builder.h"

/* The DSL's objects are complete, and have their derived names. */
void builder_sql_files(Builder *builder);

#endif
