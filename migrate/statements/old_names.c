#include "migrate/statements/old_names.h"

#include "migrate/sql/words.h"
#include "migrate/statements/literal.h"

#include <string.h>

OldNames old_names_read(Arena *arena, const char *sql) {
    const char *start = strstr(sql, OLD_NAMES_LOOP);
    const char *end = start != NULL ? strstr(start, "\n  LOOP") : NULL;
    OldNames names = {0};
    if (end == NULL) {
        return names;
    }
    start += strlen(OLD_NAMES_LOOP);
    SqlTokens rest = words_of(arena, arena_copy_bytes(arena, start, (size_t)(end - start)));
    while (words_take(&rest, "(")) {
        const char *view = literal_take(arena, &rest);
        const char *relation = words_take(&rest, ",") ? literal_take(arena, &rest) : NULL;
        if (view == NULL || relation == NULL || !words_take(&rest, ", ? )")) {
            break;
        }
        VECTOR_PUSH(arena, names, (OldName){view, relation});
        words_take(&rest, ",");
    }
    return names;
}
