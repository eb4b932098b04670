#include "migrate/kinds/namespace/namespace.h"

#include "migrate/steps/writer.h"

static ObjectList list(Arena *arena, const Schema *schema) {
    Map seen = {.arena = arena};
    Strings names = {0};
    ObjectList namespaces = {0};
    map_add(&seen, DEFAULT_NAMESPACE);
    SCHEMA_EACH(object, schema) {
        /* A trigger or a grant may be on a table in somebody else's namespace. */
        bool is_attached = object->kind->has_label && !object->is_generated;
        if (!is_attached && map_add(&seen, object->name.space)) {
            VECTOR_PUSH(arena, names, object->name.space);
        }
    }
    strings_sort(&names);
    VECTOR_EACH(name, names) {
        VECTOR_PUSH(arena, namespaces, object_new(arena, &namespace_kind));
        VECTOR_LAST(namespaces)->name = (QualifiedName){DEFAULT_NAMESPACE, *name};
    }
    return namespaces;
}

static void write_create(Writer *writer, const Change *change) {
    EMIT("CREATE SCHEMA IF NOT EXISTS %s;", NAME(change->to->name.name));
}

static void write_drop(Writer *writer, const Change *change) {
    EMIT("DROP SCHEMA IF EXISTS %s;", NAME(change->from->name.name));
}

static void plan(Writer *writer, const Change *change) {
    writer_schedule_whole(writer, change, PRIORITY_DROP_NAMESPACE, write_drop,
                          PRIORITY_ADD_NAMESPACE, write_create);
}

static const SqlRules postgres = {.plan = plan};

const Kind namespace_kind = {
    KIND_OF(namespace, Namespace),
    .noun = "schema",
    .list = list,
    .sql = {&postgres},
};
