#include "migrate/sql/batched_update.h"

#include "base/text.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/quote.h"
#include "migrate/sql/words.h"

#include <string.h>

#define BATCHES_WORD "framework:batches"
/* It also finds the directive with a slip at its end. */
#define BATCHES_STEM "framework:batch"
#define QUIET_WORD "framework:no-triggers"
#define BLANKS " \t\r\n"

#define FORMS                                                                                      \
    "Write " BATCHED_UPDATE " table SET ... [FROM ...] [WHERE ...],\n"                             \
    "or " BATCHED_DELETE " FROM table [USING ...] [WHERE ...]."

static SqlToken next_token(SqlToken token) {
    return token_read(token.text + token.length, false);
}

/* What follows `word` in a comment that starts with it, or NULL for any other token. */
static const char *after_word(SqlToken token, const char *word) {
    if (token.kind != SQL_TOKEN_COMMENT) {
        return NULL;
    }
    const char *content = token.text + 2 + strspn(token.text + 2, " \t");
    return text_starts_with(content, word) ? content + strlen(word) : NULL;
}

static bool is_directive(SqlToken token, const char *word) {
    const char *rest = after_word(token, word);
    return rest != NULL && text_starts_with(rest + strspn(rest, BLANKS), "*/");
}

bool batched_update_is(const char *sql) {
    SqlToken first = token_read(sql, false);
    return token_is_among(&first, "update delete") && is_directive(next_token(first), BATCHES_WORD);
}

/* Takes the tokens before the first of `ends` that is outside all brackets. The FROM of IS DISTINCT
 * FROM ends nothing, and neither does a word after a dot, which is a column's name. */
static SqlTokens take_until(SqlTokens *rest, const char *ends) {
    SqlTokens taken = {rest->items, 0, 0};
    for (long depth = 0; rest->count > 0; taken.count++, words_take(rest, "?")) {
        const SqlToken *token = rest->items;
        bool is_continued =
            taken.count > 0 && token->kind == SQL_TOKEN_WORD &&
            (token_is(token - 1, "distinct") ||
             (token_is(token - 1, ".") && !strchr("0123456789", token[-1].text[-1])));
        if (depth == 0 && !is_continued && token_is_among(token, ends)) {
            break;
        }
        depth += (long)token_is_among(token, "( [") - (long)token_is_among(token, ") ]");
    }
    return taken;
}

static const char *text_between(Arena *arena, const char *start, const SqlToken *last) {
    return arena_copy_bytes(arena, start, (size_t)(last->text + last->length - start));
}

static bool read_target(Arena *arena, const char *sql, SqlTokens *rest, BatchedUpdate *update) {
    if (update->is_delete && !words_take(rest, "from")) {
        return false;
    }
    update->is_only = words_take(rest, "only");
    SqlTokens parts = *rest;
    update->table = words_take_quoted(arena, rest);
    do {
        update->name = words_take_name(arena, &parts);
    } while (words_take(&parts, "."));
    if (rest->count > 0 && token_is(rest->items, "*")) {
        words_take(rest, "?");
    }
    if (words_take(rest, "as") ||
        (rest->count > 0 && !token_is_among(rest->items, "set using where returning"))) {
        const char *alias = words_take_name(arena, rest);
        update->alias = alias != NULL ? quote_identifier(arena, alias) : NULL;
    }
    update->target_length = (size_t)(rest->items[-1].text + rest->items[-1].length - sql);
    return update->table != NULL && (update->is_delete || words_take(rest, "set"));
}

/* The targets are `a`, `a[1]`, `a.field` or a list of such in brackets. */
static bool read_columns(Arena *arena, SqlTokens targets, BatchedUpdate *update) {
    words_take(&targets, "(");
    do {
        const char *column = words_take_name(arena, &targets);
        if (column == NULL) {
            return false;
        }
        VECTOR_PUSH(arena, update->columns, column);
        take_until(&targets, ",");
    } while (words_take(&targets, ","));
    return true;
}

/* A reference to the whole row, as in to_jsonb(orders), reads each column. */
static bool reads_own_columns(Arena *arena, SqlTokens tokens, const BatchedUpdate *update) {
    while (tokens.count > 0) {
        const char *name = words_take_name(arena, &tokens);
        if (name == NULL) {
            words_take(&tokens, "?");
            continue;
        }
        bool is_row = update->alias != NULL
                          ? text_equal(update->alias, quote_identifier(arena, name))
                          : text_equal(update->name, name);
        bool has_column = tokens_match(&tokens, ". ?") && !token_is(&tokens.items[1], "*");
        if (strings_contain(&update->columns, name) || (is_row && !has_column)) {
            return true;
        }
    }
    return false;
}

