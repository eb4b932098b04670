/* Bodies of DO blocks and of routines that are called. Every branch is taken to run.
 *
 * libpg_query's own parser for PL/pgSQL is not used. It has no catalog, so it refuses a valid
 * assignment to a field of a row, and it gives lines but no offsets. */
#include "migrate/lint/postgres/reader.h"
#include "migrate/sql/batched_update.h"
#include "migrate/sql/command.h"
#include "migrate/sql/words.h"
#include "migrate/statements/body_steps.h"

enum {
    MAX_NESTING = 16
};

static json_object *parse_expression(PostgresLinter *reader, Statement part) {
    return reader_parse(reader, FORMAT("SELECT %s", statement_text(part)));
}

/* Only its calls and the new values of enums can matter. */
static void lint_expression(PostgresLinter *reader, Statement part) {
    if (part.rest.count == 0 ||
        (!tokens_match(&part.rest, "* ? (") && reader->new_values.used == 0)) {
        return;
    }
    json_object *wrapped = parse_expression(reader, part);
    if (wrapped == NULL) {
        REPORT(UNPARSED, NULL);
    }
    lint_query(reader, wrapped);
    lint_new_values(reader, wrapped);
}

static void lint_dynamic(PostgresLinter *reader, Statement part) {
    json_object *output = NULL;
    tree_element(tree_unwrap(parse_expression(reader, statement_until(&part, "into using"))),
                 "targetList", 0, &output);
    lint_dynamic_sql(reader, json_get(output, "val"));
}

/* The statement without `INTO [STRICT] variables`, which PL/pgSQL takes out before it parses. */
static const char *without_targets(PostgresLinter *reader, Statement part) {
    Statement rest = part;
    Statement before = statement_until(&rest, "into");
    while (rest.rest.count > 0 && before.rest.count > 0 &&
           token_is_among(&VECTOR_LAST(before.rest), "insert merge")) {
        statement_take(&rest, "into");
        statement_until(&rest, "into");
        before.rest.count = part.rest.count - rest.rest.count;
    }
    if (statement_is_at(&part, "import") || !statement_take(&rest, "into")) {
        return statement_text(part);
    }
    statement_take(&rest, "strict");
    do {
        reader_take_name(reader, &rest.rest);
    } while (statement_take(&rest, ","));
    return FORMAT("%s %s", statement_text(before), statement_text(rest));
}

static void lint_inner_sql(PostgresLinter *reader, Statement part, bool has_variables) {
    const SqlCommand command = sql_command_of(&part.rest);
    if (command.kind == SQL_COMMAND_STANDALONE) {
        REPORT(IN_BLOCK, command.name);
    }
    lint_sql(reader, has_variables ? without_targets(reader, part) : statement_text(part));
}

/* What follows FOR ... IN, OPEN ... FOR, CURSOR FOR and RETURN QUERY. */
static void lint_source(PostgresLinter *reader, Statement part) {
    if (statement_take(&part, "execute")) {
        lint_dynamic(reader, part);
    } else if (part.rest.count > 0 &&
               (token_is_among(part.rest.items, "select with insert update delete merge values") ||
                statement_is_at(&part, "( select"))) {
        lint_inner_sql(reader, part, false);
    }
}

static void lint_declaration(PostgresLinter *reader, Statement part) {
    statement_until(&part, "= default for");
    if (statement_take(&part, "for")) {
        lint_source(reader, part);
    } else if (statement_take(&part, "?")) {
        lint_expression(reader, part);
    }
}

/* `total := ...`, `row.field = ...` or `list[1] := ...`. It leaves the value. */
static bool take_assignment(PostgresLinter *reader, Statement *part) {
    Statement rest = *part;
    reader_take_name(reader, &rest.rest);
    if (statement_is_at(&rest, "[")) {
        statement_until(&rest, "=");
    }
    if (statement_take(&rest, ": =") || statement_take(&rest, "=")) {
        *part = rest;
        return true;
    }
    return false;
}

