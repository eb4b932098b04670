/* Reads CREATE TRIGGER in SQLite's syntax. The statements of its body are kept as they are written:
 * the runner has SQLite compile them when the trigger is made. */
#include "migrate/kinds/sqlite_trigger/reading.h"
#include "base/text.h"
#include "migrate/kinds/column/column.h"
#include "migrate/sql/sqlite_reading.h"

#include <strings.h>

#define EXAMPLE                                                                                    \
    "Write it like this:\nCREATE TRIGGER logged AFTER UPDATE OF price ON items WHEN NEW.price > "  \
    "0\nBEGIN\n  INSERT INTO log (item_id) VALUES (NEW.id);\nEND;"

SqlTokens sqlite_trigger_tokens(Arena *arena, const char *sql) {
    SqlTokens tokens = {0};
    for (SqlToken token = token_read_sqlite(sql); token.kind != SQL_TOKEN_END;
         token = token_read_sqlite(token.text + token.length)) {
        if (token.kind != SQL_TOKEN_COMMENT) {
            VECTOR_PUSH(arena, tokens, token);
        }
    }
    return tokens;
}

bool sqlite_trigger_names_table(const SqlTokens *tokens, size_t index) {
    const SqlToken *token = &tokens->items[index];
    return index > 2 && (token_is(token - 1, "into") || token_is(token - 1, "join") ||
                         (token_is(token - 1, "from") && !token_is(token - 2, "distinct")) ||
                         (token_is(token - 1, "update") && !token_is(token - 2, "do") &&
                          !token_is(token, "or")) ||
                         (token_is(token - 3, "update") && token_is(token - 2, "or")));
}

const Object *sqlite_trigger_find_table(Graph *graph, const char *name, bool is_thorough) {
    const char *const spellings[] = {name, text_lower(graph_arena(graph), name)};
    for (size_t index = 0; index < COUNT_OF(spellings); index++) {
        const Object *found =
            graph_find(graph, LOOKUP_TYPE, (QualifiedName){DEFAULT_NAMESPACE, spellings[index]});
        if (as_table(found) != NULL || as_view(found) != NULL) {
            return found;
        }
    }
    const Kind *const searched[] = {&table_kind, &view_kind};
    for (size_t index = 0; is_thorough && index < COUNT_OF(searched); index++) {
        OBJECTS_EACH(object, *schema_list(graph_schema(graph), searched[index])) {
            if (strcasecmp(object->name.name, name) == 0) {
                return object;
            }
        }
    }
    return NULL;
}

static void fail(Statement *statement, const char *message) {
    statement_fail(statement, SCHEMA002, "%s", message)->hint = EXAMPLE;
}

static const char *take_name(Statement *statement) {
    if (statement->rest.count == 0 || statement->rest.items->kind == SQL_TOKEN_SYMBOL) {
        fail(statement, "a name has to come here");
        return "?";
    }
    return sqlite_take_name(statement->arena, &statement->rest);
}

static const char *take_in_main(Statement *statement) {
    if (!statement_take(statement, "main .") && !statement_take(statement, "\"main\" .") &&
        statement_is_at(statement, "? .")) {
        statement_fail(statement, SQLITE001, "SQLite has no database schemas")->hint =
            "Leave the schema out.";
    }
    return take_name(statement);
}

static const char *text_between(Arena *arena, const SqlToken *first, const SqlToken *last) {
    return arena_copy_bytes(arena, first->text, (size_t)(last->text - first->text) + last->length);
}

static const char *take_event(Statement *statement) {
    const SqlToken *first = statement->rest.items;
    statement_choose(statement, (const char *[]){"BEFORE", "AFTER", "INSTEAD OF", NULL});
    if (statement_take(statement, "update of")) {
        do {
            take_name(statement);
        } while (statement_take(statement, ","));
    } else if (statement_choose(statement, (const char *[]){"INSERT", "UPDATE", "DELETE", NULL}) ==
               NULL) {
        fail(statement, "INSERT, UPDATE or DELETE has to come here");
    }
    if (!statement_is_at(statement, "on")) {
        fail(statement, "a trigger in SQLite has one event, and then ON");
        return "";
    }
    return text_between(statement->arena, first, statement->rest.items - 1);
}

