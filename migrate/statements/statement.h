/* Reads one statement of an included SQL file, or one that the server has printed, clause by
 * clause.
 *
 * PostgreSQL's parser has accepted the text by then, or else it is newer than the parser. So a
 * reader only tells the clauses apart, and keeps the SQL inside them as it is written:
 *
 *     policy->label = statement_name(statement);
 *     statement_expect(statement, "on");
 *     policy->name = statement_qualified(statement);
 *     if (statement_take(statement, "using")) {
 *         policy->using = statement_text(statement_group(statement));
 *     }
 *
 * A function that does not find what it wants reports the first such place, skips the rest of the
 * statement, and gives a harmless value. */
#ifndef MIGRATE_STATEMENTS_STATEMENT_H
#define MIGRATE_STATEMENTS_STATEMENT_H

#include "base/context.h"
#include "migrate/model/graph.h"
#include "migrate/sql/words.h"

/* What the statements of one project, or of one database, share. */
typedef struct {
    Context *context;
    Schema *schema;
    Graph *graph;       /* of that schema. It has the SQL files' objects once they are all read. */
    SchemaIndex *index; /* it has each object as soon as that is declared */
    /* The SQL of a column's type, for `posts.id%TYPE`. May be NULL. */
    const char *(*column_type)(Arena *arena, const Object *column);
    const Project *project; /* NULL for what the server prints */
} StatementScope;

typedef struct Statement {
    Arena *arena;
    const StatementScope *scope; /* NULL for text that was read before, which has no faults */
    Span span;
    const char *text; /* what the span covers */
    SqlTokens rest;
    size_t earlier_errors;
} Statement;

typedef VECTOR(Statement) Statements;

Statement statement_open(const StatementScope *scope, const char *text, Span span);
/* For a clause that the model holds. */
Statement statement_of(Arena *arena, const char *text);

/* Reports an error at the next token, unless the statement has one. The result is never NULL. */
Diagnostic *statement_fail(Statement *statement, Code code, const char *format, ...)
    PRINTF_LIKE(3, 4);
bool statement_has_failed(const Statement *statement);
/* Where the next token is. */
Span statement_place(const Statement *statement);

/* The first place in the span where the word stands, also inside a string. Else the span. */
Span statement_find_word(Span span, const char *word);

/* The patterns are those of tokens_match: lower-case tokens, parted by spaces. */
bool statement_is_at(const Statement *statement, const char *pattern);
bool statement_take(Statement *statement, const char *pattern);
void statement_expect(Statement *statement, const char *pattern);
/* The first of the choices that comes next, or NULL. The list ends with NULL, and its choices are
 * in upper case: "FOR EACH ROW". */
const char *statement_choose(Statement *statement, const char *const *choices);
/* Reports whatever is left. */
void statement_finish(Statement *statement);

const char *statement_name(Statement *statement);
/* Names with commas between them. */
Strings statement_names(Statement *statement);
/* Without a namespace, it is in the default one. */
QualifiedName statement_qualified(Statement *statement);
/* The same for what may be built in: pg_catalog.lower gives what lower gives. */
QualifiedName statement_reference(Statement *statement);
/* An operator's name, such as `===` or `OPERATOR(billing.===)`, read as a reference. */
QualifiedName statement_operator(Statement *statement);
/* The value of a string in any of its spellings. NULL, without an error, if none comes next. */
const char *statement_string(Statement *statement);
/* A string, a name or a number, as text. */
const char *statement_value(Statement *statement);

/* These take a part of the statement, and give it as a statement of its own. */
/* What stands between the next bracket and its partner. */
Statement statement_group(Statement *statement);
/* Up to the first of the words outside of brackets, or to the end. They are parted by spaces. */
Statement statement_until(Statement *statement, const char *words);
/* The rest, cut at each `separator` outside of brackets. Empty parts are left out. */
Statements statement_split(Statement *statement, const char *separator);
/* Its tokens as they are laid out, without comments. */
const char *statement_text(Statement part);

/* Takes an expression in brackets, and gives it without any that enclose all of it. */
const char *statement_condition(Statement *statement);

/* The name with quotes only if it needs them. */
const char *statement_plain_name(Arena *arena, const char *name);
/* The same, without the default namespace. */
const char *statement_plain_qualified(Arena *arena, QualifiedName name);

#endif
