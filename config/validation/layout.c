/* The sections of validation.json, and each rule in English. */
#include "base/text.h"
#include "config/section.h"
#include "config/validation/sections.h"
#include "config/value.h"

static const char *describe_check(Arena *arena, json_object *value) {
    static const char *const details[] = {"min",         "max",          "format",
                                          "pattern",     "list",         "values",
                                          "requirement", "requirements", "operator"};
    const char *description = json_get_string(value, "description");
    if (description != NULL) {
        return arena_format(arena, "rule \"%s\"", description);
    }
    Strings parts = {0};
    for (size_t index = 0; index < COUNT_OF(details); index++) {
        if (json_get(value, details[index]) != NULL) {
            VECTOR_PUSH(arena, parts,
                        arena_format(arena, "%s %s", details[index],
                                     value_describe(arena, value, details[index])));
        }
    }
    if (json_get_boolean(value, "enforced", false)) {
        VECTOR_PUSH(arena, parts, "enforced in database");
    }
    return arena_format(arena, "%s rule for %s.%s%s%s%s", value_describe(arena, value, "type"),
                        value_describe(arena, value, "model"),
                        value_describe(arena, value, "field"), parts.count > 0 ? " (" : "",
                        strings_join(arena, &parts, ", "), parts.count > 0 ? ")" : "");
}

static const char *describe_rate_limit(Arena *arena, json_object *value) {
    return arena_format(arena, "rate limit (%s %s per %s)%s", value_describe(arena, value, "limit"),
                        value_describe(arena, value, "action"),
                        value_describe_period(arena, json_get(value, "window")),
                        value_describe_for(arena, value, "model"));
}

static const RuleSection sections[] = {
    [VALIDATION_FIELDS] = {.name = "fields",
                           .top_level = true,
                           .always = true,
                           .groups = {"model", "field"},
                           .identity = {"type", "format", "requirement", "list", "part",
                                        "operator"},
                           .variant = {"min", "max", "pattern", "values", "requirements", "other",
                                       "conditions"},
                           .describe = describe_check},
    [VALIDATION_CROSS_FIELD] = {.name = "crossField",
                                .identity = {"model", "field", "type", "description"},
                                .variant = {""},
                                .describe = describe_check},
    [VALIDATION_RATE_LIMITS] = {.name = "rateLimits",
                                .identity = {"subject", "action", "model", "field", "window.value",
                                             "window.unit"},
                                .describe = describe_rate_limit},
    [VALIDATION_BUSINESS_RULES] = {.name = "businessRules",
                                   .identity = {"description"},
                                   .describe = describe_check},
};

const RuleLayout validation_layout = {"Validation", sections, COUNT_OF(sections)};
