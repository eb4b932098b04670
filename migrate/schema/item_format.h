/* What the writer and the reader of items share: the stored words, and how keys are made.
 * Each list of words is indexed by its enum and ends with NULL. The first is the default. */
#ifndef MIGRATE_SCHEMA_ITEM_FORMAT_H
#define MIGRATE_SCHEMA_ITEM_FORMAT_H

#include "migrate/schema/schema.h"

typedef enum {
    ITEM_EXTENSION,
    ITEM_ENUM,
    ITEM_TABLE,
    ITEM_VIEW,
    ITEM_GUARD,
    ITEM_COLUMN,
    ITEM_CONSTRAINT,
    ITEM_INDEX,
    ITEM_RELATION,
    ITEM_ROW,
} ItemKind;

extern const char *const item_kind_words[];
extern const char *const item_table_words[];
extern const char *const item_guard_words[];
extern const char *const item_value_words[];
extern const char *const item_generation_words[];
extern const char *const item_constraint_words[];
extern const char *const item_action_words[];
extern const char *const item_relation_words[];

/* What tells an item from all others. */
typedef struct {
    ItemKind kind;
    ItemKind owner_kind; /* ITEM_TABLE or ITEM_VIEW for their members, else the same as `kind` */
    QualifiedName owner; /* an extension's is in the default namespace */
    const char *member;  /* NULL in the owner's own item */
} ItemPlace;

/* Such as "table public posts column title". */
const char *item_place_key(Arena *arena, const ItemPlace *place);
/* The same for a guard, whose name may be empty. */
const char *item_guard_name(Arena *arena, const Guard *guard);
/* A relation has no name. This stands in for one. */
const char *item_relation_name(Arena *arena, const Relation *relation);

#endif
