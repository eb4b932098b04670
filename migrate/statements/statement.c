#include "migrate/statements/statement.h"

#include "base/buffer.h"
#include "base/text.h"
#include "migrate/sql/fragment_tokens.h"
#include "migrate/sql/quote.h"
#include "migrate/statements/literal.h"

#include <stdarg.h>
#include <string.h>

Statement statement_open(const StatementScope *scope, const char *text, Span span) {
    Arena *arena = scope->context->arena;
    return (Statement){
        arena, scope, span, text, words_of(arena, text), scope->context->error_count};
}

Statement statement_of(Arena *arena, const char *text) {
    return (Statement){arena, .text = text, .rest = words_of(arena, text)};
}

Span statement_place(const Statement *statement) {
    Span span = statement->span;
    if (statement->rest.count > 0 && span.source != NULL) {
        span.start += (size_t)(statement->rest.items->text - statement->text);
        span.end = span.start + statement->rest.items->length;
    }
    return span;
}

Span statement_find_word(Span span, const char *word) {
    const char *found =
        span.source != NULL ? words_find(span.source->text + span.start, word) : NULL;
    if (found == NULL) {
        return span;
    }
    size_t start = (size_t)(found - span.source->text);
    return start + strlen(word) <= span.end ? (Span){span.source, start, start + strlen(word)}
                                            : span;
}

bool statement_has_failed(const Statement *statement) {
    return statement->scope != NULL &&
           statement->scope->context->error_count > statement->earlier_errors;
}

Diagnostic *statement_fail(Statement *statement, Code code, const char *format, ...) {
    const Span place = statement_place(statement);
    statement->rest.count = 0;
    if (statement->scope == NULL || statement_has_failed(statement)) {
        return ARENA_NEW(statement->arena, Diagnostic);
    }
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_format_list(statement->arena, format, arguments);
    va_end(arguments);
    return context_error(statement->scope->context, code, place, "%s", message);
}

static void fail_without(Statement *statement, const char *what) {
    statement_fail(statement, SCHEMA002, "%s has to come here", what)->hint =
        "Write the statement as PostgreSQL's manual has it.";
}

bool statement_is_at(const Statement *statement, const char *pattern) {
    return tokens_match(&statement->rest, pattern);
}

bool statement_take(Statement *statement, const char *pattern) {
    return words_take(&statement->rest, pattern);
}

void statement_expect(Statement *statement, const char *pattern) {
    if (!statement_take(statement, pattern)) {
        fail_without(statement, text_upper(statement->arena, pattern));
    }
}

const char *statement_choose(Statement *statement, const char *const *choices) {
    const SqlToken *next = statement->rest.count > 0 ? statement->rest.items : NULL;
    for (; next != NULL && *choices != NULL; choices++) {
        if (strncasecmp(*choices, next->text, next->length) == 0 &&
            statement_take(statement, text_lower(statement->arena, *choices))) {
            return *choices;
        }
    }
    return NULL;
}

void statement_finish(Statement *statement) {
    if (statement->rest.count > 0) {
        statement_fail(statement, SCHEMA015, "this clause is not known here")->hint =
            "Leave it out, or put the statement into a migration of your own.";
    }
}

/* The server cuts a longer name short, and says so only in a notice. */
const char *statement_name(Statement *statement) {
    const SqlTokens before = statement->rest;
    const char *name = words_take_name(statement->arena, &statement->rest);
    if (name == NULL || *name == '\0') {
        fail_without(statement, "a name");
        return "?";
    }
    if (strlen(name) > NAME_LIMIT) {
        statement->rest = before;
        statement_fail(statement, SCHEMA002, "this name has more than %d bytes", NAME_LIMIT)->hint =
            "PostgreSQL would cut it short. Choose a shorter one.";
    }
    return name;
}

Strings statement_names(Statement *statement) {
    Strings names = {0};
    do {
        VECTOR_PUSH(statement->arena, names, statement_name(statement));
    } while (statement_take(statement, ","));
    return names;
}

QualifiedName statement_qualified(Statement *statement) {
    QualifiedName name = {DEFAULT_NAMESPACE, statement_name(statement)};
    while (statement_take(statement, ".")) {
        name = (QualifiedName){name.name, statement_name(statement)};
    }
    return name;
}

static QualifiedName without_catalog(QualifiedName name) {
    name.space = text_equal(name.space, "pg_catalog") ? DEFAULT_NAMESPACE : name.space;
    return name;
}

QualifiedName statement_reference(Statement *statement) {
    return without_catalog(statement_qualified(statement));
}

/* The scanner gives each sign and digit as a token. This takes those that stand together. */
static const char *take_run(Statement *statement, const char *characters) {
    const char *start = statement->rest.count > 0 ? statement->rest.items->text : "";
    size_t length = 0;
    while (statement->rest.count > 0 && statement->rest.items->text == start + length &&
           statement->rest.items->kind != SQL_TOKEN_QUOTED &&
           strspn(start + length, characters) >= statement->rest.items->length) {
        length += statement->rest.items->length;
        statement_take(statement, "?");
    }
    return length > 0 ? arena_copy_bytes(statement->arena, start, length) : NULL;
}

