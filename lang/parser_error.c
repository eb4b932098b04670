/* The wording of syntax errors. */
#include "base/text.h"
#include "lang/parser_state.h"

#include <string.h>

/* A longer list of choices goes in the detail. */
#define CHOICES_IN_MESSAGE 5
#define QUOTED_BYTE_LIMIT 40

static bool is_literal(const char *alias) {
    return strchr(alias, ' ') == NULL;
}

static const char *list_expected(const Parser *parser) {
    Arena *arena = parser_arena(parser);
    Strings choices = {0};
    bool may_end = false;
    VECTOR_EACH(token, parser->expected) {
        const char *alias = parser->grammar->alias(*token);
        if (*token == BISON_END) {
            may_end = true;
        } else if (*token == parser->rest_token) {
            VECTOR_PUSH(arena, choices, "some text");
        } else {
            VECTOR_PUSH(arena, choices,
                        is_literal(alias) ? arena_format(arena, "`%s`", alias) : alias);
        }
    }
    if (may_end || choices.count == 0) {
        VECTOR_PUSH(arena, choices, "the end of the line");
    }
    const char *last = choices.items[--choices.count];
    return choices.count == 0
               ? last
               : arena_format(arena, "%s or %s", strings_join(arena, &choices, ", "), last);
}

static const char *describe(Parser *parser, Lexeme lexeme) {
    if (lexeme.kind == LEXEME_END || lexeme.kind == LEXEME_HASH) {
        return "end of line";
    }
    if (lexeme.kind == LEXEME_SQL) {
        return "SQL";
    }
    const char *text = parser_text(parser, lexeme.span);
    if ((unsigned char)text[0] < ' ' || text[0] == '\x7f') {
        return arena_format(parser_arena(parser), "control character U+%04X", (unsigned)text[0]);
    }
    size_t length = text_fit(text, QUOTED_BYTE_LIMIT);
    return arena_format(parser_arena(parser), "`%.*s%s`", (int)length, text,
                        text[length] != '\0' ? "..." : "");
}

static bool expects(const Parser *parser, LexemeKind kind) {
    VECTOR_EACH(token, parser->expected) {
        if (*token == parser->plain_tokens[kind]) {
            return true;
        }
    }
    return false;
}

static void add_hint(Parser *parser, Diagnostic *diagnostic, Lexeme lexeme) {
    Arena *arena = parser_arena(parser);
    const char *text = parser_text(parser, lexeme.span);
    if (lexeme.kind == LEXEME_WORD) {
        Strings keywords = {0};
        VECTOR_EACH(token, parser->expected) {
            if (is_literal(parser->grammar->alias(*token))) {
                VECTOR_PUSH(arena, keywords, parser->grammar->alias(*token));
            }
        }
        context_suggest(parser->context, diagnostic, text_lower(arena, text), &keywords, NULL);
    } else if (expects(parser, LEXEME_STRING) &&
               (text_equal(text, "'") || text_equal(text, "\u2018"))) {
        diagnostic->hint = "Strings go in double quotes.";
    } else if (expects(parser, LEXEME_WORD) &&
               (lexeme.kind == LEXEME_NUMBER ||
                (lexeme.kind == LEXEME_SYMBOL && strchr(",:()", text[0]) == NULL))) {
        diagnostic->hint = "A name starts with a letter, and holds letters, digits, spaces, "
                           "hyphens and underscores. Put any other name in double quotes.";
    }
}

static void explain_unclosed(Context *context, Span span) {
    if (span.source->text[span.start] == '`') {
        context_error(context, PARSE003, span, "this SQL has no closing backtick")->hint =
            "End it with a backtick. Double a backtick that is part of the SQL.";
    } else {
        context_error(context, PARSE003, span, "this string has no closing quote")->hint =
            "End it on the same line. Write a quote inside it as \\\" and a line break as \\n.";
    }
}

void parser_explain(Parser *parser) {
    Context *context = parser->context;
    Lexeme lexeme = parser->words.items[parser->furthest.position].lexeme;
    if (lexeme.kind == LEXEME_UNCLOSED) {
        explain_unclosed(context, lexeme.span);
        return;
    }
    const char *found = describe(parser, lexeme);
    const char *expected = list_expected(parser);
    Diagnostic *diagnostic = NULL;
    if (parser->expected.count <= CHOICES_IN_MESSAGE) {
        diagnostic = context_error(context, PARSE001, lexeme.span, "unexpected %s, expected %s",
                                   found, expected);
    } else {
        diagnostic = context_error(context, PARSE001, lexeme.span, "unexpected %s", found);
        diagnostic->detail = arena_format(context->arena, "Expected %s.", expected);
    }
    add_hint(parser, diagnostic, lexeme);
}
