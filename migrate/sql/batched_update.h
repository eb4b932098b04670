/* An UPDATE or a DELETE that asks to run in batches, taken apart so that a range of rows can be
 * added to its condition. It is read by tokens, so its expressions may be newer than the parser. */
#ifndef MIGRATE_SQL_BATCHED_UPDATE_H
#define MIGRATE_SQL_BATCHED_UPDATE_H

#include "migrate/sql/script.h"

typedef struct {
    bool is_delete;
    bool is_quiet;     /* the user's triggers and rules stay out of it */
    bool is_only;      /* it leaves the table's children alone */
    const char *table; /* quoted */
    const char *name;  /* the table's own name: not quoted, and without its schema */
    const char *alias; /* quoted; NULL if it has none */
    Strings columns;   /* those that it sets, not quoted */
    /* It does no harm to meet a row twice: no new value is worked out from a column that it sets,
     * as in n = n + 1, or it takes only the rows in which such a column is null. */
    bool is_repeatable;
    const char *head;      /* its text up to the condition, with the word WHERE if it has that */
    size_t target_length;  /* of that text up to the end of the table's name or alias */
    const char *sources;   /* what follows FROM, or a DELETE's USING; may be NULL */
    const char *condition; /* may be NULL */
} BatchedUpdate;

/* Whether the directive follows the statement's first word. */
bool batched_update_is(const char *sql);
/* For such a statement. Returns why it cannot run in batches, as a sentence, or NULL if it can. */
const char *batched_update_read(Arena *arena, const char *sql, BatchedUpdate *update);
/* Reports a directive that is misspelled or misplaced, or on a statement that cannot run in
 * batches. Other statements pass. */
bool batched_update_check(Context *context, const SqlStatement *statement);

#endif
