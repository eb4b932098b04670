#include "migrate/kinds/trigger/trigger.h"

#include "base/text.h"
#include "migrate/diff/compare.h"
#include "migrate/sql/quote.h"
#include "migrate/steps/attachments.h"

#include <string.h>

/* A generated trigger has all that it uses in its header. */
static void list_table_uses(Graph *graph, const Object *object) {
    const Trigger *trigger = as_trigger(object);
    if (object->is_generated) {
        return;
    }
    const Object *table = statement_use_owner(graph, object);
    graph_use(graph, graph_find(graph, LOOKUP_TYPE, trigger->referenced), DISTURB_GONE);
    for (size_t index = 0; table != NULL && index < trigger->columns.count; index++) {
        graph_use(graph, object_find_column(table, trigger->columns.items[index]),
                  DISTURB_GONE | DISTURB_RETYPED);
    }
    statement_use_words(graph, table, trigger->when);
    statement_use_routine(graph, trigger_callee(graph_arena(graph), trigger->call, NULL), "");
}

static bool same_call(Pairing *pairing, const Pair *pair, const Field *field) {
    const char *from = as_trigger(pair->from)->call;
    const char *to = as_trigger(pair->to)->call;
    Strings old = {0};
    Strings wanted = {0};
    (void)field;
    if (pairing->has_no_renames && text_equal(from, to)) {
        return true;
    }
    return qualified_equal(translate_name(pairing, MENTION_FUNCTION,
                                          trigger_callee(pairing->arena, from, &old)),
                           trigger_callee(pairing->arena, to, &wanted)) &&
           strings_equal(&old, &wanted);
}

static const Field fields[] = {
    {"events", &codec_text, offsetof(Trigger, events), FIELD_REMAKES, .list_uses = list_table_uses,
     .need = MEMBER_REQUIRED},
    {"columns", &codec_names, offsetof(Trigger, columns), FIELD_REMAKES, .equal = same_columns},
    {"forStatement", &codec_flag, offsetof(Trigger, is_for_statement), .effect = FIELD_REMAKES},
    {"constraint", &codec_flag, offsetof(Trigger, is_constraint), .effect = FIELD_REMAKES},
    {"from", &codec_qualified, offsetof(Trigger, referenced), FIELD_REMAKES, same_relation_name,
     .space_key = "fromSchema"},
    {"deferral", &codec_text, offsetof(Trigger, deferral), .effect = FIELD_REMAKES},
    {"oldTable", &codec_name, offsetof(Trigger, old_table), .effect = FIELD_REMAKES},
    {"newTable", &codec_name, offsetof(Trigger, new_table), .effect = FIELD_REMAKES},
    {"call", &codec_text, offsetof(Trigger, call), FIELD_REMAKES, same_call,
     .need = MEMBER_REQUIRED},
    {"when", &codec_sql, offsetof(Trigger, when), FIELD_REMAKES, .equal = same_condition},
    {"state", &codec_word, offsetof(Trigger, firing), FIELD_ALTERS, .words = firing_words,
     .phrase = "change state of trigger"},
    FIELD_USES(graph_use_listed),
    FIELD_NEWER_COMMENT,
};

static const char *spell_events(const Speller *speller, const Trigger *trigger) {
    const char *update = strstr(trigger->events, "UPDATE");
    if (update == NULL || trigger->columns.count == 0) {
        return trigger->events;
    }
    const char *rest = update + strlen("UPDATE");
    return SPELL("%.*s OF %s%s", (int)(rest - trigger->events), trigger->events,
                 spell_identifiers(speller, &trigger->columns), rest);
}

static const char *spell_transition(const Speller *speller, const char *side, const char *name) {
    return name != NULL ? SPELL(" %s TABLE AS %s", side, spell_identifier(speller, name)) : "";
}

/* What stands between the table and FOR EACH. */
static const char *spell_options(const Speller *speller, const Trigger *trigger) {
    const char *from =
        trigger->referenced.name != NULL ? spell_name(speller, trigger->referenced) : NULL;
    return SPELL("%s%s%s%s%s", spell_optional(speller, " FROM ", from, ""),
                 spell_optional(speller, " ", trigger->deferral, ""),
                 trigger->old_table != NULL || trigger->new_table != NULL ? "\n  REFERENCING" : "",
                 spell_transition(speller, "OLD", trigger->old_table),
                 spell_transition(speller, "NEW", trigger->new_table));
}

