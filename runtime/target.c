#include "runtime/target.h"

#include "base/file.h"
#include "base/map.h"
#include "base/source.h"
#include "base/text.h"

#include <string.h>

#define BLANKS " \t"
#define SQLITE_SCHEME "sqlite:"

static const char *read_value(Arena *arena, const char *text) {
    char *value = text_trim(arena, text);
    char *close = *value == '"' || *value == '\'' ? strchr(value + 1, *value) : NULL;
    if (close != NULL) {
        *close = '\0';
        return value + 1;
    }
    for (char *mark = strchr(value, '#'); mark != NULL; mark = strchr(mark + 1, '#')) {
        if (mark == value || strchr(BLANKS, mark[-1]) != NULL) {
            *mark = '\0';
            break;
        }
    }
    return text_trim(arena, value);
}

/* What editors put in the place of spaces and quotes. No URL holds these. */
static char *plain_line(Arena *arena, const char *line, size_t length) {
    static const char *const substitutes[][2] = {
        {"\u00a0", " "}, {"\u201c", "\""}, {"\u201d", "\""}, {"\u2018", "'"}, {"\u2019", "'"}};
    char *plain = arena_alloc(arena, length + 1);
    for (size_t from = 0, to = 0; from < length;) {
        size_t index = 0;
        while (index < COUNT_OF(substitutes) &&
               !text_starts_with(line + from, substitutes[index][0])) {
            index++;
        }
        bool is_plain = index == COUNT_OF(substitutes);
        plain[to++] = *(is_plain ? line + from : substitutes[index][1]);
        from += is_plain ? 1 : strlen(substitutes[index][0]);
    }
    return text_trim(arena, plain);
}

/* The file may be shared with other programs, so a line that is not NAME=VALUE is passed over. */
static bool read_dotenv(Context *context, const char *path, Map *values) {
    Arena *arena = context->arena;
    if (!file_exists(path) || file_is_folder(path)) {
        return true;
    }
    const Source *source = source_read(context, path);
    if (source == NULL || !source_check_merged(context, source)) {
        return false;
    }
    for (const char *next = source->text; *next != '\0';) {
        size_t length = strcspn(next, "\n");
        char *line = plain_line(arena, next, length);
        next += length + (next[length] == '\n');
        char *equals = strchr(line, '=');
        if (equals != NULL && *line != '#') {
            *equals = '\0';
            const char *name = text_upper(arena, line);
            bool is_exported =
                text_starts_with(name, "EXPORT ") || text_starts_with(name, "EXPORT\t");
            map_put(values, text_trim(arena, name + (is_exported ? strlen("EXPORT") : 0)),
                    read_value(arena, equals + 1));
        }
    }
    return true;
}

static bool is_set(const char *value) {
    return value != NULL && *value != '\0';
}

static bool choose_location(Context *context, const char *folder, const char *location,
                            const char *origin, Target *target) {
    Arena *arena = context->arena;
    location = text_trim(arena, location);
    const char *lower = text_lower(arena, location);
    *target = (Target){TARGET_POSTGRES, origin, .location = location};
    if (text_equal(lower, "local")) {
        target->kind = TARGET_LOCAL;
    } else if (text_starts_with(lower, SQLITE_SCHEME)) {
        const char *path = location + strlen(SQLITE_SCHEME);
        path += text_starts_with(path, "//") ? strlen("//") : 0;
        target->kind = TARGET_SQLITE;
        target->location = text_equal(path, ":memory:") ? path : path_join(arena, folder, path);
        if (*path == '\0') {
            context_error(context, CONFIG004, NO_SPAN, "%s names no file", origin)->hint =
                "Write sqlite:PATH.";
            return false;
        }
    }
    return true;
}

bool target_choose(Context *context, const Project *project, const char *given, Target *target) {
    static const char *const parts[][2] = {{"DB_HOST", "host"},         {"DB_PORT", "port"},
                                           {"DB_NAME", "dbname"},       {"DB_USER", "user"},
                                           {"DB_PASSWORD", "password"}, {"DB_SSLMODE", "sslmode"}};
    static const char *const native[] = {"PGHOST",    "PGHOSTADDR", "PGDATABASE",
                                         "PGSERVICE", "PGPORT",     "PGUSER"};
    Arena *arena = context->arena;
    if (given != NULL) {
        return choose_location(context, ".", given, "--database", target);
    }
    if (is_set(getenv("DATABASE_URL"))) {
        return choose_location(context, ".", getenv("DATABASE_URL"), "DATABASE_URL", target);
    }
    Map file = {.arena = arena};
    if (!read_dotenv(context, path_join(arena, project->root, ".env"), &file)) {
        return false;
    }
    if (is_set(map_get(&file, "DATABASE_URL"))) {
        return choose_location(context, project->root, map_get(&file, "DATABASE_URL"),
                               "DATABASE_URL in .env", target);
    }
    *target = (Target){.origin = "the DB_ variables"};
    for (size_t index = 0; index < COUNT_OF(parts); index++) {
        const char *value = is_set(getenv(parts[index][0])) ? getenv(parts[index][0])
                                                            : map_get(&file, parts[index][0]);
        if (is_set(value)) {
            target->kind = TARGET_POSTGRES;
            VECTOR_PUSH(arena, target->parameters, (TargetParameter){parts[index][1], value});
        }
    }
    for (size_t index = 0; target->kind == TARGET_NONE && index < COUNT_OF(native); index++) {
        if (is_set(getenv(native[index]))) {
            *target = (Target){TARGET_POSTGRES, .origin = "the PG variables"};
        }
    }
    return true;
}
