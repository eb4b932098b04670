/* Reads the included SQL files into the schema. They say what should exist, in any order. */
#ifndef MIGRATE_STATEMENTS_INCLUDED_H
#define MIGRATE_STATEMENTS_INCLUDED_H

#include "migrate/statements/statement.h"

typedef struct {
    const Source *const *sources;
    size_t count;
    Engine engine; /* whose SQL a file has, unless its name ends in .postgres.sql or .sqlite.sql */
    int postgres;  /* the project's setting */
} IncludedFiles;

/* The schema has the DSL's objects, with their derived names. It reports every error. */
void included_read(StatementScope *scope, const IncludedFiles *files);

/* The object that a CREATE statement declares, in no schema yet. NULL if no kind reads it, or after
 * an error. */
Object *included_creation(Statement *statement, Engine engine);

/* Adds the object to the scope's schema, or reports that it has one of that identity. */
void included_declare(const StatementScope *scope, Object *object);

/* What follows each comment `-- PHRASE ...` in the lines right above the statement at `span`. */
Strings included_markers(Arena *arena, Span span, const char *phrase);

#endif
