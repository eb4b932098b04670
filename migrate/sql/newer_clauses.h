/* The clauses of tables and domains that PostgreSQL 16 to 18 added, for a parser that is older. */
#ifndef MIGRATE_SQL_NEWER_CLAUSES_H
#define MIGRATE_SQL_NEWER_CLAUSES_H

#include "base/arena.h"

/* The statement with older clauses of about the same effect in their place, and with every other
 * token at its offset. It is for parsing, not for running. NULL if it has none of them. */
const char *newer_clauses_replace(Arena *arena, const char *sql);

#endif
