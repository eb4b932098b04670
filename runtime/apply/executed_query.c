#include "runtime/apply/executed_query.h"

#include "base/text.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/words.h"
#include "runtime/apply/transaction.h"

/* The commands pass none of the runner's checks for losses, so only these are allowed. */
static const struct {
    const char *pattern;
    const char *standalone_command;
} allowed[] = {
    {"create index concurrently", "CREATE INDEX CONCURRENTLY"},
    {"create unique index concurrently", "CREATE INDEX CONCURRENTLY"},
    {"drop index concurrently", "DROP INDEX CONCURRENTLY"},
    {"alter table ? validate constraint ? $", NULL},
    {"alter table ? . ? validate constraint ? $", NULL},
};

bool executed_query_is(const SqlStatement *statement) {
    return text_starts_with(statement->text, EXECUTED_QUERY);
}

static bool read_command(Arena *arena, SqlStatement *command) {
    const SqlTokens tokens = words_of(arena, command->text);
    for (size_t index = 0; index < COUNT_OF(allowed); index++) {
        if (tokens_match(&tokens, allowed[index].pattern)) {
            command->standalone_command = allowed[index].standalone_command;
            return true;
        }
    }
    return false;
}

Outcome executed_query_list(Execution *execution, size_t index, HalfRun *note,
                            SqlStatements *commands) {
    Database *database = execution->database;
    Arena *arena = database->context->arena;
    const SqlStatement *query = &execution->work->statements.items[index];
    Rows rows = {0};
    execution->rows = &rows;
    Outcome outcome = transaction_run(execution, &(Step){index, index + 1, STEP_NOTED, note});
    execution->rows = NULL;
    for (size_t row = 0; outcome == OUTCOME_DONE && row < rows.count; row++) {
        SqlStatement command = {query->span, .text = rows_text(&rows, row, 0)};
        if (command.text == NULL) {
            continue;
        }
        if (!read_command(arena, &command)) {
            execution->blamed = query;
            database->fault = (Fault){
                .message = arena_format(arena, "the query gave a command that it may not: %s",
                                        command.text),
                .hint = "It may build or drop an index CONCURRENTLY, or validate a constraint. "
                        "Run other commands in a DO block."};
            return OUTCOME_FAULTED;
        }
        VECTOR_PUSH(arena, *commands, command);
    }
    return outcome;
}
