/* A view keeps the order of its columns when an online change of type moves one to the end of its
 * table. Its `SELECT *` then no longer gives the plan that the view has. These spell the query such
 * that a star stands for the project's columns, in the project's order. */
#ifndef MIGRATE_CATALOG_STARS_H
#define MIGRATE_CATALOG_STARS_H

#include "migrate/model/schema.h"

/* `items.*` becomes `items.id, items.cost`. */
const char *stars_spell_out(Arena *arena, const SchemaIndex *schema, const char *query);
/* `FROM items` becomes `FROM (SELECT id, cost FROM items) items`. That also serves a bare star, but
 * not a GROUP BY that rests on the key. */
const char *stars_narrow_tables(Arena *arena, const SchemaIndex *schema, const char *query);

#endif
