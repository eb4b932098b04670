/* A hash map from text to pointers, in an arena. Start with `Map map = {.arena = arena}`.
 * Keys are not copied. There is no iteration: output order comes from vectors. */
#ifndef BASE_MAP_H
#define BASE_MAP_H

#include "base/arena.h"

#include <stdbool.h>

typedef struct MapSlot MapSlot;

typedef struct {
    Arena *arena;
    MapSlot *slots;
    size_t used;
    size_t capacity;
} Map;

/* NULL when the key is absent. */
void *map_get(const Map *map, const char *key);
/* Sets or replaces. A NULL value removes the key. */
void map_put(Map *map, const char *key, const void *value);
/* Uses the map as a set: true if the key was not there yet. */
bool map_add(Map *map, const char *key);

#endif
