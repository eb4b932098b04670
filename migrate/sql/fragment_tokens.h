/* The tokens of a fragment, from PostgreSQL's scanner. Comments are not among them. */
#ifndef MIGRATE_SQL_FRAGMENT_TOKENS_H
#define MIGRATE_SQL_FRAGMENT_TOKENS_H

#include "base/vector.h"

#include <pg_query.h>
#include <stdbool.h>

/* PostgreSQL gives these the same numbers in every version. Those of keywords change, so a keyword
 * is known by its word. */
enum {
    TOKEN_IDENTIFIER = 258,
    TOKEN_UNICODE_IDENTIFIER,
    TOKEN_DECIMAL,
    TOKEN_STRING,
    TOKEN_UNICODE_STRING,
    TOKEN_BIT_STRING,
    TOKEN_HEX_STRING,
    TOKEN_OPERATOR, /* one that has no kind of its own */
    TOKEN_INTEGER,
    TOKEN_PARAMETER,
    TOKEN_CAST,
    TOKEN_DOT_DOT,
    TOKEN_ASSIGNMENT,
    TOKEN_ARROW,
    TOKEN_LESS_EQUALS,
    TOKEN_GREATER_EQUALS,
    TOKEN_NOT_EQUALS,
    TOKEN_LINE_COMMENT,
    TOKEN_BLOCK_COMMENT,
};

typedef struct {
    int kind; /* a punctuation mark's is its character */
    size_t start;
    size_t end;
    const char *name; /* what an identifier or a keyword names, else NULL */
    bool is_word;     /* it has a name, and no quotes */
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
/* Whether the token is one of `words`, which are in lower case and parted by spaces. A quoted name
 * is no word. False past either end. */
bool fragment_token_is(const FragmentTokens *tokens, size_t index, const char *words);
/* The index of the bracket that closes the one at `opener`; the count if there is none. */
size_t fragment_token_closer(const FragmentTokens *tokens, size_t opener);
/* The text of tokens `first` up to but not including `last`, laid out as written but without
 * comments. */
const char *fragment_tokens_text(Arena *arena, const char *text, const FragmentTokens *tokens,
                                 size_t first, size_t last);
/* The library's error, which counts characters of `text`, as a fault in bytes. */
FragmentFault fragment_fault(Arena *arena, const char *text, const PgQueryError *error);

#endif
