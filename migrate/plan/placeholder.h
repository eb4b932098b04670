/* Values for a required column that comes back without its data. */
#ifndef MIGRATE_PLAN_PLACEHOLDER_H
#define MIGRATE_PLAN_PLACEHOLDER_H

#include "migrate/schema/schema.h"

typedef enum {
    PLACEHOLDER_NONE,     /* any value would invent a relation, or the type has no plain one */
    PLACEHOLDER_CONSTANT, /* `value` */
    PLACEHOLDER_NUMBERED, /* each row needs a value of its own */
} PlaceholderKind;

PlaceholderKind placeholder_choose(Arena *arena, const Schema *schema, const Table *table,
                                   const Column *column, Value *value);

#endif
