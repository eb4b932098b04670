/* Runs statements.
 *
 * Foreign keys are off on this connection, or dropping a table would delete its children's rows.
 * They are checked before each COMMIT. */
#include "base/text.h"
#include "migrate/sql/directives.h"
#include "runtime/sqlite/file.h"

#include <string.h>

enum {
    TICK_INTERVAL = 100,
    BUSY_PAUSE = 10,
    STEPS_BETWEEN_CALLS = 20000
};

static int on_progress(void *data) {
    File *file = data;
    Database *database = &file->database;
    long now = clock_milliseconds();
    bool is_own = file->request != NULL && file->request->statement != NULL;
    if (is_own && database->tick != NULL && now - file->ticked >= TICK_INTERVAL) {
        file->ticked = now;
        database->tick(database->tick_data, file->request, NULL);
    }
    return is_own && observer_cancelled(&database->observer);
}

/* A writer that waits to commit keeps new readers out, so inside a transaction the wait is short.
 */
static int on_busy(void *data, int attempts) {
    File *file = data;
    const Project *project = &file->database.project;
    file->busy_since = attempts == 0 ? clock_milliseconds() : file->busy_since;
    bool is_short = file->is_impatient || sqlite3_txn_state(file->handle, NULL) == SQLITE_TXN_WRITE;
    return clock_milliseconds() - file->busy_since <
               (is_short ? project->lock_timeout : project->lock_wait) &&
           observer_pause(&file->database.observer, BUSY_PAUSE);
}

/* A fault in splitting must not let a migration end the transaction. Nor may it do away with the
 * journal, without which nothing can be rolled back. */
static int authorize(void *data, int action, const char *first, const char *second,
                     const char *schema, const char *trigger) {
    const File *file = data;
    (void)schema, (void)trigger;
    if (file->request == NULL || file->request->statement == NULL) {
        return SQLITE_OK;
    }
    if (action == SQLITE_PRAGMA && sqlite3_stricmp(first, "journal_mode") == 0 && second != NULL) {
        /* SQLite takes any start of a mode's name. */
        int length = (int)strlen(second);
        bool is_unsafe = sqlite3_strnicmp(second, "off", length) == 0 ||
                         sqlite3_strnicmp(second, "memory", length) == 0;
        return is_unsafe ? SQLITE_IGNORE : SQLITE_OK;
    }
    if (action != SQLITE_TRANSACTION) {
        return SQLITE_OK;
    }
    /* VACUUM begins a transaction of its own. */
    SqlToken verb = token_read_sqlite(file->request->sql);
    return token_is(&verb, "vacuum") ? SQLITE_OK : SQLITE_DENY;
}

void statements_watch(File *file) {
    sqlite3_progress_handler(file->handle, STEPS_BETWEEN_CALLS, on_progress, file);
    sqlite3_busy_handler(file->handle, on_busy, file);
    sqlite3_set_authorizer(file->handle, authorize, file);
    sqlite3_db_config(file->handle, SQLITE_DBCONFIG_ENABLE_FKEY, 0, NULL);
}

static bool fail(File *file, const char *sql) {
    Database *database = &file->database;
    int code = sqlite3_errcode(file->handle);
    const char *message = SQL("%s", sqlite3_errmsg(file->handle));
    int offset = sqlite3_error_offset(file->handle);
    database->fault = (Fault){code == SQLITE_BUSY || code == SQLITE_LOCKED ? FAULT_BUSY
                              : text_equal(message, "integer overflow")    ? FAULT_ARITHMETIC
                                                                           : FAULT_OTHER,
                              .message = message};
    for (int index = 0; index <= offset && sql[index] != '\0'; index++) {
        database->fault.position += ((unsigned char)sql[index] & 0xC0U) != 0x80U;
    }
    sqlite3_finalize(file->statement);
    file->statement = NULL;
    return false;
}

static void keep_row(Arena *arena, sqlite3_stmt *statement, Strings *cells) {
    for (int column = 0; column < sqlite3_column_count(statement); column++) {
        VECTOR_PUSH(arena, *cells,
                    arena_copy(arena, (const char *)sqlite3_column_text(statement, column)));
    }
}

static const char **column_names(Arena *arena, sqlite3_stmt *statement) {
    Strings names = {0};
    for (int column = 0; column < sqlite3_column_count(statement); column++) {
        VECTOR_PUSH(arena, names, arena_copy(arena, sqlite3_column_name(statement, column)));
    }
    return names.items;
}

