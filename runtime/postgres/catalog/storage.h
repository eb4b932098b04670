/* What the readers of tables, views, keys and indexes share: how a relation is stored. */
#ifndef RUNTIME_POSTGRES_CATALOG_STORAGE_H
#define RUNTIME_POSTGRES_CATALOG_STORAGE_H

#include "migrate/kinds/storage/clauses.h"
#include "migrate/kinds/storage/storage.h"
#include "runtime/postgres/catalog/reader.h"

/* These give the columns `options` and `tablespace` of `c`, a row of pg_class. The options of its
 * TOAST table come after its own. */
// clang-format off
#define STORAGE_COLUMNS                                                                            \
    "CASE WHEN c.reloptions IS NOT NULL OR c.reltoastrelid <> 0 THEN ("                            \
    "  SELECT string_agg(regexp_replace(replace(setting, '''', ''''''), '=', '=''') || '''', ',') "\
    "  FROM unnest(c.reloptions || ARRAY(SELECT 'toast.' || unnest(reloptions) FROM pg_class "     \
    "    WHERE oid = c.reltoastrelid)) AS setting) END AS options, "                               \
    "(SELECT spcname FROM pg_tablespace WHERE oid = c.reltablespace) AS tablespace "
/* The same with `method` and `has_toast`, for a table or a view. */
#define RELATION_STORAGE_COLUMNS                                                                   \
    STORAGE_COLUMNS ", c.reltoastrelid <> 0 AS has_toast, "                                        \
    "(SELECT nullif(amname, 'heap') FROM pg_am WHERE oid = c.relam) AS method "
// clang-format on

IndexStorage storage_read_index(Arena *arena, Cell options, Cell tablespace);
/* `expected` may be NULL. */
Storage storage_read(Arena *arena, Cell options, Cell tablespace, Cell method, Cell has_toast,
                     const Object *expected);
/* Notes on the index's owner that it is clustered on it, or has it as its replica identity. */
void storage_note_index(Object *owner, const char *name, Cell is_clustered, Cell is_identity);

#endif
