/* An index in backticks and the same one in phrases are one object. So are two that differ only in
 * how they are stored. Both are seen once the SQL is unfolded into the fields. */
#include "migrate/kinds/index/index.h"

static bool take_keys(Arena *arena, SqlTokens *rest, IndexKeys *keys) {
    Strings parts = clause_take_list(arena, rest);
    VECTOR_EACH(part, parts) {
        SqlTokens words = words_of(arena, *part);
        IndexKey key = {.column = words_take_name(arena, &words)};
        key.is_descending = !words_take(&words, "asc") && words_take(&words, "desc");
        if (key.column == NULL || words.count > 0) {
            return false;
        }
        VECTOR_PUSH(arena, *keys, key);
    }
    return parts.count > 0;
}

Index index_unfold(Arena *arena, const Index *index) {
    Index raw = *index;
    if (raw.sql == NULL) {
        return raw;
    }
    raw.sql = clause_remove_storage(arena, raw.sql, &raw.storage);
    SqlTokens rest = words_of(arena, raw.sql);
    Index plain = raw;
    plain.sql = NULL;
    plain.keys = (IndexKeys){0};
    words_take(&rest, "using btree");
    if (!take_keys(arena, &rest, &plain.keys)) {
        return raw;
    }
    if (words_take(&rest, "include")) {
        plain.included = clause_take_names(arena, &rest);
        if (plain.included.count == 0) {
            return raw;
        }
    }
    plain.has_nulls_not_distinct =
        !words_take(&rest, "nulls distinct") && words_take(&rest, "nulls not distinct");
    if (words_take(&rest, "where") && rest.count > 0) {
        plain.predicate = rest.items->text;
    }
    return rest.count == 0 || plain.predicate != NULL ? plain : raw;
}