static bool run_text(File *file, const char *sql, const Strings *values, Rows *rows) {
    Database *database = &file->database;
    for (const char *rest = sql; *rest != '\0';) {
        if (sqlite3_prepare_v2(file->handle, rest, -1, &file->statement, &rest) != SQLITE_OK) {
            return fail(file, sql);
        }
        sqlite3_stmt *statement = file->statement;
        for (size_t index = 0; statement != NULL && index < values->count; index++) {
            sqlite3_bind_text(statement,
                              sqlite3_bind_parameter_index(statement, SQL("$%zu", index + 1)),
                              values->items[index], -1, SQLITE_STATIC);
        }
        Strings cells = {0};
        int code = statement != NULL ? sqlite3_step(statement) : SQLITE_DONE;
        for (; code == SQLITE_ROW; code = sqlite3_step(statement)) {
            if (rows != NULL) {
                keep_row(database->context->arena, statement, &cells);
            }
        }
        if (code != SQLITE_DONE) {
            return fail(file, sql);
        }
        size_t width = statement != NULL ? (size_t)sqlite3_column_count(statement) : 0;
        if (rows != NULL && width > 0) {
            *rows = (Rows){cells.count / width, width, cells.items,
                           .names = column_names(database->context->arena, statement)};
        }
        sqlite3_finalize(statement);
        file->statement = NULL;
    }
    return true;
}

bool statements_ask(File *file, const char *sql, const char *value, Rows *rows) {
    return run_text(file, sql, &(Strings){&value, value != NULL, 0}, rows);
}

bool statements_refuse(File *file, const char *message, const char *hint) {
    file->database.fault = (Fault){.message = message, .hint = hint};
    return false;
}

/* SQLite's own messages do not say what to do: DETACH gets "database old is locked". */
static void explain_transaction(File *file, const SqlStatement *statement) {
    Fault *fault = &file->database.fault;
    if (statement->may_run_in_transaction && !sqlite3_get_autocommit(file->handle) &&
        (text_ends_with(fault->message, "within a transaction") ||
         text_ends_with(fault->message, " is locked"))) {
        fault->detail = "It cannot run in a transaction.";
        fault->hint = "Set \"transactional\": false in manifest.json.";
    }
}

static bool run_own(File *file, const Request *request) {
    const char *sql = request->sql;
    if (!dump_before(file, request->statement, &sql)) {
        return false;
    }
    SqlToken first = token_read_sqlite(sql);
    if ((!file->has_counted && !request->is_standalone && !token_is(&first, "create") &&
         !token_is(&first, "pragma") && !keys_count(file)) ||
        !rebuild_before(file, sql) || !watch_before(file) ||
        !views_before(file, request->statement)) {
        return false;
    }
    /* SQLite would read the quoted name of a column that is not there as a string, and copy that.
     */
    sqlite3_db_config(file->handle, SQLITE_DBCONFIG_DQS_DML, !rebuild_is_step(sql, "insert"), NULL);
    sqlite3_db_config(file->handle, SQLITE_DBCONFIG_ENABLE_TRIGGER,
                      !text_starts_with(sql, SQLITE_QUIET_UPDATE), NULL);
    bool is_run = run_text(file, sql, &request->values, NULL);
    sqlite3_db_config(file->handle, SQLITE_DBCONFIG_ENABLE_TRIGGER, 1, NULL);
    if (!is_run) {
        explain_transaction(file, request->statement);
        return false;
    }
    return (!token_is(&first, "pragma") || pragmas_after(file, request->statement)) &&
           rebuild_after(file, sql) && views_after(file, request->statement);
}

static bool check_commit(File *file) {
    return dump_end(file) && views_check(file) && (!file->has_counted || keys_check(file));
}

bool statements_run(Database *database, const Request *requests, size_t count, Rows *rows) {
    File *file = (File *)database;
    for (size_t index = 0; index < count; index++) {
        const Request *request = file->request = &requests[index];
        if (sqlite3_get_autocommit(file->handle)) {
            file->has_counted = false;
            file->is_in_dump = false;
            file->attached.count = 0;
            file->view_triggers.count = 0;
            file->checked_tables.count = 0;
        }
        bool is_run = request->statement != NULL
                          ? run_own(file, request)
                          : (!text_equal(request->sql, "COMMIT") || check_commit(file)) &&
                                run_text(file, request->sql, &request->values,
                                         request->result != NULL ? request->result : rows);
        file->request = NULL;
        if (!is_run) {
            database->fault.index = index;
            return false;
        }
    }
    return true;
}