static const char *spell_firing(const Speller *speller, const Trigger *trigger) {
    return SPELL("ALTER TABLE %s %s TRIGGER %s;", spell_name(speller, trigger->name),
                 firing_command(trigger->firing), spell_identifier(speller, trigger->label));
}

static const char *spell_trigger(const Speller *speller, const Trigger *trigger,
                                 const char *command) {
    Strings arguments = {0};
    const QualifiedName callee = trigger_callee(speller->arena, trigger->call, &arguments);
    return SPELL("%s TRIGGER %s %s ON %s%s FOR EACH %s%s\n  EXECUTE FUNCTION %s(%s);%s", command,
                 spell_identifier(speller, trigger->label), spell_events(speller, trigger),
                 spell_name(speller, trigger->name), spell_options(speller, trigger),
                 trigger->is_for_statement ? "STATEMENT" : "ROW",
                 spell_optional(speller, "\n  WHEN (",
                                spell_sql(speller, FRAGMENT_EXPRESSION, trigger->when), ")"),
                 spell_reference(speller, LOOKUP_ROUTINE, callee),
                 strings_join(speller->arena, &arguments, ", "),
                 trigger->firing != FIRES_USUALLY ? SPELL("\n%s", spell_firing(speller, trigger))
                                                  : "");
}

static const char *define(const Speller *speller, const Object *object) {
    return spell_trigger(speller, as_trigger(object),
                         as_trigger(object)->is_constraint ? "CREATE CONSTRAINT" : "CREATE");
}

/* Replacing a trigger enables it. */
static void write_alteration(Writer *writer, const Change *change) {
    const Speller speller = {writer->arena, writer, false};
    EMIT("%s", change->field->effect == FIELD_REMAKES
                   ? spell_trigger(&speller, new_trigger(change), "CREATE OR REPLACE")
                   : spell_firing(&speller, new_trigger(change)));
}

/* That lets readers through, which DROP TRIGGER does not. */
static bool can_be_replaced(Pairing *pairing, const Pair *pair) {
    enum {
        FIRST_WITH_REPLACE = 14
    };
    const Trigger *from = as_trigger(pair->from);
    const Trigger *to = as_trigger(pair->to);
    return pairing->postgres >= FIRST_WITH_REPLACE && !from->is_generated && !from->is_constraint &&
           !to->is_constraint && from->is_for_statement == to->is_for_statement;
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    attachments_add_comment(
        writer, queries,
        (CatalogRow){"pg_trigger",
                     SQL("tgrelid = to_regclass(%s) AND tgname = %s",
                         LITERAL(QUALIFIED(pair->from->name)), LITERAL(pair->from->label))},
        pair);
}

static bool amend(Statement *statement) {
    return firing_amend(statement, "TRIGGER", offsetof(Trigger, firing));
}

static void check(const StatementScope *scope, const Object *object) {
    statement_check_columns(scope, object, &as_trigger(object)->columns, as_trigger(object)->when);
}

static const StatementRules statement = {
    "TRIGGER",
    .shelf = SHELF_TRIGGERS,
    .read = trigger_read,
    .amend = amend,
    .check = check,
    .define = define,
    .create_at = PRIORITY_ADD_TRIGGER,
    .drop_at = PRIORITY_DROP_TRIGGER,
    .can_be_renamed = true,
    .alter = write_alteration,
};

static const DiffRules diff = {
    .pair = statement_pair,
    .alters_in_place = can_be_replaced,
    .judge = statement_judge,
    .remake_phrase = "change trigger",
};

static const SqlRules postgres = {
    .plan = statement_plan, .address = statement_address, .remember = remember};

const Kind trigger_kind = {
    KIND_OF(trigger, Trigger), .word = "trigger",      .version = 2,
    .noun = "trigger",         KIND_FIELDS(fields),    .is_attached = true,
    .has_label = true,         .can_be_ignored = true, .declare = trigger_declare_timestamps,
    .statement = &statement,   .diff = &diff,          .sql = {&postgres, &statement_sqlite},
};
