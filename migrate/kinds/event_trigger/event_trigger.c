#include "migrate/kinds/event_trigger/event_trigger.h"

#include "migrate/statements/upkeep.h"
#include "migrate/steps/blocks.h"

static Strings read_tags(Statement *statement) {
    Strings tags = {0};
    statement_expect(statement, "tag in");
    Statement list = statement_group(statement);
    do {
        VECTOR_PUSH(list.arena, tags, text_upper(list.arena, statement_value(&list)));
    } while (statement_take(&list, ","));
    return tags;
}

static Object *read_event_trigger(Statement *statement) {
    if (!statement_take(statement, "event trigger")) {
        return NULL;
    }
    EventTrigger *trigger = object_new(statement->arena, &event_trigger_kind);
    trigger->name = (QualifiedName){DEFAULT_NAMESPACE, statement_name(statement)};
    statement_expect(statement, "on");
    trigger->event = statement_name(statement);
    if (statement_take(statement, "when")) {
        trigger->tags = read_tags(statement);
    }
    statement_expect(statement, "execute ?");
    trigger->function = statement_reference(statement);
    statement_expect(statement, "( )");
    return &trigger->object;
}

static bool amend(Statement *statement) {
    if (!statement_is_at(statement, "alter event trigger ? enable") &&
        !statement_is_at(statement, "alter event trigger ? disable")) {
        return false;
    }
    statement_take(statement, "alter event trigger");
    EventTrigger *trigger = (EventTrigger *)upkeep_find_altered(statement, "EVENT TRIGGER");
    firing_read(statement, trigger != NULL ? &trigger->firing : &(Firing){FIRES_USUALLY});
    return true;
}

static const char *spell_firing(const Speller *speller, const char *name, Firing firing) {
    return SPELL("ALTER EVENT TRIGGER %s %s;", spell_identifier(speller, name),
                 firing_command(firing));
}

static const char *define(const Speller *speller, const Object *object) {
    const EventTrigger *trigger = as_event_trigger(object);
    Strings tags = {0};
    VECTOR_EACH(tag, trigger->tags) {
        VECTOR_PUSH(speller->arena, tags, quote_literal(speller->arena, *tag));
    }
    return SPELL(
        "CREATE %s ON %s%s\n  EXECUTE FUNCTION %s();%s", address_spell(speller, address_of(object)),
        statement_plain_name(speller->arena, trigger->event),
        tags.count > 0 ? SPELL("\n  WHEN TAG IN (%s)", strings_join(speller->arena, &tags, ", "))
                       : "",
        spell_reference(speller, LOOKUP_ROUTINE, trigger->function),
        trigger->firing != FIRES_USUALLY
            ? SPELL("\n%s", spell_firing(speller, object->name.name, trigger->firing))
            : "");
}

static void list_uses(Graph *graph, const Object *object) {
    statement_use_routine(graph, as_event_trigger(object)->function, "");
}

static const Field fields[] = {
    {"event", &codec_name, offsetof(EventTrigger, event), FIELD_REMAKES, .need = MEMBER_REQUIRED},
    {"tags", &codec_names, offsetof(EventTrigger, tags), .effect = FIELD_REMAKES},
    {"function", &codec_qualified, offsetof(EventTrigger, function), FIELD_REMAKES, same_routine,
     list_uses, .need = MEMBER_REQUIRED, .space_key = "functionSchema"},
    {"state", &codec_word, offsetof(EventTrigger, firing), FIELD_ALTERS, .words = firing_words,
     .phrase = "change state of event trigger"},
    FIELD_NEWER_COMMENT,
};

static void write_firing(Writer *writer, const Change *change) {
    EMIT("%s", spell_firing(&(Speller){writer->arena, writer, false},
                            pair_name_at(change->pair, writer->rank).name,
                            new_event_trigger(change)->firing));
}

/* A setting's name has no room for the trigger's, which may have any characters. */
static const char *purpose_of(Writer *writer, const Change *change) {
    const Pairs *pairs = &writer->transition->pairing->pairs[KIND_ID_event_trigger];
    size_t place = 0;
    while (pairs->items[place] != change->pair) {
        place++;
    }
    return SQL("event_trigger_%zu", place + 1);
}

/* It goes before other objects are remembered, and comes back after they are restored. */
static void write_remembering(Writer *writer, const Change *change) {
    Strings queries = {0};
    upkeep_remember(
        writer, change->pair, &queries,
        (CatalogRow){"pg_event_trigger", SQL("evtname = %s", LITERAL(change->from->name.name))},
        "evt");
    blocks_write_remembering(writer, purpose_of(writer, change), &queries);
}

static void write_restoring(Writer *writer, const Change *change) {
    blocks_write_replay(writer, purpose_of(writer, change));
}

static void plan(Writer *writer, const Change *change) {
    if (change->verb == VERB_ALTER && change->field->codec == &codec_word) {
        Firing firing = new_event_trigger(change)->firing;
        bool stops = firing == FIRES_NEVER || firing == FIRES_ON_REPLICA;
        Step *step = writer_schedule(
            writer, change, stops ? PRIORITY_DROP_EVENT_TRIGGER : PRIORITY_ADD_EVENT_TRIGGER,
            write_firing);
        step->builds = step->removes = false;
        return;
    }
    if (change->verb == VERB_DROP && change->to != NULL) {
        writer_schedule(writer, change, PRIORITY_DROP_EVENT_TRIGGER, write_remembering);
    }
    statement_plan(writer, change);
    if (change->verb == VERB_CREATE && change->from != NULL) {
        writer_schedule(writer, change, PRIORITY_ADD_EVENT_TRIGGER, write_restoring);
    }
}

static const StatementRules statement = {
    "EVENT TRIGGER",
    .shelf = SHELF_TRIGGERS,
    .read = read_event_trigger,
    .amend = amend,
    .define = define,
    .create_at = PRIORITY_ADD_EVENT_TRIGGER,
    .drop_at = PRIORITY_DROP_EVENT_TRIGGER,
    .can_be_renamed = true,
};

static const DiffRules diff = {.pair = statement_pair, .remake_phrase = "remake event trigger"};

static const SqlRules postgres = {.plan = plan, .address = statement_address};

const Kind event_trigger_kind = {
    KIND_OF(event_trigger, EventTrigger),
    .word = "eventTrigger",
    .version = 2,
    .noun = "event trigger",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
