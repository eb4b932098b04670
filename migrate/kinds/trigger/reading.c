/* CREATE [CONSTRAINT] TRIGGER. */
#include "base/text.h"
#include "migrate/kinds/trigger/trigger.h"
#include "migrate/sql/quote.h"

static QualifiedName read_call(Statement *statement, Strings *arguments) {
    const QualifiedName name = statement_reference(statement);
    Statement list = statement_group(statement);
    const Statements parts = statement_split(&list, ",");
    VECTOR_EACH(part, parts) {
        VECTOR_PUSH(statement->arena, *arguments,
                    quote_literal(statement->arena, statement_value(part)));
    }
    return name;
}

QualifiedName trigger_callee(Arena *arena, const char *call, Strings *arguments) {
    Statement statement = statement_of(arena, call);
    return read_call(&statement, arguments != NULL ? arguments : &(Strings){0});
}

static void read_events(Statement *statement, Trigger *trigger) {
    static const char *const moments[] = {"BEFORE", "AFTER", "INSTEAD OF", NULL};
    static const char *const events[] = {"INSERT", "DELETE", "UPDATE", "TRUNCATE", NULL};
    const char *moment = statement_choose(statement, moments);
    Strings written = {0};
    do {
        VECTOR_PUSH(statement->arena, written, statement_choose(statement, events));
        if (statement_take(statement, "of")) {
            trigger->columns = statement_names(statement);
        }
    } while (statement_take(statement, "or"));
    Strings ordered = {0};
    for (const char *const *event = events; *event != NULL; event++) {
        if (strings_contain(&written, *event)) {
            VECTOR_PUSH(statement->arena, ordered, *event);
        }
    }
    trigger->events = arena_format(statement->arena, "%s %s", moment != NULL ? moment : "",
                                   strings_join(statement->arena, &ordered, " OR "));
}

static void read_deferral(Statement *statement, Trigger *trigger) {
    static const char *const words[] = {"NOT DEFERRABLE", "DEFERRABLE", "INITIALLY IMMEDIATE",
                                        "INITIALLY DEFERRED", NULL};
    for (const char *word = NULL; (word = statement_choose(statement, words)) != NULL;) {
        if (text_equal(word, "INITIALLY DEFERRED")) {
            trigger->deferral = "DEFERRABLE INITIALLY DEFERRED";
        } else if (text_equal(word, "DEFERRABLE") && trigger->deferral == NULL) {
            trigger->deferral = word;
        }
    }
}

static void read_transitions(Statement *statement, Trigger *trigger) {
    static const char *const sides[] = {"OLD TABLE", "NEW TABLE", NULL};
    for (const char *side = NULL; (side = statement_choose(statement, sides)) != NULL;) {
        statement_take(statement, "as");
        *(side == sides[0] ? &trigger->old_table : &trigger->new_table) = statement_name(statement);
    }
}

Object *trigger_read(Statement *statement) {
    Arena *arena = statement->arena;
    bool is_constraint = statement_take(statement, "constraint trigger");
    if (!is_constraint && !statement_take(statement, "trigger")) {
        return NULL;
    }
    Trigger *trigger = object_new(arena, &trigger_kind);
    trigger->is_constraint = is_constraint;
    trigger->label = statement_name(statement);
    read_events(statement, trigger);
    statement_expect(statement, "on");
    trigger->name = statement_qualified(statement);
    if (statement_take(statement, "from")) {
        trigger->referenced = statement_qualified(statement);
    }
    read_deferral(statement, trigger);
    if (statement_take(statement, "referencing")) {
        read_transitions(statement, trigger);
    }
    statement_take(statement, "for");
    statement_take(statement, "each");
    trigger->is_for_statement = !statement_take(statement, "row");
    statement_take(statement, "statement");
    if (statement_take(statement, "when")) {
        trigger->when = statement_condition(statement);
    }
    statement_expect(statement, "execute ?");
    Strings arguments = {0};
    const char *callee = statement_plain_qualified(arena, read_call(statement, &arguments));
    trigger->call = arena_format(arena, "%s(%s)", callee, strings_join(arena, &arguments, ", "));
    return &trigger->object;
}
