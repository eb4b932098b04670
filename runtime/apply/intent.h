/* What can be told of a migration's statements before they run. */
#ifndef RUNTIME_APPLY_INTENT_H
#define RUNTIME_APPLY_INTENT_H

#include "migrate/sql/token.h"
#include "runtime/apply/work.h"

/* The effects of the statements, in their order. */
SqlEffects intent_effects(const Database *database, const SqlStatements *statements);
/* What a string holds, or NULL for any other token. */
const char *intent_string_content(Arena *arena, const SqlToken *token);
/* The effects of each ALTER TABLE that a DO block spells out, whether or not it is reached. */
SqlEffects intent_block_effects(Arena *arena, const SqlStatement *block);
/* Whether the effect discards all that a table or column holds. */
bool intent_destroys(const SqlEffect *effect);
/* Whether the table or column is there only during an online change, as a copy of another. */
bool intent_is_scaffolding(const DataPlace *place);
/* One for each statement of the work. `effects` are the work's. */
Intent *intent_read(const Database *database, const Work *work, const SqlEffects *effects);
/* A label for the column that a statement of down.sql gives made-up values, or NULL. The statement
 * before it ends at `gap_start`. */
const char *intent_find_fill(Arena *arena, const SqlStatement *statement, size_t gap_start,
                             bool is_generated);
/* Whether it looks like the generated removal of a lookup's row from up.sql. */
bool intent_removes_lookup_row(Arena *arena, const Migration *migration,
                               const SqlStatement *statement);
/* Whether it is a generated block that changes no row and nothing that ddl.dsl declares, such as
 * one that puts grants back on a view that was made again. */
bool intent_is_helper(const SqlStatement *statement);
/* Whether only running the statement shows what it discards, as with a block, a cascade, or a
 * write that may fire a trigger. */
bool intent_is_unforeseeable(const SqlStatement *statement);
/* Whether it has to run outside a transaction. */
bool intent_stands_alone(const SqlStatement *statement);

#endif
