/* The sections of log.json, and each rule in English. */
#include "config/log/sections.h"
#include "config/section.h"
#include "config/value.h"

#include "base/text.h"

static const char *describe_rule(Arena *arena, json_object *value) {
    const char *fields = value_describe(arena, value, "fields");
    return arena_format(arena, "log of %s%s (%s)", value_describe(arena, value, "action"),
                        value_describe_for(arena, value, "scope"),
                        *fields != '\0' ? fields : value_describe(arena, value, "detail"));
}

static const char *describe_audit(Arena *arena, json_object *value) {
    json_object *events = json_get_array(value, "events");
    Strings parts = {0};
    for (size_t index = 0; index < json_count(events); index++) {
        json_object *event = json_at(events, index);
        VECTOR_PUSH(arena, parts,
                    arena_format(arena, "%s %s", value_describe(arena, event, "type"),
                                 value_describe(arena, event, "action")));
    }
    if (json_get_boolean(value, "enforced", false)) {
        VECTOR_PUSH(arena, parts, "enforced in database");
    }
    return arena_format(arena, "audit%s (%s)", value_describe_for(arena, value, "model"),
                        strings_join(arena, &parts, ", "));
}

static const char *describe_level(Arena *arena, json_object *value) {
    return arena_format(arena, "level %s%s", value_describe(arena, value, "level"),
                        value_describe_for(arena, value, "event"));
}

static const char *describe_exclusion(Arena *arena, json_object *value) {
    return arena_format(arena, "exclusion of %s", value_describe(arena, value, "name"));
}

static const RuleSection sections[] = {
    [LOG_RULES] = {"logRules", .always = true, .identity = {"scope", "action"},
                   .describe = describe_rule},
    [LOG_AUDITS] = {"auditRules", .always = true, .identity = {"model"}, .collection = "events",
                    .describe = describe_audit},
    [LOG_LEVELS] = {"levels", .identity = {"event"}, .variant = {"level"},
                    .describe = describe_level},
    [LOG_EXCLUSIONS] = {"exclusions", .identity = {"name"}, .describe = describe_exclusion},
};

const RuleLayout log_layout = {"Log", sections, COUNT_OF(sections)};
