/* What the files share that write a column's statements for PostgreSQL. postgres.c schedules them.
 */
#ifndef MIGRATE_KINDS_COLUMN_POSTGRES_STEPS_H
#define MIGRATE_KINDS_COLUMN_POSTGRES_STEPS_H

#include "migrate/kinds/column/declared_conversion.h"
#include "migrate/kinds/column/postgres_syntax.h"

/* postgres.c */
/* A copy whose SQL means the same under any search path. */
Column column_as_written(Writer *writer, const Column *column);
/* What a new column's definition cannot say. */
void column_write_completion(Writer *writer, const Column *column);
/* ALTER TABLE ... ALTER COLUMN, under the names that they have at that point. */
void column_write_alter(Writer *writer, const Change *change, const char *action);

/* postgres_generation.c */
/* A serial column whose sequence has a name of its own needs these before and after it. */
void column_write_sequence(Writer *writer, const Object *column);
void column_write_ownership(Writer *writer, const Column *column);
StepWriter column_write_generation_loss, column_write_generation_gain, column_write_counting;

/* postgres_not_null.c */
/* Adds the constraint in a statement of its own. */
void column_write_not_null(Writer *writer, const Column *column);
StepWriter column_write_requirement, column_write_relaxation;
void column_plan_not_null(Writer *writer, const Change *change);
const char *column_not_null_name(Arena *arena, const Column *column);
/* The name to give a new constraint, or NULL to leave that to the server. */
const char *column_written_not_null_name(Writer *writer, const Column *column);
/* Whether another column wants the name of a dropped column's constraint. */
bool column_yields_not_null_name(Arena *arena, const Change *drop);

/* postgres_settings.c */
void column_write_first_settings(Writer *writer, const Column *column);
StepWriter column_write_setting;

/* postgres_fill.c and postgres_types.c */
BatchWriter column_write_fills, column_write_types;
/* A change of type without `converted by`, for SQL that gives a value of the old type. */
Conversion column_convert(Writer *writer, const Change *change, const char *value,
                          ListConverters *converters);
/* Sets the column's sequence past its highest value. */
void column_write_catch_up(Writer *writer, const Table *table, const Column *column);

/* postgres_remake.c */
void column_remember(Writer *writer, const Pair *pair, Strings *queries);
/* Stops the migration if a computed column that is made again would take anything with it. */
void column_write_dependents_check(Writer *writer, const Change *change);
/* For a virtual column that comes to hold its values itself. */
void column_write_materialization(Writer *writer, const Change *change);
/* Both sequences exist, and their names are quoted. */
void column_write_sequence_copy(Writer *writer, const char *from, const char *to);

#endif
