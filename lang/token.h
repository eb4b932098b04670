/* The scanner that all six files share. It knows no keywords, and accepts any text. */
#ifndef LANG_TOKEN_H
#define LANG_TOKEN_H

#include "base/arena.h"
#include "base/span.h"

#include <stdbool.h>

typedef enum {
    LEXEME_END,
    LEXEME_NEWLINE,
    LEXEME_WORD,
    LEXEME_NUMBER,
    LEXEME_STRING,
    LEXEME_SQL,
    LEXEME_BULLET,   /* a hyphen, or what editors put in its place */
    LEXEME_HASH,     /* a `#` with no space before it: a comment, unless it is inside raw text */
    LEXEME_UNCLOSED, /* a quote or backtick without its partner */
    LEXEME_SYMBOL,
} LexemeKind;

typedef struct {
    LexemeKind kind;
    Span span;
} Lexeme;

typedef struct Scanner Scanner;

/* It is freed with the arena. */
Scanner *scanner_new(Arena *arena, bool has_sql);
void scanner_start(Scanner *scanner, Span text);
/* Skips spaces and comments. */
Lexeme scanner_next(Scanner *scanner);

#endif
