#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/kinds/sequence/sequence.h"
#include "migrate/steps/attachments.h"
#include "migrate/steps/blocks.h"

#define HANDOVER "counters"

static const char *address(Writer *writer, const Object *object) {
    return SQL("SEQUENCE %s", QUALIFIED(object->name));
}

static const char *type_clause(Writer *writer, const Sequence *sequence) {
    return SQL(" AS %s", postgres_type(writer->arena, &(ColumnType){.kind = sequence->type}));
}

static void write_create(Writer *writer, const Change *change) {
    const Sequence *sequence = new_sequence(change);
    writer_mark(writer, change);
    EMIT("CREATE %s%s%s%s;", sequence->is_unlogged ? "UNLOGGED " : "", address(writer, change->to),
         type_clause(writer, sequence), counting_clauses(writer->arena, &sequence->counting));
    writer_first_comment(writer, change->to);
}

static bool has_name_of(const Column *column, const Object *sequence) {
    return qualified_equal((QualifiedName){column->parent->name.space, column->sequence},
                           sequence->name);
}

/* An ALTER that changes nothing, for its lock: no number may be drawn once the position is read. */
static void write_lock(Writer *writer, const char *sequence, const Counting *counting) {
    EMIT("ALTER SEQUENCE %s %s;", sequence, counting->is_cycling ? "CYCLE" : "NO CYCLE");
}

static void add_privileges(Writer *writer, Strings *queries, const char *from, const char *to) {
    attachments_add_privileges(writer, queries, attachments_relation(writer, from),
                               (Privileges){SQL("SEQUENCE %s", to), "relacl", "relowner", 'S'});
}

/* The column gives up its own sequence before the new one can be made. */
static void write_remembering(Writer *writer, const ChangeList *changes) {
    Strings queries = {0};
    EMIT("/* A column's counter gives way to a sequence, which takes over its position and grants. "
         "*/");
    OBJECTS_EACH(change, *changes) {
        const Column *column = sequence_partner(change->pair);
        const Sequence *to = new_sequence(change);
        const Counting counting = counting_complete(to->counting, to->type);
        const char *old = postgres_sequence(writer->arena, column);
        bool ascends = counting.step.value > 0;
        const WholeNumber first = !has_name_of(column, change->to) ? counting.start
                                  : ascends                        ? counting.least
                                                                   : counting.most;
        write_lock(writer, old, &column->counting);
        VECTOR_PUSH(
            writer->arena, queries,
            SQL("SELECT format('SELECT setval(%%L, %%s, %%L)', %s, last_value, is_called)\n"
                "    FROM %s WHERE (is_called OR last_value <> %lld) AND last_value %s %lld",
                LITERAL(QUALIFIED(to->name)), old,
                counting_complete(column->counting, column->type.kind).start.value,
                ascends ? ">=" : "<=", first.value));
        add_privileges(writer, &queries, old, QUALIFIED(to->name));
    }
    blocks_write_remembering(writer, HANDOVER, &queries);
}

static void write_restoring(Writer *writer, const ChangeList *changes) {
    (void)changes;
    blocks_write_replay(writer, HANDOVER);
}

/* The column's new sequence may be past the old one already, if rows hold greater numbers. */
static void write_handover(Writer *writer, const Change *change, const Column *column) {
    const char *old = writer_current_name(writer, change->pair);
    const char *new = postgres_sequence(writer->arena, column);
    bool ascends = counting_complete(column->counting, column->type.kind).step.value > 0;
    Strings queries = {0};
    EMIT("/* The column's own sequence takes over this one's position and grants. */");
    write_lock(writer, old, &old_sequence(change)->counting);
    EMIT("SELECT setval(%s, \"old\".last_value, \"old\".is_called)\nFROM %s AS \"old\", %s AS "
         "\"new\"\n"
         "WHERE \"old\".last_value %s \"new\".last_value AND (\"old\".is_called OR NOT "
         "\"new\".is_called);",
         LITERAL(new), old, new, ascends ? ">=" : "<=");
    add_privileges(writer, &queries, old, new);
    blocks_write_remembering(writer, "sequence", &queries);
    blocks_write_replay(writer, "sequence");
}

