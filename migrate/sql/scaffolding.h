/* Scaffolding is what exists only while an online change is under way: a shadow column, the twins
 * of its indexes and constraints, and the triggers that keep it in step. */
#ifndef MIGRATE_SQL_SCAFFOLDING_H
#define MIGRATE_SQL_SCAFFOLDING_H

#include "base/arena.h"
#include "migrate/sql/directives.h"

#include <stdbool.h>
#include <string.h>

/* Ends the comment of a view under an old name, if the view was made with that option. */
#define SCAFFOLDING_RUNS_AS_CALLER ", with security_invoker"

/* Whether a name is that of scaffolding, or SQL mentions some. The prefix need not come first: a
 * trigger has a character before it, and the server puts a table's name before that of a column in
 * the names that it makes up. `text` may be NULL. */
static inline bool scaffolding_is_in(const char *text) {
    return text != NULL && strstr(text, SHADOW_PREFIX) != NULL;
}

/* A copy with the names that shadow columns will have: "_shadow:cost" becomes "cost". */
const char *scaffolding_strip(Arena *arena, const char *text);

#endif
