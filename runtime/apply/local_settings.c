#include "runtime/apply/local_settings.h"

#include "base/json_read.h"
#include "base/json_write.h"
#include "base/text.h"
#include "migrate/sql/brief_lock.h"
#include "migrate/sql/words.h"
#include "runtime/apply/intent.h"

/* The name that follows SET LOCAL, in lower case. */
static const char *take_setting(Arena *arena, SqlTokens *rest) {
    static const struct {
        const char *words, *name;
    } phrases[] = {{"time zone", "timezone"},
                   {"session authorization", "session_authorization"},
                   {"schema", "search_path"}};
    for (size_t index = 0; index < COUNT_OF(phrases); index++) {
        if (words_take(rest, phrases[index].words)) {
            return phrases[index].name;
        }
    }
    Strings parts = {0};
    do {
        const char *part = words_take_name(arena, rest);
        VECTOR_PUSH(arena, parts, part != NULL ? part : "");
    } while (words_take(rest, "."));
    return text_lower(arena, strings_join(arena, &parts, "."));
}

/* `rest` starts at the first argument of set_config. */
static bool ends_in_true(SqlTokens rest) {
    for (long depth = 0; rest.count > 0 && depth >= 0; words_take(&rest, "?")) {
        if (depth == 0 && tokens_match(&rest, ", true )")) {
            return true;
        }
        depth += (long)token_is(rest.items, "(") - (long)token_is(rest.items, ")");
    }
    return false;
}

/* The body of a DO block is searched too. */
static void add_local_names(Arena *arena, const char *sql, Map *names) {
    SqlTokens rest = words_of(arena, sql);
    const char *body =
        words_take(&rest, "do") && rest.count > 0 ? intent_string_content(arena, rest.items) : NULL;
    rest = body != NULL ? words_of(arena, body) : rest;
    while (rest.count > 0) {
        if (words_take(&rest, "set local")) {
            map_add(names, take_setting(arena, &rest));
        } else if (!words_take(&rest, "set_config (")) {
            words_take(&rest, "?");
        } else if (ends_in_true(rest) && intent_string_content(arena, rest.items) != NULL) {
            map_add(names, text_lower(arena, intent_string_content(arena, rest.items)));
        }
    }
}

static const char *keep_earlier(Arena *arena, const char *state, const char *earlier_state,
                                const Map *names) {
    json_object *root = json_read_text(arena, state);
    json_object *settings = json_get_object(root, "settings");
    json_object *earlier = earlier_state != NULL
                               ? json_get_object(json_read_text(arena, earlier_state), "settings")
                               : NULL;
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    json_begin_object(&json, NULL);
    json_begin_object(&json, "settings");
    json_object_object_foreach(settings, name, value) {
        bool is_local = map_get(names, text_lower(arena, name)) != NULL;
        json_put_optional(&json, name,
                          is_local ? json_get_string(earlier, name) : json_text(value));
    }
    json_end_object(&json);
    json_object_object_foreach(root, key, member) {
        if (member != settings) {
            json_put_raw(&json, key,
                         json_object_to_json_string_ext(member, JSON_C_TO_STRING_PLAIN));
        }
    }
    json_end_object(&json);
    return json_finish(&json);
}

bool local_settings_read_others(Database *database, const SqlStatements *statements,
                                const char **session) {
    Arena *arena = database->context->arena;
    bool may_have_set = false;
    VECTOR_EACH(statement, *statements) {
        may_have_set |= !script_is_plain(statement) && !intent_is_helper(statement);
    }
    if (!may_have_set || database->driver->session->read == NULL) {
        return true;
    }
    Map names = {.arena = arena};
    VECTOR_EACH(statement, *statements) {
        if (brief_lock_read(arena, statement->text, &(BriefLock){0})) {
            map_add(&names, "lock_timeout");
        } else if (!script_is_plain(statement)) {
            add_local_names(arena, statement->text, &names);
        }
    }
    const char *state = NULL;
    if (!database_read_session(database, &state)) {
        return false;
    }
    *session = keep_earlier(arena, state, *session, &names);
    return true;
}
