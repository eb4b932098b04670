/* The schema model as keyed items: one compact JSON object for each object and member. Snapshots
 * and ddl.json store them.
 *
 * An item says what it is, so its key can be worked out from it. Members at their default are left
 * out. Reading reports a damaged item with `where`, which may name only a file. */
#ifndef MIGRATE_STORE_ITEMS_H
#define MIGRATE_STORE_ITEMS_H

#include "base/pointer_map.h"
#include "config/rule.h"
#include "migrate/model/schema.h"

struct json_object;

/* An object with members, and the items of them all, sorted. */
typedef struct {
    const Object *owner;
    RuleList items;
} WrittenOwner;

/* An edit leaves most tables alone. With the items of the DSL's tables at hand, those need be
 * neither parsed from the snapshot nor written a second time. */
typedef struct {
    Map by_first_item; /* its text, to a WrittenOwner */
    PointerMap by_owner;
} ItemMemo;

const ItemMemo *items_memo(Arena *arena, const Schema *schema);

/* Sorted by key, which keeps the items of one table together. `memo` may be NULL. */
RuleList items_write(Arena *arena, const Schema *schema, const ItemMemo *memo);
/* The oldest format that can hold the schema's items, or only those that `delta` touches. */
int items_version(Arena *arena, const Schema *schema, const RuleDelta *delta);

/* From a JSON array of items in any order. The schema shares no memory with the array.
 * NULL, with an error, if an item is malformed, repeated, or refers to what is not there. */
Schema *items_read(Context *context, struct json_object *array, Span where);
/* The same from items as text; keys are not looked at. It holds one parsed item at a time. */
Schema *items_read_list(Context *context, const RuleList *items, Span where);
/* The same from text with an item on each line and commas between them; `items` gets them. A table
 * whose lines are those in `memo`, which may be NULL, is shared with it. */
Schema *items_read_lines(Context *context, Span lines, const ItemMemo *memo, RuleList *items);

/* NULL when the value is not an item. */
const char *items_key(Arena *arena, struct json_object *object);
/* Whether it is the key of an object that an enforced rule generates. */
bool items_is_generated(const char *key);

#endif
