/* Follows statements: each changes the future tables, and counts the rows that it would refuse or
 * lose. A function that takes `rest` gets the tokens after the words that chose it. */
#ifndef RUNTIME_FORECAST_STATEMENTS_H
#define RUNTIME_FORECAST_STATEMENTS_H

#include "runtime/forecast/translate.h"

/* forecast.c */

/* Notes a lock that follows from the schema and not from the text. `future` may be NULL. */
void forecast_note_lock(Forecaster *forecaster, Future *future, const char *lock, bool scans);

/* statements.c */

void follow_tokens(Forecaster *forecaster, SqlTokens tokens);
/* Takes [IF EXISTS] [ONLY] name. NULL if there is no such table. `is_only` may be NULL. */
Future *take_table(Forecaster *forecaster, SqlTokens *rest, bool *is_only);

/* settings.c */

void follow_set(Forecaster *forecaster, SqlTokens rest);
void follow_reset(Forecaster *forecaster, SqlTokens rest);
/* A SELECT that calls set_config(), from its list on. The target works out the arguments. */
void follow_set_config(Forecaster *forecaster, SqlTokens rest);

/* constraints.c */

/* A table's constraint, or with `column` one that is written on it. NULL if none comes next. */
FutureConstraint *constraint_read(Forecaster *forecaster, SqlTokens *rest, const char *column);
/* From USING or the list of keys on. */
FutureConstraint *constraint_read_index(Forecaster *forecaster, SqlTokens *rest, bool is_unique);
void constraint_read_options(Forecaster *forecaster, SqlTokens *rest, FutureConstraint *constraint);
FutureConstraint *constraint_not_null(Forecaster *forecaster, const char *column);
void constraint_add(Forecaster *forecaster, Future *future, FutureConstraint *constraint,
                    bool is_live);
FutureConstraint *constraint_find(const Future *future, const char *name);
bool constraint_uses(Forecaster *forecaster, const FutureConstraint *constraint,
                     const Strings *columns);
/* The operator that compares its key, or a foreign key's column, at that place. */
const char *constraint_operator(Forecaster *forecaster, const FutureConstraint *constraint,
                                size_t place);
/* Whether it holds for the rows of its table's children too. */
bool constraint_is_inherited(const FutureConstraint *constraint);
/* Those of the table, of its ancestors and, unless `is_only`, of its descendants. */
FutureConstraints constraints_over(Forecaster *forecaster, Future *future, bool is_only);

/* violations.c */

/* Counts the rows that break it: all those of its table. */
void count_violations(Forecaster *forecaster, const FutureConstraint *constraint);
/* After a change of type, or after the last write. `columns` is NULL for whole rows. */
void count_after_change(Forecaster *forecaster, Future *future, bool is_only,
                        const Strings *columns, bool is_write);
/* Unless the constraint is deferred, in which case it is noted for count_deferred. */
bool is_checked_now(Forecaster *forecaster, FutureConstraint *constraint);
void count_deferred(Forecaster *forecaster);

/* indexes.c */

/* `rows` is the step for those among `all` that are new to the index. */
void count_index_violations(Forecaster *forecaster, const FutureConstraint *index, const char *all,
                            const char *rows);
/* `before` is the step for the table's rows before the last write, which was an UPDATE. */
void count_passing_duplicates(Forecaster *forecaster, const FutureConstraint *index,
                              const char *before, bool is_in_stored_order);
void follow_create_index(Forecaster *forecaster, SqlTokens rest, bool is_unique);
void follow_drop_index(Forecaster *forecaster, SqlTokens rest);
void follow_alter_index(Forecaster *forecaster, SqlTokens rest);

/* columns.c */

/* A column's new value. */
typedef struct {
    const char *column;
    const char *value; /* NULL if it cannot be worked out */
    bool is_numbered;  /* it counts the rows, so it can stand only in a list for SELECT */
} NewValue;

typedef VECTOR(NewValue) NewValues;

/* Its constraints are appended to `constraints`. */
FutureColumn column_read(Forecaster *forecaster, SqlTokens *rest, FutureConstraints *constraints);
/* Whether it is just a call of nextval(), which a read-only transaction cannot make. */
bool is_next_number(Forecaster *forecaster, const char *value);
/* What stands in for that: numbers above those that the column has. */
const char *column_next_numbers(Forecaster *forecaster, Future *future, const FutureColumn *column);
/* The value as the column takes it. */
const char *column_assign(Forecaster *forecaster, const FutureColumn *column, const char *value);
const char *column_default(Forecaster *forecaster, const FutureColumn *column);
/* Gives the table's own rows those values, all at once. */
void columns_set(Forecaster *forecaster, Future *future, const char *alias, const NewValues *values,
                 bool is_cheap);
