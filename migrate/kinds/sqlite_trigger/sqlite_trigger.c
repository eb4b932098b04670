#include "migrate/kinds/sqlite_trigger/reading.h"

#include "base/text.h"
#include "migrate/sql/sqlite_reading.h"

/* Text that is the same for SQL that differs only in layout, comments and the case of its words. */
static const char *canonical(Arena *arena, const char *sql) {
    const SqlTokens tokens = sqlite_trigger_tokens(arena, sql);
    Buffer text = {.arena = arena};
    VECTOR_EACH(token, tokens) {
        const char *written = arena_copy_bytes(arena, token->text, token->length);
        buffer_format(&text, "%s ",
                      token->kind == SQL_TOKEN_WORD ? text_lower(arena, written) : written);
    }
    return buffer_text(&text);
}

static bool same_text(Pairing *pairing, const Pair *pair, const Field *field) {
    const char *from = *(const char **)field_value(pair->from, field);
    const char *to = *(const char **)field_value(pair->to, field);
    return text_equal(from, to) ||
           text_equal(canonical(pairing->arena, from), canonical(pairing->arena, to));
}

static void use_table(Graph *graph, const Object *table, const Map *words, unsigned minds) {
    graph_use(graph, table, DISTURB_GONE | DISTURB_RENAMED | minds);
    if (as_table(table) == NULL) {
        return;
    }
    OBJECTS_EACH(column, *object_members(table, &column_kind)) {
        if (map_get(words, text_lower(graph_arena(graph), column->name.name)) != NULL) {
            graph_guess(graph, column, DISTURB_GONE | DISTURB_RENAMED);
        }
    }
}

/* SQLite rewrites a trigger when something in it is renamed, and refuses any ALTER TABLE while one
 * names what is not there. So it goes first and comes back last, which costs nothing. */
static void list_uses(Graph *graph, const Object *object) {
    Arena *arena = graph_arena(graph);
    const SqliteTrigger *trigger = as_sqlite_trigger(object);
    const SqlTokens tokens =
        sqlite_trigger_tokens(arena, arena_format(arena, "%s %s", trigger->event, trigger->action));
    Map words = {.arena = arena};
    VECTOR_EACH(token, tokens) {
        map_add(&words, text_lower(arena, sqlite_token_name(arena, token)));
    }
    use_table(graph, graph_find(graph, LOOKUP_TYPE, trigger->name), &words, 0);
    for (size_t index = 1; index + 1 < tokens.count; index++) {
        const SqlToken *token = &tokens.items[index];
        bool is_certain = sqlite_trigger_names_table(&tokens, index);
        /* An INSERT without a list of columns has to be compiled again when its table gains one. */
        bool fills_all = token_is(token - 1, "into") && !token_is(token + 1, "(");
        if (is_certain || token_is(token - 1, ",") || token_is(token - 1, "in")) {
            use_table(graph,
                      sqlite_trigger_find_table(graph, sqlite_token_name(arena, token), is_certain),
                      &words, fills_all ? DISTURB_RESHAPED : 0);
        }
    }
}

static const Field fields[] = {
    {"event", &codec_text, offsetof(SqliteTrigger, event), FIELD_REMAKES, same_text,
     .need = MEMBER_REQUIRED},
    {"action", &codec_text, offsetof(SqliteTrigger, action), FIELD_REMAKES, same_text, list_uses,
     .need = MEMBER_REQUIRED},
};

static const char *spell(Arena *arena, const SqliteTrigger *trigger, const char *command) {
    return arena_format(arena, "%s %s %s ON %s\n%s;", command,
                        quote_identifier(arena, trigger->label), trigger->event,
                        quote_identifier(arena, trigger->name.name), trigger->action);
}

static const char *define(const Speller *speller, const Object *object) {
    return spell(speller->arena, as_sqlite_trigger(object), "CREATE TRIGGER");
}

static void write_create(Writer *writer, const Change *change) {
    EMIT("%s", spell(writer->arena, new_sqlite_trigger(change), SQLITE_CHECKED_TRIGGER));
}

static void write_drop(Writer *writer, const Change *change) {
    EMIT("DROP TRIGGER IF EXISTS %s;", NAME(change->from->label));
}

static void plan(Writer *writer, const Change *change) {
    if (change->verb == VERB_DROP) {
        writer_schedule(writer, change, PRIORITY_DROP_TRIGGER, write_drop);
    } else if (change->verb == VERB_CREATE) {
        writer_schedule(writer, change, PRIORITY_ADD_TRIGGER, write_create);
    }
}

/* A table that the project never had may be a virtual one, or one that was made by hand. */
static void refuse_lost_tables(Context *context, Pairing *pairing, const Change *change) {
    if (change->verb != VERB_CREATE) {
        return;
    }
    const SqlTokens tokens =
        sqlite_trigger_tokens(context->arena, new_sqlite_trigger(change)->action);
    for (size_t index = 0; index < tokens.count; index++) {
        const char *name = sqlite_token_name(context->arena, &tokens.items[index]);
        if (sqlite_trigger_names_table(&tokens, index) &&
            sqlite_trigger_find_table(pairing->new_graph, name, true) == NULL &&
            sqlite_trigger_find_table(pairing->old_graph, name, true) != NULL) {
            context_error(context, SCHEMA003, statement_find_word(change->to->span, name),
                          "the trigger %s uses %s, which is renamed or removed", change->to->label,
                          name)
                ->hint = "A trigger uses the names as they are now, after any rename.";
            return;
        }
    }
}

static const StatementRules statement = {
    "TRIGGER",
    ENGINE_SQLITE,
    SHELF_TRIGGERS,
    .read = sqlite_trigger_read,
    .check = sqlite_trigger_check,
    .define = define,
};

static const DiffRules diff = {
    .pair = statement_pair,
    .judge = statement_judge,
    .refuse = refuse_lost_tables,
    .remake_phrase = "change trigger",
};

static const SqlRules sqlite = {.plan = plan};

const Kind sqlite_trigger_kind = {
    KIND_OF(sqlite_trigger, SqliteTrigger),
    .word = "sqliteTrigger",
    .version = 2,
    .noun = "trigger",
    KIND_FIELDS(fields),
    .is_attached = true,
    .has_label = true,
    .can_be_ignored = true,
    .define = sqlite_trigger_define_timestamps,
    .statement = &statement,
    .diff = &diff,
    .sql = {[ENGINE_SQLITE] = &sqlite},
};
