/* From the resolved ddl.dsl to the schema model.
 *
 * Whatever PostgreSQL would refuse, and can be known offline, is an error at its place in the
 * file. Columns are numbered from 1 as declared; the planner gives existing ones their old
 * positions. The result is sorted as by schema_sort. */
#ifndef MIGRATE_SCHEMA_BUILD_H
#define MIGRATE_SCHEMA_BUILD_H

#include "migrate/project.h"
#include "migrate/schema/schema.h"

struct DdlFile;

/* NULL after reporting every error. The project gives the names of the tracking tables. */
Schema *schema_build(Context *context, const Project *project, const struct DdlFile *ddl);

#endif
