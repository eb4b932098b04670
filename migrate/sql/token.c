#include "migrate/sql/token.h"

#include <string.h>

#define BLANKS " \t\n\r\f\v"

static bool is_letter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_' ||
           (unsigned char)byte >= 0x80;
}

static bool is_letter_or_digit(char byte) {
    return is_letter(byte) || (byte >= '0' && byte <= '9');
}

/* The skip functions start at the opener, and give NULL when there is no closer. */
static const char *skip_block_comment(const char *at) {
    size_t depth = 0;
    while (*at != '\0') {
        if (at[0] == '/' && at[1] == '*') {
            depth++;
            at += 2;
        } else if (at[0] == '*' && at[1] == '/') {
            at += 2;
            if (--depth == 0) {
                return at;
            }
        } else {
            at++;
        }
    }
    return NULL;
}

/* A string goes on, in the same mode, at a quote that follows it on a later line. */
static const char *find_continuation(const char *at) {
    bool has_newline = false;
    for (;;) {
        size_t blanks = strspn(at, BLANKS);
        has_newline = has_newline || memchr(at, '\n', blanks) != NULL;
        at += blanks;
        if (at[0] != '-' || at[1] != '-') {
            return has_newline && *at == '\'' ? at : NULL;
        }
        at += strcspn(at, "\n");
    }
}

static const char *skip_quoted(const char *at, bool has_escapes) {
    char quote = *at;
    for (at++; *at != '\0'; at++) {
        if ((has_escapes && at[0] == '\\' && at[1] != '\0') || (at[0] == quote && at[1] == quote)) {
            at++;
        } else if (*at == quote) {
            const char *continuation = quote == '\'' ? find_continuation(at + 1) : NULL;
            if (continuation == NULL) {
                return at + 1;
            }
            at = continuation;
        }
    }
    return NULL;
}

/* 0 when the dollar opens no string, as in $1. */
static size_t dollar_tag_length(const char *at) {
    size_t length = 1;
    if (is_letter(at[length])) {
        while (is_letter_or_digit(at[length])) {
            length++;
        }
    }
    return at[length] == '$' ? length + 1 : 0;
}

static const char *skip_dollar_quoted(const char *opener) {
    size_t length = dollar_tag_length(opener);
    for (const char *at = strchr(opener + length, '$'); at != NULL; at = strchr(at + 1, '$')) {
        if (strncmp(at, opener, length) == 0) {
            return at + length;
        }
    }
    return NULL;
}

static SqlToken token_until(SqlTokenKind kind, const char *start, const char *end) {
    if (end == NULL) {
        return (SqlToken){SQL_TOKEN_UNCLOSED, start, strlen(start)};
    }
    return (SqlToken){kind, start, (size_t)(end - start)};
}

static SqlToken read_word_or_symbol(const char *at) {
    if (!is_letter(*at)) {
        return token_until(SQL_TOKEN_SYMBOL, at, at + 1);
    }
    const char *end = at;
    while (is_letter_or_digit(*end) || *end == '$') {
        end++;
    }
    return token_until(SQL_TOKEN_WORD, at, end);
}

SqlToken token_read(const char *text, bool plain_escapes) {
    const char *at = text + strspn(text, BLANKS);
    if (*at == '\0') {
        return token_until(SQL_TOKEN_END, at, at);
    }
    if (at[0] == '-' && at[1] == '-') {
        return token_until(SQL_TOKEN_COMMENT, at, at + strcspn(at, "\n"));
    }
    if (at[0] == '/' && at[1] == '*') {
        return token_until(SQL_TOKEN_COMMENT, at, skip_block_comment(at));
    }
    if (*at == '\'' || *at == '"') {
        return token_until(SQL_TOKEN_QUOTED, at, skip_quoted(at, plain_escapes && *at == '\''));
    }
    if ((*at == 'e' || *at == 'E') && at[1] == '\'') {
        return token_until(SQL_TOKEN_QUOTED, at, skip_quoted(at + 1, true));
    }
    if (*at == '$' && dollar_tag_length(at) > 0) {
        return token_until(SQL_TOKEN_QUOTED, at, skip_dollar_quoted(at));
    }
    return read_word_or_symbol(at);
}

/* A quote that is written twice stands for itself. A bracket cannot be. */
static const char *skip_sqlite_quoted(const char *opener) {
    const char *closer = strchr(opener + 1, *opener == '[' ? ']' : *opener);
    while (closer != NULL && *opener != '[' && closer[1] == *opener) {
        closer = strchr(closer + 2, *opener);
    }
    return closer != NULL ? closer + 1 : NULL;
}

SqlToken token_read_sqlite(const char *text) {
    const char *at = text + strspn(text, BLANKS);
    if (*at == '\0') {
        return token_until(SQL_TOKEN_END, at, at);
    }
    if (at[0] == '-' && at[1] == '-') {
        return token_until(SQL_TOKEN_COMMENT, at, at + strcspn(at, "\n"));
    }
    if (at[0] == '/' && at[1] == '*') {
        const char *closer = strstr(at + 2, "*/");
        return token_until(SQL_TOKEN_COMMENT, at, closer != NULL ? closer + 2 : NULL);
    }
    if (strchr("'\"`[", *at) != NULL) {
        return token_until(SQL_TOKEN_QUOTED, at, skip_sqlite_quoted(at));
    }
    return read_word_or_symbol(at);
}

bool token_mend_spaces(const SqlToken *token) {
    static const char space[] = "\u00a0";
    bool has_any = false;
    for (char *at = NULL; token->kind == SQL_TOKEN_WORD &&
                          (at = memmem(token->text, token->length, space, strlen(space))) != NULL;
         has_any = true) {
        memset(at, ' ', strlen(space));
    }
    return has_any;
}

static bool token_equals(const SqlToken *token, const char *text, size_t length) {
    if (token->length != length) {
        return false;
    }
    for (size_t index = 0; index < length; index++) {
        char byte = token->text[index];
        if ((byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte) != text[index]) {
            return false;
        }
    }
    return true;
}

bool token_is(const SqlToken *token, const char *text) {
    return token_equals(token, text, strlen(text));
}

bool token_is_among(const SqlToken *token, const char *words) {
    for (const char *word = words; *word != '\0';) {
        size_t length = strcspn(word, " ");
        if (token_equals(token, word, length)) {
            return true;
        }
        word += length + (word[length] == ' ');
    }
    return false;
}

bool tokens_match(const SqlTokens *tokens, const char *pattern) {
    const char *after_star = NULL;
    size_t star_index = 0;
    size_t index = 0;
    while (*pattern != '\0') {
        size_t length = strcspn(pattern, " ");
        const char *rest = pattern + length + (pattern[length] == ' ');
        if (*pattern == '*') {
            after_star = rest;
            star_index = index;
            pattern = rest;
        } else if (index == tokens->count) {
            return *pattern == '$';
        } else if (*pattern == '?' ||
                   (*pattern != '$' && token_equals(&tokens->items[index], pattern, length))) {
            index++;
            pattern = rest;
        } else if (after_star != NULL) {
            index = ++star_index;
            pattern = after_star;
        } else {
            return false;
        }
    }
    return true;
}