static const char *take_action(Statement *statement) {
    const SqlTokens all = statement->rest;
    statement_take(statement, "for each row");
    if (statement_take(statement, "when")) {
        statement_until(statement, "begin execute");
    }
    if (!statement_is_at(statement, "begin ? * ; end $")) {
        fail(statement, "a trigger in SQLite has its statements between BEGIN and END");
        return "";
    }
    statement->rest.count = 0;
    return text_between(statement->arena, all.items, &VECTOR_LAST(all));
}

/* The statement starts at TRIGGER. */
static SqliteTrigger *read_trigger(Statement *statement) {
    SqliteTrigger *trigger = object_new(statement->arena, &sqlite_trigger_kind);
    statement->rest = sqlite_trigger_tokens(statement->arena, statement->rest.items->text);
    statement_take(statement, "trigger");
    statement_take(statement, "if not exists");
    trigger->label = take_in_main(statement);
    trigger->event = take_event(statement);
    statement_take(statement, "on");
    trigger->name = (QualifiedName){DEFAULT_NAMESPACE, take_in_main(statement)};
    trigger->action = take_action(statement);
    return trigger;
}

SqliteTrigger *sqlite_trigger_parse(Arena *arena, const char *sql) {
    Statement statement = {arena, .text = sql, .rest = sqlite_trigger_tokens(arena, sql)};
    return statement_take(&statement, "create") && statement_is_at(&statement, "trigger")
               ? read_trigger(&statement)
               : NULL;
}

Object *sqlite_trigger_read(Statement *statement) {
    if (!statement_is_at(statement, "trigger")) {
        return NULL;
    }
    SqliteTrigger *trigger = read_trigger(statement);
    const Object *table =
        sqlite_trigger_find_table(statement->scope->graph, trigger->name.name, true);
    trigger->name = table != NULL ? table->name : trigger->name;
    return &trigger->object;
}

static void check_column(Context *context, const SqliteTrigger *trigger, const Table *table,
                         const SqlToken *token) {
    const char *name = sqlite_token_name(context->arena, token);
    Strings known = {0};
    OBJECTS_EACH(column, table->columns) {
        if (strcasecmp(column->name, name) == 0) {
            return;
        }
        VECTOR_PUSH(context->arena, known, column->name);
    }
    if (strcasecmp(name, "rowid") != 0 && strcasecmp(name, "_rowid_") != 0 &&
        strcasecmp(name, "oid") != 0) {
        Diagnostic *error =
            context_error(context, SCHEMA003, statement_find_word(trigger->span, name),
                          "%s has no column \"%s\"", table->name.name, name);
        context_suggest(context, error, name, &known,
                        "A trigger uses the column names as they are now, after any rename.");
    }
}

void sqlite_trigger_check(const StatementScope *scope, const Object *object) {
    Context *context = scope->context;
    const SqliteTrigger *trigger = as_sqlite_trigger(object);
    const Object *owner = graph_find(scope->graph, LOOKUP_TYPE, trigger->name);
    const SqlTokens event = sqlite_trigger_tokens(context->arena, trigger->event);
    if (owner != NULL && tokens_match(&event, "instead") != (as_view(owner) != NULL)) {
        context_error(context, SCHEMA004, trigger->span, "%s",
                      as_view(owner) != NULL ? "a trigger on a view has to be INSTEAD OF"
                                             : "only a trigger on a view can be INSTEAD OF")
            ->hint =
            "A table has BEFORE and AFTER triggers, and a view those that take the write's place.";
    }
    if (as_table(owner) == NULL) {
        return;
    }
    for (size_t index = 1; index < event.count; index++) {
        const SqlToken *token = &event.items[index];
        if (token_is(token - 1, ",") ||
            (token_is(token - 1, "of") && token_is(token - 2, "update"))) {
            check_column(context, trigger, as_table(owner), token);
        }
    }
    for (SqlTokens rest = sqlite_trigger_tokens(context->arena, trigger->action); rest.count > 0;
         sqlite_take(&rest, "?")) {
        if (tokens_match(&rest, "new . ?") || tokens_match(&rest, "old . ?")) {
            check_column(context, trigger, as_table(owner), &rest.items[2]);
        }
    }
}
