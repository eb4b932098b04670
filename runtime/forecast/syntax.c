#include "runtime/forecast/syntax.h"

SqlTokens syntax_take_tokens(SqlTokens *rest, const char *words) {
    SqlTokens taken = {rest->items, 0, 0};
    for (int depth = 0; taken.count < rest->count; taken.count++) {
        const SqlToken *token = &rest->items[taken.count];
        bool is_label = taken.count > 0 && token_is_among(token - 1, "distinct .");
        if (depth == 0 && !is_label && token_is_among(token, words)) {
            break;
        }
        depth +=
            token_is_among(token, "( [ case") - (depth > 0 && token_is_among(token, ") ] end"));
    }
    if (taken.count > 0) {
        rest->items += taken.count;
        rest->count -= taken.count;
    }
    return taken;
}

const char *syntax_text(Arena *arena, SqlTokens tokens) {
    if (tokens.count == 0) {
        return NULL;
    }
    const SqlToken *last = &VECTOR_LAST(tokens);
    return arena_copy_bytes(arena, tokens.items->text,
                            (size_t)(last->text - tokens.items->text) + last->length);
}

const char *syntax_take(Arena *arena, SqlTokens *rest, const char *words) {
    return syntax_text(arena, syntax_take_tokens(rest, words));
}

QualifiedName syntax_take_name(Arena *arena, SqlTokens *rest) {
    QualifiedName name = {NULL, words_take_name(arena, rest)};
    while (name.name != NULL && words_take(rest, ".")) {
        name = (QualifiedName){name.name, words_take_name(arena, rest)};
    }
    return name.name != NULL ? name : (QualifiedName){0};
}

const char *syntax_take_string(Arena *arena, SqlTokens *rest) {
    const SqlToken *token = rest->items;
    if (rest->count == 0 || token->kind != SQL_TOKEN_QUOTED || *token->text == '"') {
        return NULL;
    }
    words_take(rest, "?");
    if (*token->text == '$') {
        size_t tag = strcspn(token->text + 1, "$") + 2;
        return arena_copy_bytes(arena, token->text + tag, token->length - 2 * tag);
    }
    static const char letters[] = "bfnrt";
    bool has_escapes = *token->text != '\'';
    Buffer content = {.arena = arena};
    for (size_t at = has_escapes ? 2 : 1; at + 1 < token->length; at++) {
        bool is_escape = has_escapes && token->text[at] == '\\';
        at += is_escape || token->text[at] == '\'';
        const char *letter = is_escape ? strchr(letters, token->text[at]) : NULL;
        const char *character = letter != NULL ? &"\b\f\n\r\t"[letter - letters] : &token->text[at];
        buffer_append_char(&content, *character);
    }
    return buffer_text(&content);
}

SqlTokens syntax_unwrap(Arena *arena, const char *sql) {
    SqlTokens tokens = words_of(arena, sql);
    while (tokens.count > 2 && tokens_match(&tokens, "(")) {
        SqlTokens rest = {tokens.items + 1, tokens.count - 1, 0};
        const SqlTokens inner = syntax_take_tokens(&rest, ")");
        if (rest.count != 1) {
            break;
        }
        tokens = inner;
    }
    return tokens;
}

/* Not that of a function or a type, nor the field in EXTRACT(year FROM ...). */
static bool is_value_named(Arena *arena, const SqlTokens *tokens, size_t index, const char *name) {
    SqlTokens rest = {tokens->items + index, tokens->count - index, 0};
    const SqlToken *token = rest.items;
    return name != NULL && (*token->text == '"' || token->length == strlen(name)) &&
           text_equal(words_take_name(arena, &rest), name) && !tokens_match(&rest, "(") &&
           !(index > 1 && ((token_is(token - 1, ":") && token_is(token - 2, ":")) ||
                           token_is(token - 2, "extract")));
}

bool syntax_uses(Arena *arena, const char *sql, const char *name) {
    return syntax_uses_any(arena, sql, &(Strings){&name, 1, 0});
}

