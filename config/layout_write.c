/* Deltas and rule lists as JSON. */
#include "config/layout.h"

#include "base/json_write.h"
#include "base/text.h"
#include "config/section.h"

/* One element of `added`, `modified` or `removed`. Only a modified one has `from`. */
typedef struct {
    json_object *value;
    json_object *from;
} Entry;

typedef VECTOR(Entry) Entries;

typedef struct {
    Entries added;
    Entries modified;
    Entries removed;
} SectionDelta;

typedef struct {
    const RuleSection *section;
    RuleDelta changes;
} Part;

typedef VECTOR(Part) Parts;

static bool is_group(const RuleSection *section, const char *name) {
    for (size_t i = 0; i < section_group_count(section); i++) {
        if (text_equal(section->groups[i], name)) {
            return true;
        }
    }
    return false;
}

static void put_rule(JsonWriter *writer, const char *key, const RuleSection *section,
                     json_object *value) {
    if (!json_object_is_type(value, json_type_object)) {
        json_put_value(writer, key, value);
        return;
    }
    json_begin_object(writer, key);
    json_object_object_foreach(value, name, member) {
        if (!is_group(section, name)) {
            json_put_value(writer, name, member);
        }
    }
    json_end_object(writer);
}

static void put_entry(JsonWriter *writer, const char *key, const RuleSection *section,
                      const Entry *entry) {
    if (entry->from == NULL) {
        put_rule(writer, key, section, entry->value);
        return;
    }
    json_begin_object(writer, key);
    put_rule(writer, "from", section, entry->from);
    put_rule(writer, "to", section, entry->value);
    json_end_object(writer);
}

static const char *group_of(const RuleSection *section, size_t level, const Entry *entry) {
    const char *group = json_get_string(entry->value, section->groups[level]);
    return group != NULL ? group : SECTION_ANY_GROUP;
}

/* Keys start with the groups, so the entries of one group are next to each other. */
static void put_entries(JsonWriter *writer, const char *key, const RuleSection *section,
                        size_t level, const Entry *entries, size_t count) {
    if (level < section_group_count(section)) {
        json_begin_object(writer, key);
        for (size_t start = 0, end = 0; start < count; start = end) {
            const char *group = group_of(section, level, &entries[start]);
            while (end < count && text_equal(group, group_of(section, level, &entries[end]))) {
                end++;
            }
            put_entries(writer, group, section, level + 1, entries + start, end - start);
        }
        json_end_object(writer);
    } else if (section->shape != SHAPE_LIST && count == 1) {
        put_entry(writer, key, section, entries);
    } else {
        json_begin_array(writer, key);
        for (size_t i = 0; i < count; i++) {
            put_entry(writer, NULL, section, &entries[i]);
        }
        json_end_array(writer);
    }
}

static json_object *parsed(Arena *arena, const char *value) {
    return value != NULL ? json_read_text(arena, value) : NULL;
}

