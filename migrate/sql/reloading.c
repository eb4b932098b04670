#include "migrate/sql/reloading.h"

#include "base/buffer.h"
#include "base/text.h"
#include "migrate/sql/words.h"

/* Text that gives way to another. */
typedef struct {
    const char *start, *end;
    const char *replacement;
} Edit;

static SqlTokens from_place(const SqlTokens *tokens, size_t place) {
    place = place < tokens->count ? place : tokens->count;
    return (SqlTokens){tokens->items + place, tokens->count - place, 0};
}

static bool matches_at(const SqlTokens *tokens, size_t place, const char *pattern) {
    const SqlTokens rest = from_place(tokens, place);
    return tokens_match(&rest, pattern);
}

/* The place after the bracket that closes the one at `place`. */
static size_t skip_group(const SqlTokens *tokens, size_t place) {
    int depth = 0;
    do {
        depth += matches_at(tokens, place, "(") - matches_at(tokens, place, ")");
        place++;
    } while (depth > 0 && place < tokens->count);
    return place;
}

static const char *end_of(const SqlTokens *tokens, size_t place) {
    return tokens->items[place].text + tokens->items[place].length;
}

static bool find_array_cast(const SqlTokens *tokens, size_t place, Edit *edit) {
    if (!matches_at(tokens, place, "any ( ( array [") &&
        !matches_at(tokens, place, "all ( ( array [")) {
        return false;
    }
    size_t cast = skip_group(tokens, place + 2);
    bool is_found = matches_at(tokens, cast - 2, "] ) : : text [ ] )") &&
                    matches_at(tokens, cast - 4, "character varying");
    if (is_found) {
        *edit = (Edit){tokens->items[cast].text, end_of(tokens, cast + 4), ""};
    }
    return is_found;
}

typedef struct {
    const char *left, *right;
} Comparison;

/* Reads `(left sign right)` at `place`. The server prints a space on both sides of an operator. */
static bool read_comparison(Arena *arena, const SqlTokens *tokens, size_t place, const char *sign,
                            Comparison *comparison) {
    size_t end = skip_group(tokens, place) - 1;
    for (size_t at = place + 1; matches_at(tokens, place, "(") && at < end;
         at = skip_group(tokens, at)) {
        const char *text = tokens->items[at].text;
        if (text[-1] == ' ' && text_starts_with(text, sign) && text[strlen(sign)] == ' ') {
            const char *first = tokens->items[place + 1].text;
            const char *second = text + strlen(sign) + 1;
            comparison->left = arena_copy_bytes(arena, first, (size_t)(text - 1 - first));
            comparison->right =
                arena_copy_bytes(arena, second, (size_t)(tokens->items[end].text - second));
            return true;
        }
    }
    return false;
}

/* Only the first operand of an AND merges with it. The same goes for OR, and NOT BETWEEN. */
static bool find_between(Arena *arena, const SqlTokens *tokens, size_t place, bool is_negated,
                         Edit *edit) {
    const char *word = is_negated ? "or" : "and";
    if (!matches_at(tokens, place, "( ( (")) {
        return false;
    }
    size_t middle = skip_group(tokens, place + 2);
    size_t end = matches_at(tokens, middle, word) ? skip_group(tokens, middle + 1) : middle;
    Comparison low;
    Comparison high;
    if (end == middle || !matches_at(tokens, end, ")") || !matches_at(tokens, end + 1, word) ||
        !read_comparison(arena, tokens, place + 2, is_negated ? "<" : ">=", &low) ||
        !read_comparison(arena, tokens, middle + 1, is_negated ? ">" : "<=", &high) ||
        !text_equal(low.left, high.left)) {
        return false;
    }
    *edit = (Edit){tokens->items[place + 2].text, end_of(tokens, end - 1),
                   arena_format(arena, "%s %sBETWEEN %s AND %s", low.left, is_negated ? "NOT " : "",
                                low.right, high.right)};
    return true;
}

static bool ends_item(const SqlTokens *tokens, size_t place) {
    return place >= tokens->count || matches_at(tokens, place, ",") ||
           matches_at(tokens, place, ")") ||
           (tokens->items[place].kind == SQL_TOKEN_WORD &&
            words_start_with(
                tokens->items[place].text,
                "from where group having window order limit offset union intersect except"));
}

/* Marks the last token of each item of the select list that is a cast constant without a name. */
static void mark_unnamed_constants(const SqlTokens *tokens, size_t place, bool *is_marked) {
    do {
        size_t first = ++place;
        bool is_constant =
            matches_at(tokens, first, "? : :") &&
            (matches_at(tokens, first, "null") || *tokens->items[first].text == '\'');
        for (; !ends_item(tokens, place); place = skip_group(tokens, place)) {
            is_constant &=
                !matches_at(tokens, place, "as") && !matches_at(tokens, place, "collate");
        }
        is_marked[place - 1] |= is_constant;
    } while (matches_at(tokens, place, ","));
}

const char *sql_for_reloading(Arena *arena, const char *sql) {
    if (strstr(sql, "::text[]") == NULL && strstr(sql, "(((") == NULL &&
        strstr(sql, "SELECT") == NULL) {
        return sql;
    }
    const SqlTokens tokens = words_of(arena, sql);
    Buffer out = {.arena = arena};
    const char *copied = sql;
    bool *needs_name = ARENA_ARRAY(arena, bool, tokens.count + 1);
    for (size_t place = 0; place < tokens.count; place++) {
        Edit edit = {end_of(&tokens, place), end_of(&tokens, place), " AS \"?column?\""};
        if (matches_at(&tokens, place, "select")) {
            mark_unnamed_constants(&tokens, place, needs_name);
        }
        if ((needs_name[place] || find_array_cast(&tokens, place, &edit) ||
             find_between(arena, &tokens, place, false, &edit) ||
             find_between(arena, &tokens, place, true, &edit)) &&
            edit.start >= copied) {
            buffer_append_bytes(&out, copied, (size_t)(edit.start - copied));
            buffer_append(&out, edit.replacement);
            copied = edit.end;
        }
    }
    buffer_append(&out, copied);
    return buffer_text(&out);
}
