/* Schemas and plans for the tests of the model, made from DSL text. A test ends at the first error
 * in its DSL. */
#ifndef TESTS_UNIT_SCHEMAS_H
#define TESTS_UNIT_SCHEMAS_H

#include "migrate/plan/plan.h"
#include "tests/test.h"

const Schema *test_schema(Context *context, const char *ddl);
const Schema *test_schema_with_rules(Context *context, const char *ddl, const char *auth);
/* `sql` is the text of an included file. */
const Schema *test_schema_with_sql(Context *context, const char *ddl, const char *auth,
                                   const char *sql);
/* For PostgreSQL, with --allow-destructive. The plan has no stages if it was refused. */
Plan test_plan(Context *context, const Schema *before, const Schema *after);
/* The one migration between two texts of ddl.dsl. */
Stage test_stage(Context *context, const char *before, const char *after);

#endif
