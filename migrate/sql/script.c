#include "migrate/sql/script.h"

#include "base/buffer.h"
#include "base/source.h"
#include "base/text.h"
#include "migrate/sql/command.h"
#include "migrate/sql/directives.h"

#include <string.h>

typedef struct {
    Context *context;
    const Source *source;
    SqlScript *script;
    const char *at;
    bool is_sqlite;
    bool nests_comments;
    bool plain_escapes;
    bool is_too_late_to_begin;
    bool is_dump; /* so far */
    bool has_groups;
    const Span *group; /* the one that is open */
    /* The statement being read. */
    SqlTokens tokens;
    size_t bracket_depth;
    bool is_in_body; /* of BEGIN ATOMIC */
    /* The COMMIT that is accepted if nothing follows it. */
    Span commit;
    const char *commit_name;
} Splitter;

static Span span_of(const Splitter *splitter, const char *start, const char *end) {
    const char *text = splitter->source->text;
    return (Span){splitter->source, (size_t)(start - text), (size_t)(end - text)};
}

static const char *line_end(const char *at) {
    return at + strcspn(at, "\n");
}

static bool refuse_transaction(const Splitter *splitter, Span span, const char *name) {
    Diagnostic *error =
        context_error(splitter->context, MIG040, span, "%s is not allowed here", name);
    if (splitter->has_groups) {
        error->hint = "A group starts with a plain BEGIN and ends with a plain COMMIT, in the same "
                      "file. Groups do not nest.";
        return false;
    }
    error->detail = "The runner starts and ends the transaction, so that a migration applies "
                    "whole or not at all.";
    error->hint = "Remove it, or move the statements after it to a migration of their own. One "
                  "plain BEGIN and COMMIT around the whole file is accepted.";
    return false;
}

/* The rows start on the next line and end at a line that is `\.`, as in psql. */
static bool read_copy_data(Splitter *splitter, SqlStatement *statement) {
    const char *rest = splitter->at + strspn(splitter->at, " \t");
    if (*rest != '\n' && *rest != '\0' && !text_starts_with(rest, "--")) {
        context_error(splitter->context, MIG042, span_of(splitter, rest, line_end(rest)),
                      "text follows COPY FROM STDIN on its line")
            ->hint = "Start the rows on the next line.";
        return false;
    }
    const char *first = line_end(rest);
    for (const char *newline = first; *newline != '\0'; newline = line_end(newline + 1)) {
        const char *line = newline + 1;
        if (line[0] == '\\' && line[1] == '.' && (line[2] == '\n' || line[2] == '\0')) {
            statement->copy_data = span_of(splitter, first + 1, line);
            splitter->at = line + 2;
            return true;
        }
    }
    context_error(splitter->context, MIG042, statement->span,
                  "the rows of COPY FROM STDIN have no end")
        ->hint = "Put the rows on the lines after the statement, then a line with only \\. on it.";
    return false;
}

static bool add_statement(Splitter *splitter, Span span, SqlCommand command) {
    Arena *arena = splitter->context->arena;
    bool is_alone =
        command.kind == SQL_COMMAND_STANDALONE || command.kind == SQL_COMMAND_BEST_ALONE;
    SqlStatement statement = {
        .span = span,
        .text = arena_copy_bytes(arena, span.source->text + span.start, span.end - span.start),
        .standalone_command = is_alone ? command.name : NULL,
        .may_run_in_transaction = command.kind == SQL_COMMAND_BEST_ALONE,
        .is_dumped = splitter->is_dump && splitter->script->outer_begin.source != NULL,
        .group = splitter->group,
    };
    if (text_starts_with(statement.text, EXECUTED_QUERY)) {
        statement.standalone_command = "a query whose rows are executed";
    }
    if (command.kind == SQL_COMMAND_COPY_IN && !read_copy_data(splitter, &statement)) {
        return false;
    }
    VECTOR_PUSH(arena, splitter->script->statements, statement);
    return true;
}

static bool is_ascii(const char *text) {
    while (*text != '\0' && (unsigned char)*text < 0x80) {
        text++;
    }
    return *text == '\0';
}

