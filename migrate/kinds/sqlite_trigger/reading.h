/* What the files of this folder share. */
#ifndef MIGRATE_KINDS_SQLITE_TRIGGER_READING_H
#define MIGRATE_KINDS_SQLITE_TRIGGER_READING_H

#include "migrate/kinds/sqlite_trigger/sqlite_trigger.h"
#include "migrate/statements/rules.h"

Object *sqlite_trigger_read(Statement *statement);
void sqlite_trigger_check(const StatementScope *scope, const Object *object);
/* The tokens of the text, which point into it, without comments. */
SqlTokens sqlite_trigger_tokens(Arena *arena, const char *sql);
/* Whether the token stands where only a table or a view can. */
bool sqlite_trigger_names_table(const SqlTokens *tokens, size_t index);
/* A table or a view. Only with `is_thorough` is one found whose name has capitals in other places.
 */
const Object *sqlite_trigger_find_table(Graph *graph, const char *name, bool is_thorough);
/* Adds the triggers of `has timestamps`. */
void sqlite_trigger_define_timestamps(struct Builder *builder);

#endif
