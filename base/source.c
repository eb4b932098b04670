#include "base/source.h"

#include "base/file.h"
#include "base/text.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

static const char *const encoding_names[] = {
    [ENCODING_UTF8] = "UTF-8",
    [ENCODING_UTF16_LITTLE] = "UTF-16LE",
    [ENCODING_UTF16_BIG] = "UTF-16BE",
    [ENCODING_WINDOWS_1252] = "WINDOWS-1252",
};

typedef struct {
    size_t first_invalid; /* the length when all is valid */
    bool has_multibyte;
} Utf8Survey;

static size_t skip_ascii(const char *bytes, size_t offset, size_t length) {
    for (uint64_t word = 0; offset + sizeof word <= length; offset += sizeof word) {
        memcpy(&word, bytes + offset, sizeof word);
        if (word & 0x8080808080808080U) {
            break;
        }
    }
    while (offset < length && (unsigned char)bytes[offset] < 0x80) {
        offset++;
    }
    return offset;
}

static Utf8Survey survey_utf8(const char *bytes, size_t length) {
    Utf8Survey survey = {.first_invalid = length};
    size_t offset = skip_ascii(bytes, 0, length);
    while (offset < length) {
        char character[5] = {0};
        memcpy(character, bytes + offset, length - offset < 4 ? length - offset : 4);
        size_t size = text_character_length(character);
        survey.has_multibyte |= size > 0;
        if (size == 0 && survey.first_invalid == length) {
            survey.first_invalid = offset;
        }
        offset = skip_ascii(bytes, offset + (size ? size : 1), length);
    }
    return survey;
}

Encoding source_encoding(const char *bytes, size_t length, size_t *mark_length) {
    static const struct {
        const char *mark;
        Encoding encoding;
    } marks[] = {{"\xEF\xBB\xBF", ENCODING_UTF8},
                 {"\xFF\xFE", ENCODING_UTF16_LITTLE},
                 {"\xFE\xFF", ENCODING_UTF16_BIG}};
    for (size_t index = 0; index < COUNT_OF(marks); index++) {
        *mark_length = strlen(marks[index].mark);
        if (length >= *mark_length && memcmp(bytes, marks[index].mark, *mark_length) == 0) {
            return marks[index].encoding;
        }
    }
    *mark_length = 0;
    /* Our files start with ASCII, which UTF-16 pairs with a zero byte. */
    if (length >= 2 && length % 2 == 0 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
        return bytes[0] ? ENCODING_UTF16_LITTLE : ENCODING_UTF16_BIG;
    }
    Utf8Survey survey = survey_utf8(bytes, length);
    return survey.first_invalid < length && !survey.has_multibyte ? ENCODING_WINDOWS_1252
                                                                  : ENCODING_UTF8;
}

/* Converts up to the first byte that has no meaning. True if that is the end. */
static bool convert(Arena *arena, Encoding encoding, const char *bytes, size_t length,
                    Buffer *text) {
    size_t room = 3 * length;
    *text = (Buffer){.arena = arena, .data = arena_alloc(arena, room + 1), .capacity = room + 1};
    iconv_t converter = iconv_open("UTF-8", encoding_names[encoding]);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *input = (char *)bytes;
    char *output = text->data;
    iconv(converter, &input, &length, &output, &room);
    iconv_close(converter);
    text->length = (size_t)(output - text->data);
    return length == 0;
}

static size_t unify_line_ends(char *text, size_t length) {
    char *output = memchr(text, '\r', length);
    if (!output) {
        return length;
    }
    for (const char *input = output; input < text + length; input++) {
        if (*input != '\r') {
            *output++ = *input;
        } else if (input + 1 == text + length || input[1] != '\n') {
            *output++ = '\n';
        }
    }
    return (size_t)(output - text);
}

static const Source *finish(Arena *arena, const char *path, char *text, size_t length) {
    Source *source = ARENA_NEW(arena, Source);
    *source = (Source){.path = path, .text = text, .length = unify_line_ends(text, length)};
    text[source->length] = '\0';
    return source;
}

/* `bytes` is NUL-terminated and ours to change. */
static const Source *decode(Context *context, const char *path, char *bytes, size_t length) {
    size_t mark_length = 0;
    Encoding encoding = source_encoding(bytes, length, &mark_length);
    Buffer text = {.data = bytes + mark_length, .length = length - mark_length};
    const char *fault = NULL;
    if (encoding == ENCODING_UTF8) {
        size_t valid = survey_utf8(text.data, text.length).first_invalid;
        fault = valid < text.length ? "the file mixes UTF-8 with another encoding" : NULL;
        text.length = valid;
    } else if (!convert(context->arena, encoding, text.data, text.length, &text)) {
        fault = arena_format(context->arena, "the file is neither UTF-8 nor valid %s",
                             encoding_names[encoding]);
    }
    /* Not strnlen, which libpg_query replaces with a slow one. */
    size_t before_zero = text.length > 0 && memchr(text.data, 0, text.length) != NULL
                             ? strlen(text.data)
                             : text.length;
    if (before_zero < text.length) {
        fault = "the file holds a zero byte, so it is not text";
    }
    const Source *source = finish(context->arena, path, text.data, before_zero);
    if (fault) {
        context_error(context, FILE003, (Span){source, source->length, source->length}, "%s", fault)
            ->hint = "Retype the character here and save the file as UTF-8.";
        return NULL;
    }
    return source;
}

const Source *source_decode(Context *context, const char *path, const char *bytes, size_t length) {
    return decode(context, path, arena_copy_bytes(context->arena, bytes, length), length);
}

const Source *source_read(Context *context, const char *path) {
    Buffer bytes = {.arena = context->arena};
    return file_read(context, path, &bytes) ? decode(context, path, bytes.data, bytes.length)
                                            : NULL;
}

const Source *source_from_text(Arena *arena, const char *path, const char *text) {
    Source *source = ARENA_NEW(arena, Source);
    *source = (Source){.path = path, .text = text, .length = strlen(text)};
    return source;
}

bool source_check_merged(Context *context, const Source *source) {
    static const char opening[] = "<<<<<<< ";
    const char *marker = strstr(source->text, opening);
    while (marker && marker > source->text && marker[-1] != '\n') {
        marker = strstr(marker + 1, opening);
    }
    if (!marker || !strstr(marker, "\n>>>>>>> ")) {
        return true;
    }
    size_t start = (size_t)(marker - source->text);
    context_error(context, FILE005, (Span){source, start, start + strlen(opening) - 1},
                  "the file holds git conflict markers")
        ->hint = "Finish the merge: keep the right lines and delete the markers.";
    return false;
}

Location source_locate(const Source *source, size_t offset) {
    offset = offset < source->length ? offset : source->length;
    Location location = {.line = 1, .column = 1};
    const char *newline = memchr(source->text, '\n', offset);
    while (newline) {
        location.line++;
        location.line_start = (size_t)(newline - source->text) + 1;
        newline = memchr(newline + 1, '\n', offset - location.line_start);
    }
    for (size_t index = location.line_start; index < offset; index++) {
        location.column += ((unsigned char)source->text[index] & 0xC0U) != 0x80U;
    }
    location.line_end = offset + strcspn(source->text + offset, "\n");
    return location;
}
