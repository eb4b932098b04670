/* The tokens of a fragment, from PostgreSQL's scanner. Comments are not among them. */
#ifndef MIGRATE_SQL_FRAGMENT_TOKENS_H
#define MIGRATE_SQL_FRAGMENT_TOKENS_H

#include "base/vector.h"

#include <pg_query.h>
#include <pg_query/pg_query.pb-c.h>
#include <stdbool.h>

typedef struct {
    PgQuery__Token kind; /* a punctuation mark's is its character */
    size_t start;
    size_t end;
    const char *name; /* what an identifier or a keyword names, else NULL */
    bool is_reserved; /* a keyword that cannot name a column */
    int depth;        /* the brackets around it; a bracket is outside itself */
} FragmentToken;

typedef VECTOR(FragmentToken) FragmentTokens;

/* What is wrong with a fragment, and at which byte. There is nothing while `message` is NULL. */
typedef struct {
    const char *message;
    size_t offset;
} FragmentFault;

/* Empty, with a fault, if the text cannot be scanned. */
FragmentTokens fragment_tokens(Arena *arena, const char *text, FragmentFault *fault);
/* The index of the first token that starts at `offset` or later; the count if there is none. */
size_t fragment_token_at(const FragmentTokens *tokens, size_t offset);
/* 0 past the end. */
int fragment_token_kind(const FragmentTokens *tokens, size_t index);
/* The text of tokens `first` up to but not including `last`, laid out as written but without
 * comments. */
const char *fragment_tokens_text(Arena *arena, const char *text, const FragmentTokens *tokens,
                                 size_t first, size_t last);
/* The library's error, which counts characters of `text`, as a fault in bytes. */
FragmentFault fragment_fault(Arena *arena, const char *text, const PgQueryError *error);

#endif
