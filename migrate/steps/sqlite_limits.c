#include "migrate/steps/sqlite_limits.h"

#include "migrate/sql/fragment_tokens.h"

#include <string.h>

/* Those of SQLite 3.39. The parser reads LIKE ... ESCAPE as a call of like_escape. */
static const char functions[] =
    " abs acos acosh asin asinh atan atan2 atanh avg cast ceil ceiling changes char coalesce cos "
    "cosh count cume_dist current_date current_time current_timestamp date datetime degrees "
    "dense_rank exp first_value floor format glob group_concat hex ifnull iif instr json "
    "json_array json_array_length json_each json_extract json_group_array json_group_object "
    "json_insert json_object json_patch json_quote json_remove json_replace json_set json_tree "
    "json_type json_valid julianday lag last_insert_rowid last_value lead length like "
    "like_escape likelihood likely ln log log10 log2 lower ltrim max min mod nth_value ntile "
    "nullif percent_rank pi pow power printf quote radians random randomblob rank replace round "
    "row_number rtrim sign sin sinh sqlite_version sqrt strftime substr substring sum tan tanh "
    "time total total_changes trim trunc typeof unicode unixepoch unlikely upper zeroblob ";
static const char foreign_words[] = " ilike similar array interval lateral exclude include any "
                                    "some unknown symmetric collation isnt overlaps ";

void sqlite_refuse(Context *context, Span span, const char *what, const char *hint) {
    context_error(context, SQLITE001, span, "SQLite has no %s", what)->hint =
        arena_format(context->arena, "%s%sOr take \"sqlite\" out of \"targets\" in framework.json.",
                     hint, *hint != '\0' ? "\n" : "");
}

bool sqlite_is_among(Arena *arena, const char *words, const char *word) {
    return word != NULL && strstr(words, arena_format(arena, " %s ", word)) != NULL;
}

/* The first thing in a fragment that only PostgreSQL reads, or NULL. */
static const char *foreign_part(Arena *arena, FragmentKind kind, const char *sql) {
    FragmentFault fault = {0};
    FragmentTokens tokens = fragment_tokens(arena, sql, &fault);
    for (size_t index = 0; index < tokens.count; index++) {
        const FragmentToken *token = &tokens.items[index];
        const char *text = arena_copy_bytes(arena, sql + token->start, token->end - token->start);
        const char *word = *text != '"' ? token->name : NULL;
        const char *next = index + 1 < tokens.count ? token[1].name : NULL;
        bool is_prefixed =
            token->name == NULL &&
            (*text == '$' || (strchr("eEuUbB", *text) != NULL && strchr(text, '\'') != NULL));
        bool is_operator = token->name == NULL && *text != '\'' && strpbrk(text, ":~@#?^[") != NULL;
        if (is_prefixed || is_operator || text_equal(text, "&&") ||
            sqlite_is_among(arena, foreign_words, word) ||
            (text_equal(word, "using") && kind != FRAGMENT_QUERY) ||
            (text_equal(word, "distinct") && text_equal(next, "on")) ||
            (text_equal(word, "nulls") && kind != FRAGMENT_QUERY) ||
            (text_equal(token->name, DEFAULT_NAMESPACE) &&
             fragment_token_kind(&tokens, index + 1) == '.')) {
            return text;
        }
    }
    const Fragment *fragment = fragment_read(arena, kind, sql);
    VECTOR_EACH(mention, fragment->mentions) {
        if (mention->kind == MENTION_FUNCTION &&
            !sqlite_is_among(arena, functions, mention->name.name) &&
            !text_equal(mention->name.name, "btrim")) {
            return arena_format(arena, "%s()", mention->name.name);
        }
    }
    return NULL;
}

bool sqlite_has_sql(Arena *arena, FragmentKind kind, const char *sql) {
    return foreign_part(arena, kind, sql) == NULL;
}

void sqlite_check_sql(Context *context, FragmentKind kind, const char *sql, Span span) {
    const char *part = sql != NULL ? foreign_part(context->arena, kind, sql) : NULL;
    if (part != NULL) {
        sqlite_refuse(context, span, arena_format(context->arena, "`%s`", part),
                      "SQL in backticks goes to both databases, so write what both read.");
    }
}

/* Plain SQL can fail only by a constraint, whose name is then the message. */
void sqlite_stop_if(Writer *writer, const char *message, const char *rows) {
    EMIT("CREATE TEMP TABLE \"_guard\" (\"fits\" INTEGER CONSTRAINT %s CHECK (\"fits\"));\n"
         "INSERT INTO temp.\"_guard\" SELECT 0 FROM %s LIMIT 1;\nDROP TABLE temp.\"_guard\";",
         NAME(message), rows);
}
