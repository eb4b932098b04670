/* The server does not always get the same tree back from the text that it prints for one. A schema
 * that is built from that text would then differ in its dump from the one that was read. */
#ifndef MIGRATE_SQL_RELOADING_H
#define MIGRATE_SQL_RELOADING_H

#include "base/arena.h"

/* SQL that the server printed, changed so that it prints the same again:
 *
 * - x = ANY ((ARRAY['a'::varchar])::text[]) loses its cast, which would move to each element.
 * - ((x >= 1) AND (x <= 5)) AND y gets its BETWEEN back, or the two ANDs would merge.
 * - SELECT NULL::integer gets the name "?column?", or it would be called int4.
 */
const char *sql_for_reloading(Arena *arena, const char *sql);

#endif
