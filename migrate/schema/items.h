/* The schema model as keyed items: one compact JSON object for each extension, enum, table, column,
 * constraint, index, relation, lookup row and view. Snapshots and ddl.json store them.
 *
 * An item says what it is, so its key can be worked out from it. Members at their default are left
 * out. Reading reports a damaged item with `where`, which may name only a file. */
#ifndef MIGRATE_SCHEMA_ITEMS_H
#define MIGRATE_SCHEMA_ITEMS_H

#include "config/rule.h"
#include "migrate/schema/schema.h"

struct json_object;

/* Sorted by key, which keeps the items of one table together. */
RuleList items_write(Arena *arena, const Schema *schema);
/* From a JSON array of items in any order. The schema shares no memory with the array.
 * NULL, with an error, if an item is malformed, repeated, or refers to what is not there. */
Schema *items_read(Context *context, struct json_object *array, Span where);
/* The same from items as text; keys are not looked at. It holds one parsed item at a time. */
Schema *items_read_list(Context *context, const RuleList *items, Span where);
/* NULL when the value is not an item. */
const char *items_key(Arena *arena, struct json_object *item);

#endif
