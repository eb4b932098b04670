#include "runtime/apply/intent.h"

#include "base/buffer.h"
#include "base/text.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/quote.h"
#include "migrate/sql/words.h"
#include "runtime/apply/rebuilds.h"

#include <string.h>

SqlEffects intent_effects(const Database *database, const SqlStatements *statements) {
    SqlEffects effects = {0};
    VECTOR_EACH(statement, *statements) {
        database->driver->losses->collect_effects(database->context->arena, statement, &effects);
        /* The driver compares the table with its copy when it is dropped. */
        if (database->driver->engine == ENGINE_SQLITE &&
            rebuilds_end_in_swap(database->context->arena, &effects)) {
            effects.count -= 2;
        }
    }
    return effects;
}

const char *intent_string_content(Arena *arena, const SqlToken *token) {
    if (token->kind != SQL_TOKEN_QUOTED || (*token->text != '$' && *token->text != '\'')) {
        return NULL;
    }
    bool is_plain = *token->text == '\'';
    size_t quote = is_plain ? 1 : strcspn(token->text + 1, "$") + 2;
    Buffer content = {.arena = arena};
    for (size_t at = quote; at + quote < token->length; at++) {
        buffer_append_char(&content, token->text[at]);
        at += is_plain && token->text[at] == '\'';
    }
    return buffer_text(&content);
}

/* PL/pgSQL is not parsed. Each ALTER TABLE in a string is, up to its semicolon. The strings are the
 * block's body, and those that the body gives to EXECUTE. */
SqlEffects intent_block_effects(Arena *arena, const SqlStatement *block) {
    SqlEffects effects = {0};
    Strings texts = {0};
    VECTOR_PUSH(arena, texts, block->text);
    for (size_t index = 0; index < texts.count; index++) {
        const char *start = NULL;
        SqlTokens rest = words_of(arena, arena_format(arena, "%s\n;", texts.items[index]));
        for (bool is_code = index == 0; rest.count > 0; words_take(&rest, "?")) {
            const char *content = is_code ? intent_string_content(arena, rest.items) : NULL;
            is_code = index == 0 || tokens_match(&rest, "execute");
            if (content != NULL) {
                VECTOR_PUSH(arena, texts, content);
            } else if (tokens_match(&rest, "alter table")) {
                start = rest.items->text;
            } else if (start != NULL && tokens_match(&rest, ";")) {
                SqlStatement inner = *block;
                inner.text = arena_copy_bytes(arena, start, (size_t)(rest.items->text - start));
                effects_collect(arena, &inner, &effects);
                start = NULL;
            }
        }
    }
    return effects;
}

bool intent_destroys(const SqlEffect *effect) {
    return effect->kind <= EFFECT_TRUNCATE ||
           (effect->kind == EFFECT_DELETE && !effect->is_filtered);
}

bool intent_is_scaffolding(const DataPlace *place) {
    const char *name = place->column != NULL ? place->column : place->table;
    return name != NULL && text_starts_with(name, SHADOW_PREFIX);
}

/* A DELETE in syntax that the parser does not know is still meant, if it has a WHERE of its own. */
static void read_unparsed_delete(Arena *arena, const char *sql, Intent *intent) {
    SqlTokens rest = words_of(arena, sql);
    words_take(&rest, "delete from");
    words_take(&rest, "only");
    const char *table = words_take_quoted(arena, &rest);
    long depth = 0;
    VECTOR_EACH(token, rest) {
        depth += (long)token_is(token, "(") - (long)token_is(token, ")");
        if (table != NULL && depth == 0 && token_is(token, "where")) {
            VECTOR_PUSH(arena, intent->deletes_from, table);
            return;
        }
    }
}

/* A helper block may move rows between partitions. Another one puts back all that it deletes. */
static void read_moves(Arena *arena, const SqlStatement *block, Intent *intent) {
    const SqlTokens words = words_of(arena, block->text);
    const char *body = words.count > 1 ? intent_string_content(arena, &words.items[1]) : NULL;
    for (SqlTokens rest = words_of(arena, body != NULL ? body : ""); rest.count > 0;) {
        if (!words_take(&rest, "with moved as ( delete from")) {
            words_take(&rest, "?");
            continue;
        }
        const char *table = words_take_quoted(arena, &rest);
        if (table != NULL) {
            VECTOR_PUSH(arena, intent->deletes_from, table);
        }
    }
}

