/* Keeps a rebuild from losing what the migration knows nothing of. */
#include "base/text.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/sqlite_reading.h"
#include "runtime/sqlite/catalog/traits.h"
#include "runtime/sqlite/file.h"

typedef struct {
    const char *table;
    Traits live, copy;
    Traits replaced; /* what the migration means to change */
} Rebuild;

static bool has(const Traits *traits, const char *key) {
    return key != NULL && map_get(&traits->keys, key) != NULL;
}

static bool is_dropped(const Rebuild *rebuild, const char *column) {
    return column != NULL && map_get(&rebuild->replaced.bare, column) != NULL;
}

static bool is_lost(const Rebuild *rebuild, const Trait *trait) {
    /* A key's target may have been renamed since the list was written. */
    bool follows_owner = has(&rebuild->replaced, trait->owner) &&
                         (trait->kind == TRAIT_TARGET || !has(&rebuild->copy, trait->owner));
    return !has(&rebuild->copy, trait->key) && !has(&rebuild->replaced, trait->key) &&
           !follows_owner && !is_dropped(rebuild, trait->column);
}

static bool refuse_column(File *file, const char *table, const char *column) {
    Database *database = &file->database;
    return statements_refuse(
        file,
        SQL("%s has the column %s, which ddl.dsl does not, and a rebuild would lose it", table,
            column),
        "Drop the column, or bring it into the migrations. `migrate drift` shows such "
        "differences.");
}

static bool check_traits(File *file, const Rebuild *rebuild) {
    Database *database = &file->database;
    Strings lost = {0};
    Map named = {.arena = database->context->arena};
    VECTOR_EACH(trait, rebuild->live.list) {
        if (!is_lost(rebuild, trait)) {
            continue;
        }
        if (trait->kind == TRAIT_COLUMN && map_get(&rebuild->copy.types, trait->column) == NULL) {
            return refuse_column(file, rebuild->table, trait->column);
        }
        map_add(&named, trait->key);
        if (trait->owner == NULL || map_get(&named, trait->owner) == NULL) {
            VECTOR_PUSH(database->context->arena, lost, trait->label);
        }
    }
    return lost.count == 0 ||
           statements_refuse(
               file,
               SQL("a rebuild of %s would lose what ddl.dsl does not say: %s", rebuild->table,
                   strings_join(database->context->arena, &lost, "; ")),
               SQL("To keep it, say it in ddl.dsl and generate this migration again, or write it "
                   "into the CREATE TABLE\n\"" SQLITE_REBUILD_PREFIX
                   "%s\" above. To let it go, add "
                   "it to this list, written as in CREATE TABLE.",
                   rebuild->table));
}

/* INT PRIMARY KEY is an ordinary column, and INTEGER PRIMARY KEY is the rowid. */
static bool check_rowid(File *file, const Rebuild *rebuild) {
    Database *database = &file->database;
    const char *key = rebuild->copy.key;
    if (!rebuild->copy.is_key_rowid || rebuild->live.is_key_rowid ||
        !text_equal(key, rebuild->live.key)) {
        return true;
    }
    const char *old_type = map_get(&rebuild->replaced.types, key);
    return (old_type != NULL && !text_equal(old_type, "integer")) ||
           statements_refuse(
               file,
               SQL("a rebuild would make the key %s.%s the rowid, and so renumber the rows",
                   rebuild->table, key),
               SQL("To keep the rowids, make it a `big number` in ddl.dsl and generate this "
                   "migration again.\nTo let them go, add \"%s\" INT to this list.",
                   key));
}

static bool check_options(File *file, const char *table) {
    Database *database = &file->database;
    Rows rows = {0};
    return statements_ask(
               file, "SELECT 1 FROM pragma_table_list($1) WHERE schema = 'main' AND (wr OR strict)",
               table, &rows) &&
           (rows.count == 0 ||
            statements_refuse(
                file, SQL("%s is STRICT or WITHOUT ROWID, which a rebuild would lose", table),
                "Write this change by hand, with `migrate generate --empty`."));
}

