#include "base/order.h"

#include <stdbool.h>

Positions order_by_needs(Arena *arena, const Positions *needs, size_t count) {
    Positions order = {0};
    Positions path = {0};
    size_t *met = ARENA_ARRAY(arena, size_t, count);
    bool *is_seen = ARENA_ARRAY(arena, bool, count);
    for (size_t start = 0; start < count; start++) {
        if (!is_seen[start]) {
            is_seen[start] = true;
            VECTOR_PUSH(arena, path, start);
        }
        while (path.count > 0) {
            size_t current = VECTOR_LAST(path);
            if (met[current] == needs[current].count) {
                VECTOR_PUSH(arena, order, current);
                path.count--;
                continue;
            }
            size_t next = needs[current].items[met[current]++];
            if (!is_seen[next]) {
                is_seen[next] = true;
                VECTOR_PUSH(arena, path, next);
            }
        }
    }
    return order;
}