/* pg_dump names the encoding that it wrote, but the text has been decoded and is sent as UTF-8. */
static bool keep_encoding(Splitter *splitter, const SqlToken *name) {
    static const char *const decoded[] = {"latin1", "iso88591", "win1252", "windows1252",
                                          "sqlascii"};
    Buffer letters = {.arena = splitter->context->arena};
    for (const char *at = name->text; at < name->text + name->length; at++) {
        buffer_append_bytes(&letters, at, strchr("'\"_-", *at) == NULL);
    }
    const char *encoding = text_lower(letters.arena, buffer_text(&letters));
    SqlStatement *statement = &VECTOR_LAST(splitter->script->statements);
    if (text_equal(encoding, "utf8") || text_equal(encoding, "unicode") ||
        text_equal(encoding, "default")) {
        return true;
    }
    statement->text = "SET client_encoding = 'UTF8'";
    for (size_t index = 0; index < COUNT_OF(decoded); index++) {
        if (text_equal(encoding, decoded[index])) {
            return true;
        }
    }
    if (is_ascii(splitter->source->text)) {
        return true;
    }
    context_error(splitter->context, MIG048, statement->span, "the encoding %.*s cannot be read",
                  (int)name->length, name->text)
        ->hint = "Convert the file to UTF-8, as with iconv, and remove this line.";
    return false;
}

/* A dump opens with `PRAGMA foreign_keys=OFF; BEGIN TRANSACTION;`. */
static bool continues_dump(const Splitter *splitter, SqlCommand command) {
    if (splitter->script->outer_begin.source != NULL) {
        return splitter->is_dump && sql_command_is_dumped(&splitter->tokens);
    }
    return command.kind == SQL_COMMAND_BEGIN
               ? splitter->is_dump
               : splitter->is_sqlite &&
                     tokens_match(&splitter->tokens, "pragma foreign_keys = off $");
}

/* For BEGIN and COMMIT in a file that may have groups. */
static bool mark_group(Splitter *splitter, Span span, SqlCommand command) {
    bool opens = command.kind == SQL_COMMAND_BEGIN;
    if (opens == (splitter->group != NULL)) {
        return refuse_transaction(splitter, span, command.name);
    }
    Span *begin = opens ? ARENA_NEW(splitter->context->arena, Span) : NULL;
    if (opens) {
        *begin = span;
    }
    splitter->group = begin;
    splitter->script->outer_begin = opens ? span : NO_SPAN;
    return true;
}

static bool end_statement(Splitter *splitter) {
    if (splitter->tokens.count == 0) {
        return true;
    }
    SqlScript *script = splitter->script;
    SqlToken last = VECTOR_LAST(splitter->tokens);
    Span span = span_of(splitter, splitter->tokens.items[0].text, last.text + last.length);
    SqlCommand command =
        (splitter->is_sqlite ? sql_command_of_sqlite : sql_command_of)(&splitter->tokens);
    /* SQLite scripts set their pragmas around the transaction. They run inside ours. */
    bool may_stand_outside = splitter->is_sqlite && command.kind == SQL_COMMAND_ORDINARY &&
                             tokens_match(&splitter->tokens, "pragma");
    bool may_begin = !splitter->is_too_late_to_begin;
    splitter->is_too_late_to_begin |= !may_stand_outside;
    splitter->is_dump = continues_dump(splitter, command);
    splitter->tokens.count = 0;
    if (splitter->commit.source != NULL && !may_stand_outside) {
        return refuse_transaction(splitter, splitter->commit, splitter->commit_name);
    }
    if (splitter->has_groups &&
        (command.kind == SQL_COMMAND_BEGIN || command.kind == SQL_COMMAND_COMMIT)) {
        return mark_group(splitter, span, command);
    }
    switch (command.kind) {
    case SQL_COMMAND_BEGIN:
        if (!may_begin) {
            return refuse_transaction(splitter, span, command.name);
        }
        script->outer_begin = span;
        return true;
    case SQL_COMMAND_COMMIT:
        splitter->commit = span;
        splitter->commit_name = command.name;
        return script->outer_begin.source != NULL ||
               refuse_transaction(splitter, span, command.name);
    case SQL_COMMAND_TRANSACTION:
        return refuse_transaction(splitter, span, command.name);
    case SQL_COMMAND_COPY_OUT:
        context_error(splitter->context, MIG042, span,
                      "COPY TO STDOUT has nowhere to send its rows")
            ->hint = "Remove it. To keep the rows, copy them into a table.";
        return false;
    case SQL_COMMAND_ESCAPES_ON:
    case SQL_COMMAND_ESCAPES_OFF:
        splitter->plain_escapes = command.kind == SQL_COMMAND_ESCAPES_ON;
        break;
    case SQL_COMMAND_ENCODING:
        return add_statement(splitter, span, command) && keep_encoding(splitter, &last);
    default:
        break;
    }
    return add_statement(splitter, span, command);
}

