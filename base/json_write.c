#include "base/json_write.h"

#include "base/json_read.h"
#include "base/text.h"

#include <inttypes.h>
#include <string.h>

JsonWriter json_writer(Arena *arena, size_t indented_depth) {
    return (JsonWriter){.buffer = {.arena = arena}, .indented_depth = indented_depth};
}

const char *json_finish(JsonWriter *writer) {
    if (writer->indented_depth != JSON_COMPACT) {
        buffer_append_char(&writer->buffer, '\n');
    }
    return buffer_text(&writer->buffer);
}

static void append_escape(Buffer *buffer, unsigned char byte) {
    static const char plain[] = "\"\\\n\r\t";
    static const char escaped[] = "\"\\nrt";
    const char *found = strchr(plain, byte);
    if (found) {
        buffer_format(buffer, "\\%c", escaped[found - plain]);
    } else {
        buffer_format(buffer, "\\u%04x", byte < 0x80 ? byte : 0xFFFDU);
    }
}

static bool is_plain(unsigned char byte) {
    return byte >= ' ' && byte < 0x80 && byte != '"' && byte != '\\';
}

/* Most text is short and needs no escape. False, with nothing appended, for the rest. */
static bool append_plain(Buffer *buffer, const char *text) {
    enum {
        LONGEST = 64
    };
    if (buffer->capacity - buffer->length < LONGEST + sizeof "\"\"") {
        return false;
    }
    char *start = buffer->data + buffer->length;
    size_t length = 0;
    for (; length < LONGEST && is_plain((unsigned char)text[length]); length++) {
        start[length + 1] = text[length];
    }
    if (text[length] != '\0') {
        return false;
    }
    start[0] = start[length + 1] = '"';
    start[length + 2] = '\0';
    buffer->length += length + 2;
    return true;
}

static void append_string(Buffer *buffer, const char *text) {
    if (append_plain(buffer, text)) {
        return;
    }
    buffer_append_char(buffer, '"');
    const char *start = text;
    while (*text) {
        unsigned char byte = (unsigned char)*text;
        size_t length = byte < 0x80 ? is_plain(byte) : text_character_length(text);
        if (length == 0) {
            buffer_append_bytes(buffer, start, (size_t)(text - start));
            append_escape(buffer, byte);
            start = ++text;
        }
        text += length;
    }
    buffer_append_bytes(buffer, start, (size_t)(text - start));
    buffer_append_char(buffer, '"');
}

static bool is_indented(const JsonWriter *writer) {
    return writer->depth > 0 && writer->depth <= writer->indented_depth;
}

static void break_line(JsonWriter *writer, size_t depth) {
    buffer_append_char(&writer->buffer, '\n');
    for (size_t level = 0; level < depth; level++) {
        buffer_append(&writer->buffer, "  ");
    }
}

static void begin_member(JsonWriter *writer, const char *key) {
    if (writer->has_members) {
        buffer_append_char(&writer->buffer, ',');
    }
    writer->has_members = true;
    if (is_indented(writer)) {
        break_line(writer, writer->depth);
    }
    if (key) {
        append_string(&writer->buffer, key);
        buffer_append_bytes(&writer->buffer, ": ", is_indented(writer) ? 2 : 1);
    }
}

static void begin_container(JsonWriter *writer, const char *key, char bracket) {
    begin_member(writer, key);
    buffer_append_char(&writer->buffer, bracket);
    writer->depth++;
    writer->has_members = false;
}

static void end_container(JsonWriter *writer, char bracket) {
    if (writer->has_members && is_indented(writer)) {
        break_line(writer, writer->depth - 1);
    }
    buffer_append_char(&writer->buffer, bracket);
    writer->depth--;
    writer->has_members = true;
}

void json_begin_object(JsonWriter *writer, const char *key) {
    begin_container(writer, key, '{');
}

void json_end_object(JsonWriter *writer) {
    end_container(writer, '}');
}

void json_begin_array(JsonWriter *writer, const char *key) {
    begin_container(writer, key, '[');
}

void json_end_array(JsonWriter *writer) {
    end_container(writer, ']');
}

void json_put_raw(JsonWriter *writer, const char *key, const char *json) {
    begin_member(writer, key);
    buffer_append(&writer->buffer, json);
}

void json_put_string(JsonWriter *writer, const char *key, const char *text) {
    if (!text) {
        json_put_raw(writer, key, "null");
        return;
    }
    begin_member(writer, key);
    append_string(&writer->buffer, text);
}

void json_put_optional(JsonWriter *writer, const char *key, const char *text) {
    if (text) {
        json_put_string(writer, key, text);
    }
}

void json_put_flag(JsonWriter *writer, const char *key, bool value) {
    if (value) {
        json_put_boolean(writer, key, true);
    }
}

void json_put_strings(JsonWriter *writer, const char *key, const Strings *strings) {
    json_begin_array(writer, key);
    VECTOR_EACH(text, *strings) {
        json_put_string(writer, NULL, *text);
    }
    json_end_array(writer);
}

void json_put_integer(JsonWriter *writer, const char *key, int64_t value) {
    begin_member(writer, key);
    if (value >= 0 && value < 100) {
        const char digits[] = {(char)('0' + value / 10), (char)('0' + value % 10)};
        buffer_append_bytes(&writer->buffer, digits + (value < 10), value < 10 ? 1 : 2);
    } else {
        buffer_format(&writer->buffer, "%" PRId64, value);
    }
}

void json_put_boolean(JsonWriter *writer, const char *key, bool value) {
    json_put_raw(writer, key, value ? "true" : "false");
}

void json_put_value(JsonWriter *writer, const char *key, json_object *value) {
    if (json_object_is_type(value, json_type_object)) {
        json_begin_object(writer, key);
        json_object_object_foreach(value, name, member) {
            json_put_value(writer, name, member);
        }
        json_end_object(writer);
    } else if (json_object_is_type(value, json_type_array)) {
        json_begin_array(writer, key);
        for (size_t index = 0; index < json_count(value); index++) {
            json_put_value(writer, NULL, json_at(value, index));
        }
        json_end_array(writer);
    } else {
        const char *json = json_object_to_json_string_ext(value, JSON_C_TO_STRING_NOSLASHESCAPE);
        if (!json) {
            arena_exhausted(writer->buffer.arena);
        }
        json_put_raw(writer, key, json);
    }
}
