/* What can be asked of the statements of a file, once it has been split. */
#include "migrate/sql/script.h"

#include "base/source.h"
#include "migrate/sql/token.h"

size_t script_group_end(const SqlStatements *statements, size_t first) {
    const Span *group = statements->items[first].group;
    size_t end = first + 1;
    while (group != NULL && end < statements->count && statements->items[end].group == group) {
        end++;
    }
    return end;
}

bool script_is_plain(const SqlStatement *statement) {
    static const char *const plain[] = {"create", "alter",  "drop",  "comment", "insert",
                                        "update", "delete", "grant", "revoke",  "lock"};
    SqlToken first = token_read(statement->text, false);
    for (size_t index = 0; index < COUNT_OF(plain); index++) {
        if (token_is(&first, plain[index])) {
            return true;
        }
    }
    return false;
}

Span script_error_span(const SqlStatement *statement, size_t position) {
    Span span = statement->span;
    for (size_t passed = 1; passed < position && span.start < span.end; passed++) {
        do {
            span.start++;
        } while ((span.source->text[span.start] & 0xC0) == 0x80);
    }
    size_t length = token_read(span.source->text + span.start, false).length;
    if (span.start + length < span.end) {
        span.end = span.start + length;
    }
    return span;
}
