/* A file of SQL statements, split for a runner that sends them one by one.
 *
 * What would end the runner's transaction or hang it is refused here, before anything runs:
 * transaction control (savepoints are fine), psql's backslash commands, COPY TO STDOUT, and COPY
 * data without its end. Syntax is left to the server, which may be newer than this program. */
#ifndef MIGRATE_SQL_SCRIPT_H
#define MIGRATE_SQL_SCRIPT_H

#include "base/context.h"

typedef struct {
    Span span;        /* from the first word to the last; its source names the file */
    const char *text; /* a copy of the span, so without the semicolon */
    /* The rows of a COPY FROM STDIN, without the `\.` line. No source for other statements. */
    Span copy_data;
    /* The name of a command that cannot run in a transaction, such as "VACUUM"; else NULL. */
    const char *standalone_command;
    /* That command can succeed in a transaction after all, so there it is an ordinary statement. */
    bool may_run_in_transaction;
    /* The file opens as `sqlite3 .dump` does, and up to here holds only what that writes. */
    bool is_dumped;
    /* In a file that is not transactional, the BEGIN of the group that it commits with, or NULL.
     * The statements of one group share the pointer. BEGIN and COMMIT are not statements. */
    const Span *group;
} SqlStatement;

typedef VECTOR(SqlStatement) SqlStatements;

typedef struct {
    SqlStatements statements; /* without one outer BEGIN and COMMIT */
    Span outer_begin;         /* no source when the file has none */
    Span data_marker;         /* the framework:data comment; no source when the file has none */
    size_t data_index;        /* how many statements come before the marker; all, without one */
    const Span *data_group;   /* the group that the marker is in, or NULL */
} SqlScript;

#define SCRIPT_DATA_MARKER "/* framework:data */"

bool script_split(Context *context, const Source *source, SqlScript *script);
/* By SQLite's rules. PRAGMA statements may stand before the outer BEGIN and after its COMMIT. */
bool script_split_sqlite(Context *context, const Source *source, SqlScript *script);
/* A file that is not transactional, which may hold any number of groups: BEGIN; ... COMMIT; */
bool script_split_grouped(Context *context, const Source *source, bool is_sqlite,
                          SqlScript *script);
/* The index after the last statement that commits together with the one at `first`. */
size_t script_group_end(const SqlStatements *statements, size_t first);
/* Whether it changes the schema or rows in so many words: no block, query or setting. */
bool script_is_plain(const SqlStatement *statement);
/* The place of a server's error position, which counts characters from 1. 0 gives the start. */
Span script_error_span(const SqlStatement *statement, size_t position);

#endif
