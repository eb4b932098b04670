#include "migrate/sql/newer_clauses.h"

#include "migrate/sql/words.h"

#include <string.h>

/* Where the pattern matches, `count` tokens after the first `kept` give way to `older`, which is no
 * longer than they are. */
static const struct {
    const char *pattern;
    size_t kept, count;
    const char *older;
    bool is_of_domain;
} clauses[] = {
    {"without overlaps )", 0, 2, "", false},
    {", period ? )", 1, 1, "", false},
    {"not enforced", 0, 2, "NOT VALID", false},
    {") enforced", 1, 1, "", false},
    {"alter constraint ? not enforced", 3, 2, "", false},
    {"alter constraint ? enforced", 3, 1, "", false},
    {"alter constraint ? no inherit", 3, 2, "", false},
    {"alter constraint ? inherit", 3, 1, "", false},
    {"not null no inherit", 2, 2, "", false},
    {") virtual", 1, 1, "STORED", false},
    {"set expression as (", 1, 2, "DEFAULT", false},
    {"set statistics default", 2, 1, "0", false},
    {"set storage default", 2, 1, "main", false},
    {"access method default", 2, 1, "heap", false},
    {"add not null $", 0, 1, "SET", true},
    {"add constraint ? not null $", 0, 3, "SET", true},
};

const char *newer_clauses_replace(Arena *arena, const char *sql) {
    char *copy = arena_copy(arena, sql);
    SqlTokens rest = words_of(arena, sql);
    bool is_domain = tokens_match(&rest, "alter domain");
    if (!is_domain && !tokens_match(&rest, "alter table") && !tokens_match(&rest, "create table") &&
        !tokens_match(&rest, "create ? table"))
        return NULL;
    for (; rest.count > 0; words_take(&rest, "?")) {
        for (size_t index = 0; index < COUNT_OF(clauses); index++) {
            if (clauses[index].is_of_domain != is_domain ||
                !tokens_match(&rest, clauses[index].pattern))
                continue;
            const SqlToken *first = &rest.items[clauses[index].kept];
            const SqlToken *last = first + clauses[index].count - 1;
            char *start = copy + (first->text - sql);
            /* A longer pattern has replaced it already. */
            if (*start == ' ')
                continue;
            memset(start, ' ', (size_t)(last->text - first->text) + last->length);
            memcpy(start, clauses[index].older, strlen(clauses[index].older));
        }
    }
    return strcmp(copy, sql) != 0 ? copy : NULL;
}
