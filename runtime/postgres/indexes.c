/* The invalid indexes that a concurrent build leaves when it fails or is killed.
 *
 * Such an index answers no query, but it may reject writes, and IF NOT EXISTS takes it for done.
 * Its name is no guide, since the server may choose it. So before the build a note lists the
 * indexes that are there, and what is invalid and not on the list afterwards is ours. */
#include "base/hash.h"
#include "base/json_read.h"
#include "base/json_write.h"
#include "base/text.h"
#include "migrate/sql/words.h"
#include "runtime/postgres/connection.h"

#include <string.h>

enum {
    BUILDER_PAUSE = 100
};

typedef struct {
    const char *statement; /* its hash */
    const char *table;     /* the oid of the one that gets an index; NULL in a REINDEX or a DROP */
    const char *known;     /* an array of the oids that are not ours; NULL in a DROP */
    const char *dropped;   /* the oid of the index that a DROP names, or NULL */
    bool is_named;
} Note;

#define SAME_DEFINITION(first, second)                                                             \
    first ".indrelid = " second ".indrelid AND " first ".indisunique = " second ".indisunique "    \
          "AND substring(pg_get_indexdef(" first ".indexrelid) FROM ' USING .*') "                 \
          "  = substring(pg_get_indexdef(" second ".indexrelid) FROM ' USING .*')"

/* $1 is the table and $2 the known indexes. A REINDEX builds a copy beside each index. */
#define UNFINISHED                                                                                 \
    "FROM pg_catalog.pg_index i JOIN pg_catalog.pg_class c ON c.oid = i.indexrelid "               \
    "WHERE NOT i.indisvalid AND c.relkind = 'i' AND i.indexrelid <> ALL ($2::oid[]) "              \
    "AND has_schema_privilege(c.relnamespace, 'USAGE') AND pg_has_role(c.relowner, 'USAGE') "      \
    "AND coalesce(i.indrelid = $1::oid, EXISTS (SELECT FROM pg_catalog.pg_index copied "           \
    "  WHERE copied.indexrelid <> i.indexrelid AND " SAME_DEFINITION("copied", "i") "))"

static Note read_note(Arena *arena, const char *text) {
    json_object *root = text != NULL ? json_read_text(arena, text) : NULL;
    return (Note){json_get_string(root, "statement"), json_get_string(root, "table"),
                  json_get_string(root, "known"), json_get_string(root, "dropped"),
                  json_get_boolean(root, "named", false)};
}

static const char *write_note(Arena *arena, const Note *note) {
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    json_begin_object(&json, NULL);
    json_put_string(&json, "statement", note->statement);
    json_put_optional(&json, "table", note->table);
    json_put_optional(&json, "known", note->known);
    json_put_optional(&json, "dropped", note->dropped);
    json_put_flag(&json, "named", note->is_named);
    json_end_object(&json);
    return json_finish(&json);
}

/* An index that is being built is invalid too: by a killed runner's session, or by somebody else.
 */
static bool await_builders(Database *database, const Note *note, long patience) {
    long start = clock_milliseconds();
    for (;;) {
        Rows rows;
        if (!database_query(database, NULL, "SELECT pg_stat_clear_snapshot()", 0) ||
            !database_query(database, &rows,
                            "SELECT l.pid, l.relation::regclass FROM pg_catalog.pg_locks l "
                            "JOIN pg_catalog.pg_stat_progress_create_index p ON p.pid = l.pid "
                            "WHERE p.datname = current_database() AND (l.relation = $1::oid "
                            "OR l.relation IN (SELECT i.indrelid " UNFINISHED "))",
                            2, note->table, note->known)) {
            return false;
        }
        if (rows.count == 0) {
            return true;
        }
        const char *builder = SQL("session %s, which builds an index on %s", rows_text(&rows, 0, 0),
                                  rows_text(&rows, 0, 1));
        observer_notify(&database->observer, &(Event){EVENT_BLOCKED, .text = builder});
        if ((patience > 0 && clock_milliseconds() - start >= patience) ||
            !observer_pause(&database->observer, BUILDER_PAUSE)) {
            database->fault = (Fault){FAULT_BUSY, .message = SQL("it waits for %s", builder)};
            return false;
        }
    }
}

