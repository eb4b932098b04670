#include "migrate/compile/compile.h"

#include "config/compile.h"
#include "migrate/build/build.h"
#include "migrate/enforce/enforce.h"

static void check_needs(Context *context, const Project *project, const DdlFile *ddl) {
    if (project->postgres == 0 || !project->targets[ENGINE_POSTGRES]) {
        return;
    }
    VECTOR_EACH(need, ddl->needs) {
        if (need->postgres > project->postgres) {
            context_error(context, SCHEMA016, need->span,
                          "%s needs PostgreSQL %d, and this project runs on %d", need->feature,
                          need->postgres, project->postgres)
                ->hint = arena_format(context->arena,
                                      "If all its servers are that new, set \"postgres\": %d in "
                                      "framework.json.",
                                      need->postgres);
        }
    }
}

static void compile_files(Context *context, const Project *project, FileReader *files,
                          const Source *source, Compilation *compilation) {
    size_t errors = context->error_count;
    const DdlIncluder includer = files_includer(files);
    const DdlFile *ddl = compilation->ddl = ddl_read(context, source, &includer);
    check_needs(context, project, ddl);
    if (context->error_count == errors) {
        compilation->state.schema = schema_build(context, project, ddl);
    }
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        config_compile(context, file, files_rules(files, file), &ddl->names,
                       &compilation->state.rules.files[file]);
    }
}

bool compile_texts(Context *context, const Project *project, const SchemaTexts *texts,
                   Compilation *compilation) {
    *compilation = (Compilation){0};
    size_t errors = context->error_count;
    FileReader *files = files_open(context, folder_open(context->arena, project, texts));
    if (files == NULL) {
        return false;
    }
    const Source *source = files_ddl(files);
    if (source != NULL) {
        compile_files(context, project, files, source, compilation);
    }
    files_check_unread(files);
    compilation->files = files_list(files);
    if (context->error_count == errors) {
        compilation->state.schema = enforce_rules(context, &compilation->state, NULL);
    }
    return context->error_count == errors;
}

bool compile_project(Context *context, const Project *project, Compilation *compilation) {
    return compile_texts(context, project, NULL, compilation);
}