/* Counts the rows for which a column's new value raises an error, and sets it in the others. */
void columns_compute(Forecaster *forecaster, Future *future, bool is_only, const char *column,
                     const char *value, const char *what);
/* Computes again the generated columns that use these, and appends them to the list. */
void columns_regenerate(Forecaster *forecaster, Future *future, bool is_only, Strings *columns);
void column_add(Forecaster *forecaster, Future *future, SqlTokens rest);
void column_rename(Forecaster *forecaster, Future *future, const char *from, const char *to);

/* conversions.c: `actions` are those of one ALTER TABLE, each from the column's name on. */

typedef VECTOR(SqlTokens) Actions;

void follow_conversions(Forecaster *forecaster, Future *future, const Actions *actions);

/* alter_table.c */

void follow_alter_table(Forecaster *forecaster, SqlTokens rest);

/* tables.c */

void follow_create_table(Forecaster *forecaster, SqlTokens rest, bool is_temporary);
void follow_create_view(Forecaster *forecaster, SqlTokens rest);
void follow_create_materialized_view(Forecaster *forecaster, SqlTokens rest);
void follow_refresh(Forecaster *forecaster, SqlTokens rest);
void table_copy_columns(Forecaster *forecaster, Future *to, const Future *from);
void table_copy_constraint(Forecaster *forecaster, Future *to, const FutureConstraint *original);
/* Adds it, and counts the rows that break it unless it is NOT VALID. */
void table_add_constraint(Forecaster *forecaster, Future *future, FutureConstraint *constraint);

/* drops.c */

/* A foreign key has triggers on both its tables, so both are locked. */
void drop_constraint_with_locks(Forecaster *forecaster, FutureConstraint *constraint);
void drop_table(Forecaster *forecaster, Future *future);
void drop_column(Forecaster *forecaster, Future *future, bool is_only, const char *column);
void follow_drop_table(Forecaster *forecaster, SqlTokens rest);
void follow_drop_schema(Forecaster *forecaster, SqlTokens rest);
void follow_truncate(Forecaster *forecaster, SqlTokens rest);
/* Those of forecast_expect_loss that the statement has not been seen to cause. */
void follow_expected_losses(Forecaster *forecaster);

/* partitions.c */

/* Whether each partition has such an index or key already, so that the server only attaches those.
 */
bool partitions_have(Forecaster *forecaster, Future *parent, const FutureConstraint *constraint);
/* `rest` is FOR VALUES or DEFAULT. */
void partition_attach(Forecaster *forecaster, Future *parent, Future *child, SqlTokens *rest);
void partition_detach(Forecaster *forecaster, Future *parent, Future *child);
/* Counts the rows of a step that the table's bounds or partitions have no place for. */
void partition_count_misfits(Forecaster *forecaster, Future *future, const char *rows);
/* Appends the rows of a step to the table, or to the partitions in which they belong. */
void partition_insert(Forecaster *forecaster, Future *future, const char *rows);
/* After an UPDATE of those columns. */
void partition_move_rows(Forecaster *forecaster, Future *future, const Strings *columns);

/* writes.c */

/* An UPDATE or a DELETE. */
typedef struct {
    Future *table;
    bool is_only;
    const char *alias;
    const char *from; /* the other tables that it reads; may be NULL */
    const char *condition;
    NewValues values;
    unsigned depth; /* the foreign keys that led to it; 0 for a statement's own */
} Write;

/* These return the number of rows. */
Count write_update(Forecaster *forecaster, const Write *write);
Count write_delete(Forecaster *forecaster, const Write *write);
/* write_update in two parts. The first reports nothing. */
Count write_count(Forecaster *forecaster, const Write *write);
void write_update_counted(Forecaster *forecaster, const Write *write, const Count *count);
/* Takes the list after SET. */
void write_take_values(Forecaster *forecaster, SqlTokens *rest, Write *write);
/* Takes an UPDATE or DELETE from its table on. False if it cannot be followed, which is said. */
bool write_take(Forecaster *forecaster, SqlTokens *rest, WriteEvent event, Write *write);
/* Notes that rows are written, and what that sets off. `columns` is NULL for whole rows. */
void write_note(Forecaster *forecaster, Future *future, bool is_only, WriteEvent event,
                const Count *count, const Strings *columns);

/* copies.c */