bool indexes_send(Database *database, const Strings *statements, long patience) {
    Requests lifting = {0};
    Requests restoring = {0};
    if (statements->count == 0) {
        return true;
    }
    const Rows *limits = database_add_kept(
        database, &lifting,
        "SELECT current_setting('lock_timeout'), current_setting('statement_timeout')");
    settings_add_one(database, "lock_timeout", SQL("%ld", patience), &lifting);
    settings_add_one(database, "statement_timeout", "0", &lifting);
    bool is_sent = database_run(database, &lifting, NULL);
    VECTOR_EACH(sql, *statements) {
        is_sent = is_sent && session_send_alone((Connection *)database, *sql, NULL);
    }
    if (is_sent) {
        settings_add_one(database, "lock_timeout", rows_text(limits, 0, 0), &restoring);
        settings_add_one(database, "statement_timeout", rows_text(limits, 0, 1), &restoring);
    }
    return is_sent && database_run(database, &restoring, NULL);
}

static bool drop_all(Database *database, const Rows *names, long patience) {
    Strings drops = {0};
    for (size_t row = 0; row < names->count; row++) {
        VECTOR_PUSH(database->context->arena, drops,
                    SQL("DROP INDEX CONCURRENTLY IF EXISTS %s", rows_text(names, row, 0)));
    }
    return indexes_send(database, &drops, patience);
}

static bool drop_invalid(Database *database, const Note *note, long patience) {
    Rows rows;
    return await_builders(database, note, patience) &&
           database_query(database, &rows, "SELECT i.indexrelid::regclass " UNFINISHED, 2,
                          note->table, note->known) &&
           drop_all(database, &rows, patience);
}

/* REINDEX TABLE also copies the index of the table's long values, which is in pg_toast. Not even
 * the table's owner may use that schema. */
static bool warn_of_toast_indexes(Database *database, const Note *note, bool *is_any_left) {
    Rows rows = {0};
    if (note->table == NULL &&
        !database_query(database, &rows,
                        "SELECT i.indexrelid::regclass, t.oid::regclass FROM pg_catalog.pg_index i "
                        "JOIN pg_catalog.pg_class t ON t.reltoastrelid = i.indrelid "
                        "WHERE NOT i.indisvalid AND i.indexrelid <> ALL ($1::oid[]) "
                        "AND pg_has_role(t.relowner, 'USAGE') ORDER BY i.indexrelid",
                        1, note->known)) {
        return false;
    }
    for (size_t row = 0; row < rows.count; row++) {
        const char *index = rows_text(&rows, row, 0);
        context_warning(database->context, DB009, NO_SPAN,
                        "an unfinished REINDEX of %s has left the invalid index %s",
                        rows_text(&rows, row, 1), index)
            ->hint = SQL("Only a superuser can drop it: DROP INDEX CONCURRENTLY %s;", index);
    }
    *is_any_left = rows.count > 0;
    return true;
}

static bool drop_unfinished(Database *database, const char *text, long patience, bool *is_undone) {
    Note note = read_note(database->context->arena, text);
    Rows built;
    bool is_any_left = false;
    *is_undone = false;
    if (note.known == NULL) {
        return true;
    }
    if (!drop_invalid(database, &note, patience) ||
        !warn_of_toast_indexes(database, &note, &is_any_left) ||
        !database_query(database, &built,
                        "SELECT FROM pg_catalog.pg_index "
                        "WHERE indrelid = $1::oid AND indexrelid <> ALL ($2::oid[])",
                        2, note.table, note.known)) {
        return false;
    }
    *is_undone = built.count == 0 && !is_any_left;
    return true;
}

static bool drop_repeated(Database *database, const char *text) {
    Note note = read_note(database->context->arena, text);
    Rows rows;
    if (note.table == NULL || note.is_named) {
        return true;
    }
    return database_query(
               database, &rows,
               "SELECT i.indexrelid::regclass FROM pg_catalog.pg_index i "
               "WHERE i.indexrelid = (SELECT max(indexrelid) FROM pg_catalog.pg_index "
               "  WHERE indrelid = $1::oid) "
               "AND EXISTS (SELECT FROM pg_catalog.pg_index earlier WHERE earlier.indisvalid "
               "  AND earlier.indexrelid <> ALL ($2::oid[] || i.indexrelid) "
               "  AND " SAME_DEFINITION("earlier", "i") ")",
               2, note.table, note.known) &&
           drop_all(database, &rows, 0);
}

