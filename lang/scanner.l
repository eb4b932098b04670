%option reentrant nodefault noyywrap nounput noinput never-interactive 8bit full ecs warn
%option prefix="lexer_" extra-type="Scanner *"
%option noyyget_lineno noyyset_lineno noyyget_in noyyset_in noyyget_out noyyset_out

%top{
#include "lang/token.h"

struct Scanner {
    Arena *arena;
    void *lexer;
    struct yy_buffer_state *buffer;
    bool has_sql;
    Span last; /* the latest match */
};

/* Flex declares neither of these, and defines both. */
int lexer_get_column(void *lexer);
void lexer_set_column(int column, void *lexer);
}

%{
#define YY_DECL static LexemeKind next_lexeme(yyscan_t yyscanner)
#define YY_USER_ACTION                                                                             \
    yyextra->last.start = yyextra->last.end;                                                       \
    yyextra->last.end += (size_t)yyleng;
#define KEEP_FIRST_BYTE()                                                                          \
    yyless(1);                                                                                     \
    yyextra->last.end = yyextra->last.start + 1

/* Every byte matches a rule, so flex can fail only for lack of memory. Its own handler exits. */
#define YY_FATAL_ERROR(message)                                                                    \
    ((void)yy_fatal_error, arena_exhausted(yyget_extra(yyscanner)->arena))

/* When a closing backtick is forgotten, the next piece of SQL would lend its opening one. */
static bool ends_at_an_opening(Span sql) {
    const char *text = sql.source->text;
    unsigned char next = (unsigned char)text[sql.end];
    return memchr(text + sql.start, '\n', sql.end - sql.start) != NULL && next > ' ' &&
           next < 0x80 && next != ',' && next != '#';
}
%}

%s WITH_SQL

tail        [\x80-\xbf]
wide        [\xc2-\xdf]{tail}|[\xe0-\xef]{tail}{2}|[\xf0-\xf4]{tail}{3}
wide_space  \xc2\xa0|\xe2\x80[\x80-\x8b\xaf]|\xe2\x81[\x9f\xa0]|\xe3\x80\x80|\xef\xbb\xbf
space       [ \t\f\v\r]|{wide_space}

/* All of Unicode but its blocks of spaces, punctuation, symbols and emoji. */
letter2     \xc2[\xaa\xb5\xba]|\xc3[\x80-\x96\x98-\xb6\xb8-\xbf]|[\xc4-\xdf]{tail}
letter_e2   \xe2(\x80[\x8c\x8d]|[\xb0-\xb7]{tail})
letter_e3   \xe3(\x80[\x85-\x87\xa1-\xbf]|[\x81-\xbf]{tail})
letter_ef   \xef([\x80-\xb7\xba\xbd\xbe]{tail}|\xbb[\x80-\xbe]|\xbc[\xa1-\xba])
letter3     [\xe0\xe1\xe4-\xed]{tail}{2}|{letter_e2}|{letter_e3}|{letter_ef}
letter4     \xf0[\x90-\x9e\xa0-\xbf]{tail}{2}
letter      [A-Za-z]|{letter2}|{letter3}|{letter4}
inner       {letter}|[0-9_]
form        ({inner}|[ -])*
word        {letter}(-?{inner})*("["{form}("|"{form})?"]")?

number      -?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?
bullet      [-*]|\xc2\xb7|\xe2(\x80[\x90-\x95\xa2\xa3]|\x81\x83|\x88[\x92\x99]|\x97[\x8f\xa6]|\x96\xaa)

curly       \xe2\x80[\x9c-\x9e]
uncurled    [^\\\n\xe2]|\xe2[\x81-\xbf]|\xe2\x80[\x80-\x9b\x9f-\xbf]

%%

{space}+("#".*)?                        |
^"#".*                                  |
<WITH_SQL>"#".*                         ;
"#"                                     return LEXEME_HASH;
\n                                      return LEXEME_NEWLINE;
{word}                                  return LEXEME_WORD;
{number}                                return LEXEME_NUMBER;
\"([^"\\\n]|\\.)*\"                     |
{curly}({uncurled}|\\.)*{curly}         return LEXEME_STRING;
<WITH_SQL>`([^`]|``)*`                  {
                                            if (!ends_at_an_opening(yyextra->last)) {
                                                return LEXEME_SQL;
                                            }
                                            KEEP_FIRST_BYTE();
                                            return LEXEME_UNCLOSED;
                                        }
<WITH_SQL>`                             |
\"|{curly}                              return LEXEME_UNCLOSED;
{bullet}                                return LEXEME_BULLET;
\\(\"|\\|{curly})|{wide}|.              return LEXEME_SYMBOL;

%%

static void free_lexer(void *lexer) {
    yylex_destroy(lexer);
}

Scanner *scanner_new(Arena *arena, bool has_sql) {
    Scanner *scanner = ARENA_NEW(arena, Scanner);
    *scanner = (Scanner){.arena = arena, .has_sql = has_sql};
    if (yylex_init_extra(scanner, &scanner->lexer) != 0) {
        arena_exhausted(arena);
    }
    arena_defer(arena, free_lexer, scanner->lexer);
    return scanner;
}

void scanner_start(Scanner *scanner, Span text) {
    struct yyguts_t *yyg = scanner->lexer;
    yy_delete_buffer(scanner->buffer, scanner->lexer);
    scanner->buffer = yy_scan_bytes(text.source->text + text.start, (int)(text.end - text.start),
                                    scanner->lexer);
    scanner->last = (Span){text.source, text.start, text.start};
    BEGIN(scanner->has_sql ? WITH_SQL : INITIAL);
}

Lexeme scanner_next(Scanner *scanner) {
    LexemeKind kind = next_lexeme(scanner->lexer);
    if (kind == LEXEME_END) {
        scanner->last.start = scanner->last.end;
    }
    return (Lexeme){kind, scanner->last};
}