static void read_effect(Arena *arena, const SqlStatement *statement, const SqlEffect *effect,
                        Intent *intent) {
    if (effect->kind == EFFECT_DELETE && effect->is_filtered) {
        VECTOR_PUSH(arena, intent->deletes_from,
                    quote_qualified(arena, effect->schema, effect->table));
    } else if (effect->kind == EFFECT_UPDATE) {
        VECTOR_PUSH(arena, intent->updates, quote_qualified(arena, effect->schema, effect->table));
    } else if (effect->kind == EFFECT_OPAQUE && intent->is_delete) {
        read_unparsed_delete(arena, statement->text, intent);
    }
}

/* A column that is required again gets a placeholder or its default where it is NULL. In a file
 * that was edited, the comment above the UPDATE tells it from one of the author's. */
const char *intent_find_fill(Arena *arena, const SqlStatement *statement, size_t gap_start,
                             bool is_generated) {
    if (!words_start_with(statement->text, "update")) {
        return NULL;
    }
    SqlTokens rest = words_of(arena, statement->text);
    bool is_marked =
        memmem(statement->span.source->text + gap_start, statement->span.start - gap_start,
               FILL_COMMENT, strlen(FILL_COMMENT)) != NULL;
    if (!is_marked && !(is_generated && tokens_match(&rest, "* where ? is null $"))) {
        return NULL;
    }
    DataPlace place = {0};
    words_take(&rest, "update");
    words_take(&rest, "or abort");
    do {
        place.schema = place.table;
        place.table = words_take_name(arena, &rest);
    } while (words_take(&rest, "."));
    words_take(&rest, "as ?");
    place.column = words_take(&rest, "set") ? words_take_name(arena, &rest) : NULL;
    return place.table != NULL && !intent_is_scaffolding(&place) ? loss_label(arena, &place) : NULL;
}

Intent *intent_read(const Database *database, const Work *work, const SqlEffects *effects) {
    Arena *arena = database->context->arena;
    Intent *intents = ARENA_ARRAY(arena, Intent, work->statements.count);
    bool is_rollback = work->direction == DIRECTION_DOWN;
    bool is_generated =
        is_rollback && migration_is_as_generated(arena, work->migration, MIGRATION_DOWN);
    size_t next = 0;
    for (size_t index = 0; index < work->statements.count; index++) {
        const SqlStatement *statement = &work->statements.items[index];
        intents[index].is_delete = words_start_with(statement->text, "delete");
        intents[index].is_update = words_start_with(statement->text, "update");
        intents[index].runs_code = words_start_with(statement->text, "do call execute select") &&
                                   intent_is_unforeseeable(statement);
        if (intent_is_helper(statement)) {
            read_moves(arena, statement, &intents[index]);
        }
        size_t first_effect = next;
        for (; next < effects->count && effects->items[next].span.start == statement->span.start &&
               effects->items[next].span.source == statement->span.source;
             next++) {
            read_effect(arena, statement, &effects->items[next], &intents[index]);
        }
        if (is_rollback && next == first_effect && database->driver->engine == ENGINE_SQLITE) {
            intents[index].copy = rebuilds_read_copy(arena, &work->statements, index);
        }
        if (is_rollback) {
            intents[index].fills = intent_find_fill(
                arena, statement, index > 0 ? statement[-1].span.end : 0, is_generated);
        }
    }
    return intents;
}

bool intent_removes_lookup_row(Arena *arena, const Migration *migration,
                               const SqlStatement *statement) {
    if (statement->span.source != migration->files[MIGRATION_UP] ||
        !text_starts_with(statement->text, "DELETE FROM \"")) {
        return false;
    }
    SqlTokens tokens = words_of(arena, statement->text);
    return tokens_match(&tokens, "* where \"id\" =");
}

bool intent_is_helper(const SqlStatement *statement) {
    return text_starts_with(statement->text, HELPER_BLOCK);
}

bool intent_is_unforeseeable(const SqlStatement *statement) {
    const char *sql = statement->text;
    if (intent_is_helper(statement)) {
        return false;
    }
    if (words_start_with(sql, "drop alter")) {
        return words_mention(sql, "drop") &&
               (words_mention(sql, "cascade") || words_mention(sql, "extension") ||
                words_mention(sql, "owned"));
    }
    if (words_start_with(sql, "select")) {
        return strchr(sql, '(') != NULL;
    }
    return statement->standalone_command == NULL &&
           !words_start_with(sql, "create comment grant revoke lock set reset pragma analyze "
                                  "reindex savepoint release");
}

/* A procedure may commit as it goes, and so may a block that says so or calls one. */
bool intent_stands_alone(const SqlStatement *statement) {
    const char *sql = statement->text;
    if (statement->group != NULL) {
        return false;
    }
    if (words_start_with(sql, "do") && !intent_is_helper(statement)) {
        return words_mention(sql, "commit") || words_mention(sql, "rollback") ||
               words_mention(sql, "call");
    }
    return statement->standalone_command != NULL || words_start_with(sql, "call");
}
