/* Reads a PostgreSQL catalog into the schema model, with a fixed number of queries in one read-only
 * transaction. */
#ifndef RUNTIME_POSTGRES_CATALOG_CATALOG_H
#define RUNTIME_POSTGRES_CATALOG_CATALOG_H

#include "runtime/database/database.h"

/* The driver's `fetch_catalog` and `read_catalog`. */
bool postgres_fetch_catalog(Database *database, Catalog *catalog);
bool postgres_read_catalog(Database *database, const Schema *expected, Catalog *catalog);

#endif
