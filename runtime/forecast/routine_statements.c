/* Routines and triggers that statements make, call or set off. */
#include "migrate/sql/scaffolding.h"
#include "runtime/forecast/statements.h"

#define ROUTINE_OPTIONS                                                                            \
    "language as immutable stable volatile strict called returns security parallel cost rows set " \
    "leakproof not external window support transform return begin"

/* Its name may be left out, and its type may have several words. */
static bool has_name(const SqlTokens *words) {
    return words->count > 1 &&
           !token_is_among(&words->items[1], ". ( [ precision varying with without %");
}

Parameters routine_read_parameters(Forecaster *forecaster, const char *list) {
    Arena *arena = forecaster->arena;
    Parameters parameters = {0};
    for (SqlTokens rest = words_of(arena, list != NULL ? list : ""); rest.count > 0;
         words_take(&rest, ",")) {
        SqlTokens whole = syntax_take_tokens(&rest, ",");
        SqlTokens words = syntax_take_tokens(&whole, "default =");
        bool is_output = words_take(&words, "out");
        if (words.count > 1 && token_is_among(words.items, "in inout variadic")) {
            words_take(&words, "?");
        }
        const char *name = has_name(&words) ? words_take_name(arena, &words) : NULL;
        if (!is_output && words.count > 0) {
            PUSH(parameters,
                 (Parameter){name, type_read(forecaster, syntax_text(arena, words), false)});
        }
    }
    return parameters;
}

static void forget_routines(FutureRoutines *routines, const Parameters *parameters) {
    size_t kept = 0;
    VECTOR_EACH(routine, *routines) {
        if (parameters != NULL && (*routine)->parameters.count != parameters->count) {
            routines->items[kept++] = *routine;
        }
    }
    routines->count = kept;
}

static void read_option(Forecaster *forecaster, FutureRoutine *routine, SqlTokens *rest) {
    Arena *arena = forecaster->arena;
    if (words_take(rest, "strict") || words_take(rest, "returns null on null input")) {
        routine->is_strict = true;
    } else if (words_take(rest, "immutable") || words_take(rest, "stable")) {
        routine->is_volatile = false;
    } else if (words_take(rest, "returns")) {
        const char *result = syntax_take(arena, rest, ROUTINE_OPTIONS);
        routine->result =
            result != NULL && !words_start_with(result, "setof table") ? result : NULL;
    } else if (words_take(rest, "language")) {
        const char *quoted = syntax_take_string(arena, rest);
        routine->language =
            quoted != NULL ? text_lower(arena, quoted) : words_take_name(arena, rest);
    } else if (words_take(rest, "as")) {
        routine->body = syntax_take_string(arena, rest);
    } else if (tokens_match(rest, "return") || words_take(rest, "begin atomic")) {
        rest->count -= !tokens_match(rest, "return") && rest->count > 0;
        routine->body = syntax_text(arena, *rest);
        rest->count = 0;
    } else {
        words_take(rest, "?");
    }
}

void follow_create_routine(Forecaster *forecaster, SqlTokens rest) {
    const char *name = syntax_take_name(forecaster->arena, &rest).name;
    if (name == NULL) {
        return;
    }
    FutureRoutine *routine = ARENA_NEW(forecaster->arena, FutureRoutine);
    *routine = (FutureRoutine){
        name, routine_read_parameters(forecaster, clause_take_group(forecaster->arena, &rest)),
        .language = "sql", .is_pending = true, .is_volatile = true};
    while (rest.count > 0) {
        read_option(forecaster, routine, &rest);
    }
    routine->body = routine->body != NULL ? routine->body : "";
    /* A shadow's conversion keeps the settings that it is made with, and later migrations call it.
     * The function of its trigger has no parameters, and is made under the usual ones. */
    if (scaffolding_is_in(name) && routine->parameters.count > 0 &&
        words_mention(forecaster->statement->text, "current")) {
        forecaster->copy_settings = forecaster->settings;
        FIELD_UNSHARE(forecaster->arena, forecaster->copy_settings);
    }
    /* A pending one with as many parameters may be an overload, and then neither is inlined. */
    FutureRoutines *routines = stored_routines(forecaster, name);
    if (words_mention(forecaster->statement->text, "replace")) {
        forget_routines(routines, &routine->parameters);
    }
    PUSH(*routines, routine);
    VECTOR_LAST(*routines) = routines->items[0];
    routines->items[0] = routine;
}

void follow_drop_routine(Forecaster *forecaster, SqlTokens rest) {
    words_take(&rest, "if exists");
    bool cascades = tokens_match(&rest, "* cascade $");
    if (cascades) {
        tally_unforeseen(forecaster);
    }
    do {
        const char *name = syntax_take_name(forecaster->arena, &rest).name;
        const char *list = clause_take_group(forecaster->arena, &rest);
        const Parameters parameters = routine_read_parameters(forecaster, list);
        if (name != NULL) {
            forget_routines(stored_routines(forecaster, name), list != NULL ? &parameters : NULL);
            if (scaffolding_is_in(name)) {
                forecaster->copy_settings.count = 0;
            }
            if (cascades) {
                PUSH(forecaster->cascaded_routines, name);
            }
        }
    } while (words_take(&rest, ","));
}