static void write_drop(Writer *writer, const Change *change) {
    if (sequence_partner(change->pair) != NULL) {
        write_handover(writer, change, sequence_partner(change->pair));
    }
    writer_mark(writer, change);
    EMIT("DROP SEQUENCE IF EXISTS %s;", writer_current_name(writer, change->pair));
}

static bool differs_in(const Change *change, SequenceField field) {
    return pair_differs_in(change->pair, &sequence_kind.fields[field]);
}

static void write_counting(Writer *writer, const Change *change) {
    const Sequence *to = new_sequence(change);
    counting_write_change(
        writer,
        &(Recounting){QUALIFIED(to->name), old_sequence(change)->counting, to->counting, to->type,
                      differs_in(change, SEQUENCE_FIELD_TYPE) ? type_clause(writer, to) : ""});
}

static void write_logging(Writer *writer, const Change *change) {
    EMIT("ALTER %s SET %s;", address(writer, change->to),
         new_sequence(change)->is_unlogged ? "UNLOGGED" : "LOGGED");
}

static void write_release(Writer *writer, const Change *change) {
    EMIT("ALTER SEQUENCE %s OWNED BY NONE;", writer_current_name(writer, change->pair));
}

static void write_ownership(Writer *writer, const Change *change) {
    const Sequence *to = new_sequence(change);
    if (change->from != NULL ||
        pairing_new_named(writer->transition->pairing, &table_kind, to->owner_table)->from !=
            NULL) {
        counting_write_table_role(writer, QUALIFIED(to->name), QUALIFIED(to->owner_table));
    }
    EMIT("ALTER %s OWNED BY %s.%s;", address(writer, change->to), QUALIFIED(to->owner_table),
         NAME(to->owner_column));
}

static void isolate(Step *step) {
    step->builds = step->removes = false;
}

/* The server drops a sequence with the column that owns it, and moves it with that one's table. So
 * it is set free before anything else happens, and given its owner when all else is done. */
static void plan_ownership(Writer *writer, const Change *change) {
    if (change->from != NULL && old_sequence(change)->owner_column != NULL) {
        isolate(writer_schedule(writer, change, PRIORITY_DROP_FOREIGN_KEY, write_release));
    }
    if (change->to != NULL && new_sequence(change)->owner_column != NULL) {
        isolate(writer_schedule(writer, change, PRIORITY_CHOOSE_INDEX, write_ownership));
    }
}

static void plan(Writer *writer, const Change *change) {
    const Field *fields = sequence_kind.fields;
    if (!pair_is_kept(change->pair) || change->field == &fields[SEQUENCE_FIELD_OWNER]) {
        plan_ownership(writer, change);
    }
    writer_schedule_whole(writer, change, PRIORITY_DROP_SEQUENCE, write_drop, PRIORITY_ADD_SEQUENCE,
                          write_create);
    if (change->verb == VERB_CREATE && sequence_partner(change->pair) != NULL) {
        writer_schedule_aside(writer, change, PRIORITY_REMEMBER, write_remembering);
        writer_schedule_aside(writer, change, PRIORITY_ALTER_TYPE, write_restoring);
    } else if (change->field == &fields[SEQUENCE_FIELD_TYPE] ||
               (change->field == &fields[SEQUENCE_FIELD_COUNTING] &&
                !differs_in(change, SEQUENCE_FIELD_TYPE))) {
        isolate(writer_schedule(writer, change, PRIORITY_ALTER_TYPE, write_counting));
    } else if (change->field == &fields[SEQUENCE_FIELD_UNLOGGED]) {
        isolate(writer_schedule(writer, change, PRIORITY_CHOOSE_INDEX, write_logging));
    }
}

const SqlRules sequence_postgres = {.plan = plan, .address = address};
