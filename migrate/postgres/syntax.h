/* The parts of the schema model as PostgreSQL spells them. */
#ifndef MIGRATE_POSTGRES_SYNTAX_H
#define MIGRATE_POSTGRES_SYNTAX_H

#include "base/arena.h"
#include "migrate/schema/schema.h"

/* Always with the namespace, so that no search_path can send it elsewhere. */
const char *postgres_name(Arena *arena, QualifiedName name);
const char *postgres_type(Arena *arena, const ColumnType *type);
/* The type with the column's collation. */
const char *postgres_column_type(Arena *arena, const Column *column);
const char *postgres_value(Arena *arena, const ColumnType *type, Value value);
const char *postgres_sequence(Arena *arena, const Table *table, const Column *column);
/* Whether SERIAL would give the sequence the name that the model has for it. */
bool postgres_has_default_sequence(Arena *arena, const Table *table, const Column *column);
/* GENERATED ... AS IDENTITY. */
const char *postgres_identity(Arena *arena, const Table *table, const Column *column);
/* As in CREATE TABLE. */
const char *postgres_column(Arena *arena, const Table *table, const Column *column);
/* What follows CONSTRAINT name. */
const char *postgres_constraint(Arena *arena, const Constraint *constraint);
/* What follows ON table. */
const char *postgres_index(Arena *arena, const Index *index);
/* "a", "b" */
const char *postgres_names(Arena *arena, const Strings *names);

#endif
