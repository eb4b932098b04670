/* Writes SQLite's SQL so that PostgreSQL's parser, which checks the DSL, reads it the same way.
 *
 * SQLite finds a name in any letter case, has other reserved words, and takes a name in double
 * quotes for text if nothing is called so. With a column Price, `price <> "none"` becomes `"Price"
 * <> 'none'`. */
#ifndef RUNTIME_SQLITE_CATALOG_PORTABLE_H
#define RUNTIME_SQLITE_CATALOG_PORTABLE_H

#include "base/map.h"
#include "base/vector.h"

/* A table or a view that the SQL may read. */
typedef struct {
    const char *name;
    Strings columns;
} PortableSource;

/* For an expression or an index of one table. */
const char *portable_expression(Arena *arena, const PortableSource *table, const char *sql);
/* `sources` holds a PortableSource for each name in lower case. */
const char *portable_query(Arena *arena, const Map *sources, const char *sql);

#endif
