/* PostgreSQL can replace a view's query in place if the old columns keep their names and types, and
 * any new ones come after them. Offline, that is sure only where the text shows it:
 *
 *     SELECT id, title FROM posts
 *     SELECT id, title, name FROM posts JOIN users USING (user_id) WHERE is_public
 */
#include "migrate/kinds/view/view.h"
#include "migrate/sql/fragment_tokens.h"

typedef struct {
    const char *sql;
    FragmentTokens tokens;
    size_t from; /* the place of the outermost FROM; the count if there is none */
    bool is_compound;
} Query;

static Query read_query(Arena *arena, const char *sql) {
    FragmentFault fault = {0};
    Query query = {sql, .tokens = fragment_tokens(arena, sql, &fault)};
    query.from = query.tokens.count;
    for (size_t index = query.tokens.count; index-- > 1;) {
        const FragmentToken *token = &query.tokens.items[index];
        if (token->depth == 0 && fragment_token_is(&query.tokens, index, "from") &&
            !fragment_token_is(&query.tokens, index - 1, "distinct")) {
            query.from = index;
        }
        query.is_compound |=
            token->depth == 0 && fragment_token_is(&query.tokens, index, "union intersect except");
    }
    return query;
}

static const char *part(Arena *arena, const Query *query, size_t first, size_t last) {
    return fragment_tokens_text(arena, query->sql, &query->tokens, first, last);
}

const char *view_select_list(Arena *arena, const char *sql) {
    Query query = read_query(arena, sql);
    return query.is_compound ? sql : part(arena, &query, 0, query.from);
}

/* Whether each table of the old query is in the new one, under the same alias. */
static bool keeps_sources(const Fragment *old, const Fragment *wanted) {
    VECTOR_EACH(source, old->mentions) {
        bool is_kept = source->kind != MENTION_RELATION;
        VECTOR_EACH(other, wanted->mentions) {
            is_kept |= other->kind == MENTION_RELATION &&
                       qualified_equal(source->name, other->name) &&
                       text_equal(source->qualifier, other->qualifier);
        }
        if (!is_kept) {
            return false;
        }
    }
    return true;
}

static bool reads_only_tables(const Fragment *query) {
    return !query->has_subquery && !query->has_opaque_source && !query->has_star;
}

KeptResult view_kept_result(Arena *arena, const char *from, const char *to) {
    Query old = read_query(arena, from);
    Query wanted = read_query(arena, to);
    if (old.is_compound || wanted.is_compound || old.from == old.tokens.count ||
        wanted.from == wanted.tokens.count || wanted.from < old.from ||
        (wanted.from > old.from && fragment_token_kind(&wanted.tokens, old.from) != ',') ||
        !fragment_equal(arena, part(arena, &old, 0, old.from), part(arena, &wanted, 0, old.from))) {
        return KEEPS_NOTHING;
    }
    const Fragment *before = fragment_read(arena, FRAGMENT_QUERY, from);
    const Fragment *after = fragment_read(arena, FRAGMENT_QUERY, to);
    if (fragment_equal(arena, part(arena, &old, old.from, old.tokens.count),
                       part(arena, &wanted, wanted.from, wanted.tokens.count))) {
        return KEEPS_COLUMNS_AND_ROWS;
    }
    return reads_only_tables(before) && reads_only_tables(after) && keeps_sources(before, after)
               ? KEEPS_COLUMNS
               : KEEPS_NOTHING;
}
