#include "migrate/statements/literal.h"

#include "base/buffer.h"

#include <ctype.h>
#include <string.h>

typedef enum {
    ESCAPES_NONE,
    ESCAPES_OF_C,
    ESCAPES_OF_UNICODE,
} Escapes;

typedef struct {
    Buffer value;
    const char *at;
    unsigned high_surrogate;
} Decoder;

static unsigned take_digits(Decoder *decoder, unsigned base, int most) {
    static const char digits[] = "0123456789abcdef";
    unsigned number = 0;
    for (const char *digit = NULL;
         most-- > 0 && (digit = memchr(digits, tolower((unsigned char)*decoder->at), base)) != NULL;
         decoder->at++) {
        number = number * base + (unsigned)(digit - digits);
    }
    return number;
}

/* In UTF-8. The first half of a UTF-16 pair waits for the second. */
static void append_character(Decoder *decoder, unsigned code) {
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    if (code >= 0xD800 && code < 0xDC00) {
        decoder->high_surrogate = code;
        return;
    }
    if (code >= 0xDC00 && code < 0xE000) {
        code = 0x10000 + ((decoder->high_surrogate & 0x3FFU) << 10U) + (code & 0x3FFU);
    }
    unsigned more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    buffer_append_char(&decoder->value, (char)(leads[more] | (code >> (6 * more))));
    while (more-- > 0) {
        buffer_append_char(&decoder->value, (char)(0x80U | ((code >> (6 * more)) & 0x3FU)));
    }
}

/* These two start after the backslash. */
static void take_c_escape(Decoder *decoder) {
    static const char letters[] = "bfnrtv";
    char first = *decoder->at;
    if (first >= '0' && first <= '7') {
        buffer_append_char(&decoder->value, (char)take_digits(decoder, 8, 3));
        return;
    }
    decoder->at++;
    if (first == 'u' || first == 'U') {
        append_character(decoder, take_digits(decoder, 16, first == 'u' ? 4 : 8));
    } else if (first == 'x' && isxdigit((unsigned char)*decoder->at)) {
        buffer_append_char(&decoder->value, (char)take_digits(decoder, 16, 2));
    } else {
        const char *letter = strchr(letters, first);
        buffer_append_char(&decoder->value,
                           (char)(letter != NULL ? "\b\f\n\r\t\v"[letter - letters] : first));
    }
}

static void take_unicode_escape(Decoder *decoder) {
    if (*decoder->at == '\\') {
        buffer_append_char(&decoder->value, *decoder->at++);
        return;
    }
    bool is_long = *decoder->at == '+';
    decoder->at += is_long;
    append_character(decoder, take_digits(decoder, 16, is_long ? 6 : 4));
}

/* A string may go on at a quote on a later line, with comments between the two. */
static const char *skip_to_continuation(const char *at) {
    while (*at != '\'') {
        at += *at == '-' ? strcspn(at, "\n") : 1;
    }
    return at + 1;
}

static const char *decode(Arena *arena, const char *start, const char *end, Escapes escapes) {
    Decoder decoder = {{.arena = arena}, .at = start};
    while (decoder.at < end) {
        char next = *decoder.at++;
        if (next == '\\' && escapes != ESCAPES_NONE) {
            (escapes == ESCAPES_OF_C ? take_c_escape : take_unicode_escape)(&decoder);
        } else if (next == '\'' && *decoder.at != '\'') {
            decoder.at = skip_to_continuation(decoder.at);
        } else {
            buffer_append_char(&decoder.value, next);
            decoder.at += next == '\'';
        }
    }
    return buffer_text(&decoder.value);
}

const char *literal_take(Arena *arena, SqlTokens *rest) {
    SqlTokens after = *rest;
    bool is_unicode = words_take(&after, "u &");
    const SqlToken *token = after.items;
    if (after.count == 0 || token->kind != SQL_TOKEN_QUOTED || *token->text == '"') {
        return NULL;
    }
    words_take(&after, "?");
    *rest = after;
    if (*token->text == '$') {
        size_t tag = (size_t)(strchr(token->text + 1, '$') - token->text) + 1;
        return arena_copy_bytes(arena, token->text + tag, token->length - 2 * tag);
    }
    bool has_prefix = *token->text != '\'';
    return decode(arena, token->text + has_prefix + 1, token->text + token->length - 1,
                  has_prefix   ? ESCAPES_OF_C
                  : is_unicode ? ESCAPES_OF_UNICODE
                               : ESCAPES_NONE);
}