static bool is_routine(const SqlTokens *tokens) {
    return tokens_match(tokens, "create function") || tokens_match(tokens, "create procedure") ||
           tokens_match(tokens, "create or replace function") ||
           tokens_match(tokens, "create or replace procedure");
}

/* SQLite writes a trigger's statements between BEGIN and END. */
static bool starts_trigger_body(const SqlTokens *tokens, const SqlToken *token) {
    return (tokens_match(tokens, "create trigger") || tokens_match(tokens, "create ? trigger")) &&
           (token_is(token, "select") || token_is(token, "insert") || token_is(token, "update") ||
            token_is(token, "delete") || token_is(token, "replace") || token_is(token, "with") ||
            token_is(token, "values"));
}

/* Every statement of a BEGIN ATOMIC body ends with a semicolon, so the body's END is the one that
 * stands where a statement would start. That tells it from the END of a CASE. */
static void track_nesting(Splitter *splitter, const SqlToken *token) {
    if (token_is(token, "(")) {
        splitter->bracket_depth++;
    } else if (token_is(token, ")") && splitter->bracket_depth > 0) {
        splitter->bracket_depth--;
    }
    if (splitter->bracket_depth > 0 || splitter->tokens.count < 2) {
        return;
    }
    const SqlToken *previous = &VECTOR_LAST(splitter->tokens);
    if (!splitter->is_in_body) {
        splitter->is_in_body =
            token_is(previous, "begin") &&
            (token_is(token, "atomic") ? is_routine(&splitter->tokens)
                                       : starts_trigger_body(&splitter->tokens, token));
    } else if (token_is(token, "end") &&
               (token_is(previous, ";") ||
                (token_is(previous, "atomic") && token_is(previous - 1, "begin")))) {
        splitter->is_in_body = false;
    }
}

static bool read_comment(Splitter *splitter, const SqlToken *token) {
    if (!token_is(token, SCRIPT_DATA_MARKER)) {
        return true;
    }
    SqlScript *script = splitter->script;
    Span span = span_of(splitter, token->text, splitter->at);
    if (splitter->tokens.count > 0 || script->data_marker.source != NULL) {
        context_error(splitter->context, MIG045, span, "the marker for data.sql %s",
                      splitter->tokens.count > 0 ? "is inside a statement" : "is there twice")
            ->hint = "Keep one marker, on a line of its own after a semicolon.";
        return false;
    }
    script->data_marker = span;
    script->data_group = splitter->group;
    script->data_index = script->statements.count;
    return true;
}

/* pg_dump brackets its output with \restrict and \unrestrict, which only guard psql itself. */
static bool read_backslash(Splitter *splitter, const SqlToken *backslash) {
    SqlToken name = {SQL_TOKEN_WORD, backslash->text, strcspn(backslash->text, " \t\n")};
    splitter->at = line_end(name.text);
    if (splitter->tokens.count == 0 &&
        (token_is(&name, "\\restrict") || token_is(&name, "\\unrestrict"))) {
        return true;
    }
    Diagnostic *error =
        context_error(splitter->context, MIG041, span_of(splitter, name.text, splitter->at),
                      "%.*s is a psql command, not SQL", (int)name.length, name.text);
    error->detail = "Migrations are sent straight to the server, without psql.";
    error->hint = "Remove the line, or write what it does in SQL.";
    return false;
}