bool syntax_uses_any(Arena *arena, const char *sql, const Strings *names) {
    Arena *scratch = arena_child(arena);
    const SqlTokens tokens = words_of(scratch, sql != NULL && names->count > 0 ? sql : "");
    bool is_used = false;
    for (size_t index = 0; !is_used && index < tokens.count; index++) {
        VECTOR_EACH(name, *names) {
            is_used |= is_value_named(scratch, &tokens, index, *name);
        }
    }
    arena_free(scratch);
    return is_used;
}

const char *syntax_replace(Arena *arena, const char *sql, const char *name, const char *value) {
    if (sql == NULL) {
        return NULL;
    }
    Arena *scratch = arena_child(arena);
    const SqlTokens tokens = words_of(scratch, sql);
    Buffer out = {.arena = arena};
    const char *copied = sql;
    for (size_t index = 0; index < tokens.count; index++) {
        if (is_value_named(scratch, &tokens, index, name)) {
            buffer_append_bytes(&out, copied, (size_t)(tokens.items[index].text - copied));
            buffer_append(&out, value);
            copied = tokens.items[index].text + tokens.items[index].length;
        }
    }
    buffer_append(&out, copied);
    arena_free(scratch);
    return buffer_text(&out);
}

Strings syntax_calls(Arena *arena, const char *sql) {
    Strings names = {0};
    for (SqlTokens rest = words_of(arena, sql); rest.count > 0;) {
        const char *name = tokens_match(&rest, "? (") ? words_take_name(arena, &rest) : NULL;
        if (name != NULL && !strings_contain(&names, name)) {
            VECTOR_PUSH(arena, names, name);
        }
        words_take(&rest, "?");
    }
    return names;
}

size_t syntax_opener(const SqlToken *tokens, size_t index) {
    for (int depth = 0; index > 0; index--) {
        const SqlToken *token = &tokens[index];
        depth += token_is_among(token, ") ] end") - token_is_among(token, "( [ case");
        if (depth <= 0) {
            break;
        }
    }
    return index;
}

bool syntax_may_name_function(const SqlToken *token) {
    return *token->text == '"' ||
           (token->kind == SQL_TOKEN_WORD &&
            !token_is_among(token, "select distinct all from join on where and or not when then "
                                   "else case by in is as between like ilike to zone having using "
                                   "values limit offset escape lateral any some"));
}

size_t syntax_operand_start(const SqlToken *tokens, size_t last) {
    size_t at = syntax_opener(tokens, last);
    if (at > 0 && (token_is(&tokens[last], "]") ||
                   (token_is(&tokens[last], ")") && syntax_may_name_function(&tokens[at - 1])) ||
                   token_is_among(&tokens[at], "precision varying"))) {
        return syntax_operand_start(tokens, at - 1);
    }
    while (at > 0 && strchr("0123456789", *tokens[at].text) != NULL &&
           strchr("0123456789", *tokens[at - 1].text) != NULL) {
        at--;
    }
    if (at > 1 && token_is(&tokens[at - 1], ".")) {
        return syntax_operand_start(tokens, at - 2);
    }
    if (at > 2 && ((token_is(&tokens[at - 1], ":") && token_is(&tokens[at - 2], ":")) ||
                   (token_is(&tokens[at], "zone") && token_is(&tokens[at - 1], "time")))) {
        return syntax_operand_start(tokens, at - 3);
    }
    return at;
}

static void add_conditions(Arena *arena, const char *sql, Strings *conditions) {
    SqlTokens rest = syntax_unwrap(arena, sql);
    SqlTokens after_or = rest;
    SqlTokens after_and = rest;
    syntax_take_tokens(&after_or, "or between");
    syntax_take_tokens(&after_and, "and");
    if (after_or.count > 0 || after_and.count == 0) {
        VECTOR_PUSH(arena, *conditions, sql);
        return;
    }
    do {
        const char *part = syntax_take(arena, &rest, "and");
        add_conditions(arena, part != NULL ? part : "true", conditions);
    } while (words_take(&rest, "and"));
}

Strings syntax_conditions(Arena *arena, const char *sql) {
    Strings conditions = {0};
    add_conditions(arena, sql, &conditions);
    return conditions;
}

const char *syntax_required_column(Arena *arena, const char *condition) {
    SqlTokens rest = syntax_unwrap(arena, condition);
    return tokens_match(&rest, "? is not null $") ? words_take_name(arena, &rest) : NULL;
}
