#include "base/source_edit.h"

#include "base/file.h"
#include "base/source.h"
#include "base/text.h"

static size_t unit_of(Encoding encoding) {
    return encoding == ENCODING_UTF16_LITTLE || encoding == ENCODING_UTF16_BIG ? 2 : 1;
}

/* The bytes that the character at the start of `text` has in the file. */
static size_t raw_length(Encoding encoding, const char *text, const char *raw, size_t left) {
    size_t unit = unit_of(encoding);
    size_t length = text_character_length(text);
    size_t low = encoding == ENCODING_UTF16_BIG;
    if (*text == '\n') {
        bool is_pair = left >= 2 * unit && raw[low] == '\r' && raw[unit + low] == '\n' &&
                       (unit == 1 || raw[unit + 1 - low] == '\0');
        return is_pair ? 2 * unit : unit;
    }
    return encoding == ENCODING_UTF8 ? length : unit == 2 && length == 4 ? 4 : unit;
}

static void append_character(Buffer *bytes, Encoding encoding, char character) {
    const char wide[] = {'\0', character, '\0'};
    buffer_append_bytes(bytes, wide + (encoding != ENCODING_UTF16_BIG), unit_of(encoding));
}

static void append_text(Buffer *bytes, Encoding encoding, bool has_returns, const char *text) {
    for (; *text != '\0'; text++) {
        if (*text == '\n' && has_returns) {
            append_character(bytes, encoding, '\r');
        }
        append_character(bytes, encoding, *text);
    }
}

bool source_edit(Context *context, const SourceEdit *edits, size_t count) {
    const Source *source = edits->span.source;
    Buffer raw = {.arena = context->arena};
    Buffer edited = {.arena = context->arena};
    if (!file_read(context, source->path, &raw)) {
        return false;
    }
    size_t at = 0;
    Encoding encoding = source_encoding(raw.data, raw.length, &at);
    bool has_returns = memchr(raw.data, '\r', raw.length) != NULL;
    buffer_append_bytes(&edited, raw.data, at);
    size_t next = 0;
    size_t skip_until = 0;
    for (size_t offset = 0;; offset += text_character_length(source->text + offset)) {
        for (; next < count && edits[next].span.start <= offset; next++) {
            append_text(&edited, encoding, has_returns, edits[next].text);
            skip_until = edits[next].span.end > skip_until ? edits[next].span.end : skip_until;
        }
        if (offset >= source->length || at >= raw.length) {
            break;
        }
        size_t length = raw_length(encoding, source->text + offset, raw.data + at, raw.length - at);
        if (offset >= skip_until) {
            buffer_append_bytes(&edited, raw.data + at,
                                length < raw.length - at ? length : raw.length - at);
        }
        at += length;
    }
    return file_replace(context, source->path, buffer_text(&edited), edited.length);
}
