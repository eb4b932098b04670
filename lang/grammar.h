/* The glue between a bison grammar and lang/parser.h. A grammar looks like this:
 *
 *     %define api.prefix {log_}
 *     %define api.pure full
 *     %define api.token.raw
 *     %define api.value.type union
 *     %define api.location.type {Span}
 *     %define parse.error custom
 *     %define parse.lac full
 *     %locations
 *     %expect 0
 *     %param {Parser *parser}
 *     %code requires { #include "lang/parser.h" }
 *     %code provides { extern const Grammar log_grammar; }
 *     %code {
 *     #include "lang/grammar.h"
 *     GRAMMAR_DECLARE
 *     }
 *     %token START_HEADING START_ITEM
 *     %token WORD "a name" NUMBER "a number" STRING "a string" FOR "for" COMMA ","
 *     %%
 *     line: START_HEADING "for" name { parser_accept(parser, ...); } | ...;
 *     name: words { $$ = parser_name(parser, @1); } | STRING { $$ = parser_name(parser, @1); };
 *     words: WORD | words WORD | words NUMBER;
 *     %%
 *     GRAMMAR_DEFINE(log_grammar)
 *
 * The aliases are the keyword table. One in lower case without a space is a keyword or a single
 * punctuation mark. These name the other tokens; declare only those that you use:
 *
 *     "a name"                one word, with inner hyphens and a final [s] or [y|ies]
 *     "a number"              12, -3, 0.8, 1e6; `500ms` is a number and a word
 *     "a string"              in straight or curly double quotes
 *     "SQL in backticks"
 *     "a value"               raw text up to the next comma
 *     "the rest of the line"  raw text
 *
 * Raw text is never empty, and is the last reading tried: where a rule allows it, no later
 * mistake in that line is an error. */
#ifndef LANG_GRAMMAR_H
#define LANG_GRAMMAR_H

#include "lang/parser.h"

struct Grammar {
    int (*parse)(Parser *parser);
    const char *(*alias)(int token);
    int token_count;
};

int parser_next_token(Parser *parser, Span *span);
/* Whether the syntax error at hand is the one to report, and so needs parser_expect. */
bool parser_wants_expected(const Parser *parser);
void parser_expect(Parser *parser, int token);

/* An empty rule sits at the end of what came before it. */
#define YYLLOC_DEFAULT(whole, parts, count)                                                        \
    ((whole) = (Span){YYRHSLOC(parts, count).source,                                               \
                      (count) ? YYRHSLOC(parts, 1).start : YYRHSLOC(parts, 0).end,                 \
                      YYRHSLOC(parts, count).end})

/* Bison calls yyerror only when its stack is full, which the limit on a line rules out. */
#define GRAMMAR_DECLARE                                                                            \
    static int yylex(YYSTYPE *value, Span *span, Parser *parser) {                                 \
        (void)value;                                                                               \
        return parser_next_token(parser, span);                                                    \
    }                                                                                              \
    static void yyerror(const Span *span, Parser *parser, const char *message) {                   \
        (void)span;                                                                                \
        (void)message;                                                                             \
        arena_exhausted(parser_arena(parser));                                                     \
    }

#define GRAMMAR_DEFINE(name)                                                                       \
    static int yyreport_syntax_error(const yypcontext_t *state, Parser *parser) {                  \
        if (parser_wants_expected(parser)) {                                                       \
            yysymbol_kind_t expected[YYNTOKENS];                                                   \
            int count = yypcontext_expected_tokens(state, expected, YYNTOKENS);                    \
            for (int index = 0; index < count; index++) {                                          \
                parser_expect(parser, expected[index]);                                            \
            }                                                                                      \
        }                                                                                          \
        return 0;                                                                                  \
    }                                                                                              \
    static const char *token_alias(int token) {                                                    \
        return yysymbol_name((yysymbol_kind_t)token);                                              \
    }                                                                                              \
    const Grammar name = {yyparse, token_alias, YYNTOKENS};

#endif
