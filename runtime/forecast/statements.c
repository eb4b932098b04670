/* Tells the kinds of statements apart. */
#include "runtime/forecast/statements.h"

Future *take_table(Forecaster *forecaster, SqlTokens *rest, bool *is_only) {
    bool is_optional = words_take(rest, "if exists");
    bool has_only = words_take(rest, "only");
    const QualifiedName name = syntax_take_name(forecaster->arena, rest);
    Future *future = future_find(forecaster, name);
    if (is_only != NULL) {
        *is_only = has_only;
    }
    if (rest->count > 0 && token_is(rest->items, "*")) {
        words_take(rest, "?");
    }
    /* ALTER TABLE takes an index or a sequence too, such as that of a new serial column. */
    if (future == NULL && !is_optional && name.name != NULL &&
        future_look_up(forecaster, &forecaster->sequences, name) == NULL &&
        future_look_up(forecaster, &forecaster->indexes, name) == NULL &&
        !text_starts_with(name.name, "pg_") && strstr(name.name, "_seq") == NULL) {
        tally_existence(forecaster, "table",
                        qualified_display(forecaster->arena, future_place(forecaster, name)),
                        false);
    }
    return future;
}

static void follow_set_constraints(Forecaster *forecaster, SqlTokens rest) {
    bool is_deferred = tokens_match(&rest, "* deferred $");
    if (tokens_match(&rest, "all")) {
        forecaster->defers_all = is_deferred;
    } else if (is_deferred) {
        do {
            PUSH(forecaster->deferred_names, syntax_take_name(forecaster->arena, &rest).name);
        } while (words_take(&rest, ","));
    }
    if (!is_deferred && tokens_match(&rest, "all")) {
        count_deferred(forecaster);
    }
}

static void follow_alter_schema(Forecaster *forecaster, SqlTokens rest) {
    const char *from = words_take_name(forecaster->arena, &rest);
    const char *to =
        words_take(&rest, "rename to") ? words_take_name(forecaster->arena, &rest) : NULL;
    NameMap *const maps[] = {&forecaster->futures, &forecaster->types, &forecaster->indexes,
                             &forecaster->sequences};
    if (from == NULL || to == NULL) {
        return;
    }
    for (size_t index = 0; index < COUNT_OF(maps); index++) {
        map_put(&maps[index]->spaces, to, map_get(&maps[index]->spaces, from));
        map_put(&maps[index]->spaces, from, NULL);
    }
    VECTOR_EACH(future, forecaster->all_futures) {
        (*future)->name.space =
            text_equal((*future)->name.space, from) ? to : (*future)->name.space;
    }
    VECTOR_EACH(type, forecaster->all_types) {
        (*type)->name.space = text_equal((*type)->name.space, from) ? to : (*type)->name.space;
    }
}

static void follow_lock(Forecaster *forecaster, SqlTokens rest) {
    const char *lock = forecaster->is_in_code ? NULL : forecaster->forecast->lock;
    words_take(&rest, "table");
    do {
        words_take(&rest, "only");
        Future *future = future_find(forecaster, syntax_take_name(forecaster->arena, &rest));
        if (lock != NULL && future != NULL && !future->is_view) {
            forecast_note_lock(forecaster, future, lock, false);
        }
    } while (words_take(&rest, ","));
}

static void follow_unknown(Forecaster *forecaster, SqlTokens rest) {
    (void)rest;
    forecaster->is_unsure = true;
    tally_gap(forecaster, "it cannot be followed", "what this statement does to rows");
}

/* What it makes has names that no statement spells out. */
static void follow_extension(Forecaster *forecaster, SqlTokens rest) {
    (void)rest;
    forecaster->has_unknown_tables = true;
}

static bool follow_creation(Forecaster *forecaster, SqlTokens rest) {
    if (!words_take(&rest, "create")) {
        return false;
    }
    bool is_temporary = false;
    while (rest.count > 0 && token_is_among(rest.items, "or replace global local temp temporary "
                                                        "unlogged constraint foreign recursive")) {
        is_temporary |= token_is_among(rest.items, "temp temporary");
        words_take(&rest, "?");
    }
    if (words_take(&rest, "table")) {
        follow_create_table(forecaster, rest, is_temporary);
    } else if (words_take(&rest, "index")) {
        follow_create_index(forecaster, rest, false);
    } else if (words_take(&rest, "unique index")) {
        follow_create_index(forecaster, rest, true);
    } else if (words_take(&rest, "view")) {
        follow_create_view(forecaster, rest);
    } else if (words_take(&rest, "function") || words_take(&rest, "procedure")) {
        follow_create_routine(forecaster, rest);
    } else if (tokens_match(&rest, "trigger") || tokens_match(&rest, "rule")) {
        follow_create_trigger(forecaster, rest);
    } else if (words_take(&rest, "sequence")) {
        follow_create_sequence(forecaster, rest);
    } else {
        return false;
    }
    return true;
}

void follow_tokens(Forecaster *forecaster, SqlTokens tokens) {
    static const struct {
        const char *start;
        void (*follow)(Forecaster *forecaster, SqlTokens rest);
    } forms[] = {{"alter table", follow_alter_table},
                 {"alter foreign table", follow_alter_table},
                 {"alter view", follow_alter_table},
                 {"alter materialized view", follow_alter_table},
                 {"alter index", follow_alter_index},
                 {"alter type", follow_alter_type},
                 {"alter domain", follow_alter_type},
                 {"alter sequence", follow_alter_sequence},
                 {"alter schema", follow_alter_schema},
                 {"create materialized view", follow_create_materialized_view},
                 {"create type", follow_create_type},
                 {"create domain", follow_create_domain},
                 {"create extension", follow_extension},
                 {"import foreign", follow_extension},
                 {"refresh materialized view", follow_refresh},
                 {"drop table", follow_drop_table},
                 {"drop foreign table", follow_drop_table},
                 {"drop view", follow_drop_table},
                 {"drop materialized view", follow_drop_table},
                 {"drop index", follow_drop_index},
                 {"drop schema", follow_drop_schema},
                 {"drop type", follow_drop_type},
                 {"drop domain", follow_drop_type},
                 {"drop function", follow_drop_routine},
                 {"drop procedure", follow_drop_routine},
                 {"drop routine", follow_drop_routine},
                 {"drop trigger", follow_drop_trigger},
                 {"drop rule", follow_drop_trigger},
                 {"lock", follow_lock},
                 {"truncate", follow_truncate},
                 {"insert into", follow_insert},
                 {"copy", follow_copy},
                 {"update", follow_update},
                 {"delete from", follow_delete},
                 {"merge into", follow_merge},
                 {"with", follow_with},
                 {"do", follow_block},
                 {"select", follow_call},
                 {"call", follow_call},
                 {"perform", follow_call},
                 {"set constraints", follow_set_constraints},
                 {"set", follow_set},
                 {"reset", follow_reset},
                 {"execute", follow_unknown},
                 {"rollback", follow_unknown}};
    if (follow_creation(forecaster, tokens)) {
        return;
    }
    for (size_t index = 0; index < COUNT_OF(forms); index++) {
        if (words_take(&tokens, forms[index].start)) {
            forms[index].follow(forecaster, tokens);
            return;
        }
    }
    /* Such as DROP FUNCTION, DROP EXTENSION and DROP OWNED, which may take columns along. */
    if (tokens_match(&tokens, "drop * cascade $") || tokens_match(&tokens, "drop owned") ||
        tokens_match(&tokens, "drop extension")) {
        tally_unforeseen(forecaster);
    }
}
