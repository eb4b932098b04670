/* The value of a string constant in PostgreSQL's SQL. */
#ifndef MIGRATE_STATEMENTS_LITERAL_H
#define MIGRATE_STATEMENTS_LITERAL_H

#include "migrate/sql/words.h"

/* Takes 'plain', E'with\tescapes', U&'\0041' or $tag$quoted$tag$. NULL if none comes next. */
const char *literal_take(Arena *arena, SqlTokens *rest);

#endif
