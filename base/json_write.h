/* Streaming JSON output. It builds no tree, which keeps a snapshot of many models cheap.
 *
 * Every call takes the member's key: NULL inside an array and at the top. */
#ifndef BASE_JSON_WRITE_H
#define BASE_JSON_WRITE_H

#include "base/buffer.h"
#include "base/vector.h"

#include <stdbool.h>
#include <stdint.h>

struct json_object;

typedef struct {
    Buffer buffer;
    size_t depth;
    size_t indented_depth; /* containers nested deeper than this stay on one line */
    bool has_members;
} JsonWriter;

#define JSON_COMPACT ((size_t)0)
#define JSON_PRETTY SIZE_MAX

JsonWriter json_writer(Arena *arena, size_t indented_depth);
/* Ends with a newline unless the writer is compact. */
const char *json_finish(JsonWriter *writer);

void json_begin_object(JsonWriter *writer, const char *key);
void json_end_object(JsonWriter *writer);
void json_begin_array(JsonWriter *writer, const char *key);
void json_end_array(JsonWriter *writer);

/* NULL is written as null. Bytes that are not UTF-8 become U+FFFD. */
void json_put_string(JsonWriter *writer, const char *key, const char *text);
/* These two write nothing for NULL and for false. */
void json_put_optional(JsonWriter *writer, const char *key, const char *text);
void json_put_flag(JsonWriter *writer, const char *key, bool value);
void json_put_strings(JsonWriter *writer, const char *key, const Strings *strings);
void json_put_integer(JsonWriter *writer, const char *key, int64_t value);
void json_put_boolean(JsonWriter *writer, const char *key, bool value);
/* Text that is valid JSON already, as it stands. */
void json_put_raw(JsonWriter *writer, const char *key, const char *json);
/* A parsed value, laid out like the rest. Numbers keep their digits. */
void json_put_value(JsonWriter *writer, const char *key, struct json_object *value);

#endif
