#include "base/text.h"

#include "base/buffer.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

enum {
    LONGEST_SUGGESTION = 128
};

bool text_starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_ends_with(const char *text, const char *suffix) {
    size_t length = strlen(text);
    size_t suffix_length = strlen(suffix);
    return length >= suffix_length && strcmp(text + length - suffix_length, suffix) == 0;
}

static char shift_letter(char letter, char from, char to) {
    return (char)(letter >= from && letter <= from + ('z' - 'a') ? letter - from + to : letter);
}

static char *shift_letters(Arena *arena, const char *text, char from, char to) {
    char *copy = arena_copy_bytes(arena, text, strlen(text));
    for (char *letter = copy; *letter; letter++) {
        *letter = shift_letter(*letter, from, to);
    }
    return copy;
}

char *text_lower(Arena *arena, const char *text) {
    return shift_letters(arena, text, 'A', 'a');
}

char *text_upper(Arena *arena, const char *text) {
    return shift_letters(arena, text, 'a', 'A');
}

char *text_trim(Arena *arena, const char *text) {
    static const char blanks[] = " \t\n\r\f\v";
    text += strspn(text, blanks);
    size_t length = strlen(text);
    while (length > 0 && strchr(blanks, text[length - 1])) {
        length--;
    }
    return arena_copy_bytes(arena, text, length);
}

static bool is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

size_t text_fit(const char *text, size_t limit) {
    size_t length = strnlen(text, limit);
    while (length > 0 && is_continuation(text[length])) {
        length--;
    }
    return length;
}

size_t text_character_length(const char *text) {
    unsigned char lead = (unsigned char)text[0];
    if (lead < 0x80) {
        return 1;
    }
    if (lead < 0xC2 || lead > 0xF4) {
        return 0;
    }
    size_t length = 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
    for (size_t index = 1; index < length; index++) {
        if (!is_continuation(text[index])) {
            return 0;
        }
    }
    unsigned char second = (unsigned char)text[1];
    bool is_overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
    bool is_no_character = (lead == 0xED && second > 0x9F) || (lead == 0xF4 && second > 0x8F);
    return is_overlong || is_no_character ? 0 : length;
}

/* What follows the digits, or NULL if there are none or too many. */
static const char *read_digits(const char *text, long *number) {
    if (*text < '0' || *text > '9') {
        return NULL;
    }
    char *end = NULL;
    errno = 0;
    *number = strtol(text, &end, 10);
    return errno == 0 ? end : NULL;
}

bool text_to_count(const char *text, long *count) {
    long number = 0;
    const char *rest = read_digits(text, &number);
    if (!rest || *rest) {
        return false;
    }
    *count = number;
    return true;
}

bool text_to_milliseconds(const char *text, long *milliseconds) {
    static const struct {
        const char *name;
        long factor;
    } units[] = {{"", 1000}, {"ms", 1}, {"s", 1000}, {"m", 60000}, {"min", 60000}, {"h", 3600000}};
    long number = 0;
    const char *unit = read_digits(text, &number);
    for (size_t index = 0; unit && index < COUNT_OF(units); index++) {
        /* PostgreSQL keeps its time limits in an int. */
        if (text_equal(unit, units[index].name) && number <= INT_MAX / units[index].factor) {
            *milliseconds = number * units[index].factor;
            return true;
        }
    }
    return false;
}

char *text_timestamp(Arena *arena, time_t moment) {
    struct tm parts = {0};
    gmtime_r(&moment, &parts);
    return arena_format(arena, "%04d-%02d-%02dT%02d:%02d:%02dZ", parts.tm_year + 1900,
                        parts.tm_mon + 1, parts.tm_mday, parts.tm_hour, parts.tm_min, parts.tm_sec);
}

char *text_counted(Arena *arena, size_t count, const char *noun) {
    return arena_format(arena, "%zu %s%s", count, noun, count == 1 ? "" : "s");
}

static size_t smaller(size_t left, size_t right) {
    return left < right ? left : right;
}

static bool same_letter(char left, char right) {
    return shift_letter(left, 'A', 'a') == shift_letter(right, 'A', 'a');
}

/* Edits from one text to the other, where swapping two neighbours is one edit. `rows` has room
 * for three rows of the table. */
static size_t distance(const char *word, size_t length, const char *other, size_t *rows) {
    size_t *older = rows;
    size_t *previous = older + length + 1;
    size_t *current = previous + length + 1;
    for (size_t column = 0; column <= length; column++) {
        previous[column] = column;
    }
    for (size_t row = 0; other[row]; row++) {
        current[0] = row + 1;
        for (size_t column = 0; column < length; column++) {
            size_t best = previous[column] + !same_letter(word[column], other[row]);
            best = smaller(best, smaller(previous[column + 1], current[column]) + 1);
            if (row > 0 && column > 0 && same_letter(word[column], other[row - 1]) &&
                same_letter(word[column - 1], other[row])) {
                best = smaller(best, older[column - 1] + 1);
            }
            current[column + 1] = best;
        }
        size_t *spare = older;
        older = previous;
        previous = current;
        current = spare;
    }
    return previous[length];
}

const char *text_closest(Arena *arena, const char *word, const Strings *candidates) {
    size_t length = strlen(word);
    if (length > LONGEST_SUGGESTION) {
        return NULL;
    }
    size_t *rows = ARENA_ARRAY(arena, size_t, 3 * (length + 1));
    size_t limit = smaller((length + 1) / 3, 4) + 1;
    const char *best = NULL;
    VECTOR_EACH(candidate, *candidates) {
        size_t other_length = strlen(*candidate);
        if (other_length < length + limit && length < other_length + limit) {
            size_t edits = distance(word, length, *candidate, rows);
            if (edits < limit) {
                limit = edits;
                best = *candidate;
            }
        }
    }
    return best;
}

char *strings_join(Arena *arena, const Strings *strings, const char *separator) {
    Buffer joined = {.arena = arena};
    buffer_append(&joined, "");
    for (size_t index = 0; index < strings->count; index++) {
        buffer_append(&joined, index > 0 ? separator : "");
        buffer_append(&joined, strings->items[index]);
    }
    return joined.data;
}

bool strings_contain(const Strings *strings, const char *text) {
    VECTOR_EACH(item, *strings) {
        if (text_equal(*item, text)) {
            return true;
        }
    }
    return false;
}

bool strings_equal(const Strings *left, const Strings *right) {
    bool is_equal = left->count == right->count;
    for (size_t index = 0; is_equal && index < left->count; index++) {
        is_equal = text_equal(left->items[index], right->items[index]);
    }
    return is_equal;
}

static int compare_strings(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

void strings_sort(Strings *strings) {
    VECTOR_SORT(*strings, compare_strings);
}
