/* `has timestamps` is a short way to declare a trigger that keeps `updated_at` current. The tables
 * of one namespace share its function, so that their owner needs no right to any other namespace.
 */
#include "migrate/dsl/declaration.h"
#include "migrate/kinds/function/function.h"
#include "migrate/kinds/trigger/trigger.h"

#define FUNCTION_NAME "framework_set_updated_at"

static void add_function(Arena *arena, Schema *schema, QualifiedName name, Span span) {
    Function *function = schema_add(arena, schema, &function_kind, name);
    function->signature = "";
    function->result = "trigger";
    function->attributes = "LANGUAGE plpgsql";
    function->body = "\nBEGIN\n  NEW.updated_at := pg_catalog.now();\n  RETURN NEW;\nEND\n";
    function->span = span;
}

void trigger_declare_timestamps(Arena *arena, const DdlFile *ddl, Schema *schema) {
    Map spaces = {.arena = arena};
    OBJECTS_EACH(declaration, ddl->declarations) {
        if (!declaration->has_timestamps) {
            continue;
        }
        Trigger *trigger = schema_add(arena, schema, &trigger_kind, declaration_name(declaration));
        const QualifiedName function = {trigger->name.space, FUNCTION_NAME};
        trigger->label = "framework_updated_at";
        trigger->events = "BEFORE UPDATE";
        trigger->call = arena_format(arena, "%s()", statement_plain_qualified(arena, function));
        trigger->span = declaration->timestamps_span;
        if (map_add(&spaces, function.space)) {
            add_function(arena, schema, function, trigger->span);
        }
    }
}
