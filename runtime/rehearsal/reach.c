#include "runtime/rehearsal/reach.h"

#include "base/text.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/words.h"
#include "runtime/apply/intent.h"

#include <ctype.h>

/* These act on files, on other servers or on other sessions. */
static const char *const outside_commands[] = {
    "create subscription", "alter subscription", "drop subscription",     "alter system",
    "create tablespace",   "drop tablespace",    "import foreign schema", "load",
};

/* How the names of such functions start. */
static const char *const outside_functions[] = {
    "dblink",
    "http(",
    "http_get",
    "http_post",
    "http_put",
    "http_patch",
    "http_delete",
    "http_head",
    "cron.",
    "aws_s3.",
    "aws_lambda.",
    "pg_background_",
    "lo_export",
    "lo_import",
    "pg_file_",
    "pg_read_file",
    "pg_read_binary_file",
    "pg_terminate_backend",
    "pg_cancel_backend",
    "pg_reload_conf",
    "pg_promote",
    "pg_switch_wal",
    "pg_create_",
    "pg_copy_",
    "pg_drop_replication_slot",
    "pg_replication_",
    "pg_backup_",
    "pg_start_backup",
    "pg_stat_reset",
    "pg_stat_statements_reset",
    "pglogical.",
};

static const char *const untrusted_languages[] = {
    "c", "internal", "plpython3u", "plpython2u", "plpythonu", "plperlu", "pltclu", "plsh", "plr"};

static const char *const server_commands[] = {
    "? role",
    "? group",
    "? database",
    "? tablespace",
    "reassign owned",
    "drop owned",
    "comment on role",
    "comment on database",
    "comment on tablespace",
};

static bool matches_any(const SqlTokens *tokens, const char *const *patterns, size_t count) {
    for (size_t index = 0; index < count; index++) {
        if (tokens_match(tokens, patterns[index])) {
            return true;
        }
    }
    return false;
}

/* The text in lower case, without double quotes and needless spaces, so that
 * "Cron" . "schedule" ( reads as cron.schedule( also inside a function's body. */
static const char *flatten(Arena *arena, const char *sql) {
    Buffer flat = {.arena = arena};
    for (const char *at = sql; *at != '\0'; at++) {
        bool is_space = isspace((unsigned char)*at);
        bool follows_mark = flat.length == 0 || strchr(" .", flat.data[flat.length - 1]) != NULL;
        if (*at == '"' || (is_space && follows_mark)) {
            continue;
        }
        if ((*at == '(' || *at == '.') && flat.length > 0 && flat.data[flat.length - 1] == ' ') {
            buffer_truncate(&flat, flat.length - 1);
        }
        buffer_append_char(&flat, (char)(is_space ? ' ' : tolower((unsigned char)*at)));
    }
    return buffer_text(&flat);
}

static bool calls(const char *flat, const char *start) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz0123456789_";
    for (const char *at = strstr(flat, start); at != NULL; at = strstr(at + 1, start)) {
        const char *end = at + strlen(start);
        if ((at == flat || strchr(letters, at[-1]) == NULL) &&
            (end[-1] == '(' || end[strspn(end, letters)] == '(')) {
            return true;
        }
    }
    return false;
}

/* Whether running this text, which may be a body, can act outside the database. */
static bool leads_outside(Arena *arena, const SqlStatement *statement, const SqlTokens *tokens) {
    const char *sql = statement->text;
    bool has_body = tokens_match(tokens, "do") || tokens_match(tokens, "create * language");
    if (tokens_match(tokens, "copy")) {
        return statement->copy_data.source == NULL;
    }
    const char *flat = flatten(arena, sql);
    for (size_t index = 0; index < COUNT_OF(outside_functions); index++) {
        if (calls(flat, outside_functions[index])) {
            return true;
        }
    }
    for (size_t index = 0; has_body && index < COUNT_OF(untrusted_languages); index++) {
        const char *language = untrusted_languages[index];
        if (tokens_match(tokens, arena_format(arena, "* language %s", language)) ||
            tokens_match(tokens, arena_format(arena, "* language '%s'", language)) ||
            tokens_match(tokens, arena_format(arena, "* language \"%s\"", language))) {
            return true;
        }
    }
    for (size_t index = 0; has_body && index < COUNT_OF(outside_commands); index++) {
        if (strchr(outside_commands[index], ' ') != NULL && strstr(flat, outside_commands[index])) {
            return true;
        }
    }
    /* The helpers of an online change speak of copies, and put other commands together. */
    bool may_build_copy = words_mention(flat, "execute") &&
                          !(tokens_match(tokens, "create or replace function ? . ?") &&
                            text_starts_with(tokens->items[6].text, "\"" SHADOW_PREFIX));
    return has_body && (strstr(flat, "foreign table") != NULL ||
                        (words_mention(flat, "copy") &&
                         (may_build_copy || words_mention(flat, "program") ||
                          strstr(flat, " to '") != NULL || strstr(flat, " from '") != NULL)));
}

/* Whether it runs queries or routines, where most statements only store them. */
static bool executes(const SqlStatement *statement, const SqlTokens *tokens) {
    if (tokens_match(tokens, "create")) {
        return (tokens_match(tokens, "* table * as * select") ||
                tokens_match(tokens, "create materialized")) &&
               !tokens_match(tokens, "* with no data $") && !tokens_match(tokens, "* function");
    }
    return !intent_is_helper(statement) &&
           !words_start_with(statement->text,
                             "alter drop comment grant revoke set reset lock "
                             "savepoint release rollback reindex cluster security");
}

static bool changes_server(const SqlStatement *statement, const SqlTokens *tokens,
                           bool stands_alone) {
    /* What a procedure commits cannot be taken back once it is seen. */
    if (stands_alone && words_start_with(statement->text, "do call")) {
        return true;
    }
    return (words_start_with(statement->text, "create alter drop reassign comment") &&
            matches_any(tokens, server_commands, COUNT_OF(server_commands))) ||
           (words_start_with(statement->text, "create alter drop") &&
            tokens_match(tokens, "? user") && !tokens_match(tokens, "? user mapping")) ||
           (words_start_with(statement->text, "grant revoke") && !tokens_match(tokens, "* on"));
}

static const char *check(Reach *reach, Arena *arena, const SqlStatement *statement,
                         bool stands_alone) {
    const SqlTokens tokens = words_of(arena, statement->text);
    if (matches_any(&tokens, outside_commands, COUNT_OF(outside_commands))) {
        return REACH_OUTSIDE;
    }
    if (!reach->owns_server && changes_server(statement, &tokens, stands_alone)) {
        return REACH_SERVER;
    }
    bool is_outward = !intent_is_helper(statement) && leads_outside(arena, statement, &tokens);
    if (executes(statement, &tokens)) {
        return is_outward || reach->is_armed ? REACH_OUTSIDE : NULL;
    }
    /* A default is worked out once, even for a table without rows. */
    if (is_outward && tokens_match(&tokens, "alter * add * default")) {
        return REACH_OUTSIDE;
    }
    reach->is_armed |= (is_outward && words_start_with(statement->text, "create alter")) ||
                       tokens_match(&tokens, "? server") || tokens_match(&tokens, "? foreign");
    return NULL;
}

const char *reach_check(Reach *reach, const SqlStatement *statement, bool stands_alone) {
    Arena *scratch = arena_child(reach->arena);
    const char *why = check(reach, scratch, statement, stands_alone);
    arena_free(scratch);
    return why;
}
