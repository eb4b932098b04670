#include "tests/unit/schemas.h"

#include "base/file.h"
#include "migrate/compile/compile.h"
#include "migrate/postgres/postgres.h"

#include <sys/stat.h>

static void write_dsl(Context *context, const Project *project, const char *name,
                      const char *text) {
    REQUIRE(file_write(context, arena_format(context->arena, "%s/%s", project->schema_folder, name),
                       text, strlen(text)));
}

const Schema *test_schema_with_sql(Context *context, const char *ddl, const char *auth,
                                   const char *sql) {
    Project project;
    Compilation compilation;
    REQUIRE(project_load(context, test_folder(context), NULL, &project));
    REQUIRE(mkdir(project.schema_folder, S_IRWXU) == 0);
    if (sql != NULL) {
        write_dsl(context, &project, "objects.sql", sql);
        ddl = arena_format(context->arena, "Include:\n- \"objects.sql\"\n%s", ddl);
    }
    write_dsl(context, &project, "ddl.dsl", ddl);
    write_dsl(context, &project, "auth.dsl", auth);
    compile_project(context, &project, &compilation);
    REQUIRE_NO_ERRORS();
    return compilation.state.schema;
}

const Schema *test_schema_with_rules(Context *context, const char *ddl, const char *auth) {
    return test_schema_with_sql(context, ddl, auth, NULL);
}

const Schema *test_schema(Context *context, const char *ddl) {
    return *ddl != '\0' ? test_schema_with_rules(context, ddl, "")
                        : ARENA_NEW(context->arena, Schema);
}

Plan test_plan(Context *context, const Schema *before, const Schema *after) {
    Plan plan;
    return plan_migration(context, &postgres_dialect, before, after,
                          &(PlanOptions){.allow_destructive = true}, &plan)
               ? plan
               : (Plan){0};
}

Stage test_stage(Context *context, const char *before, const char *after) {
    Plan plan = test_plan(context, test_schema(context, before), test_schema(context, after));
    REQUIRE_NO_ERRORS();
    REQUIRE(plan.stages.count == 1);
    return plan.stages.items[0];
}
