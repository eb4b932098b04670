#include "base/file.h"
#include "base/text.h"
#include "cli/output.h"
#include "migrate/project_edit.h"
#include "migrate/sql/expression.h"
#include "runtime/local/installed.h"

#include <string.h>

static const struct {
    const char *name;
    const char *text;
} starters[] = {
    {"schema/ddl.dsl", "# The tables. After an edit, run `framework migrate generate`.\n\n"
                       "User[s]:\n"
                       "- has email as unique text and required\n"
                       "- has created at as timestamp\n"
                       "- has many Notes\n\n"
                       "Note[s]:\n"
                       "- has title as text and required\n"
                       "- has body as long text\n"
                       "- belongs to User\n"},
    {"schema/auth.dsl", "# Who may do what. What no rule allows is denied.\n#\n"
                        "# Rules for Notes:\n# - users can read own Notes\n"},
    {"schema/validation.dsl", "# What values must look like.\n#\n"
                              "# Validate Note:\n# - title must be at most 80 characters\n"},
    {"schema/api.dsl", "# Rate limits, CORS, pagination and filters.\n#\n"
                       "# Rate limit:\n# - 60 requests per minute per user\n"},
    {"schema/log.dsl", "# What is logged and audited.\n#\n# Audit for Notes:\n# - who deleted\n"},
    {"schema/monitor.dsl",
     "# Metrics and alerts.\n#\n# Alert when:\n# - error rate exceeds 2 percent\n"},
};

static void report(Invocation *invocation, const char *path) {
    output_report(invocation, "Wrote %s\n", path);
    json_put_string(&invocation->json, NULL, path);
}

/* Appends each line unless the file has one that holds its `keys` entry. */
static bool extend(Invocation *invocation, const char *path, const char *const *keys,
                   const char *const *lines) {
    Context *context = invocation->context;
    Buffer text = {.arena = context->arena};
    if (file_exists(path) && !file_read(context, path, &text)) {
        return false;
    }
    size_t length = text.length;
    bool is_text = strlen(buffer_text(&text)) == length;
    for (; is_text && *keys != NULL; keys++, lines++) {
        if (strstr(arena_format(context->arena, "\n%s\n", buffer_text(&text)), *keys) == NULL) {
            buffer_format(&text, "%s%s\n",
                          text.length > 0 && text.data[text.length - 1] != '\n' ? "\n" : "",
                          *lines);
        }
    }
    if (text.length == length) {
        return true;
    }
    report(invocation, path);
    return file_replace(context, path, text.data, text.length);
}

static bool write_if_absent(Invocation *invocation, const char *path, const char *text) {
    if (file_exists(path)) {
        return true;
    }
    if (!file_replace(invocation->context, path, text, strlen(text))) {
        return false;
    }
    report(invocation, path);
    return true;
}

static const char *settings_text(Arena *arena) {
    int installed = installed_version(arena);
    return project_starter_settings(
        arena, installed >= OLDEST_POSTGRES ? installed : fragment_parser_version());
}

static bool write_project(Invocation *invocation, const char *folder) {
    Context *context = invocation->context;
    for (size_t index = 0; index < COUNT_OF(starters); index++) {
        const char *path = path_join(context->arena, folder, starters[index].name);
        if (!write_if_absent(invocation, path, starters[index].text)) {
            return false;
        }
    }
    return write_if_absent(invocation, path_join(context->arena, folder, "framework.json"),
                           settings_text(context->arena)) &&
           extend(invocation, path_join(context->arena, folder, ".env"),
                  (const char *[]){"DATABASE_URL", NULL}, (const char *[]){"DATABASE_URL=local"}) &&
           extend(invocation, path_join(context->arena, folder, ".gitignore"),
                  (const char *[]){"\n.env\n", "\n.framework/\n", "\ngenerated/\n", NULL},
                  (const char *[]){".env", ".framework/", "generated/"});
}

static void run(Invocation *invocation) {
    Context *context = invocation->context;
    const char *folder = invocation->argument != NULL ? invocation->argument : ".";
    const char *ddl = path_join(context->arena, folder, starters[0].name);
    if (file_exists(ddl)) {
        context_error(context, CLI004, NO_SPAN, "%s exists already", ddl)->hint =
            "This is a project. To start another, give `init` a new folder.";
        return;
    }
    json_begin_array(&invocation->json, "files");
    bool is_written = file_make_folder(context, path_join(context->arena, folder, "schema")) &&
                      file_make_folder(context, path_join(context->arena, folder, "migrations")) &&
                      write_project(invocation, folder);
    json_end_array(&invocation->json);
    if (is_written) {
        output_report(invocation,
                      "\nNext%s%s: edit schema/ddl.dsl, then\n"
                      "  framework migrate generate\n  framework migrate up\n",
                      invocation->argument != NULL ? ", in " : "",
                      invocation->argument != NULL ? folder : "");
    }
}

const Command command_init = {
    .name = "init",
    .section = SECTION_WRITE,
    .argument = "[DIR]",
    .summary = "Start a project",
    .description = "Writes the six DSL files, framework.json, and a .env that selects a private\n"
                   "local database. It overwrites nothing.",
    .example = "framework init shop",
    .is_projectless = true,
    .run = run,
};
