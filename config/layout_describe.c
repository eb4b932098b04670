/* Rules and changes in English. */
#include "config/layout.h"

#include "base/buffer.h"
#include "base/text.h"
#include "config/section.h"

/* Users' text must not break the line or send escapes to a terminal. */
static const char *one_line(Arena *arena, const char *text) {
    char *line = arena_copy(arena, text);
    for (char *at = line; *at != '\0'; at++) {
        if ((unsigned char)*at < ' ' || *at == '\x7f') {
            *at = ' ';
        }
    }
    return line;
}

static const char *describe(Arena *arena, RuleFile file, const char *key, const char *value) {
    Arena *scratch = arena_child(arena);
    const RuleSection *section = section_for_key(scratch, file, key);
    const char *text = NULL;
    if (section->describe != NULL) {
        text = section->describe(scratch, json_read_text(scratch, value));
    }
    text = one_line(arena, text ? text : arena_format(scratch, "%s %s", section->name, value));
    arena_free(scratch);
    return text;
}

const char *layout_describe_rule(Arena *arena, RuleFile file, const Rule *rule) {
    return describe(arena, file, rule->key, rule->value);
}

const char *layout_describe_change(Arena *arena, RuleFile file, const RuleChange *change) {
    const char *label = section_layout(file)->label;
    if (change->from == NULL) {
        return arena_format(arena, "%s: Add %s", label,
                            describe(arena, file, change->key, change->to));
    }
    const char *from = describe(arena, file, change->key, change->from);
    if (change->to == NULL) {
        return arena_format(arena, "%s: Remove %s", label, from);
    }
    const char *to = describe(arena, file, change->key, change->to);
    if (text_equal(from, to)) {
        return arena_format(arena, "%s: Change %s", label, to);
    }
    return arena_format(arena, "%s: Change %s to %s", label, from, to);
}
