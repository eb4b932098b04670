/* Lists what a whole definition names: that of a domain, a function, a trigger and the like.
 *
 * The graph has most of it. But the server does not look into the body of a routine or the
 * arguments of a trigger, so there any word that is a declared name counts. */
#include "base/json_write.h"
#include "migrate/generate/rebase_names.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/enum/enum.h"
#include "migrate/kinds/function/function.h"
#include "migrate/kinds/trigger/trigger.h"
#include "migrate/sql/words.h"

/* The SQL that the object runs, where the server keeps no record of what that names. Or NULL. */
static const char *untracked_sql(Graph *graph, const Object *object) {
    Arena *arena = graph_arena(graph);
    const Function *function = as_function(object);
    const Trigger *trigger = as_trigger(object);
    if (function != NULL) {
        return function_has_sql_body(function) ? function->body : NULL;
    }
    if (trigger == NULL) {
        return NULL;
    }
    const Object *callee =
        graph_find(graph, LOOKUP_ROUTINE, trigger_callee(arena, trigger->call, NULL));
    const char *body = as_function(callee) != NULL ? untracked_sql(graph, callee) : NULL;
    return arena_format(arena, "%s\n%s", trigger->call, body != NULL ? body : "");
}

const char *rebase_definition(Graph *graph, const Object *object) {
    Arena *arena = graph_arena(graph);
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    json_begin_object(&json, NULL);
    fields_write(&json, object);
    json_end_object(&json);
    /* A trigger is mended by mending its function. */
    const char *sql = as_trigger(object) != NULL ? untracked_sql(graph, object) : NULL;
    return arena_format(arena, "%s %s %s", object->signature != NULL ? object->signature : "",
                        json_finish(&json), sql != NULL ? sql : "");
}

static void add_with_columns(Arena *arena, ObjectList *named, const Object *owner,
                             const char *sql) {
    if (owner == NULL) {
        return;
    }
    VECTOR_PUSH(arena, *named, (Object *)owner);
    MEMBERS_EACH(member, owner) {
        if ((member->kind == &column_kind || member->kind == &attribute_kind) &&
            words_mention(sql, member->name.name)) {
            VECTOR_PUSH(arena, *named, member);
        }
    }
}

static ObjectList list_named(Graph *graph, const Object *object, const char *sql) {
    Arena *arena = graph_arena(graph);
    ObjectList named = {0};
    const Edges *edges = graph_edges(graph, object);
    VECTOR_EACH(edge, *edges) {
        VECTOR_PUSH(arena, named, (Object *)edge->target);
    }
    if (sql == NULL) {
        return named;
    }
    if (object->kind->is_attached) {
        add_with_columns(arena, &named, graph_find(graph, LOOKUP_TYPE, object->name), sql);
    }
    const QualifiedNames names = statement_names_in(arena, sql);
    VECTOR_EACH(name, names) {
        add_with_columns(arena, &named, graph_find(graph, LOOKUP_TYPE, *name), sql);
        add_with_columns(arena, &named, graph_find(graph, LOOKUP_ROUTINE, *name), sql);
    }
    return named;
}

/* The enum that it is, or whose values it holds. */
static const Enumeration *enumeration_of(Graph *graph, const Object *object) {
    if (typed_type(object) == NULL) {
        return as_enumeration(object);
    }
    const ColumnType type = type_underlying_in(graph, *typed_type(object));
    return as_enumeration(type_declaration(graph, &type));
}

static bool may_hold(Arena *arena, const Object *object, const char *sql, const EnumValue *value) {
    FIELDS_EACH(field, object->kind) {
        if (field->codec->may_hold != NULL &&
            field->codec->may_hold(arena, object, field, value->parent, value->name)) {
            return true;
        }
    }
    return field_sql_may_hold(arena, sql, value->name);
}

Strings rebase_definition_uses(Graph *graph, const Object *object) {
    Arena *arena = graph_arena(graph);
    const char *sql = untracked_sql(graph, object);
    ObjectList named = list_named(graph, object, sql);
    if (object->parent != NULL) {
        VECTOR_PUSH(arena, named, (Object *)object->parent);
    }
    Strings keys = {0};
    OBJECTS_EACH(target, named) {
        VECTOR_PUSH(arena, keys, rebase_key(arena, target));
        const Enumeration *type = enumeration_of(graph, target);
        for (size_t index = 0; type != NULL && index < type->values.count; index++) {
            if (may_hold(arena, object, sql, type->values.items[index])) {
                VECTOR_PUSH(arena, keys, rebase_key(arena, &type->values.items[index]->object));
            }
        }
    }
    return keys;
}
