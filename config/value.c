#include "config/value.h"

#include "base/text.h"

#include <stdint.h>
#include <string.h>

JsonWriter value_begin(Arena *arena) {
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    json_begin_object(&json, NULL);
    return json;
}

const char *value_end(JsonWriter *json) {
    json_end_object(json);
    return json_finish(json);
}

void value_put_period(JsonWriter *json, const char *key, const Period *period) {
    if (period->unit != NULL) {
        json_begin_object(json, key);
        json_put_raw(json, "value", period->count);
        json_put_string(json, "unit", period->unit);
        json_end_object(json);
    }
}

int64_t value_period_seconds(const json_object *period) {
    static const struct {
        const char *unit;
        int64_t seconds;
    } units[] = {{"second", 1},    {"minute", 60},     {"hour", 3600},    {"day", 86400},
                 {"week", 604800}, {"month", 2592000}, {"year", 31536000}};
    int64_t count = json_get_integer(period, "value", 1);
    for (size_t index = 0; index < COUNT_OF(units); index++) {
        if (text_equal(json_get_string(period, "unit"), units[index].unit) && count > 0 &&
            count <= INT32_MAX) {
            return count * units[index].seconds;
        }
    }
    return 0;
}

const char *value_describe_period(Arena *arena, const json_object *period) {
    int64_t count = json_get_integer(period, "value", 1);
    const char *unit = value_describe(arena, period, "unit");
    return count == 1 ? unit : text_counted(arena, (size_t)count, unit);
}

static const char *describe(Arena *arena, json_object *value) {
    if (json_object_is_type(value, json_type_object)) {
        return value_describe_members(arena, value, NULL);
    }
    if (!json_object_is_type(value, json_type_array)) {
        return value != NULL ? json_object_get_string(value) : "";
    }
    Strings parts = {0};
    for (size_t index = 0; index < json_count(value); index++) {
        VECTOR_PUSH(arena, parts, describe(arena, json_at(value, index)));
    }
    return strings_join(arena, &parts, ", ");
}

const char *value_describe(Arena *arena, const json_object *object, const char *key) {
    return describe(arena, json_get(object, key));
}

const char *value_describe_for(Arena *arena, const json_object *object, const char *key) {
    const char *text = json_get_string(object, key);
    return text != NULL ? arena_format(arena, " for %s", text) : "";
}

const char *value_describe_members(Arena *arena, json_object *object, const char *except) {
    Strings parts = {0};
    if (json_object_is_type(object, json_type_object)) {
        json_object_object_foreach(object, key, member) {
            if (!text_equal(key, except)) {
                VECTOR_PUSH(arena, parts,
                            arena_format(arena, "%s %s", key, describe(arena, member)));
            }
        }
    }
    return strings_join(arena, &parts, "; ");
}

bool value_check_count(Context *context, const char *number, long least, Span span) {
    long count = 0;
    if (text_to_count(number, &count) && count >= least && count <= INT32_MAX) {
        return true;
    }
    context_error(context, PARSE071, span, "%s is out of range here", number)->hint =
        arena_format(context->arena, "Give a whole number from %ld to %d.", least, INT32_MAX);
    return false;
}

void value_warn_if_close(Context *context, Name name, const Strings *known) {
    const char *closest = strings_contain(known, name.key) || name.is_exact
                              ? NULL
                              : text_closest(context->arena, name.key, known);
    if (closest != NULL && labs((long)strlen(closest) - (long)strlen(name.key)) <= 1) {
        context_warning(context, PARSE074, name.span,
                        "`%s` is kept as written, but is close to `%s`", name.text, closest)
            ->hint = "If it is meant, put it in double quotes.";
    }
}
