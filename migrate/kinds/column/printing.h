/* A column as a line of ddl.dsl. */
#ifndef MIGRATE_KINDS_COLUMN_PRINTING_H
#define MIGRATE_KINDS_COLUMN_PRINTING_H

#include "migrate/dsl/printer.h"
#include "migrate/kinds/column/column.h"

/* A type that is not an enum. */
const char *spelling_type(Arena *arena, const ColumnType *type);
/* For a column, a domain or an attribute: "list of Email", then phrases that start with a comma or
 * are "". The default is said even if it is the implied one, or none. */
const char *typed_type_phrase(Printer *printer, const Object *object);
const char *typed_default_phrase(Printer *printer, const Object *object);
const char *typed_collation_phrase(Printer *printer, const Object *object);
/* Whether `identified by` can say all about a key column called id, so that it needs no line. */
bool column_fits_implicit_key(const Column *column);
/* What `identified by TYPE` then has to add, such as ", identity, from 100". */
const char *column_counter_phrases(Printer *printer, const Column *column);
/* The constraint of that kind that is on this column alone, or NULL. */
const Constraint *column_sole_key(const Column *column, ConstraintKind kind);
/* Its foreign key, if `belongs to` would make the same one. Otherwise NULL. */
const Constraint *column_parent_key(const Printer *printer, const Column *column);
/* `covered` gets the names of the constraints and indexes that the line stands for, as `unique`
 * does. */
void column_print(Printer *printer, const Column *column, Map *covered);

#endif
