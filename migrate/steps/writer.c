#include "migrate/steps/writer.h"

#include "migrate/sql/script.h"

#include <stdarg.h>
#include <string.h>

typedef struct {
    bool is_whole;
    const Field *field;
} Apartness;

Writer writer_new(Arena *arena, const Dialect *dialect, const Transition *transition) {
    const PointerMap empty = {.arena = arena};
    Writer writer = {
        arena, dialect, transition, {0}, empty, empty, empty, empty, .sql = {.arena = arena}};
    OBJECTS_EACH(change, transition->changes) {
        for (const Pair *pair = change->pair; pair != NULL; pair = pair->parent) {
            ChangeList *list = pointer_map_get(&writer.changes, pair);
            list = list != NULL ? list : ARENA_NEW(arena, ChangeList);
            pointer_map_put(&writer.changes, pair, list);
            VECTOR_PUSH(arena, *list, change);
        }
    }
    return writer;
}

const SqlRules *writer_rules(const Writer *writer, const Kind *kind) {
    static const SqlRules none = {0};
    const SqlRules *rules = kind->sql[writer->dialect->engine];
    return rules != NULL ? rules : &none;
}

const ChangeList *writer_changes_of(const Writer *writer, const Pair *pair) {
    static const ChangeList none = {0};
    const ChangeList *changes = pair != NULL ? pointer_map_get(&writer->changes, pair) : NULL;
    return changes != NULL ? changes : &none;
}

Step *writer_schedule(Writer *writer, const Change *change, Priority priority, StepWriter *write) {
    Step *step = ARENA_NEW(writer->arena, Step);
    *step = (Step){change, priority, write,
                   .builds = change->verb == VERB_CREATE || change->verb == VERB_ALTER,
                   .removes = change->verb == VERB_DROP || change->verb == VERB_ALTER};
    VECTOR_PUSH(writer->arena, writer->steps, step);
    return step;
}

Step *writer_schedule_batch(Writer *writer, const Change *change, Priority priority,
                            BatchWriter *write, const void *batch) {
    Step *step = writer_schedule(writer, change, priority, NULL);
    step->write_batch = write;
    step->batch = batch;
    return step;
}

void writer_schedule_aside(Writer *writer, const Change *change, Priority priority,
                           BatchWriter *write) {
    Step *step = writer_schedule_batch(writer, change, priority, write, NULL);
    step->builds = step->removes = false;
    step->is_aside = true;
}

void writer_schedule_whole(Writer *writer, const Change *change, Priority drop_at, StepWriter *drop,
                           Priority create_at, StepWriter *create) {
    if (change->verb == VERB_DROP) {
        writer_schedule(writer, change, drop_at, drop);
    } else if (change->verb == VERB_CREATE) {
        writer_schedule(writer, change, create_at, create);
    }
}

void writer_set_apart(Writer *writer, const Object *member, const Field *field) {
    Apartness *apart = ARENA_NEW(writer->arena, Apartness);
    *apart = (Apartness){field == NULL, field};
    pointer_map_put(&writer->apart, member, apart);
}

bool writer_is_apart(const Writer *writer, const Object *member, const Field *field) {
    const Apartness *apart = pointer_map_get(&writer->apart, member);
    return apart != NULL && (apart->is_whole || (field != NULL && apart->field == field));
}

static bool ends_with(const Buffer *sql, const char *ending) {
    size_t length = strlen(ending);
    return sql->length >= length && strcmp(sql->data + sql->length - length, ending) == 0;
}

void writer_line(Writer *writer, const char *format, ...) {
    Buffer *sql = &writer->sql;
    if (sql->length > 0 && (!ends_with(sql, "*/\n") || ends_with(sql, SCRIPT_DATA_MARKER "\n"))) {
        buffer_append_char(sql, '\n');
    }
    va_list arguments;
    va_start(arguments, format);
    buffer_append(sql, arena_format_list(sql->arena, format, arguments));
    va_end(arguments);
    buffer_append_char(sql, '\n');
}

void writer_mark(Writer *writer, const Change *change) {
    const char *what = quote_comment(writer->arena, change->description);
    bool is_narrowing = change->verb != VERB_DROP || (change->hazards & HAZARD_NARROWING) != 0;
    if ((change->hazards & HAZARD_REPLACES) != 0) {
        EMIT("/* [FRAMEWORK:LOSSY] %s: the old values are replaced. */", what);
    } else if (change->class == CLASS_LOSSY && is_narrowing) {
        EMIT("/* [FRAMEWORK:LOSSY] %s: a value that does not fit stops the migration. */", what);
    } else if (change->class == CLASS_LOSSY) {
        EMIT("/* [FRAMEWORK:DESTRUCTIVE] %s%s. */", what,
             (change->hazards & HAZARD_DROPS_VALUES) != 0 ? ": its values are lost" : "");
    }
    if ((change->hazards & HAZARD_NOT_RESTORED) != 0) {
        EMIT("/* %s: this restores the structure, but does not restore the data. */", what);
    }
}

void writer_comment(Writer *writer, const Object *object) {
    const SqlRules *rules = writer_rules(writer, object->kind);
    if (rules->address != NULL) {
        EMIT("COMMENT ON %s IS %s;", rules->address(writer, object), LITERAL(object->comment));
    }
}

void writer_first_comment(Writer *writer, const Object *object) {
    if (object->comment != NULL) {
        writer_comment(writer, object);
    }
}

const char *writer_clause(Writer *writer, const char *keyword, const char *sql) {
    return sql != NULL ? SQL("\n  %s (%s)", keyword, sql) : "";
}

QualifiedName pair_name_at(const Pair *pair, Priority rank) {
    QualifiedName name = pair->from != NULL ? pair->from->name : pair->to->name;
    if (pair->from == NULL || rank < PRIORITY_RENAMES) {
        return name;
    }
    bool awaits_archival = pair->to != NULL && pair->to->is_archived && !pair->from->is_archived &&
                           rank < PRIORITY_ARCHIVAL;
    if (pair->to != NULL && !pair->is_remade && !awaits_archival) {
        return pair->to->name;
    }
    name.name = pair->parked != NULL ? pair->parked : name.name;
    return name;
}

const char *writer_current_name(Writer *writer, const Pair *pair) {
    return QUALIFIED(pair_name_at(pair->parent != NULL ? pair->parent : pair, writer->rank));
}

const char *writer_current_member(const Writer *writer, const Pair *pair) {
    return pair_name_at(pair, writer->rank).name;
}

QualifiedName writer_current_claim(const Writer *writer, const Pair *pair) {
    bool is_parked = pair->parked_claim != NULL && writer->rank > PRIORITY_RENAMES;
    return (QualifiedName){pair_name_at(pair->parent, writer->rank).space,
                           is_parked ? pair->parked_claim : object_claim(pair->from).name};
}

/* A fill may read a table that the migration drops. */
const char *writer_user_sql(Writer *writer, FragmentKind kind, const char *sql) {
    const Pairing *pairing = writer->transition->pairing;
    return writer->dialect->engine == ENGINE_POSTGRES
               ? graph_qualify(pairing->new_graph, pairing->old_graph, kind, sql)
               : sql;
}
