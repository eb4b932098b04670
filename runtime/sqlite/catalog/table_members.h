/* Reads the columns and keys of tables from SQLite's pragmas. */
#ifndef RUNTIME_SQLITE_CATALOG_TABLE_MEMBERS_H
#define RUNTIME_SQLITE_CATALOG_TABLE_MEMBERS_H

#include "runtime/database/database.h"

/* `tables` holds those that are wanted, by their names in lower case. */
bool table_members_read(Database *database, const Map *tables, const SchemaIndex *expected);

#endif
