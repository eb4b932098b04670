#include "migrate/build/sql_files.h"

#include "migrate/kinds/column/column.h"
#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/statements/included.h"

static const char *column_type(Arena *arena, const Object *column) {
    return as_column(column) != NULL ? postgres_type(arena, &as_column(column)->type) : "text";
}

void builder_sql_files(Builder *builder) {
    const Project *project = builder->project;
    const SourceList *sources = &builder->ddl->sql_files;
    if (sources->count == 0) {
        return;
    }
    StatementScope scope = {builder->context, builder->schema, .column_type = column_type,
                            .project = project};
    included_read(&scope, &(IncludedFiles){sources->items, sources->count,
                                           project->targets[ENGINE_POSTGRES] ? ENGINE_POSTGRES
                                                                             : ENGINE_SQLITE,
                                           project->postgres});
    SCHEMA_EACH(object, builder->schema) {
        if (object->kind->is_attached && object->kind->has_label &&
            builder_find(builder, LOOKUP_RELATION, object->name) == NULL) {
            builder_check_relation(builder, object->name,
                                   statement_find_word(object->span, object->name.name));
        }
    }
}
