#include "migrate/project.h"

#include "base/file.h"
#include "base/json_read.h"
#include "base/source.h"
#include "base/text.h"

#include <stddef.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SETTINGS_FILE "framework.json"

/* The longest suffix of a tracking table's name must still fit PostgreSQL's 63 bytes. */
enum {
    SETTINGS_VERSION = 1,
    LONGEST_NAME = 40,
    LARGEST_MAJOR_VERSION = 99,
    SECOND = 1000
};

typedef struct {
    Context *context;
    const Source *source;
    Project *project;
} SettingsReader;

/* Stores the value, or returns what it should have been. */
typedef const char *SettingReader(SettingsReader *reader, json_object *value, void *target);

static const char *read_path(SettingsReader *reader, json_object *value, void *target) {
    const char *path = json_text(value);
    if (!path || !*path) {
        return "a path";
    }
    *(const char **)target = path_join(reader->context->arena, reader->project->root, path);
    return NULL;
}

static const char *read_name(SettingsReader *reader, json_object *value, void *target) {
    const char *name = json_text(value);
    if (!name || !*name || strlen(name) > LONGEST_NAME) {
        return arena_format(reader->context->arena, "a name of 1 to %d bytes", LONGEST_NAME);
    }
    *(const char **)target = name;
    return NULL;
}

static const char *read_duration(SettingsReader *reader, json_object *value, void *target) {
    (void)reader;
    return value && text_to_milliseconds(json_object_get_string(value), target)
               ? NULL
               : "a duration such as \"250ms\", \"30s\" or \"5m\"";
}

static const char *read_switch(SettingsReader *reader, json_object *value, void *target) {
    (void)reader;
    *(bool *)target = json_object_get_boolean(value);
    return json_object_is_type(value, json_type_boolean) ? NULL : "true or false";
}

static const char *read_list(SettingsReader *reader, json_object *value, void *target) {
    bool is_list = json_object_is_type(value, json_type_array);
    for (size_t index = 0; is_list && index < json_count(value); index++) {
        const char *text = json_text(json_at(value, index));
        is_list = text != NULL;
        VECTOR_PUSH(reader->context->arena, *(Strings *)target, text);
    }
    return is_list ? NULL : "a list of strings";
}

const char *project_engine_name(Engine engine) {
    return engine == ENGINE_SQLITE ? "sqlite" : "postgres";
}

const char *project_tree(Arena *arena, const Project *project, Engine engine) {
    return engine == ENGINE_SQLITE ? path_join(arena, project->migrations_folder, "sqlite")
                                   : project->migrations_folder;
}

static const char *read_targets(SettingsReader *reader, json_object *value, void *target) {
    Strings names = {0};
    size_t known = 0;
    bool is_list = read_list(reader, value, &names) == NULL;
    for (size_t index = 0; is_list && index < names.count; index++) {
        names.items[index] = text_lower(reader->context->arena, names.items[index]);
    }
    for (Engine engine = 0; is_list && engine < ENGINE_COUNT; engine++) {
        ((bool *)target)[engine] = strings_contain(&names, project_engine_name(engine));
        known += ((bool *)target)[engine];
    }
    return known > 0 && known == names.count ? NULL : "a list of \"postgres\", \"sqlite\" or both";
}

static const char *read_version(SettingsReader *reader, json_object *value, void *target) {
    (void)target;
    return json_object_is_type(value, json_type_int) &&
                   json_object_get_int64(value) == SETTINGS_VERSION
               ? NULL
               : arena_format(reader->context->arena, "%d, the newest that this release reads",
                              SETTINGS_VERSION);
}

static const char *read_postgres(SettingsReader *reader, json_object *value, void *target) {
    int64_t major = json_object_is_type(value, json_type_int) ? json_object_get_int64(value) : 0;
    if (major < OLDEST_POSTGRES || major > LARGEST_MAJOR_VERSION) {
        return arena_format(reader->context->arena,
                            "a major version of PostgreSQL from %d on, such as 18, without quotes",
                            OLDEST_POSTGRES);
    }
    *(int *)target = (int)major;
    return NULL;
}

static const struct {
    const char *key;
    SettingReader *read;
    size_t offset;
} settings[] = {
    {"version", read_version, 0},
    {"targets", read_targets, offsetof(Project, targets)},
    {"postgres", read_postgres, offsetof(Project, postgres)},
    {"paths.schema", read_path, offsetof(Project, schema_folder)},
    {"paths.migrations", read_path, offsetof(Project, migrations_folder)},
    {"paths.generated", read_path, offsetof(Project, generated_folder)},
    {"tracking.schema", read_name, offsetof(Project, tracking_schema)},
    {"tracking.table", read_name, offsetof(Project, tracking_table)},
    {"timeouts.lockWait", read_duration, offsetof(Project, lock_wait)},
    {"timeouts.lock", read_duration, offsetof(Project, lock_timeout)},
    {"timeouts.lockRetry", read_duration, offsetof(Project, lock_retry_budget)},
    {"timeouts.statement", read_duration, offsetof(Project, statement_timeout)},
    {"timeouts.connect", read_duration, offsetof(Project, connect_timeout)},
    {"renameInsteadOfDrop", read_switch, offsetof(Project, rename_instead_of_drop)},
    {"ignore", read_list, offsetof(Project, ignore)},
};