static bool read_assignments(Arena *arena, SqlTokens list, BatchedUpdate *update) {
    VECTOR(SqlTokens) values = {0};
    do {
        if (!read_columns(arena, take_until(&list, "="), update) || !words_take(&list, "=")) {
            return false;
        }
        VECTOR_PUSH(arena, values, take_until(&list, ","));
    } while (words_take(&list, ","));
    VECTOR_EACH(value, values) {
        update->is_repeatable &= !reads_own_columns(arena, *value, update);
    }
    /* A shadow column only ever follows from the others, even where its SQL names the whole row. */
    update->is_repeatable |= text_starts_with(update->columns.items[0], SHADOW_PREFIX);
    return true;
}

/* Whether one of the condition's terms, which only AND joins, is `column IS NULL`. */
static bool takes_only_nulls(Arena *arena, SqlTokens condition, const BatchedUpdate *update) {
    SqlTokens rest = condition;
    take_until(&rest, "or case");
    if (rest.count > 0) {
        return false;
    }
    do {
        SqlTokens term = take_until(&condition, "and");
        const char *column = words_take_name(arena, &term);
        if (column != NULL && strings_contain(&update->columns, column) &&
            tokens_match(&term, "is null $")) {
            return true;
        }
    } while (words_take(&condition, "and"));
    return false;
}

static bool has_matching_brackets(const SqlTokens *tokens) {
    long depth = 0;
    for (size_t index = 0; index < tokens->count && depth >= 0; index++) {
        const SqlToken *token = &tokens->items[index];
        depth += (long)token_is_among(token, "( [") - (long)token_is_among(token, ") ]");
    }
    return depth == 0;
}

const char *batched_update_read(Arena *arena, const char *sql, BatchedUpdate *update) {
    SqlTokens rest = words_of(arena, sql);
    *update = (BatchedUpdate){
        .is_delete = tokens_match(&rest, "delete"),
        .is_quiet = is_directive(next_token(next_token(token_read(sql, false))), QUIET_WORD),
        .is_repeatable = true};
    if (!has_matching_brackets(&rest)) {
        return "Its brackets do not match.";
    }
    words_take(&rest, "?");
    if (!read_target(arena, sql, &rest, update) ||
        (!update->is_delete &&
         !read_assignments(arena, take_until(&rest, "from where returning"), update))) {
        return "Its table or its assignments cannot be read.";
    }
    if (words_take(&rest, update->is_delete ? "using" : "from")) {
        SqlTokens sources = take_until(&rest, "where returning");
        update->sources =
            sources.count > 0 ? text_between(arena, sources.items->text, rest.items - 1) : "";
        update->is_repeatable &= !reads_own_columns(arena, sources, update);
    }
    bool has_condition = words_take(&rest, "where");
    update->head = text_between(arena, sql, rest.items - 1);
    if (tokens_match(&rest, "current of")) {
        return "WHERE CURRENT OF names a single row.";
    }
    if (has_condition) {
        update->is_repeatable |= takes_only_nulls(arena, take_until(&rest, "returning"), update);
        update->condition = text_between(arena, sql + strlen(update->head), rest.items - 1);
    }
    return rest.count == 0                    ? NULL
           : tokens_match(&rest, "returning") ? "Nothing would read what RETURNING gives."
                                              : "It has a clause that batches do not know.";
}

/* A directive that is passed over would leave the statement to lock every row at once. */
static bool has_stray_directive(const SqlStatement *statement, bool is_batched) {
    size_t place = 0;
    for (SqlToken token = token_read(statement->text, false);
         token.kind != SQL_TOKEN_END && token.kind != SQL_TOKEN_UNCLOSED;
         token = next_token(token), place++) {
        if ((after_word(token, BATCHES_STEM) != NULL && !(is_batched && place == 1)) ||
            (is_batched && after_word(token, "framework:") != NULL && place != 1 &&
             !(place == 2 && is_directive(token, QUIET_WORD)))) {
            return true;
        }
    }
    return false;
}

/* The text of a statement starts at its first word, so this looks into the file. */
static bool follows_directive(const SqlStatement *statement) {
    const char *file = statement->span.source->text;
    size_t end = statement->span.start;
    while (end > 0 && strchr(BLANKS "*/", file[end - 1]) != NULL) {
        end--;
    }
    size_t length = strlen(BATCHES_WORD);
    if (end < length || strncmp(file + end - length, BATCHES_WORD, length) != 0) {
        return false;
    }
    for (end -= length; end > 0 && file[end - 1] == ' ';) {
        end--;
    }
    return end > 0 && (file[end - 1] == '*' || file[end - 1] == '-');
}

bool batched_update_check(Context *context, const SqlStatement *statement) {
    bool is_batched = batched_update_is(statement->text);
    const char *problem = NULL;
    if ((strstr(statement->text, BATCHES_STEM) != NULL &&
         has_stray_directive(statement, is_batched)) ||
        (!is_batched && follows_directive(statement))) {
        problem = "A directive is misspelled, or does not follow the statement's first word.";
    } else if (is_batched) {
        problem = batched_update_read(context->arena, statement->text, &(BatchedUpdate){0});
    }
    if (problem != NULL) {
        Diagnostic *error =
            context_error(context, MIG032, statement->span, "this statement cannot run in batches");
        error->detail = problem;
        error->hint = FORMS;
    }
    return problem == NULL;
}
