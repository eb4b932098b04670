#include "migrate/kinds/namespace/namespace.h"

#include "migrate/diff/rules.h"
#include "migrate/dsl/declaration.h"
#include "migrate/dsl/printer.h"
#include "migrate/kinds/extension/extension.h"
#include "migrate/steps/sqlite_limits.h"

#define DEFAULT_COMMENT "standard public schema"

/* The namespaces that something is stored in, without those that every database has. */
static Strings names_in_use(Arena *arena, const Schema *schema) {
    Map seen = {.arena = arena};
    Strings names = {0};
    map_add(&seen, DEFAULT_NAMESPACE);
    map_add(&seen, "pg_catalog");
    SCHEMA_EACH(object, schema) {
        const Extension *extension = as_extension(object);
        const char *name = extension != NULL ? extension->space : object->name.space;
        /* A trigger or a grant may be on a table in somebody else's namespace. */
        bool is_attached = object->kind->is_attached && !object->is_generated;
        if (name != NULL && !is_attached && map_add(&seen, name)) {
            VECTOR_PUSH(arena, names, name);
        }
    }
    return names;
}

static int compare_names(const void *left, const void *right) {
    return qualified_compare((*(Object *const *)left)->name, (*(Object *const *)right)->name);
}

static ObjectList list(Arena *arena, const Schema *schema) {
    const Strings names = names_in_use(arena, schema);
    Map listed = {.arena = arena};
    ObjectList namespaces = {0};
    OBJECTS_EACH(namespace, schema->namespaces) {
        map_add(&listed, namespace->name.name);
        VECTOR_PUSH(arena, namespaces, &namespace->object);
    }
    VECTOR_EACH(name, names) {
        if (map_get(&listed, *name) == NULL) {
            VECTOR_PUSH(arena, namespaces, object_new(arena, &namespace_kind));
            VECTOR_LAST(namespaces)->name = (QualifiedName){DEFAULT_NAMESPACE, *name};
        }
    }
    VECTOR_SORT(namespaces, compare_names);
    return namespaces;
}

static const Field fields[] = {
    {"listed", &codec_flag, offsetof(Namespace, is_listed), FIELD_MODEL_ONLY,
     .phrase = "change the listing of schema"},
    FIELD_NEWER_COMMENT,
};

static void declare(Arena *arena, const DdlFile *ddl, Schema *schema) {
    VECTOR_EACH(listed, ddl->schemas) {
        Namespace *namespace = schema_add(arena, schema, &namespace_kind,
                                          (QualifiedName){DEFAULT_NAMESPACE, listed->key});
        const char *comment = listed->description.text;
        namespace->comment = text_equal(comment, "") ? NULL : comment;
        namespace->is_listed = true;
        namespace->span = listed->span;
    }
}

/* One that holds something, and has no comment, goes without saying. */
static void print(Printer *printer, const Schema *schema) {
    const Strings names = names_in_use(printer->arena, schema);
    Map in_use = {.arena = printer->arena};
    const char *heading = "\nSchemas:\n";
    VECTOR_EACH(name, names) {
        map_add(&in_use, *name);
    }
    OBJECTS_EACH(namespace, schema->namespaces) {
        if (namespace->comment != NULL || map_get(&in_use, namespace->name.name) == NULL) {
            PRINT("%s- %s%s\n", heading, spelling_name(printer->arena, namespace->name.name),
                  printer_named(printer, "described as", namespace->comment, NULL));
            heading = "";
        }
    }
}

/* Where a namespace only comes or goes with what it holds, drift speaks of that alone. */
static bool judge(Pairing *pairing, Change *change) {
    if (pairing->purpose != DIFF_COMPARE) {
        return true;
    }
    return change->verb == VERB_ALTER
               ? change->field->effect == FIELD_ALTERS
               : change->verb == VERB_DROP && old_namespace(change)->is_listed;
}

static const DiffRules diff = {.judge = judge};

static const char *address(Writer *writer, const Object *object) {
    return SQL("SCHEMA %s", NAME(object->name.name));
}

/* The default namespace is neither made nor dropped. It is listed only for its comment. */
static bool is_default(const Object *namespace) {
    return text_equal(namespace->name.name, DEFAULT_NAMESPACE);
}

static void write_create(Writer *writer, const Change *change) {
    if (!is_default(change->to)) {
        EMIT("CREATE SCHEMA IF NOT EXISTS %s;", NAME(change->to->name.name));
    }
    writer_first_comment(writer, change->to);
}

static void write_drop(Writer *writer, const Change *change) {
    if (!is_default(change->from)) {
        EMIT("DROP SCHEMA IF EXISTS %s;", NAME(change->from->name.name));
    } else if (change->from->comment != NULL) {
        EMIT("COMMENT ON %s IS '" DEFAULT_COMMENT "';", address(writer, change->from));
    }
}

static void plan(Writer *writer, const Change *change) {
    writer_schedule_whole(writer, change, PRIORITY_DROP_NAMESPACE, write_drop,
                          PRIORITY_ADD_NAMESPACE, write_create);
}

static const SqlRules postgres = {.plan = plan, .address = address};

static void refuse(Context *context, const Object *object) {
    sqlite_refuse(context, object->span, "database schemas", "Remove `Schemas:`.");
}

static const SqlRules sqlite = {.check = refuse};

const Kind namespace_kind = {
    KIND_OF(namespace, Namespace),
    .word = "schema",
    .version = 2,
    .noun = "schema",
    KIND_FIELDS(fields),
    .list = list,
    .declare = declare,
    .print = print,
    .diff = &diff,
    .sql = {&postgres, &sqlite},
};