static void forget_trigger(Future *future, const char *name) {
    VECTOR_EACH(trigger, future->triggers) {
        trigger->events = text_equal(trigger->name, name) ? 0 : trigger->events;
    }
}

/* CREATE TRIGGER name BEFORE UPDATE ON table, and CREATE RULE name AS ON UPDATE TO table. */
void follow_create_trigger(Forecaster *forecaster, SqlTokens rest) {
    bool is_rule = tokens_match(&rest, "rule");
    words_take(&rest, "?");
    FutureTrigger trigger = {.name = words_take_name(forecaster->arena, &rest)};
    const SqlTokens events = syntax_take_tokens(&rest, is_rule ? "to" : "on");
    words_take(&rest, "?");
    Future *future = take_table(forecaster, &rest, NULL);
    trigger.events = (tokens_match(&events, "* insert") ? EVENT_INSERT : 0) |
                     (tokens_match(&events, "* update") ? EVENT_UPDATE : 0) |
                     (tokens_match(&events, "* delete") ? EVENT_DELETE : 0);
    trigger.is_before_row = tokens_match(&events, "before") && tokens_match(&rest, "* row");
    if (!is_rule) {
        syntax_take_tokens(&rest, "execute");
        words_take(&rest, "execute ?");
        trigger.routine = syntax_take_name(forecaster->arena, &rest).name;
    }
    trigger.definition = syntax_text(forecaster->arena, rest);
    if (future != NULL && trigger.definition != NULL) {
        forget_trigger(future, trigger.name);
        PUSH(future->triggers, trigger);
    }
}

void follow_drop_trigger(Forecaster *forecaster, SqlTokens rest) {
    words_take(&rest, "if exists");
    const char *name = words_take_name(forecaster->arena, &rest);
    words_take(&rest, "on");
    Future *future = future_find(forecaster, syntax_take_name(forecaster->arena, &rest));
    if (future != NULL) {
        forget_trigger(future, name);
    }
}

/* Puts in doubt the tables that code writes to, itself or through its calls. Returns whether it may
 * write or raise an error at all. */
static bool doubt_writes(Forecaster *forecaster, const char *code);

static bool doubt_routines(Forecaster *forecaster, const char *name) {
    const FutureRoutines routines = *stored_routines(forecaster, name);
    bool has_effect = false;
    VECTOR_EACH(each, routines) {
        FutureRoutine *routine = *each;
        if (routine->is_volatile && !routine->is_running &&
            (text_equal(routine->language, "sql") || text_equal(routine->language, "plpgsql"))) {
            routine->is_running = true;
            forecaster->sequence_moves +=
                words_mention(routine->body, "setval") || words_mention(routine->body, "nextval");
            has_effect |= doubt_writes(forecaster, routine->body);
            routine->is_running = false;
        }
    }
    return has_effect;
}

static bool doubt_writes(Forecaster *forecaster, const char *code) {
    bool has_effect = false;
    for (SqlTokens rest = words_of(forecaster->arena, code); rest.count > 0;) {
        if (words_take(&rest, "execute")) {
            forecaster->is_unsure = has_effect = true;
        } else if (words_take(&rest, "insert into") || words_take(&rest, "update") ||
                   words_take(&rest, "delete from") || words_take(&rest, "merge into") ||
                   words_take(&rest, "truncate table") || words_take(&rest, "truncate")) {
            words_take(&rest, "only");
            Future *future = future_look_up(forecaster, &forecaster->futures,
                                            syntax_take_name(forecaster->arena, &rest));
            if (future != NULL) {
                stored_load_table(forecaster, future);
                future->is_doubtful = has_effect = true;
                sequences_advance(forecaster, future, NULL, -1);
                future_mark_changed(future, true);
            }
        } else {
            has_effect |= token_is_among(rest.items, "raise assert");
            words_take(&rest, "?");
        }
    }
    const Strings calls = syntax_calls(forecaster->arena, code);
    VECTOR_EACH(call, calls) {
        has_effect |= doubt_routines(forecaster, *call);
    }
    return has_effect;
}

/* A BEFORE trigger may set the columns that its body assigns to or its arguments name, and may skip
 * a row by returning NULL. */
