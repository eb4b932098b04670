#include "migrate/kinds/storage/clauses.h"

#include "migrate/kinds/storage/storage.h"

static int nesting_of(const SqlToken *token) {
    return token->kind != SQL_TOKEN_SYMBOL      ? 0
           : strchr("([", *token->text) != NULL ? 1
           : strchr(")]", *token->text) != NULL ? -1
                                                : 0;
}

static const char *text_between(Arena *arena, const SqlToken *before, const SqlToken *after) {
    const char *end = after[-1].text + after[-1].length;
    return after == before + 1
               ? ""
               : arena_copy_bytes(arena, before[1].text, (size_t)(end - before[1].text));
}

static Strings take_parts(Arena *arena, SqlTokens *rest, bool is_split) {
    Strings parts = {0};
    const SqlToken *start = rest->items;
    int depth = 0;
    for (size_t index = 0; tokens_match(rest, "(") && index < rest->count; index++) {
        const SqlToken *token = &rest->items[index];
        depth += nesting_of(token);
        if (depth == 0 || (is_split && depth == 1 && token_is(token, ","))) {
            VECTOR_PUSH(arena, parts, text_between(arena, start, token));
            start = token;
        }
        if (depth == 0) {
            rest->items += index + 1;
            rest->count -= index + 1;
            return parts;
        }
    }
    return (Strings){0};
}

const char *clause_take_group(Arena *arena, SqlTokens *rest) {
    Strings whole = take_parts(arena, rest, false);
    return whole.count > 0 ? whole.items[0] : NULL;
}

Strings clause_take_list(Arena *arena, SqlTokens *rest) {
    return take_parts(arena, rest, true);
}

Strings clause_take_names(Arena *arena, SqlTokens *rest) {
    Strings names = clause_take_list(arena, rest);
    VECTOR_EACH(name, names) {
        SqlTokens words = words_of(arena, *name);
        *name = words_take_name(arena, &words);
        if (*name == NULL || words.count > 0) {
            return (Strings){0};
        }
    }
    return names;
}

QualifiedName clause_take_qualified(Arena *arena, SqlTokens *rest) {
    QualifiedName name = {DEFAULT_NAMESPACE, words_take_name(arena, rest)};
    if (name.name != NULL && words_take(rest, ".")) {
        name = (QualifiedName){name.name, words_take_name(arena, rest)};
    }
    return name.name != NULL ? name : (QualifiedName){0};
}

/* Whether what comes next stands after the place of WITH and TABLESPACE. */
static bool is_past_storage(const SqlTokens *rest) {
    return rest->count == 0 || tokens_match(rest, "where") || tokens_match(rest, "deferrable") ||
           tokens_match(rest, "initially") || tokens_match(rest, "not deferrable");
}

static void skip_one(Arena *arena, SqlTokens *rest) {
    if (clause_take_group(arena, rest) == NULL) {
        words_take(rest, "?");
    }
}

static const char *joined(Arena *arena, const char *sql, const char *end, const char *middle,
                          const SqlTokens *rest) {
    return arena_format(arena, "%s%s%s%s",
                        text_trim(arena, arena_copy_bytes(arena, sql, (size_t)(end - sql))), middle,
                        rest->count > 0 ? " " : "", rest->count > 0 ? rest->items->text : "");
}

const char *clause_remove_storage(Arena *arena, const char *sql, IndexStorage *storage) {
    if (!words_mention(sql, "with") && !words_mention(sql, "tablespace")) {
        return sql;
    }
    SqlTokens rest = words_of(arena, sql);
    while (!is_past_storage(&rest) && !tokens_match(&rest, "with (") &&
           !tokens_match(&rest, "tablespace") && !tokens_match(&rest, "using index tablespace")) {
        skip_one(arena, &rest);
    }
    if (is_past_storage(&rest)) {
        return sql;
    }
    const char *start = rest.items->text;
    if (words_take(&rest, "with")) {
        const Options options = options_read(arena, clause_take_group(arena, &rest));
        if (options.count == 0) {
            return sql;
        }
        storage->options = options_text(arena, &options);
    }
    if (words_take(&rest, "tablespace") || words_take(&rest, "using index tablespace")) {
        const char *name = words_take_name(arena, &rest);
        storage->tablespace = text_equal(name, DEFAULT_TABLESPACE) ? NULL : name;
    }
    return joined(arena, sql, start, "", &rest);
}

const char *clause_add_storage(Arena *arena, const char *sql, IndexStorage storage,
                               const char *keywords) {
    Buffer clauses = {.arena = arena};
    if (storage.options != NULL) {
        buffer_format(&clauses, " WITH (%s)", storage.options);
    }
    if (storage.tablespace != NULL) {
        buffer_format(&clauses, " %s %s", keywords, quote_identifier(arena, storage.tablespace));
    }
    if (clauses.length == 0) {
        return sql;
    }
    SqlTokens rest = words_of(arena, sql);
    while (!is_past_storage(&rest)) {
        skip_one(arena, &rest);
    }
    return joined(arena, sql, rest.count > 0 ? rest.items->text : sql + strlen(sql),
                  buffer_text(&clauses), &rest);
}
