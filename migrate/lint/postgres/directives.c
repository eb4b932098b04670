/* Statements with a directive for the runner. */
#include "migrate/sql/directives.h"
#include "migrate/lint/postgres/reader.h"

void lint_directives(PostgresLinter *reader) {
    const bool is_in_transaction = reader->linter->is_in_transaction;
    if (text_starts_with(reader->sql, BATCHED_UPDATE)) {
        if (is_in_transaction) {
            REPORT(BATCHES_IN_TRANSACTION, NULL);
        }
    } else if (text_starts_with(reader->sql, BRIEF_LOCK) && !is_in_transaction) {
        REPORT(LOCK_ALONE, NULL);
    }
}
