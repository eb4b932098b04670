/* SQLite has a few operators and clauses that PostgreSQL's grammar lacks. Others of the same length
 * can stand in for them while the text is parsed, so that every name keeps its place. */
#include "migrate/sql/fragment_tree.h"

#include <string.h>

static void overwrite(char *text, const FragmentToken *first, const FragmentToken *last,
                      const char *with) {
    memset(text + first->start, ' ', last->end - first->start);
    for (size_t i = 0; with[i] != '\0'; i++)
        text[first->start + i] = with[i];
}

static bool ends_operand(const FragmentTokens *tokens, size_t index) {
    int kind = fragment_token_kind(tokens, index);
    if (kind != 0 && tokens->items[index].name != NULL)
        return !tokens->items[index].is_reserved || fragment_token_is(tokens, index, "end");
    return kind == ')' || kind == TOKEN_STRING || kind == TOKEN_INTEGER || kind == TOKEN_DECIMAL;
}

const char *fragment_sqlite_stand_in(Arena *arena, const char *text, const FragmentTokens *tokens) {
    char *copy = arena_copy(arena, text);
    for (size_t i = 1; i + 1 < tokens->count; i++) {
        const FragmentToken *token = &tokens->items[i];
        bool is_negated = fragment_token_is(tokens, i + 1, "not");
        if (fragment_token_is(tokens, i, "glob match regexp") &&
            ends_operand(tokens, i - 1 - fragment_token_is(tokens, i - 1, "not")))
            overwrite(copy, token, token, "like");
        else if (fragment_token_is(tokens, i, "is") &&
                 !fragment_token_is(tokens, i + 1 + is_negated, "distinct false json null true"))
            overwrite(copy, token, token + is_negated, "=");
        else if (fragment_token_is(tokens, i, "not") && ends_operand(tokens, i - 1) &&
                 fragment_token_is(tokens, i + 1, "null indexed"))
            overwrite(copy, token, token + 1,
                      fragment_token_is(tokens, i + 1, "null") ? "notnull" : "");
        else if (fragment_token_is(tokens, i - 1, "limit") && token[1].kind == ',')
            overwrite(copy, token + 1, token + 1, "+");
    }
    return copy;
}
