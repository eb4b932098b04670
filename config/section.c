#include "config/section.h"

#include "base/hash.h"
#include "base/json_write.h"
#include "base/text.h"

#include <string.h>

/* Keys are indexed in the database, so a long part is replaced by the start of its hash. */
enum {
    LONGEST_PART = 96,
    HASH_DIGITS = 24
};

const RuleLayout *section_layout(RuleFile file) {
    static const RuleLayout *const layouts[RULE_FILE_COUNT] = {
        [RULE_FILE_AUTH] = &auth_layout,       [RULE_FILE_VALIDATION] = &validation_layout,
        [RULE_FILE_API] = &api_layout,         [RULE_FILE_LOG] = &log_layout,
        [RULE_FILE_MONITOR] = &monitor_layout,
    };
    return layouts[file];
}

const RuleSection *section_named(RuleFile file, const char *name) {
    const RuleLayout *layout = section_layout(file);
    for (size_t i = 0; i < layout->count; i++) {
        if (text_equal(layout->sections[i].name, name)) {
            return &layout->sections[i];
        }
    }
    return NULL;
}

const RuleSection *section_unknown(Arena *arena, const char *name, SectionShape shape) {
    RuleSection *section = ARENA_NEW(arena, RuleSection);
    *section = (RuleSection){
        .name = name, .shape = shape, .identity = {shape == SHAPE_SETTING ? NULL : ""}};
    return section;
}

const char *section_of_key(Arena *arena, const char *key) {
    return arena_copy_bytes(arena, key, strcspn(key, "/"));
}

const RuleSection *section_for_key(Arena *arena, RuleFile file, const char *key) {
    const char *name = section_of_key(arena, key);
    const RuleSection *section = section_named(file, name);
    if (section != NULL) {
        return section;
    }
    return section_unknown(arena, name, text_equal(name, key) ? SHAPE_SETTING : SHAPE_LIST);
}

size_t section_group_count(const RuleSection *section) {
    size_t count = 0;
    while (count < SECTION_MAX_GROUPS && section->groups[count] != NULL) {
        count++;
    }
    return count;
}

json_object *section_member(Arena *arena, json_object *value, const char *path) {
    for (const char *dot = strchr(path, '.'); dot != NULL; dot = strchr(path, '.')) {
        value = json_get(value, arena_copy_bytes(arena, path, (size_t)(dot - path)));
        path = dot + 1;
    }
    return path[0] == '\0' ? value : json_get(value, path);
}

/* Members are sorted, so that their order in a file written by hand does not change a key. */
static void put_canonical(JsonWriter *writer, const char *key, json_object *value) {
    if (json_object_is_type(value, json_type_object)) {
        Strings names = {0};
        json_object_object_foreach(value, name, member) {
            if (member != NULL) {
                VECTOR_PUSH(writer->buffer.arena, names, name);
            }
        }
        strings_sort(&names);
        json_begin_object(writer, key);
        VECTOR_EACH(sorted, names) {
            put_canonical(writer, *sorted, json_get(value, *sorted));
        }
        json_end_object(writer);
    } else if (json_object_is_type(value, json_type_array)) {
        json_begin_array(writer, key);
        for (size_t i = 0; i < json_count(value); i++) {
            put_canonical(writer, NULL, json_at(value, i));
        }
        json_end_array(writer);
    } else {
        json_put_value(writer, key, value);
    }
}

static const char *part_text(Arena *arena, json_object *value) {
    if (value == NULL || (json_object_is_type(value, json_type_array) && json_count(value) == 0)) {
        return "";
    }
    const char *text = json_text(value);
    if (text == NULL) {
        JsonWriter writer = json_writer(arena, JSON_COMPACT);
        put_canonical(&writer, NULL, value);
        text = json_finish(&writer);
    }
    if (strlen(text) > LONGEST_PART) {
        return arena_copy_bytes(arena, hash_hex(arena, text, strlen(text)), HASH_DIGITS);
    }
    return text;
}

static void append_parts(Buffer *key, const char *const *paths, size_t limit, json_object *value) {
    for (size_t i = 0; i < limit && paths[i] != NULL; i++) {
        buffer_append_char(key, '/');
        const char *text = part_text(key->arena, section_member(key->arena, value, paths[i]));
        for (; *text != '\0'; text++) {
            if (*text == '/' || *text == '%' || *text == '#') {
                buffer_format(key, "%%%02X", (unsigned)*text);
            } else {
                buffer_append_char(key, *text);
            }
        }
    }
}

static Buffer start_key(Arena *arena, const RuleSection *section, json_object *value) {
    Buffer key = {.arena = arena};
    buffer_append(&key, section->name);
    append_parts(&key, section->groups, SECTION_MAX_GROUPS, value);
    append_parts(&key, section->identity, SECTION_MAX_IDENTITY, value);
    return key;
}

const char *section_family(Arena *arena, const RuleSection *section, json_object *value) {
    return start_key(arena, section, value).data;
}

const char *section_key(Arena *arena, const RuleSection *section, json_object *value) {
    Buffer key = start_key(arena, section, value);
    append_parts(&key, section->variant, SECTION_MAX_IDENTITY, value);
    return key.data;
}

static size_t first_not_before(const RuleList *rules, const char *key) {
    size_t low = 0;
    size_t high = rules->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(rules->items[middle].key, key) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

RuleList section_rules(Arena *arena, const RuleList *rules, const char *name) {
    size_t start = first_not_before(rules, name);
    size_t end = start + 1;
    if (rule_find(rules, name) == NULL) {
        start = first_not_before(rules, arena_format(arena, "%s/", name));
        end = first_not_before(rules, arena_format(arena, "%s%c", name, '/' + 1));
    }
    if (start == end) {
        return (RuleList){0};
    }
    return (RuleList){.items = rules->items + start, .count = end - start, .capacity = end - start};
}