/* json-c keeps no positions, so each part of the dotted key is looked for after the one before. */
static Span key_span(const SettingsReader *reader, const char *key) {
    Span span = {.source = reader->source};
    for (const char *part = key; *part;) {
        size_t length = strcspn(part, ".");
        const char *quoted = arena_format(reader->context->arena, "\"%.*s\"", (int)length, part);
        const char *found = strstr(reader->source->text + span.end, quoted);
        if (found) {
            span.start = (size_t)(found - reader->source->text);
            span.end = span.start + strlen(quoted);
        }
        part += length + (part[length] == '.');
    }
    return span;
}

static void read_members(SettingsReader *reader, const char *prefix, json_object *object);

static void read_setting(SettingsReader *reader, const char *key, json_object *value) {
    Context *context = reader->context;
    const char *prefix = arena_format(context->arena, "%s.", key);
    const char *expected = NULL;
    Strings known = {0};
    for (size_t index = 0; index < COUNT_OF(settings) && !expected; index++) {
        const char *name = settings[index].key;
        if (text_equal(name, key)) {
            expected = settings[index].read(reader, value,
                                            (char *)reader->project + settings[index].offset);
            if (!expected) {
                return;
            }
        } else if (text_starts_with(name, prefix)) {
            if (json_object_is_type(value, json_type_object)) {
                read_members(reader, prefix, value);
                return;
            }
            expected = "an object";
        }
        VECTOR_PUSH(context->arena, known, name);
        VECTOR_PUSH(context->arena, known,
                    arena_copy_bytes(context->arena, name, strcspn(name, ".")));
    }
    Span span = key_span(reader, key);
    if (expected) {
        context_error(context, CONFIG002, span, "the setting `%s` cannot be %s", key,
                      json_object_to_json_string_ext(value, JSON_C_TO_STRING_NOSLASHESCAPE))
            ->hint = arena_format(context->arena, "It must be %s.", expected);
        return;
    }
    context_suggest(context, context_error(context, CONFIG002, span, "unknown setting `%s`", key),
                    key, &known, "The settings are listed in spec/settings.md.");
}

static void read_members(SettingsReader *reader, const char *prefix, json_object *object) {
    json_object_object_foreach(object, name, value) {
        if (!text_equal(name, "$schema")) {
            read_setting(reader, arena_format(reader->context->arena, "%s%s", prefix, name), value);
        }
    }
}

bool project_load(Context *context, const char *root, const char *settings_path, Project *project) {
    Arena *arena = context->arena;
    *project = (Project){
        .root = root,
        .settings_path = settings_path ? settings_path : path_join(arena, root, SETTINGS_FILE),
        .schema_folder = path_join(arena, root, "schema"),
        .migrations_folder = path_join(arena, root, "migrations"),
        .generated_folder = path_join(arena, root, "generated"),
        .targets = {[ENGINE_POSTGRES] = true},
        .tracking_table = "_migrations",
        .lock_wait = 300L * SECOND,
        .lock_timeout = SECOND / 5,
        .lock_retry_budget = 60L * SECOND,
        .connect_timeout = 10L * SECOND,
    };
    const char *required = file_is_folder(root) ? settings_path : root;
    if (required && (required == root || !file_exists(required))) {
        context_error(context, CONFIG001, NO_SPAN, "there is no %s %s",
                      required == root ? "project folder" : "settings file", required)
            ->hint = "Check the path.";
        return false;
    }
    if (!file_exists(project->settings_path)) {
        return true;
    }
    size_t errors = context->error_count;
    SettingsReader reader = {context, source_read(context, project->settings_path), project};
    json_object *object =
        reader.source ? json_read_source(context, reader.source, CONFIG002) : NULL;
    if (object) {
        read_members(&reader, "", object);
    }
    return context->error_count == errors;
}

static bool has_entry(Arena *arena, const char *folder, const char *name) {
    return file_exists(path_join(arena, folder, name));
}

const char *project_find_root(Arena *arena) {
    char *current = getcwd(NULL, 0);
    if (!current) {
        return ".";
    }
    arena_defer(arena, free, current);
    const char *folder = ".";
    /* A bare migrations/ marks only the current folder: above it, it may be another tool's. */
    if (has_entry(arena, folder, "migrations")) {
        return folder;
    }
    for (const char *rest = current; rest; rest = strchr(rest + 1, '/')) {
        if (has_entry(arena, folder, SETTINGS_FILE) || has_entry(arena, folder, "schema/ddl.dsl") ||
            has_entry(arena, folder, "migrations/schema.snapshot.json")) {
            return folder;
        }
        if (has_entry(arena, folder, ".git")) {
            break;
        }
        folder = path_join(arena, folder, "..");
        /* Anyone could have put a project, and its database, into a folder such as /tmp. */
        struct stat status;
        if (stat(folder, &status) != 0 || (status.st_mode & S_ISVTX) != 0) {
            break;
        }
    }
    return ".";
}
