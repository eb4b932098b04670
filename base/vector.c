#include "base/vector.h"

enum {
    FIRST_CAPACITY = 2
};

void *vector_reserve(Arena *arena, void *items, size_t count, size_t *capacity, size_t item_size) {
    if (count < *capacity) {
        return items;
    }
    *capacity = count < FIRST_CAPACITY ? FIRST_CAPACITY : count * 2;
    return arena_grow(arena, items, count * item_size, *capacity * item_size);
}
