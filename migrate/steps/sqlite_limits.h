/* For the kinds' SQLite rules: how to refuse what SQLite lacks, and how to stop a migration there.
 */
#ifndef MIGRATE_STEPS_SQLITE_LIMITS_H
#define MIGRATE_STEPS_SQLITE_LIMITS_H

#include "migrate/steps/writer.h"

/* Reports "SQLite has no WHAT". `hint` may be "". */
void sqlite_refuse(Context *context, Span span, const char *what, const char *hint);
/* Reports the first part of the SQL that only PostgreSQL reads. `sql` may be NULL. */
void sqlite_check_sql(Context *context, FragmentKind kind, const char *sql, Span span);
/* Whether sqlite_check_sql would report nothing. */
bool sqlite_has_sql(Arena *arena, FragmentKind kind, const char *sql);
/* `words` has a space before and after each. */
bool sqlite_is_among(Arena *arena, const char *words, const char *word);
/* Stops the migration if there are such rows. `rows` is what follows FROM. */
void sqlite_stop_if(Writer *writer, const char *message, const char *rows);

#endif