/* Whether the UPDATE only fills shadow columns. copy_follow then stands in for write_update. */
bool copy_is(const Write *write);
Count copy_follow(Forecaster *forecaster, Write *write);
/* Whether it is on a column whose copy has failed, so that there is nothing more to say. */
bool copy_was_refused(Forecaster *forecaster, const FutureConstraint *constraint);
/* For a column that is dropped. False unless another column has its values, or had them first. */
bool copy_count_loss(Forecaster *forecaster, Future *future, bool is_only, const char *column);

/* twins.c */

/* A generated query whose rows are commands, from its list on. */
void follow_twins(Forecaster *forecaster, SqlTokens rest);

/* write_statements.c */

void follow_update(Forecaster *forecaster, SqlTokens rest);
void follow_delete(Forecaster *forecaster, SqlTokens rest);
void follow_with(Forecaster *forecaster, SqlTokens rest);
/* For a statement of several writes, all of which read the table as it was at the start. */
void write_keep_snapshot(Forecaster *forecaster, Future *future);
void write_end_statement(Forecaster *forecaster);
/* For a write that cannot be followed. */
void write_give_up(Forecaster *forecaster, Future *future, const char *reason);

/* references.c */

/* What the foreign keys to the table do about the last write. `before` is the step for its rows
 * before an UPDATE, or for those that a DELETE took. */
void references_follow(Forecaster *forecaster, const Write *write, WriteEvent event,
                       const char *before);

/* inserts.c */

void follow_insert(Forecaster *forecaster, SqlTokens rest);
void follow_copy(Forecaster *forecaster, SqlTokens rest);

/* sequences.c */

void follow_create_sequence(Forecaster *forecaster, SqlTokens rest);
void follow_alter_sequence(Forecaster *forecaster, SqlTokens rest);
/* `options` are those of ALTER SEQUENCE, or of an identity. */
void sequence_alter(Forecaster *forecaster, FutureSequence *sequence, SqlTokens options);
/* The calls of setval() and nextval() in a SELECT, from its list on. */
void follow_sequence_calls(Forecaster *forecaster, SqlTokens rest);
/* The one that a default of just nextval() names, or NULL. */
FutureSequence *sequence_of_default(Forecaster *forecaster, const char *value);
/* What new rows get for a counter. `ordinal` is SQL that counts those rows from 1. */
const char *sequence_numbers(Forecaster *forecaster, Future *future, FutureColumn *column,
                             const char *ordinal);
/* After an insert of so many rows, or of -1 if that is not known. `given` may be NULL. */
void sequences_advance(Forecaster *forecaster, const Future *future, const Strings *given,
                       long rows);

/* conflicts.c */

/* Returns the step for those of the new rows that are inserted. */
const char *conflicts_follow(Forecaster *forecaster, Future *future, const char *alias,
                             const char *rows, SqlTokens rest);

/* type_statements.c */

void follow_create_type(Forecaster *forecaster, SqlTokens rest);
void follow_create_domain(Forecaster *forecaster, SqlTokens rest);
void follow_alter_type(Forecaster *forecaster, SqlTokens rest);
void drop_type(Forecaster *forecaster, FutureType *type, bool cascades);
void follow_drop_type(Forecaster *forecaster, SqlTokens rest);

/* routine_statements.c */

Parameters routine_read_parameters(Forecaster *forecaster, const char *list);
void follow_create_routine(Forecaster *forecaster, SqlTokens rest);
void follow_drop_routine(Forecaster *forecaster, SqlTokens rest);
void follow_create_trigger(Forecaster *forecaster, SqlTokens rest);
void follow_drop_trigger(Forecaster *forecaster, SqlTokens rest);
/* SELECT, CALL and PERFORM. */
void follow_call(Forecaster *forecaster, SqlTokens rest);
/* Puts in doubt the tables that event triggers write to by name. */
void follow_event_triggers(Forecaster *forecaster);
/* Puts in doubt what the table's triggers and rules may change. */
void follow_triggers(Forecaster *forecaster, Future *future, WriteEvent event);

/* catalog_reads.c */

bool reads_catalog(const char *sql);
/* Whether the target may answer it otherwise now than when the migration runs. */
bool gets_other_answer(Forecaster *forecaster, const char *sql);

/* merges.c */

void follow_merge(Forecaster *forecaster, SqlTokens rest);

/* blocks.c */

void follow_block(Forecaster *forecaster, SqlTokens rest);
/* The body of a block or a routine, in PL/pgSQL or SQL. */
void follow_code(Forecaster *forecaster, const char *body);

/* generated_blocks.c */

bool is_generated_block(Forecaster *forecaster, const char *body);
void follow_generated_block(Forecaster *forecaster, const char *body);
/* Counts the rows that make EXISTS (query) true. */
Count count_guard(Forecaster *forecaster, const char *query);

#endif
