/* Reading JSON through json-c. Trees belong to the context's arena. */
#ifndef BASE_JSON_READ_H
#define BASE_JSON_READ_H

#include "base/context.h"

#include <json-c/json.h>

/* The file's one top-level object. NULL, with an error of `code` at the fault, otherwise. */
json_object *json_read_source(Context *context, const Source *source, Code code);
/* Any JSON value, such as a rule's. NULL when the text is not JSON. */
json_object *json_read_text(Arena *arena, const char *text);

/* The getters accept NULL or a non-object, and treat a member of another type as absent. */
json_object *json_get(const json_object *object, const char *key);
json_object *json_get_object(const json_object *object, const char *key);
json_object *json_get_array(const json_object *object, const char *key);
const char *json_get_string(const json_object *object, const char *key);
int64_t json_get_integer(const json_object *object, const char *key, int64_t fallback);
bool json_get_boolean(const json_object *object, const char *key, bool fallback);
/* The strings of an array member; other elements are left out. */
Strings json_get_strings(Arena *arena, const json_object *object, const char *key);

/* 0 for NULL or a non-array. */
size_t json_count(const json_object *array);
json_object *json_at(const json_object *array, size_t index);
/* NULL unless the value is a string. */
const char *json_text(json_object *value);

#endif
