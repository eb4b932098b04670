#include "migrate/api/endpoint.h"

#include "base/buffer.h"
#include "base/text.h"
#include "migrate/kinds/constraint/constraint.h"

#include <string.h>

bool endpoint_is_served(const Table *table) {
    return table != NULL && table->kind == TABLE_MODEL && !table->is_archived &&
           table->bounds == NULL;
}

const char *endpoint_path(Arena *arena, const Table *table) {
    if (!endpoint_is_served(table)) {
        return NULL;
    }
    Buffer path = {.arena = arena};
    buffer_append_char(&path, '/');
    for (const char *at = qualified_display(arena, table->name); *at != '\0'; at++) {
        if (strchr("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-.", *at) !=
            NULL) {
            buffer_append_char(&path, *at);
        } else {
            buffer_format(&path, "%%%02X", (unsigned)(unsigned char)*at);
        }
    }
    return buffer_text(&path);
}

Strings endpoint_list(Arena *arena, const Table *table) {
    static const char *const methods[] = {"GET", "POST", "GET", "PUT", "DELETE"};
    Strings endpoints = {0};
    const char *path = endpoint_path(arena, table);
    const Constraint *key = path != NULL ? table_primary_key(table) : NULL;
    for (size_t index = 0; path != NULL && index < (key != NULL ? COUNT_OF(methods) : 2); index++) {
        const char *item =
            index < 2 ? ""
            : key->columns.count == 1
                ? "/:id"
                : arena_format(arena, "/:%s", strings_join(arena, &key->columns, "/:"));
        VECTOR_PUSH(arena, endpoints, arena_format(arena, "%s %s%s", methods[index], path, item));
    }
    return endpoints;
}