static void lint_step(PostgresLinter *reader, Statement part, bool has_variables) {
    const SqlToken *first = part.rest.items;
    if (token_is_among(first, "commit rollback")) {
        if (reader->linter->is_in_transaction) {
            REPORT(COMMIT_IN_TRANSACTION, NULL);
        }
        postgres_lint_commit(reader);
    } else if (statement_take(&part, "return query")) {
        lint_source(reader, part);
    } else if (statement_take(&part, "return next") || statement_take(&part, "return") ||
               (has_variables && take_assignment(reader, &part))) {
        lint_expression(reader, part);
    } else if (!has_variables) {
        lint_inner_sql(reader, part, false);
    } else if (token_is_among(first, "if elsif elseif while when case assert perform")) {
        statement_take(&part, "?");
        lint_expression(reader, part);
    } else if (token_is_among(first, "for open")) {
        statement_take(&part, "?");
        statement_until(&part, "in for");
        statement_take(&part, "?");
        lint_source(reader, part);
    } else if (statement_take(&part, "execute")) {
        lint_dynamic(reader, part);
    } else if (statement_take(&part, "raise")) {
        statement_until(&part, ", using");
        if (statement_take(&part, ",")) {
            lint_expression(reader, statement_until(&part, "using"));
        }
    } else if (!token_is_among(first, "null get exit continue foreach fetch move close")) {
        lint_inner_sql(reader, part, true);
    }
}

void lint_body(PostgresLinter *reader, const char *language, const char *body, Span place) {
    Linter *linter = reader->linter;
    bool is_plpgsql = text_equal(language, "plpgsql");
    if (body == NULL || (!is_plpgsql && !text_equal(language, "sql"))) {
        REPORT(UNSEEN, FORMAT("its body is in %s", language));
        return;
    }
    if (reader->depth == MAX_NESTING) {
        REPORT(UNSEEN, "its blocks and calls are nested too deeply");
        return;
    }
    Acceptances acceptances = {0};
    if (place.source != NULL && linter->is_wanted) {
        acceptance_read(linter->context, linter->migration, place, &acceptances);
    }
    const LintSite *outer = linter->site;

    const BodySteps steps = body_steps(reader_scratch(reader), body);
    size_t previous_end = 0;
    reader->depth++;
    VECTOR_EACH(step, steps) {
        if (step->is_dynamic) {
            continue;
        }
        const Statement part = statement_of(reader_scratch(reader), step->text);
        if (place.source != NULL) {
            LintSite *site = ARENA_NEW(linter->arena, LintSite);
            const Span span = {place.source, place.start + (size_t)(step->start - body),
                               place.start + (size_t)(step->end - body)};
            *site =
                (LintSite){span, acceptance_select(linter->arena, &acceptances, previous_end, span),
                           outer, outer->is_generated};
            linter->site = site;
            /* A comment after THEN or LOOP is for the statement below it. */
            bool is_heading =
                token_is_among(part.rest.items, "if elsif elseif when while for foreach");
            previous_end = is_heading ? previous_end : span.end;
        }

        if (batched_update_is(step->start)) {
            REPORT(BATCHES_IN_BLOCK, NULL);
        }
        if (step->is_declaration) {
            lint_declaration(reader, part);
        } else {
            lint_step(reader, part, is_plpgsql);
        }
    }
    reader->depth--;

    linter->site = outer;
}

void lint_do(PostgresLinter *reader, json_object *statement) {
    Arena *arena = reader_scratch(reader);
    const char *language =
        tree_constant(arena, json_get(tree_option(statement, "args", "language"), "arg"));
    const char *body = tree_constant(arena, json_get(tree_option(statement, "args", "as"), "arg"));
    const Span span = reader->linter->site->span;
    /* A body in single quotes may differ from its text in the file. */
    const char *start =
        body != NULL && reader->depth == 0
            ? memmem(span.source->text + span.start, span.end - span.start, body, strlen(body))
            : NULL;
    size_t offset = start != NULL ? (size_t)(start - span.source->text) : 0;
    lint_body(reader, language != NULL ? text_lower(arena, language) : "plpgsql", body,
              start != NULL ? (Span){span.source, offset, offset + strlen(body)} : NO_SPAN);
}