QualifiedName statement_operator(Statement *statement) {
    if (statement_is_at(statement, "operator (")) {
        statement_take(statement, "operator");
        Statement inner = statement_group(statement);
        return statement_operator(&inner);
    }
    QualifiedName name = {DEFAULT_NAMESPACE, statement_string(statement)};
    if (name.name == NULL && statement_is_at(statement, "? .")) {
        name.space = statement_name(statement);
        statement_take(statement, ".");
    }
    name.name = name.name != NULL ? name.name : take_run(statement, "+-*/<>=~!@#%^&|`?");
    if (name.name == NULL) {
        fail_without(statement, "an operator");
    }
    name.name = name.name == NULL ? "?" : text_equal(name.name, "!=") ? "<>" : name.name;
    return without_catalog(name);
}

const char *statement_string(Statement *statement) {
    return literal_take(statement->arena, &statement->rest);
}

const char *statement_value(Statement *statement) {
    const char *value = statement_string(statement);
    if (value == NULL && statement->rest.count > 0 &&
        statement->rest.items->kind == SQL_TOKEN_SYMBOL) {
        value = take_run(statement, "+-.0123456789eE");
    }
    return value != NULL ? value : statement_name(statement);
}

static int depth_change(const SqlToken *token) {
    char first = (char)(token->kind == SQL_TOKEN_SYMBOL ? *token->text : ' ');
    return (first == '(' || first == '[') - (first == ')' || first == ']');
}

static Statement take_tokens(Statement *statement, size_t count) {
    Statement part = *statement;
    part.rest.count = count;
    if (count > 0) {
        statement->rest.items += count;
        statement->rest.count -= count;
    }
    return part;
}

Statement statement_until(Statement *statement, const char *words) {
    size_t count = 0;
    for (int depth = 0; count < statement->rest.count; count++) {
        const SqlToken *token = &statement->rest.items[count];
        if (depth == 0 && token_is_among(token, words) &&
            (count == 0 || !token_is(token - 1, "."))) {
            break;
        }
        depth += depth_change(token);
    }
    return take_tokens(statement, count);
}

Statement statement_group(Statement *statement) {
    statement_expect(statement, "(");
    const Statement inner = statement_until(statement, ")");
    statement_expect(statement, ")");
    return inner;
}

Statements statement_split(Statement *statement, const char *separator) {
    Statements parts = {0};
    do {
        const Statement part = statement_until(statement, separator);
        if (part.rest.count > 0) {
            VECTOR_PUSH(statement->arena, parts, part);
        }
    } while (statement_take(statement, separator));
    return parts;
}

const char *statement_text(Statement part) {
    Buffer text = {.arena = part.arena};
    VECTOR_EACH(token, part.rest) {
        const char *gap = token > part.rest.items ? token[-1].text + token[-1].length : token->text;
        words_append_gap(&text, gap, (size_t)(token->text - gap));
        buffer_append_bytes(&text, token->text, token->length);
    }
    return buffer_text(&text);
}

/* Those of a subquery belong to it. */
const char *statement_condition(Statement *statement) {
    Statement inner = statement_group(statement);
    while (statement_is_at(&inner, "(") && !statement_is_at(&inner, "( select") &&
           !statement_is_at(&inner, "( with") && !statement_is_at(&inner, "( values")) {
        Statement after = inner;
        const Statement deeper = statement_group(&after);
        if (after.rest.count > 0) {
            break;
        }
        inner = deeper;
    }
    return statement_text(inner);
}

/* The parser says which words are reserved. These cannot name a type or a function either, or were
 * reserved after its time. */
static const char special_words[] =
    "between bigint bit boolean char character coalesce dec decimal exists extract float greatest "
    "grouping inout int integer interval json json_array json_arrayagg json_exists json_object "
    "json_objectagg json_query json_scalar json_serialize json_table json_value least "
    "merge_action national nchar none normalize nullif numeric out overlay position precision real "
    "row setof smallint substring system_user time timestamp treat trim values varchar "
    "xmlattributes xmlconcat xmlelement xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot "
    "xmlserialize xmltable";

static bool is_reserved(Arena *arena, const char *word) {
    if (token_is_among(&(SqlToken){SQL_TOKEN_WORD, word, strlen(word)}, special_words)) {
        return true;
    }
    /* Scanning is slow, and no reserved word has a digit. */
    if (strpbrk(word, "0123456789") != NULL) {
        return false;
    }
    Arena *scratch = arena_child(arena);
    FragmentFault fault = {0};
    const FragmentTokens tokens = fragment_tokens(scratch, word, &fault);
    bool is_keyword = tokens.count != 1 || tokens.items->is_reserved;
    arena_free(scratch);
    return is_keyword;
}

const char *statement_plain_name(Arena *arena, const char *name) {
    bool is_plain = name[strspn(name, "abcdefghijklmnopqrstuvwxyz_0123456789")] == '\0' &&
                    strchr("0123456789", *name) == NULL && !is_reserved(arena, name);
    return is_plain ? name : quote_identifier(arena, name);
}

const char *statement_plain_qualified(Arena *arena, QualifiedName name) {
    const char *own = statement_plain_name(arena, name.name);
    return text_equal(name.space, DEFAULT_NAMESPACE)
               ? own
               : arena_format(arena, "%s.%s", statement_plain_name(arena, name.space), own);
}