/* One removed and one added rule of a family are a single rule that changed. */
static void add_family(Arena *arena, SectionDelta *delta, const Entry *changes, size_t count) {
    if (count == 2) {
        const Entry *gone = changes[0].value == NULL ? &changes[0] : &changes[1];
        const Entry *come = changes[0].value == NULL ? &changes[1] : &changes[0];
        if (gone->value == NULL && come->from == NULL) {
            VECTOR_PUSH(arena, delta->modified, (Entry){come->value, gone->from});
            return;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (changes[i].from == NULL) {
            VECTOR_PUSH(arena, delta->added, changes[i]);
        } else if (changes[i].value == NULL) {
            VECTOR_PUSH(arena, delta->removed, (Entry){.value = changes[i].from});
        } else {
            VECTOR_PUSH(arena, delta->modified, changes[i]);
        }
    }
}

static SectionDelta classify(Arena *arena, const Part *part) {
    SectionDelta delta = {0};
    Entries run = {0};
    const char *run_family = NULL;
    VECTOR_EACH(change, part->changes) {
        Entry entry = {parsed(arena, change->to), parsed(arena, change->from)};
        const char *family =
            section_family(arena, part->section, entry.value != NULL ? entry.value : entry.from);
        if (!text_equal(family, run_family)) {
            add_family(arena, &delta, run.items, run.count);
            run.count = 0;
            run_family = family;
        }
        VECTOR_PUSH(arena, run, entry);
    }
    add_family(arena, &delta, run.items, run.count);
    return delta;
}

static void put_section_delta(JsonWriter *writer, Arena *arena, const Part *part) {
    const RuleSection *section = part->section;
    if (!section->top_level) {
        json_begin_object(writer, section->name);
    }
    if (section->shape == SHAPE_SETTING) {
        json_put_boolean(writer, "changed", part->changes.count > 0);
        VECTOR_EACH(change, part->changes) {
            json_put_value(writer, "from", parsed(arena, change->from));
            json_put_value(writer, "to", parsed(arena, change->to));
        }
    } else {
        SectionDelta delta = classify(arena, part);
        put_entries(writer, "added", section, 0, delta.added.items, delta.added.count);
        put_entries(writer, "modified", section, 0, delta.modified.items, delta.modified.count);
        put_entries(writer, "removed", section, 0, delta.removed.items, delta.removed.count);
    }
    if (!section->top_level) {
        json_end_object(writer);
    }
}

/* The changes by section: the known ones in the order of their table, then the others. */
static Parts split(Arena *arena, RuleFile file, const RuleDelta *delta) {
    const RuleLayout *layout = section_layout(file);
    Parts parts = {ARENA_ARRAY(arena, Part, layout->count), layout->count, layout->count};
    for (size_t i = 0; i < layout->count; i++) {
        parts.items[i].section = &layout->sections[i];
    }
    VECTOR_EACH(change, *delta) {
        const char *name = section_of_key(arena, change->key);
        const RuleSection *known = section_named(file, name);
        if (known == NULL &&
            (parts.count == 0 || !text_equal(VECTOR_LAST(parts).section->name, name))) {
            VECTOR_PUSH(arena, parts, (Part){.section = section_for_key(arena, file, change->key)});
        }
        Part *part = known != NULL ? &parts.items[known - layout->sections] : &VECTOR_LAST(parts);
        VECTOR_PUSH(arena, part->changes, *change);
    }
    return parts;
}

const char *layout_write_delta(Arena *arena, RuleFile file, const RuleDelta *delta) {
    JsonWriter writer = json_writer(arena, JSON_PRETTY);
    Arena *scratch = arena_child(arena);
    Parts parts = split(scratch, file, delta);
    json_begin_object(&writer, NULL);
    json_put_integer(&writer, "version", LAYOUT_VERSION);
    VECTOR_EACH(part, parts) {
        if (part->changes.count > 0 || part->section->always || part->section->top_level) {
            put_section_delta(&writer, scratch, part);
        }
    }
    json_end_object(&writer);
    arena_free(scratch);
    return json_finish(&writer);
}

const char *layout_write_rules(Arena *arena, RuleFile file, const RuleList *rules,
                               size_t indented_depth) {
    Arena *scratch = arena_child(arena);
    RuleDelta all = rule_diff(scratch, &(RuleList){0}, rules);
    Parts parts = split(scratch, file, &all);
    JsonWriter writer = json_writer(scratch, indented_depth);
    json_begin_object(&writer, NULL);
    VECTOR_EACH(part, parts) {
        Entries entries = {0};
        VECTOR_EACH(change, part->changes) {
            VECTOR_PUSH(scratch, entries, (Entry){.value = parsed(scratch, change->to)});
        }
        if (entries.count > 0) {
            put_entries(&writer, part->section->name, part->section, 0, entries.items,
                        entries.count);
        }
    }
    json_end_object(&writer);
    const char *text = text_trim(arena, json_finish(&writer));
    arena_free(scratch);
    return text;
}
