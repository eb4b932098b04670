/* The REST endpoints that a model stands for. */
#ifndef MIGRATE_API_ENDPOINT_H
#define MIGRATE_API_ENDPOINT_H

#include "migrate/kinds/column/column.h"

/* Whether it is a live model. A partition's rows are served by its parent. */
bool endpoint_is_served(const Table *table);
/* "/posts", with what a URL cannot hold escaped. NULL for a table that is not served. */
const char *endpoint_path(Arena *arena, const Table *table);
/* "GET /posts", "POST /posts", and with a key also GET, PUT and DELETE on "/posts/:id". */
Strings endpoint_list(Arena *arena, const Table *table);

#endif
