/* What the files of the SQLite driver share. */
#ifndef RUNTIME_SQLITE_FILE_H
#define RUNTIME_SQLITE_FILE_H

#include "migrate/sql/token.h"
#include "runtime/sqlite/driver.h"

#include <sqlite3.h>

#define SQL(...) arena_format(database->context->arena, __VA_ARGS__)

typedef struct {
    const char *table;
    long broken;        /* references to rows that are not there; -1 if they cannot be counted */
    const char *reason; /* for a message */
} KeyCount;

typedef VECTOR(KeyCount) KeyCounts;

typedef struct {
    const char *view, *name, *sql;
    bool is_back;
} ViewTrigger;

typedef struct {
    Database database; /* first, so that the one is the other */
    const char *path;
    const char *vfs; /* its name, or NULL for SQLite's default */
    sqlite3 *handle;
    sqlite3_stmt *statement; /* the one that is running */
    bool is_missing;
    bool is_impatient; /* it does not wait for another writer */
    const Request *request;
    long busy_since;
    long ticked;
    bool has_counted;
    bool is_in_dump;
    KeyCounts broken_keys; /* before the transaction's first write */
    Rows attached; /* the SQL of the indexes and triggers of a table that is being rebuilt */
    VECTOR(ViewTrigger) view_triggers; /* of the views that this transaction makes again */
    Strings checked_tables;            /* whose new triggers have to compile */
    Watch *watch;                      /* while its hook is set */
} File;

/* driver.c */
extern const Driver sqlite_driver;

/* watch.c */
extern const LossDriver sqlite_losses;
/* Takes the hook away, so that it slows no later statement. */
void watch_forget(File *file);
/* Before each of a migration's statements. */
bool watch_before(File *file);

/* copies.c: adds the rows and columns of the table that are not in the copy. */
bool copies_compare(File *file, const Copy *copy, Losses *losses);

/* open.c: creates a missing file. It reports why, if it returns false. */
bool open_for_writing(Database *database);

/* statements.c */
bool statements_run(Database *database, const Request *requests, size_t count, Rows *rows);
void statements_watch(File *file);
/* One query, with `value` for $1. Both `value` and `rows` may be NULL. */
bool statements_ask(File *file, const char *sql, const char *value, Rows *rows);
/* Sets the fault, and returns false. */
bool statements_refuse(File *file, const char *message, const char *hint);

/* rebuild.c: around each of a migration's statements. */
bool rebuild_before(File *file, const char *sql);
bool rebuild_after(File *file, const char *sql);
/* Whether it starts with that verb, and names the copy of a table. */
bool rebuild_is_step(const char *sql, const char *verb);

/* views.c: around each of a migration's statements, and before its COMMIT. */
bool views_before(File *file, const SqlStatement *statement);
bool views_after(File *file, const SqlStatement *statement);
bool views_check(File *file);

/* keys.c: before a transaction's first write, and before its COMMIT. */
bool keys_count(File *file);
bool keys_check(File *file);
/* Lets the tables that were made since keys_count keep the broken references that they have now. */
bool keys_count_new_tables(File *file);

/* dump.c: before each of a migration's statements, and before its COMMIT. It may change the
 * `sql` that is to run, or make it empty. */
bool dump_before(File *file, const SqlStatement *statement, const char **sql);
bool dump_end(File *file);

/* unistr.c */
void unistr_provide(sqlite3 *handle);

/* pragmas.c: after each PRAGMA of a migration. */
bool pragmas_after(File *file, const SqlStatement *statement);

#endif