static bool check_copy(File *file, const char *sql) {
    Arena *arena = file->database.context->arena;
    const char *plain = NULL;
    SqlTokens pragma = sqlite_tokenize(arena, sql, &plain);
    const char *list = sqlite_token_name(arena, &VECTOR_LAST(pragma));
    SqlTokens tokens = sqlite_tokenize(arena, list, &plain);
    const char *table = sqlite_take_name(arena, &tokens);
    Rows rows = {0};
    if (!statements_ask(file,
                        "SELECT t.sql, c.sql FROM sqlite_schema AS t, sqlite_schema AS c WHERE "
                        "t.type = 'table' AND t.name = $1 COLLATE NOCASE AND c.name = "
                        "'" SQLITE_REBUILD_PREFIX "' || $1",
                        table, &rows)) {
        return false;
    }
    if (rows.count == 0) {
        return statements_refuse(file, arena_format(arena, "no such table: %s, or its copy", table),
                                 "`migrate drift` shows how the database differs.");
    }
    Rows columns = {0};
    if (!statements_ask(file, "SELECT name FROM pragma_table_xinfo($1)", table, &columns)) {
        return false;
    }
    PortableSource source = {.name = table};
    for (size_t row = 0; row < columns.count; row++) {
        VECTOR_PUSH(arena, source.columns, rows_text(&columns, row, 0));
    }
    Rebuild rebuild = {table, traits_read(arena, rows_text(&rows, 0, 0), &source),
                       traits_read(arena, rows_text(&rows, 0, 1), &source),
                       traits_read(arena, list, &source)};
    return check_options(file, table) && check_traits(file, &rebuild) &&
           check_rowid(file, &rebuild);
}

/* These checks need no list, so a rebuild that is written by hand gets them too. */
static bool check_drop(File *file, const char *sql) {
    Rows rows = {0};
    if (!statements_ask(
            file,
            "SELECT name FROM sqlite_schema AS t WHERE type = "
            "'table' AND $1 = 'DROP TABLE \"' || replace(name, '\"', '\"\"') || '\"' "
            "AND EXISTS (SELECT 1 FROM sqlite_schema WHERE name = '" SQLITE_REBUILD_PREFIX
            "' || t.name)",
            sql, &rows) ||
        rows.count == 0) {
        return rows.width > 0;
    }
    const char *table = rows_text(&rows, 0, 0);
    if (!check_options(file, table) ||
        !statements_ask(
            file,
            "SELECT name FROM pragma_table_xinfo($1) WHERE hidden = 0 EXCEPT SELECT name FROM "
            "pragma_table_xinfo('" SQLITE_REBUILD_PREFIX "' || $1)",
            table, &rows)) {
        return false;
    }
    if (rows.count > 0) {
        return refuse_column(file, table, rows_text(&rows, 0, 0));
    }
    return statements_ask(
        file,
        "SELECT sql FROM sqlite_schema WHERE tbl_name = $1 COLLATE NOCASE AND type IN "
        "('index', 'trigger') AND sql IS NOT NULL",
        table, &file->attached);
}

bool rebuild_is_step(const char *sql, const char *verb) {
    SqlToken first = token_read(sql, false);
    return token_is(&first, verb) && strstr(sql, "\"" SQLITE_REBUILD_PREFIX) != NULL;
}

bool rebuild_before(File *file, const char *sql) {
    if (text_starts_with(sql, SQLITE_REPLACES)) {
        return check_copy(file, sql);
    }
    return !text_starts_with(sql, "DROP TABLE \"") || check_drop(file, sql);
}

bool rebuild_after(File *file, const char *sql) {
    Rows attached = rebuild_is_step(sql, "alter") ? file->attached : (Rows){0};
    file->attached.count -= attached.count;
    for (size_t row = 0; row < attached.count; row++) {
        if (!statements_ask(file, rows_text(&attached, row, 0), NULL, NULL)) {
            return false;
        }
    }
    return true;
}