/* `earlier` is the note of an earlier try at this statement, or NULL. An invalid index of the same
 * name is not on the list, whoever left it, and so goes first. */
static bool prepare_build(Database *database, SqlTokens rest, const Note *earlier, Note *note,
                          bool *is_done) {
    Arena *arena = database->context->arena;
    while (!words_take(&rest, "concurrently")) {
        words_take(&rest, "?");
    }
    words_take(&rest, "if not exists");
    const char *name = tokens_match(&rest, "on") ? NULL : words_take_name(arena, &rest);
    const char *table = words_take(&rest, "on only") || words_take(&rest, "on")
                            ? words_take_quoted(arena, &rest)
                            : NULL;
    Rows rows;
    if (!database_query(
            database, &rows,
            "SELECT coalesce(to_regclass($1)::oid, 0), "
            "  coalesce(array_agg(i.indexrelid) "
            "    FILTER (WHERE i.indisvalid OR c.relname IS DISTINCT FROM $2::name), '{}'), "
            "  bool_or(i.indisvalid AND c.relname = $2 AND i.indexrelid <> ALL ($3::oid[])), "
            "  bool_or(NOT i.indisvalid AND c.relname = $2) "
            "FROM pg_catalog.pg_index i JOIN pg_catalog.pg_class c ON c.oid = i.indexrelid "
            "WHERE i.indrelid = to_regclass($1)",
            3, table, name, earlier != NULL && earlier->known != NULL ? earlier->known : "{}")) {
        return false;
    }
    note->table = rows_text(&rows, 0, 0);
    note->known =
        earlier != NULL && earlier->known != NULL ? earlier->known : rows_text(&rows, 0, 1);
    note->is_named = name != NULL;
    *is_done = earlier != NULL && rows_flag(&rows, 0, 2);
    return !rows_flag(&rows, 0, 3) ||
           drop_invalid(database, &(Note){.table = note->table, .known = rows_text(&rows, 0, 1)},
                        0);
}

static bool prepare_drop(Database *database, SqlTokens rest, const Note *earlier, Note *note,
                         bool *is_done) {
    Rows rows;
    words_take(&rest, "drop index concurrently");
    words_take(&rest, "if exists");
    if (!database_query(database, &rows, "SELECT to_regclass($1)::oid", 1,
                        words_take_quoted(database->context->arena, &rest))) {
        return false;
    }
    note->dropped = rows_text(&rows, 0, 0);
    *is_done = earlier != NULL && earlier->dropped != NULL && note->dropped == NULL;
    note->dropped = *is_done ? earlier->dropped : note->dropped;
    return true;
}

static bool prepare_rebuild(Database *database, Note *note) {
    Rows rows;
    if (!database_query(database, &rows,
                        "SELECT coalesce(array_agg(indexrelid), '{}') FROM pg_catalog.pg_index "
                        "WHERE NOT indisvalid",
                        0)) {
        return false;
    }
    note->known = rows_text(&rows, 0, 0);
    return true;
}

static bool prepare(Database *database, const SqlStatement *statement, bool was_started,
                    const char **text, bool *is_done) {
    Arena *arena = database->context->arena;
    const char *command = statement->standalone_command;
    Note note = {.statement = hash_hex(arena, statement->text, strlen(statement->text))};
    /* An earlier release kept no note. With one, the statement may have been edited since. */
    Note stored = read_note(arena, *text);
    bool is_retry = was_started && (*text == NULL || text_equal(stored.statement, note.statement));
    const Note *earlier = is_retry ? &stored : NULL;
    bool is_prepared = true;
    *is_done = false;
    *text = NULL;
    if (text_equal(command, "CREATE INDEX CONCURRENTLY")) {
        is_prepared =
            prepare_build(database, words_of(arena, statement->text), earlier, &note, is_done);
    } else if (text_equal(command, "DROP INDEX CONCURRENTLY")) {
        is_prepared =
            prepare_drop(database, words_of(arena, statement->text), earlier, &note, is_done);
    } else if (text_equal(command, "REINDEX CONCURRENTLY")) {
        is_prepared = prepare_rebuild(database, &note);
    } else {
        return true;
    }
    *text = write_note(arena, &note);
    return is_prepared;
}

const IndexDriver postgres_indexes = {prepare, drop_repeated, drop_unfinished};