static bool read_token(Splitter *splitter, const SqlToken *token) {
    if (token->kind == SQL_TOKEN_UNCLOSED) {
        context_error(splitter->context, MIG044, span_of(splitter, token->text, token->text + 1),
                      "this %s is never closed", *token->text == '/' ? "comment" : "quote")
            ->hint =
            *token->text == '['   ? "Close it with ]."
            : *token->text != '/' ? "Close it. A quote inside a string is written twice: 'it''s'."
            : splitter->is_sqlite ? "Close it with */."
                                  : "Close it. Comments nest: each /* inside needs its own */.";
        return false;
    }
    if (token->kind == SQL_TOKEN_COMMENT) {
        return read_comment(splitter, token);
    }
    if (token_is(token, "\\")) {
        return read_backslash(splitter, token);
    }
    if (token->kind == SQL_TOKEN_END ||
        (token_is(token, ";") && splitter->bracket_depth == 0 && !splitter->is_in_body)) {
        return end_statement(splitter);
    }
    track_nesting(splitter, token);
    VECTOR_PUSH(splitter->context->arena, splitter->tokens, *token);
    return true;
}

/* SQLite never sees the comments before and after a statement, so those can nest. */
static SqlToken next_token(const Splitter *splitter) {
    if (!splitter->is_sqlite) {
        return token_read(splitter->at, splitter->plain_escapes);
    }
    SqlToken token = token_read_sqlite(splitter->at);
    if (!splitter->nests_comments || token.kind != SQL_TOKEN_COMMENT || *token.text != '/' ||
        memmem(token.text + 2, token.length - 2, "/*", 2) == NULL) {
        return token;
    }
    SqlToken nested = token_read(token.text, false);
    SqlToken after = nested;
    while (after.kind == SQL_TOKEN_COMMENT) {
        after = token_read(after.text + after.length, false);
    }
    return splitter->tokens.count == 0 || after.kind == SQL_TOKEN_END || token_is(&after, ";")
               ? nested
               : token;
}

static bool split(Splitter splitter) {
    Context *context = splitter.context;
    const Source *source = splitter.source;
    SqlScript *script = splitter.script;
    *script = (SqlScript){0};
    if (strstr(source->text, "\u00a0") != NULL) {
        source = source_from_text(context->arena, source->path,
                                  arena_copy(context->arena, source->text));
    }
    splitter.source = source;
    splitter.at = source->text;
    SqlToken token;
    do {
        do {
            token = next_token(&splitter);
        } while (token_mend_spaces(&token));
        splitter.at = token.text + token.length;
        if (!read_token(&splitter, &token)) {
            return false;
        }
    } while (token.kind != SQL_TOKEN_END);
    if (script->outer_begin.source != NULL && splitter.commit.source == NULL) {
        context_error(context, MIG040, script->outer_begin, "BEGIN has no COMMIT")->hint =
            splitter.has_groups
                ? "End the group with COMMIT; in this file. Check that the file is complete."
                : "Remove it: the runner starts the transaction. Check that the file is complete.";
        return false;
    }
    if (script->data_marker.source == NULL) {
        script->data_index = script->statements.count;
    }
    return true;
}

bool script_split(Context *context, const Source *source, SqlScript *script) {
    return split((Splitter){.context = context, .source = source, .script = script});
}

/* A stored migration may have statements commented out with a comment among them. By SQLite's rules
 * the inner comment would end the outer one, and the statements after it would run. So comments
 * nest if the whole file can be read in that way. */
static bool split_sqlite(Splitter splitter) {
    Context *context = splitter.context;
    size_t known = context->diagnostics.count;
    splitter.is_sqlite = splitter.nests_comments = true;
    if (split(splitter)) {
        return true;
    }
    /* Only a quote or comment that is left open speaks against that reading. */
    if (VECTOR_LAST(context->diagnostics)->code != MIG044) {
        return false;
    }
    context_rewind(context, known);
    splitter.nests_comments = false;
    return split(splitter);
}

bool script_split_sqlite(Context *context, const Source *source, SqlScript *script) {
    return split_sqlite((Splitter){.context = context, .source = source, .script = script});
}

bool script_split_grouped(Context *context, const Source *source, bool is_sqlite,
                          SqlScript *script) {
    return (is_sqlite ? split_sqlite : split)(
        (Splitter){.context = context, .source = source, .script = script, .has_groups = true});
}
