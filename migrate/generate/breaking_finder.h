/* What the files behind breaking.h share. */
#ifndef MIGRATE_GENERATE_BREAKING_FINDER_H
#define MIGRATE_GENERATE_BREAKING_FINDER_H

#include "migrate/generate/breaking.h"

typedef enum {
    REMOVED_COLUMN,
    REMOVED_TABLE,
    TYPE_CHANGE_INCOMPATIBLE,
    ADDED_NOT_NULL,
    ADDED_UNIQUE,
    PRECISION_DECREASED,
    REMOVED_ENDPOINT,
    REMOVED_FIELD,
    ADDED_REQUIRED_FIELD,
    CHANGED_RESPONSE_TYPE,
    PERMISSION_TIGHTENED,
    NEW_REQUIRED_RELATIONSHIP,
    REMOVED_FUNCTION,
    CHANGED_SIGNATURE,
} BreakingType;

typedef struct {
    Arena *arena;
    BreakingNotes notes;
    const Pairing *pairing;
    bool has_indexes; /* only a changed view needs them */
    SchemaIndex old_index, new_index;
} Finder;

#define NOTE(kind, ...) breaking_add(finder, kind, arena_format(finder->arena, __VA_ARGS__))

/* The note is valid until the next one is added. */
BreakingNote *breaking_add(Finder *finder, BreakingType type, const char *message);
/* breaking_pairs.c */
void breaking_find_in_pairs(Finder *finder);

#endif
