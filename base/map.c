#include "base/map.h"

#include <stdint.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 16
};

struct MapSlot {
    const char *key;
    const void *value; /* NULL once removed; the slot stays, so that probes pass over it */
    size_t hash;
};

/* FNV-1a, with the high half folded in because only the low bits choose the slot. */
static size_t hash_of(const char *key) {
    uint64_t hash = 0xcbf29ce484222325U;
    for (; *key; key++) {
        hash = (hash ^ (unsigned char)*key) * 0x100000001b3U;
    }
    return (size_t)(hash ^ (hash >> 32U));
}

static MapSlot *probe(const Map *map, const char *key, size_t hash) {
    for (size_t index = hash;; index++) {
        MapSlot *slot = &map->slots[index & (map->capacity - 1)];
        if (!slot->key || (slot->hash == hash && strcmp(slot->key, key) == 0)) {
            return slot;
        }
    }
}

static void grow(Map *map) {
    Map old = *map;
    map->capacity = old.capacity ? old.capacity * 2 : FIRST_CAPACITY;
    map->slots = ARENA_ARRAY(map->arena, MapSlot, map->capacity);
    map->used = 0;
    for (size_t index = 0; index < old.capacity; index++) {
        const MapSlot *slot = &old.slots[index];
        if (slot->value) {
            *probe(map, slot->key, slot->hash) = *slot;
            map->used++;
        }
    }
}

static MapSlot *claim(Map *map, const char *key) {
    if (map->used >= map->capacity / 4 * 3) {
        grow(map);
    }
    size_t hash = hash_of(key);
    MapSlot *slot = probe(map, key, hash);
    if (!slot->key) {
        *slot = (MapSlot){.key = key, .hash = hash};
        map->used++;
    }
    return slot;
}

void *map_get(const Map *map, const char *key) {
    return map->capacity ? (void *)probe(map, key, hash_of(key))->value : NULL;
}

void map_put(Map *map, const char *key, const void *value) {
    claim(map, key)->value = value;
}

bool map_add(Map *map, const char *key) {
    MapSlot *slot = claim(map, key);
    if (slot->value) {
        return false;
    }
    slot->value = key;
    return true;
}
