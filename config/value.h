/* Pieces that the values of several rule files have in common. */
#ifndef CONFIG_VALUE_H
#define CONFIG_VALUE_H

#include "base/json_read.h"
#include "base/json_write.h"
#include "lang/sections.h"

/* A compact writer inside a new object, and the text of that object. */
JsonWriter value_begin(Arena *arena);
const char *value_end(JsonWriter *json);

/* {"value": 5, "unit": "minute"}; nothing for a period that was not given. */
void value_put_period(JsonWriter *json, const char *key, const Period *period);
/* The length of such an object, or 0. A month is 30 days and a year 365. */
int64_t value_period_seconds(const json_object *period);
/* "minute" or "5 minutes". */
const char *value_describe_period(Arena *arena, const json_object *period);
/* Any member as text: a string without its quotes, a list with commas, "" when it is absent. */
const char *value_describe(Arena *arena, const json_object *object, const char *key);
/* " for Post", or "" if the value has no such member. */
const char *value_describe_for(Arena *arena, const json_object *object, const char *key);
/* "a 1, b 2": every member but `except`. */
const char *value_describe_members(Arena *arena, json_object *object, const char *except);

/* False, with an error, unless the number is whole and at least `least`. */
bool value_check_count(Context *context, const char *number, long least, Span span);
/* Warns if a word that is kept as it stands is probably a misspelling of a known one. */
void value_warn_if_close(Context *context, Name name, const Strings *known);

#endif
