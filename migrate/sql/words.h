/* The words and names of a PostgreSQL statement, for the few things that have to be known of it
 * even when its syntax is newer than the parser. */
#ifndef MIGRATE_SQL_WORDS_H
#define MIGRATE_SQL_WORDS_H

#include "base/buffer.h"
#include "migrate/sql/token.h"

/* Its tokens, without comments. */
SqlTokens words_of(Arena *arena, const char *sql);
/* Whether its first token is one of `words`, which are in lower case and parted by spaces. */
bool words_start_with(const char *sql, const char *words);
/* Whether the word stands anywhere in it, also inside a string or a function's body. */
bool words_mention(const char *sql, const char *word);
/* The first such place, or NULL. */
const char *words_find(const char *sql, const char *word);
/* Appends what stands between two tokens. A gap that held a comment shrinks to a space, or to its
 * last line break and indentation. */
void words_append_gap(Buffer *out, const char *gap, size_t length);
/* Drops the pattern's tokens from the front, if they match. The pattern has no `*` or `$`. */
bool words_take(SqlTokens *rest, const char *pattern);
/* Takes one name, as the server reads it: Orders gives orders. NULL if no name comes next. */
const char *words_take_name(Arena *arena, SqlTokens *rest);
/* Takes a name that may have dots, and quotes it: Shop.orders gives "shop"."orders". */
const char *words_take_quoted(Arena *arena, SqlTokens *rest);

#endif
