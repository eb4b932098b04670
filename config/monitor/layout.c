/* The sections of monitor.json, and each rule in English. */
#include "config/monitor/sections.h"
#include "config/section.h"
#include "config/value.h"

static const char *describe_metrics(Arena *arena, json_object *value) {
    return arena_format(arena, "metrics%s (%s)", value_describe_for(arena, value, "scope"),
                        value_describe(arena, value, "metrics"));
}

static const char *describe_alert(Arena *arena, json_object *value) {
    const json_object *condition = json_get(value, "condition");
    const json_object *window = json_get(condition, "window");
    const char *unit = value_describe(arena, condition, "unit");
    return arena_format(
        arena, "alert%s (%s %s %s%s%s%s%s)", value_describe_for(arena, value, "model"),
        value_describe(arena, value, "metric"), value_describe(arena, condition, "operator"),
        value_describe(arena, condition, "threshold"), *unit != '\0' ? " " : "", unit,
        window != NULL ? " in " : "", window != NULL ? value_describe_period(arena, window) : "");
}

static const char *describe_setting(Arena *arena, json_object *value) {
    return arena_format(arena, "setting %s: %s", value_describe(arena, value, "name"),
                        value_describe(arena, value, "value"));
}

static const char *describe_dashboard(Arena *arena, json_object *value) {
    return arena_format(arena, "dashboard metric %s", value_describe(arena, value, "metric"));
}

static const RuleSection sections[] = {
    [MONITOR_METRICS] = {"metrics", .always = true, .identity = {"scope"}, .collection = "metrics",
                         .describe = describe_metrics},
    [MONITOR_ALERTS] = {"alerts", .always = true,
                        .identity = {"model", "metric", "condition.operator"},
                        .variant = {"condition"}, .describe = describe_alert},
    [MONITOR_SETTINGS] = {"settings", .identity = {"name"}, .describe = describe_setting},
    [MONITOR_DASHBOARD] = {"dashboard", .identity = {"metric"}, .describe = describe_dashboard},
};

const RuleLayout monitor_layout = {"Monitor", sections, COUNT_OF(sections)};
