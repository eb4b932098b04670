#include "migrate/kinds/column/options.h"

#include "base/text.h"

/* The number, without any quotes. NULL if it is none, or is too small. */
static const char *read_number(Arena *arena, const char *text) {
    size_t length = strlen(text);
    if (length > 2 && text[0] == '\'' && text[length - 1] == '\'') {
        text = arena_copy_bytes(arena, text + 1, length - 2);
    }
    char *end = NULL;
    bool fits = text[strspn(text, "0123456789+-.eE")] == '\0' && strtod(text, &end) >= -1;
    return fits && end != text && *end == '\0' ? text + (*text == '+') : NULL;
}

const char *column_options_read(Arena *arena, const char *text) {
    Strings names = {0};
    Strings options = {0};
    char *rest = arena_copy(arena, text);
    while (rest != NULL) {
        char *value = strsep(&rest, ",");
        const char *name = text_lower(arena, text_trim(arena, strsep(&value, "=")));
        const char *number = value != NULL ? read_number(arena, text_trim(arena, value)) : NULL;
        if (number == NULL || strings_contain(&names, name) ||
            (!text_equal(name, "n_distinct") && !text_equal(name, "n_distinct_inherited"))) {
            return NULL;
        }
        VECTOR_PUSH(arena, names, name);
        VECTOR_PUSH(arena, options, arena_format(arena, "%s = %s", name, number));
    }
    return strings_join(arena, &options, ", ");
}