static bool doubt_row(Forecaster *forecaster, Future *future, const FutureTrigger *trigger,
                      const char *body) {
    const SqlTokens words = words_of(forecaster->arena, body);
    bool is_whole = tokens_match(&words, "* return null") || tokens_match(&words, "* new : =") ||
                    tokens_match(&words, "* into new") || tokens_match(&words, "* ; new =") ||
                    (trigger->events != EVENT_DELETE && tokens_match(&words, "* return old") &&
                     !tokens_match(&words, "* return new"));
    bool has_effect = is_whole;
    future->is_doubtful |= is_whole;
    VECTOR_EACH(column, future->columns) {
        bool is_set = words_mention(trigger->definition, column->name);
        for (SqlTokens rest = words; !is_set && rest.count > 0; words_take(&rest, "?")) {
            SqlTokens target = rest;
            bool starts = token_is_among(rest.items, "; then else begin loop into");
            is_set = starts && words_take(&target, "? new .") &&
                     text_equal(words_take_name(forecaster->arena, &target), column->name);
        }
        column->is_doubtful |= is_set;
        has_effect |= is_set;
    }
    return has_effect;
}

void follow_triggers(Forecaster *forecaster, Future *future, WriteEvent event) {
    VECTOR_EACH(trigger, future->triggers) {
        if (trigger->is_disabled || (trigger->events & event) == 0) {
            continue;
        }
        const FutureRoutine *routine =
            trigger->routine != NULL ? routine_find(forecaster, trigger->routine, 0) : NULL;
        const char *body =
            routine != NULL && text_equal(routine->language, "plpgsql") ? routine->body : "";
        bool has_effect =
            doubt_writes(forecaster, trigger->routine != NULL ? body : trigger->definition);
        if (trigger->routine == NULL) {
            future->is_doubtful = has_effect = true;
        } else if (trigger->is_before_row) {
            has_effect |= doubt_row(forecaster, future, trigger, body);
        }
        if (has_effect && !scaffolding_is_in(trigger->name)) {
            tally_gap(forecaster, "it is not run",
                      SQL("what the %s %s on %s does",
                          trigger->routine != NULL ? "trigger" : "rule", trigger->name,
                          future_label(forecaster, future, NULL)));
        }
    }
}

/* What they run with EXECUTE is taken to be a grant or the like, as it is at hosting providers. */
void follow_event_triggers(Forecaster *forecaster) {
    bool was_unsure = forecaster->is_unsure;
    VECTOR_EACH(name, forecaster->event_routines) {
        doubt_routines(forecaster, *name);
    }
    forecaster->event_routines.count = 0;
    forecaster->is_unsure = was_unsure;
}

/* The body of a routine that is called by itself is followed like a block. */
static bool follow_body(Forecaster *forecaster, SqlTokens rest) {
    Arena *arena = forecaster->arena;
    if (rest.count > 1 && token_is(rest.items, "*")) {
        words_take(&rest, "? from");
    }
    const char *name = syntax_take_name(arena, &rest).name;
    Strings arguments = clause_take_list(arena, &rest);
    if (name == NULL || arguments.count == 0 || rest.count > 0) {
        return false;
    }
    arguments.count -= *arguments.items[0] == '\0';
    FutureRoutine *routine = routine_find(forecaster, name, arguments.count);
    if (routine == NULL || routine->is_running || !routine->is_volatile ||
        (!text_equal(routine->language, "sql") && !text_equal(routine->language, "plpgsql"))) {
        return false;
    }
    for (size_t index = 0; index < arguments.count; index++) {
        arguments.items[index] = SQL("(%s)", type_assign(forecaster, arguments.items[index],
                                                         routine->parameters.items[index].type));
    }
    routine->is_running = true;
    follow_code(forecaster, routine_bind(forecaster, routine, routine->body, &arguments));
    routine->is_running = false;
    return true;
}

void follow_call(Forecaster *forecaster, SqlTokens rest) {
    const char *text = syntax_text(forecaster->arena, rest);
    if (text_starts_with(forecaster->statement->text, EXECUTED_QUERY)) {
        if (scaffolding_is_in(text)) {
            follow_twins(forecaster, rest);
        } else {
            tally_gap(forecaster, "they are not known", "the commands that this query gives");
        }
        return;
    }
    if (text == NULL || follow_body(forecaster, rest)) {
        return;
    }
    follow_sequence_calls(forecaster, rest);
    SqlTokens into = rest;
    syntax_take_tokens(&into, "into");
    forecaster->has_unknown_tables |= into.count > 0;
    if (words_mention(text, "set_config")) {
        follow_set_config(forecaster, rest);
        return;
    }
    if (doubt_writes(forecaster, text)) {
        tally_gap(forecaster, "they are not run", "what the functions that it calls do");
        return;
    }
    Count count = query_count(
        forecaster,
        SQL("SELECT count(ROW(framework_query.*)) FROM (SELECT %s) AS framework_query", text));
    if (count.error != NULL && !gets_other_answer(forecaster, text)) {
        tally_count(forecaster, VERDICT_FAILS, &count, "the query fails");
    }
}
