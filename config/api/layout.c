/* The sections of api.json, and each rule in English. */
#include "base/text.h"
#include "config/api/sections.h"
#include "config/section.h"
#include "config/value.h"

static const char *describe_rate_limit(Arena *arena, json_object *value) {
    const char *period = value_describe_period(arena, json_get(value, "window"));
    return arena_format(
        arena, "rate limit (%s %ss/%s) per %s%s", value_describe(arena, value, "limit"),
        value_describe(arena, value, "action"), text_equal(period, "minute") ? "min" : period,
        value_describe(arena, value, "scope"), value_describe_for(arena, value, "model"));
}

static const char *describe_filter(Arena *arena, json_object *value) {
    return arena_format(arena, "query parameter %s (%s)%s", value_describe(arena, value, "field"),
                        value_describe(arena, value, "type"),
                        value_describe_for(arena, value, "model"));
}

static const char *describe_response(Arena *arena, json_object *value) {
    return arena_format(arena, "%s response member %s", value_describe(arena, value, "response"),
                        value_describe(arena, value, "member"));
}

static const char *describe_header(Arena *arena, json_object *value) {
    return arena_format(arena, "security header %s: %s", value_describe(arena, value, "name"),
                        value_describe(arena, value, "value"));
}

#define DESCRIBE_SETTING(function, noun)                                                           \
    static const char *function(Arena *arena, json_object *value) {                                \
        return arena_format(arena, noun "%s (%s)", value_describe_for(arena, value, "model"),      \
                            value_describe_members(arena, value, "model"));                        \
    }

DESCRIBE_SETTING(describe_cors, "CORS")
DESCRIBE_SETTING(describe_pagination, "pagination")
DESCRIBE_SETTING(describe_versioning, "versioning")
DESCRIBE_SETTING(describe_compression, "compression")
DESCRIBE_SETTING(describe_size_limits, "size limits")

static const RuleSection sections[] = {
    [API_RATE_LIMITS] = {.name = "rateLimits",
                         .always = true,
                         .identity = {"model", "action", "scope", "window.value", "window.unit"},
                         .describe = describe_rate_limit},
    [API_CORS] = {"cors", SHAPE_SETTING, .always = true, .describe = describe_cors},
    [API_PAGINATION] = {"pagination", SHAPE_OBJECT, .always = true, .groups = {"model"},
                        .describe = describe_pagination},
    [API_QUERY_PARAMETERS] = {.name = "queryParameters",
                              .always = true,
                              .groups = {"model"},
                              .identity = {"field"},
                              .variant = {"type"},
                              .describe = describe_filter},
    [API_RESPONSES] = {.name = "responses",
                       .groups = {"response"},
                       .identity = {"member"},
                       .describe = describe_response},
    [API_VERSIONING] = {"versioning", SHAPE_SETTING, .describe = describe_versioning},
    [API_SECURITY_HEADERS] = {"securityHeaders", .identity = {"name"}, .describe = describe_header},
    [API_COMPRESSION] = {"compression", SHAPE_SETTING, .describe = describe_compression},
    [API_SIZE_LIMITS] = {"sizeLimits", SHAPE_SETTING, .describe = describe_size_limits},
};

const RuleLayout api_layout = {"API", sections, COUNT_OF(sections)};
