#include "migrate/introspect/introspect.h"
#include "base/file.h"
#include "base/text.h"
#include "cli/connect.h"
#include "cli/findings.h"
#include "cli/output.h"
#include "migrate/compile/compile.h"
#include "migrate/diff/change.h"
#include "migrate/project_edit.h"

#include <string.h>

static bool may_write(Invocation *invocation, const char *name) {
    const char *path =
        path_join(invocation->context->arena, invocation->project.schema_folder, name);
    if (file_exists(path) && !cli_has(invocation, "--overwrite")) {
        context_error(invocation->context, CLI004, NO_SPAN, "%s exists already", path)->hint =
            "Pass --overwrite to replace it.";
        return false;
    }
    return true;
}

/* Anything that the DSL's own checks refuse is pointed out now, in the files that were written. */
static void check_result(Invocation *invocation, const IntrospectedFiles *files, int postgres) {
    Context *context = invocation->context;
    size_t known = context->diagnostics.count;
    Project project = invocation->project;
    project.postgres = postgres > project.postgres ? postgres : project.postgres;
    SchemaTexts texts = {0};
    OBJECTS_EACH(file, *files) {
        VECTOR_PUSH(context->arena, texts, (SchemaText){file->name, buffer_text(&file->text)});
    }
    Compilation compilation;
    compile_texts(context, &project, &texts, &compilation);
    context_soften(context, known);
}

/* ddl.dsl comes last, so that it never includes a file that is not there. */
static bool write_files(Invocation *invocation, const IntrospectedFiles *files) {
    Context *context = invocation->context;
    for (size_t index = files->count; index-- > 0;) {
        const IntrospectedFile *file = files->items[index];
        const char *path = path_join(context->arena, invocation->project.schema_folder, file->name);
        if (!file_make_folder(context, path_parent(context->arena, path)) ||
            !file_replace(context, path, file->text.data, file->text.length)) {
            return false;
        }
    }
    return true;
}

/* An earlier run may have written files for objects that are gone. Their first line shows that. */
static bool remove_outdated(Invocation *invocation, const IntrospectedFiles *files,
                            const char *name, int depth) {
    Context *context = invocation->context;
    const char *path = path_join(context->arena, invocation->project.schema_folder, name);
    Strings entries = {0};
    Buffer text = {.arena = context->arena};
    if (file_is_folder(path)) {
        bool goes_on = depth == 0 || file_list(context, path, &entries);
        VECTOR_EACH(entry, entries) {
            goes_on =
                goes_on && remove_outdated(invocation, files,
                                           path_join(context->arena, name, *entry), depth - 1);
        }
        return goes_on;
    }
    OBJECTS_EACH(file, *files) {
        if (text_equal(file->name, name)) {
            return true;
        }
    }
    if (!(text_ends_with(name, ".sql") || text_ends_with(name, ".dsl")) ||
        !file_read(context, path, &text)) {
        return context->error_count == 0;
    }
    buffer_truncate(&text, strcspn(buffer_text(&text), "\r\n"));
    return !text_ends_with(buffer_text(&text), INTROSPECT_NOTICE) || file_remove(context, path);
}

/* A few objects are named, and more are counted. */
static const char *summarise(Arena *arena, const ObjectList *objects) {
    enum {
        MOST_NAMED = 4
    };
    Strings parts = {0};
    size_t first = 0;
    for (size_t index = 0; index < objects->count; index++) {
        const Object *object = objects->items[index];
        if (objects->count <= MOST_NAMED) {
            VECTOR_PUSH(
                arena, parts,
                arena_format(arena, "%s %s", object->kind->noun, change_label(arena, object)));
        } else if (index + 1 == objects->count || objects->items[index + 1]->kind != object->kind) {
            VECTOR_PUSH(arena, parts,
                        arena_format(arena, "%s (%zu)", object->kind->word, index + 1 - first));
            first = index + 1;
        }
    }
    return strings_join(arena, &parts, ", ");
}

