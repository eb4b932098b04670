/* Just enough of each engine's lexical rules to tell where statements end and how they begin.
 *
 * libpg_query takes its input whole, so it cannot stop at COPY data or a psql command, and its
 * grammar may be older than the server's. This reads one token at a time from any offset. */
#ifndef MIGRATE_SQL_TOKEN_H
#define MIGRATE_SQL_TOKEN_H

#include "base/span.h"
#include "base/vector.h"

#include <stdbool.h>

typedef enum {
    SQL_TOKEN_END,
    SQL_TOKEN_WORD,
    SQL_TOKEN_QUOTED, /* a string of any kind, or a quoted name */
    SQL_TOKEN_COMMENT,
    SQL_TOKEN_SYMBOL,   /* any other single byte */
    SQL_TOKEN_UNCLOSED, /* a quote or comment that runs to the end of the text */
} SqlTokenKind;

typedef struct {
    SqlTokenKind kind;
    const char *text; /* not NUL-terminated */
    size_t length;
} SqlToken;

typedef VECTOR(SqlToken) SqlTokens;

/* The first token at or after `text`. `plain_escapes` is standard_conforming_strings = off. */
SqlToken token_read(const char *text, bool plain_escapes);
/* The same by SQLite's rules: comments do not nest, a name may stand in brackets or backticks, and
 * neither a backslash nor a dollar quotes anything. */
SqlToken token_read_sqlite(const char *text);
/* Overwrites the non-breaking spaces in a word with plain ones, which keeps all offsets. The text
 * must be the caller's to change. Returns whether there were any. */
bool token_mend_spaces(const SqlToken *token);
/* Compares the whole token, ignoring the case of ASCII letters; `text` is in lower case. */
bool token_is(const SqlToken *token, const char *text);
/* The same against each of `words`, which are parted by spaces. */
bool token_is_among(const SqlToken *token, const char *words);
/* Whether the tokens start with the pattern: lower-case tokens parted by single spaces, in which
 * `?` is any one token, `*` any run of them, and `$` the end. */
bool tokens_match(const SqlTokens *tokens, const char *pattern);

#endif
