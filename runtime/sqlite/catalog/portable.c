#include "runtime/sqlite/catalog/portable.h"

#include "base/buffer.h"
#include "base/text.h"
#include "migrate/sql/fragment_tokens.h"
#include "migrate/sql/quote.h"
#include "migrate/sql/sqlite_reading.h"
#include "migrate/steps/sqlite_limits.h"

#include <ctype.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <strings.h>

typedef struct {
    Arena *arena;
    const char *text;
    SqlTokens tokens;
    bool is_query;
    /* All three are by name in lower case. */
    Map columns;         /* their own spelling; the query's aliases too */
    Map relations;       /* their own spelling */
    Map sources;         /* a PortableSource, also by its alias */
    bool *is_definition; /* for each token, whether it gives an alias */
} Translator;

static bool is_at(const Translator *translator, size_t index, const char *word) {
    return index < translator->tokens.count && token_is(&translator->tokens.items[index], word);
}

static bool is_keyword(const SqlToken *token) {
    return token->kind == SQL_TOKEN_WORD &&
           sqlite3_keyword_check(token->text, (int)token->length) != 0;
}

/* NULL for a token that cannot be a name, such as the letters of 1e5 or of x'00'. */
static const char *name_at(const Translator *translator, size_t index) {
    if (index >= translator->tokens.count)
        return NULL;
    const SqlToken *token = &translator->tokens.items[index];
    bool is_word = token->kind == SQL_TOKEN_WORD &&
                   !(token->length == 1 && token->text[1] == '\'') &&
                   (index == 0 || !isdigit((unsigned char)token->text[-1]));
    return is_word || *token->text == '"' ? sqlite_token_name(translator->arena, token) : NULL;
}

static bool is_plain_name(const Translator *translator, size_t index) {
    return name_at(translator, index) != NULL && !is_keyword(&translator->tokens.items[index]);
}

static void put_first(Translator *translator, Map *map, const char *name, const void *value) {
    const char *key = text_lower(translator->arena, name);
    if (map_get(map, key) == NULL)
        map_put(map, key, value);
}

static void *find(const Translator *translator, const Map *map, size_t index) {
    const char *name = name_at(translator, index);
    return name != NULL ? map_get(map, text_lower(translator->arena, name)) : NULL;
}

static void add_source(Translator *translator, const PortableSource *source) {
    put_first(translator, &translator->relations, source->name, source->name);
    put_first(translator, &translator->sources, source->name, source);
    VECTOR_EACH(column, source->columns)
        put_first(translator, &translator->columns, *column, *column);
}

/* A name after AS, or straight after a value. The one in CAST(x AS text) is a type. */
static bool is_alias(const Translator *translator, size_t index) {
    if (index == 0 || name_at(translator, index) == NULL)
        return false;
    if (is_at(translator, index - 1, "as"))
        return !is_at(translator, index + 1, "(") && !is_at(translator, index + 1, ")") &&
               !is_at(translator, index, "select");
    return is_plain_name(translator, index) &&
           (is_plain_name(translator, index - 1) || is_at(translator, index - 1, ")"));
}

/* WITH name AS (, or WITH name (columns) AS (. Returns the index of AS, or 0. */
static size_t end_of_with_names(const Translator *translator, size_t index) {
    size_t at = index + 1;
    if (is_at(translator, at, "(")) {
        do
            at += 2;
        while (is_at(translator, at, ","));
        at++;
    }
    return is_plain_name(translator, index) && is_at(translator, at, "as") &&
                   (is_at(translator, at + 1, "(") || is_at(translator, at + 1, "not") ||
                    is_at(translator, at + 1, "materialized"))
               ? at
               : 0;
}

static void find_names(Translator *translator, const Map *sources) {
    for (size_t i = 0; i < translator->tokens.count; i++) {
        const PortableSource *source = find(translator, sources, i);
        size_t alias = i + 1 + is_at(translator, i + 1, "as");
        if (source != NULL)
            add_source(translator, source);
        if (source != NULL && is_plain_name(translator, alias))
            put_first(translator, &translator->sources, name_at(translator, alias), source);
    }
    for (size_t i = 0; i < translator->tokens.count; i++) {
        size_t end = is_alias(translator, i) ? i + 1 : end_of_with_names(translator, i);
        for (size_t at = i; at < end; at++) {
            const char *name = name_at(translator, at);
            if (name != NULL) {
                translator->is_definition[at] = true;
                put_first(translator, &translator->columns, name, name);
                put_first(translator, &translator->relations, name, name);
            }
        }
    }
}

static const char *own_spelling(const Translator *translator, size_t index) {
    const char *name = name_at(translator, index);
    const PortableSource *source = is_at(translator, index - 1, ".")
                                       ? find(translator, &translator->sources, index - 2)
                                       : NULL;
    for (size_t i = 0; source != NULL && i < source->columns.count; i++)
        if (strcasecmp(source->columns.items[i], name) == 0)
            return source->columns.items[i];
    bool is_relation = is_at(translator, index + 1, ".") || is_at(translator, index - 1, "from") ||
                       is_at(translator, index - 1, "join");
    const char *relation = find(translator, &translator->relations, index);
    const char *column = find(translator, &translator->columns, index);
    return column == NULL || (is_relation && relation != NULL) ? relation : column;
}

