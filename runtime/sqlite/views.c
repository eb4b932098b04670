/* Carries a view's triggers over while it is dropped and made again. SQLite neither rewrites them
 * in that time nor checks one that it creates, so whatever could break one stops the migration. The
 * triggers that a project declares are checked in the same way. */
#include "base/text.h"
#include "migrate/kinds/sqlite_trigger/sqlite_trigger.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/quote.h"
#include "migrate/sql/sqlite_reading.h"
#include "runtime/sqlite/file.h"

#define HINT "Drop the trigger before this migration, and create it again afterwards."

static bool refuse(File *file, const ViewTrigger *trigger, const char *why) {
    Database *database = &file->database;
    return statements_refuse(
        file,
        SQL("the trigger %s on the view %s cannot be kept: %s", trigger->name, trigger->view, why),
        HINT);
}

static const char *last_name(Arena *arena, const char *sql) {
    const char *plain = NULL;
    SqlTokens tokens = sqlite_tokenize(arena, sql, &plain);
    return sqlite_token_name(arena, &VECTOR_LAST(tokens));
}

static bool set_aside(File *file, const char *view) {
    Rows rows = {0};
    if (!statements_ask(file,
                        "SELECT name, sql FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = "
                        "$1 COLLATE NOCASE",
                        view, &rows)) {
        return false;
    }
    for (size_t row = 0; row < rows.count; row++) {
        VECTOR_PUSH(file->database.context->arena, file->view_triggers,
                    (ViewTrigger){view, rows_text(&rows, row, 0), rows_text(&rows, row, 1), false});
    }
    return true;
}

static bool mentions(Arena *arena, const char *sql, const char *name) {
    const char *plain = NULL;
    SqlTokens tokens = sqlite_tokenize(arena, sql, &plain);
    VECTOR_EACH(token, tokens) {
        if (sqlite3_stricmp(sqlite_token_name(arena, token), name) == 0) {
            return true;
        }
    }
    return false;
}

/* The name that the statement renames, or the column that it drops; else NULL. */
static const char *lost_name(Arena *arena, const SqlStatement *statement) {
    SqlEffects effects = {0};
    sqlite_collect_effects(arena, statement, &effects);
    const SqlEffect *effect = effects.items;
    return effect == NULL                        ? NULL
           : effect->kind == EFFECT_RENAME_TABLE ? effect->table
                                                 : effect->column;
}

bool views_before(File *file, const SqlStatement *statement) {
    Database *database = &file->database;
    Arena *arena = database->context->arena;
    if (text_starts_with(statement->text, SQLITE_REMAKE_VIEW)) {
        return set_aside(file, last_name(arena, statement->text));
    }
    const char *name = file->view_triggers.count > 0 ? lost_name(arena, statement) : NULL;
    VECTOR_EACH(trigger, file->view_triggers) {
        if (name != NULL && !trigger->is_back && mentions(arena, trigger->sql, name)) {
            return refuse(file, trigger, SQL("it mentions %s, which is renamed or dropped", name));
        }
    }
    return true;
}

bool views_after(File *file, const SqlStatement *statement) {
    Database *database = &file->database;
    if (text_starts_with(statement->text, SQLITE_CHECKED_TRIGGER)) {
        VECTOR_PUSH(database->context->arena, file->checked_tables,
                    sqlite_trigger_parse(database->context->arena, statement->text)->name.name);
    }
    VECTOR_EACH(trigger, file->view_triggers) {
        const char *view = quote_identifier(database->context->arena, trigger->view);
        if (!trigger->is_back && text_starts_with(statement->text, SQL("CREATE VIEW %s ", view))) {
            if (!statements_ask(file, trigger->sql, NULL, NULL)) {
                return false;
            }
            trigger->is_back = true;
        }
    }
    return true;
}

/* Compiling a write compiles its triggers. Other faults are not the migration's: the view has no
 * trigger for that write, or a function is the application's own. */
static bool check_writes(File *file, const char *name, bool is_declared) {
    Database *database = &file->database;
    const char *view = quote_identifier(database->context->arena, name);
    Rows columns = {0};
    if (!statements_ask(file,
                        "SELECT group_concat(format('\"%w\" = NULL', name)) FROM "
                        "pragma_table_info($1) HAVING count(*) > 0",
                        name, &columns)) {
        return false;
    }
    if (columns.count == 0) {
        return true;
    }
    const char *const writes[] = {SQL("EXPLAIN INSERT INTO %s DEFAULT VALUES", view),
                                  SQL("EXPLAIN DELETE FROM %s", view),
                                  SQL("EXPLAIN UPDATE %s SET %s", view, rows_text(&columns, 0, 0))};
    for (size_t index = 0; index < COUNT_OF(writes); index++) {
        const char *why =
            statements_ask(file, writes[index], NULL, NULL) ? "" : database->fault.message;
        if (text_starts_with(why, "no such column") || text_starts_with(why, "no such table") ||
            text_starts_with(why, "table ") ||
            (is_declared && strstr(why, " values for ") != NULL)) {
            return is_declared
                       ? statements_refuse(
                             file, SQL("a trigger on %s would not work: %s", name, why),
                             "Correct it in its SQL file, and generate this migration again.")
                       : statements_refuse(
                             file,
                             SQL("a trigger on the view %s would no longer work: %s", name, why),
                             HINT);
        }
    }
    return true;
}

bool views_check(File *file) {
    VECTOR_EACH(trigger, file->view_triggers) {
        if (!trigger->is_back) {
            return refuse(file, trigger, "the view is not made again in the same transaction");
        }
        if (!check_writes(file, trigger->view, false)) {
            return false;
        }
    }
    VECTOR_EACH(table, file->checked_tables) {
        if (!check_writes(file, *table, true)) {
            return false;
        }
    }
    return true;
}