static void report(Invocation *invocation, const Catalog *catalog, const IntrospectedFiles *files) {
    Arena *arena = invocation->context->arena;
    const char *folder = invocation->project.schema_folder;
    findings_show_others(invocation, catalog,
                         "A project cannot declare these, so they are left alone:");
    json_put_string(&invocation->json, "path", path_join(arena, folder, "ddl.dsl"));
    json_put_integer(&invocation->json, "tables", (int64_t)catalog->schema->tables.count);
    json_begin_array(&invocation->json, "files");
    OBJECTS_EACH(file, *files) {
        const char *path = path_join(arena, folder, file->name);
        json_put_string(&invocation->json, NULL, path);
        if (file == files->items[0]) {
            output_report(invocation, "Wrote %s with %s.\n", path,
                          text_counted(arena, catalog->schema->tables.count, "table"));
        } else {
            output_report(invocation, "  %s%s%s\n", path, file->objects.count > 0 ? ": " : "",
                          summarise(arena, &file->objects));
        }
    }
    json_end_array(&invocation->json);
    output_report(invocation,
                  "Next: framework migrate generate, then framework migrate baseline\n");
}

static void warn_of_scaffolding(Context *context, const Catalog *catalog) {
    if (catalog->scaffolding.count > 0) {
        Diagnostic *warning =
            context_warning(context, CHECK013, NO_SPAN,
                            "an online change is under way, and its scaffolding was left out");
        warning->detail = strings_join(context->arena, &catalog->scaffolding, "\n");
        warning->hint = "The files show the schema between two of its steps. Finish the change, "
                        "and run this again.";
    }
}

static void run(Invocation *invocation) {
    Context *context = invocation->context;
    const Project *project = &invocation->project;
    Runner *runner = may_write(invocation, "ddl.dsl") ? cli_connect(invocation) : NULL;
    Catalog catalog;
    if (runner == NULL || !runner_catalog(runner, NULL, &catalog)) {
        return;
    }
    catalog_leave_out_members(context->arena, project, &catalog);
    bool is_sqlite = catalog.postgres == 0;
    const char *ending = !project->targets[is_sqlite ? ENGINE_POSTGRES : ENGINE_SQLITE] ? ".sql"
                         : is_sqlite ? ".sqlite.sql"
                                     : ".postgres.sql";
    const IntrospectedFiles files = introspect_write(context->arena, catalog.schema, ending);
    OBJECTS_EACH(file, files) {
        if (!may_write(invocation, file->name)) {
            return;
        }
    }
    if (!write_files(invocation, &files) ||
        (!is_sqlite && !project_raise_postgres(context, project, catalog.postgres))) {
        return;
    }
    if (cli_has(invocation, "--overwrite") && !(remove_outdated(invocation, &files, "sql", 2) &&
                                                remove_outdated(invocation, &files, "tables", 1))) {
        return;
    }
    if (is_sqlite && !project->targets[ENGINE_SQLITE]) {
        context_note(context, CONFIG006, NO_SPAN,
                     "this project generates no migrations for SQLite yet")
            ->hint =
            "Put \"targets\": [\"sqlite\"] in framework.json, and run this again with --overwrite.";
    }
    warn_of_scaffolding(context, &catalog);
    check_result(invocation, &files, catalog.postgres);
    report(invocation, &catalog, &files);
}

const Command command_introspect = {
    .name = "introspect",
    .section = SECTION_WRITE,
    .summary = "Write ddl.dsl and its SQL files from a live database",
    .description =
        "It only reads the database. What a project cannot declare is listed and left alone.",
    .example = "framework introspect --database \"$DATABASE_URL\"",
    .flags =
        (const Flag[]){{"--overwrite", NULL, "Replace ddl.dsl, and the files that it wrote before"},
                       {0}},
    .run = run,
};
