/* Small helpers on NUL-terminated UTF-8 text. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/vector.h"

#include <stdbool.h>
#include <string.h>
#include <time.h>

/* Either may be NULL; two NULLs are equal. */
static inline bool text_equal(const char *left, const char *right) {
    return left == right || (left && right && *left == *right && strcmp(left, right) == 0);
}

bool text_starts_with(const char *text, const char *prefix);
bool text_ends_with(const char *text, const char *suffix);
/* Copies with ASCII letters changed, whatever the locale. */
char *text_lower(Arena *arena, const char *text);
char *text_upper(Arena *arena, const char *text);
/* A copy without leading and trailing ASCII white space. */
char *text_trim(Arena *arena, const char *text);
/* The longest length of at most `limit` bytes that does not split a character. */
size_t text_fit(const char *text, size_t limit);
/* The bytes of the character that `text` starts with, or 0 if they are not valid UTF-8. */
size_t text_character_length(const char *text);
/* Reads a whole decimal number without a sign. False for anything else, or on overflow. */
bool text_to_count(const char *text, long *count);
/* Reads "250ms", "30s", "5m", "1h" or bare seconds. */
bool text_to_milliseconds(const char *text, long *milliseconds);
/* ISO 8601 in UTC: 2030-01-31T12:00:00Z. */
char *text_timestamp(Arena *arena, time_t moment);
/* "1 table", "3 tables". */
char *text_counted(Arena *arena, size_t count, const char *noun);
/* The candidate that `word` most likely misspells, or NULL when none is close. */
const char *text_closest(Arena *arena, const char *word, const Strings *candidates);

char *strings_join(Arena *arena, const Strings *strings, const char *separator);
bool strings_contain(const Strings *strings, const char *text);
bool strings_equal(const Strings *left, const Strings *right);
/* By bytes, so the order is the same in every locale. */
void strings_sort(Strings *strings);

#endif
