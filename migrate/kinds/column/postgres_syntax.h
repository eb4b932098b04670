/* A column and its parts as PostgreSQL spells them. */
#ifndef MIGRATE_KINDS_COLUMN_POSTGRES_SYNTAX_H
#define MIGRATE_KINDS_COLUMN_POSTGRES_SYNTAX_H

#include "migrate/kinds/column/column.h"

const char *postgres_type(Arena *arena, const ColumnType *type);
/* " COLLATE ...", or "". */
const char *postgres_collation(Arena *arena, const char *space, const char *name);
/* The namespace to write before the collation of a column, a domain or an attribute, or NULL. */
const char *postgres_collation_space(Writer *writer, const Object *object);
/* The type of a domain or an attribute with its collation, under any search path. */
const char *postgres_written_type(Writer *writer, const Object *object);
/* The type with the column's collation. */
const char *postgres_column_type(Arena *arena, const Column *column);
const char *postgres_value(Arena *arena, const ColumnType *type, Value value);
/* The quoted name of its sequence. */
const char *postgres_sequence(Arena *arena, const Column *column);
/* Whether SERIAL would give the sequence the name that the model has for it. */
bool postgres_has_default_sequence(Arena *arena, const Column *column);
/* Whether SERIAL says all about its sequence. */
bool postgres_is_plain_serial(Arena *arena, const Column *column);
/* GENERATED ... AS IDENTITY. */
const char *postgres_identity(Arena *arena, const Column *column);
/* As in CREATE TABLE. */
const char *postgres_column(Arena *arena, const Column *column);

#endif
