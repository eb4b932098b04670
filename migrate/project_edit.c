#include "migrate/project_edit.h"

#include "base/file.h"
#include "base/json_read.h"
#include "base/source.h"
#include "base/source_edit.h"
#include "base/text.h"

#define KEY "\"postgres\""

/* Places in the top-level object. json-c keeps none. */
typedef struct {
    size_t first_key; /* 0 if it is empty */
    size_t end;       /* after its last value, or after its opening brace */
    size_t value;     /* the digits of the setting; 0 if it has none */
} Places;

const char *project_starter_settings(Arena *arena, int postgres) {
    return arena_format(arena, "{\n  \"version\": 1,\n  " KEY ": %d\n}\n", postgres);
}

/* json-c takes single quotes too. */
static size_t string_length(const char *text) {
    size_t length = 1;
    while (text[length] != text[0] && text[length] != '\0') {
        length += text[length] == '\\' && text[length + 1] != '\0' ? 2 : 1;
    }
    return length + (text[length] != '\0');
}

/* Outside strings, all that is not ASCII in a valid file is a non-breaking space. */
static bool is_space(char byte) {
    return (unsigned char)byte <= ' ' || (unsigned char)byte >= 0x80;
}

static Places find_places(const char *text) {
    Places places = {0};
    size_t depth = 0;
    char previous = '\0';
    bool is_setting = false;
    for (size_t at = 0, length = 1; text[at] != '\0'; at += length) {
        char byte = text[at];
        length = byte == '"' || byte == '\'' ? string_length(text + at) : 1;
        if (is_space(byte)) {
            continue;
        }
        if (depth == 1 && length > 1 && (previous == '{' || previous == ',')) {
            places.first_key = places.first_key == 0 ? at : places.first_key;
            is_setting = text_starts_with(text + at, KEY);
        } else if (depth == 1 && previous == ':' && is_setting) {
            places.value = at;
        }
        depth += byte == '{' || byte == '[';
        depth -= byte == '}' || byte == ']';
        places.end = depth > 0 ? at + length : places.end;
        previous = byte;
    }
    return places;
}

/* The new member is set off as the first one is. */
static SourceEdit plan_edit(Arena *arena, const Source *source, int postgres) {
    const char *text = source->text;
    Places places = find_places(text);
    if (places.value > 0) {
        size_t end = places.value + strspn(text + places.value, "0123456789");
        return (SourceEdit){{source, places.value, end}, arena_format(arena, "%d", postgres)};
    }
    size_t start = places.first_key;
    while (start > 0 && text[start] != '\n' && strchr(" \t\n", text[start - 1]) != NULL) {
        start--;
    }
    const char *gap =
        text[start] == '\n' ? arena_copy_bytes(arena, text + start, places.first_key - start) : " ";
    return (SourceEdit){{source, places.end, places.end},
                        places.first_key > 0 ? arena_format(arena, ",%s" KEY ": %d", gap, postgres)
                                             : arena_format(arena, KEY ": %d", postgres)};
}

bool project_raise_postgres(Context *context, const Project *project, int postgres) {
    if (project->postgres >= postgres) {
        return true;
    }
    if (!file_exists(project->settings_path)) {
        const char *text = project_starter_settings(context->arena, postgres);
        return file_replace(context, project->settings_path, text, strlen(text));
    }
    const Source *source = source_read(context, project->settings_path);
    if (source == NULL || json_read_source(context, source, CONFIG002) == NULL) {
        return false;
    }
    const SourceEdit edit = plan_edit(context->arena, source, postgres);
    return source_edit(context, &edit, 1);
}