static bool is_reserved_in_postgres(Arena *arena, const char *word) {
    FragmentFault fault = {0};
    FragmentTokens tokens = fragment_tokens(arena, word, &fault);
    return tokens.count != 1 || tokens.items[0].is_reserved;
}

/* SQLite takes some of its keywords for names where an operand is due: `WHERE end > 0`. */
static bool is_keyword_as_name(const Translator *translator, size_t index) {
    const SqlToken *token = &translator->tokens.items[index];
    const char *word = text_lower(translator->arena, name_at(translator, index));
    if (!sqlite_is_among(translator->arena,
                         " analyze asc column desc do end for initially offset window ", word))
        return false;
    return index == 0 ||
           (token[-1].kind == SQL_TOKEN_SYMBOL && strchr("(,.=<>+-*/|", *token[-1].text) != NULL) ||
           sqlite_is_among(
               translator->arena, " and by not on or select when where ",
               text_lower(translator->arena, sqlite_token_name(translator->arena, token - 1)));
}

/* NULL if the name can stay as it is. */
static const char *translate_name(const Translator *translator, size_t index, const char *name) {
    Arena *arena = translator->arena;
    const SqlToken *token = &translator->tokens.items[index];
    bool is_defined = translator->is_definition[index];
    bool is_type =
        is_at(translator, index - 1, "as") && !is_defined && !is_at(translator, index + 1, ")");
    if (is_type || is_at(translator, index - 1, "collate") ||
        (is_at(translator, index + 1, "(") && !is_defined))
        return NULL;
    const char *own = is_defined ? name : own_spelling(translator, index);
    if (token->kind == SQL_TOKEN_QUOTED) {
        bool is_text = own == NULL && !is_at(translator, index - 1, ".") &&
                       !is_at(translator, index + 1, ".") && !is_at(translator, index - 1, "as") &&
                       !is_at(translator, index - 1, "from") &&
                       !is_at(translator, index - 1, "join") && strcasestr(name, "rowid") == NULL;
        return is_text       ? quote_plain_literal(arena, name)
               : own != NULL ? quote_identifier(arena, own)
                             : NULL;
    }
    if (own == NULL)
        return NULL;
    bool is_reserved = is_reserved_in_postgres(arena, name);
    if (is_reserved && is_keyword(token) && !is_keyword_as_name(translator, index))
        return NULL;
    bool is_safe = !is_reserved && text_equal(own, text_lower(arena, name)) &&
                   sqlite_has_sql(arena, FRAGMENT_EXPRESSION, own);
    return is_safe ? NULL : quote_identifier(arena, own);
}

/* Before version 16, PostgreSQL wants a name for a subquery in FROM. */
static bool closes_nameless_subquery(const Translator *translator, size_t index) {
    if (!is_at(translator, index, ")") || is_at(translator, index + 1, "as") ||
        is_plain_name(translator, index + 1))
        return false;
    size_t opener = index;
    for (size_t depth = 1; depth > 0 && opener > 0;) {
        opener--;
        depth = depth + is_at(translator, opener, ")") - is_at(translator, opener, "(");
    }
    return (is_at(translator, opener + 1, "select") || is_at(translator, opener + 1, "with")) &&
           (is_at(translator, opener - 1, "join") ||
            (is_at(translator, opener - 1, "from") && !is_at(translator, opener - 2, "distinct")));
}

static const char *translate(const Translator *translator) {
    Arena *arena = translator->arena;
    Buffer out = {.arena = arena};
    const char *copied = translator->text;
    for (size_t i = 0; i < translator->tokens.count; i++) {
        const char *start = translator->tokens.items[i].text;
        const char *name = name_at(translator, i);
        const char *text = NULL;
        if (is_at(translator, i + 1, ".") && name != NULL &&
            (!translator->is_query || is_at(translator, i, "main")) &&
            find(translator, &translator->columns, i) == NULL) {
            text = "";
            i++;
        } else if (name != NULL) {
            text = translate_name(translator, i, name);
        } else if (strncasecmp(start, "0x", 2) == 0 && isxdigit((unsigned char)start[2])) {
            text = arena_format(arena, "%lld", (long long)strtoull(start, NULL, 16));
            i++;
        } else if (translator->is_query && closes_nameless_subquery(translator, i)) {
            text = arena_format(arena, ") AS subquery_%zu", i);
        }
        if (text != NULL) {
            buffer_append_bytes(&out, copied, (size_t)(start - copied));
            buffer_append(&out, text);
            copied = translator->tokens.items[i].text + translator->tokens.items[i].length;
        }
    }
    buffer_append(&out, copied);
    return buffer_text(&out);
}

static Translator translator_for(Arena *arena, const char *sql) {
    Translator translator = {arena, .columns = {.arena = arena}, .relations = {.arena = arena},
                             .sources = {.arena = arena}};
    translator.tokens = sqlite_tokenize(arena, sql, &translator.text);
    translator.is_definition = ARENA_ARRAY(arena, bool, translator.tokens.count);
    return translator;
}

const char *portable_expression(Arena *arena, const PortableSource *table, const char *sql) {
    Translator translator = translator_for(arena, sql);
    VECTOR_EACH(column, table->columns)
        put_first(&translator, &translator.columns, *column, *column);
    return translate(&translator);
}

const char *portable_query(Arena *arena, const Map *sources, const char *sql) {
    Translator translator = translator_for(arena, sql);
    translator.is_query = true;
    find_names(&translator, sources);
    return translate(&translator);
}
