#include "migrate/sql/words.h"

#include "base/buffer.h"
#include "base/text.h"
#include "migrate/sql/quote.h"

#include <ctype.h>
#include <string.h>

SqlTokens words_of(Arena *arena, const char *sql) {
    SqlTokens tokens = {0};
    for (SqlToken token = token_read(sql, false); token.kind != SQL_TOKEN_END;
         token = token_read(token.text + token.length, false)) {
        if (token.kind != SQL_TOKEN_COMMENT) {
            VECTOR_PUSH(arena, tokens, token);
        }
    }
    return tokens;
}

bool words_start_with(const char *sql, const char *words) {
    SqlToken first = token_read(sql, false);
    return token_is_among(&first, words);
}

static bool is_in_word(char byte) {
    return isalnum((unsigned char)byte) || byte == '_';
}

const char *words_find(const char *sql, const char *word) {
    for (const char *at = strcasestr(sql, word); at != NULL; at = strcasestr(at + 1, word)) {
        if ((at == sql || !is_in_word(at[-1])) && !is_in_word(at[strlen(word)])) {
            return at;
        }
    }
    return NULL;
}

bool words_mention(const char *sql, const char *word) {
    return words_find(sql, word) != NULL;
}

void words_append_gap(Buffer *out, const char *gap, size_t length) {
    static const char blanks[] = " \t\n\r\f";
    if (strspn(gap, blanks) < length) {
        gap = memrchr(gap, '\n', length);
        gap = gap != NULL ? gap : " ";
        length = strspn(gap, blanks);
    }
    buffer_append_bytes(out, gap, length);
}

bool words_take(SqlTokens *rest, const char *pattern) {
    if (!tokens_match(rest, pattern)) {
        return false;
    }
    for (const char *at = pattern; at != NULL; at = strchr(at + 1, ' ')) {
        rest->items++;
        rest->count--;
    }
    return true;
}

const char *words_take_name(Arena *arena, SqlTokens *rest) {
    const SqlToken *token = rest->items;
    if (rest->count == 0 || (token->kind != SQL_TOKEN_WORD && *token->text != '"')) {
        return NULL;
    }
    words_take(rest, "?");
    if (token->kind == SQL_TOKEN_WORD) {
        return text_lower(arena, arena_copy_bytes(arena, token->text, token->length));
    }
    Buffer name = {.arena = arena};
    for (size_t at = 1; at + 1 < token->length; at += token->text[at] == '"' ? 2 : 1) {
        buffer_append_char(&name, token->text[at]);
    }
    return buffer_text(&name);
}

const char *words_take_quoted(Arena *arena, SqlTokens *rest) {
    Strings parts = {0};
    do {
        const char *part = words_take_name(arena, rest);
        if (part == NULL) {
            return NULL;
        }
        VECTOR_PUSH(arena, parts, quote_identifier(arena, part));
    } while (words_take(rest, "."));
    return strings_join(arena, &parts, ".");
}
