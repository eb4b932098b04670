#include "migrate/sql/scaffolding.h"

#include "base/buffer.h"

const char *scaffolding_strip(Arena *arena, const char *text) {
    Buffer stripped = {.arena = arena};
    for (const char *at = strstr(text, SHADOW_PREFIX); at != NULL;
         at = strstr(text, SHADOW_PREFIX)) {
        buffer_append_bytes(&stripped, text, (size_t)(at - text));
        text = at + strlen(SHADOW_PREFIX);
    }
    buffer_append(&stripped, text);
    return buffer_text(&stripped);
}
