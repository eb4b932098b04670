/* Refuses, at its line, whatever SQLite has nothing for. Each kind knows its own limits. */
#include "migrate/enforce/enforce.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/sqlite/sqlite.h"
#include "migrate/statements/rules.h"
#include "migrate/steps/sqlite_limits.h"

static void check_name(Context *context, const Object *object, Map *names) {
    QualifiedName name = object->name;
    if (!text_equal(name.space, DEFAULT_NAMESPACE)) {
        sqlite_refuse(context, object->span, "database schemas", "Remove `stored in schema`.");
    } else if (text_starts_with(name.name, "sqlite_") ||
               !map_add(names, text_lower(context->arena, name.name))) {
        sqlite_refuse(context, object->span,
                      arena_format(context->arena, "room for the name \"%s\"", name.name),
                      "It ignores the case of names, and keeps those that start with sqlite_.");
    }
}

static void check_object(Context *context, const Object *object) {
    const SqlRules *rules = object->kind->sql[ENGINE_SQLITE];
    if (rules != NULL && rules->check != NULL) {
        rules->check(context, object);
    }
    MEMBERS_EACH(member, object) {
        check_object(context, member);
    }
}

/* One rule may generate many objects, and is reported once. */
static void refuse_generated(Context *context, const Object *object, Map *places) {
    Span span = object->span;
    if (map_add(places,
                arena_format(context->arena, "%p %zu", (const void *)span.source, span.start))) {
        sqlite_refuse(context, span, "roles, row-level security or caller to audit",
                      "Leave this rule to the application.");
    }
}

/* The checks that enforce validation rules are written anew for SQLite. */
static Table *with_own_checks(Context *context, Table *table) {
    for (size_t index = 0; index < table->constraints.count; index++) {
        const char *why = NULL;
        if (table->constraints.items[index]->rule == NULL) {
            continue;
        }
        table = table_copy(context->arena, table);
        Constraint *check = table->constraints.items[index];
        check->sql =
            enforce_check_sql(context->arena, NULL, ENGINE_SQLITE, table, check->rule, &why);
        if (check->sql == NULL) {
            sqlite_refuse(context, check->span, "regular expressions",
                          "Remove `enforced in database`.");
        }
    }
    return table;
}

/* What a plain .sql file declares is meant for both databases, and is refused. `has timestamps` has
 * a trigger for each. */
static bool is_meant_for_sqlite(const Object *object, const void *data) {
    const StatementRules *rules = object->kind->statement;
    const char *path = object->span.source != NULL ? object->span.source->path : "";
    (void)data;
    return rules == NULL || rules->engine == ENGINE_SQLITE || object->is_generated ||
           !(text_ends_with(path, ".postgres.sql") ||
             (text_ends_with(path, ".dsl") && object->kind != &row_security_kind));
}

/* The triggers of all tables share their names. */
static void check_trigger_names(Context *context, const Schema *schema) {
    Map names = {.arena = context->arena};
    OBJECTS_EACH(trigger, *schema_list(schema, &sqlite_trigger_kind)) {
        if (text_starts_with(trigger->label, "sqlite_") ||
            !map_add(&names, text_lower(context->arena, trigger->label))) {
            context_error(context, SCHEMA005, trigger->span, "the name %s is taken", trigger->label)
                ->hint = "In SQLite each trigger needs a name of its own, which does not start "
                         "with sqlite_.";
        }
    }
}

const Schema *sqlite_adapt(Context *context, const Schema *wanted) {
    size_t errors = context->error_count;
    Map names = {.arena = context->arena};
    Map places = {.arena = context->arena};
    Schema *schema = schema_filter(context->arena, wanted, is_meant_for_sqlite, NULL);
    check_trigger_names(context, schema);
    SCHEMA_EACH(object, schema) {
        if (object->is_generated) {
            refuse_generated(context, object, &places);
        } else if (as_table(object) == NULL || as_table(object)->kind != TABLE_AUDIT) {
            if ((object_claim(object).lookups & LOOKUP_RELATION) != 0) {
                check_name(context, object, &names);
            }
            check_object(context, object);
        }
    }
    VECTOR_EACH(table, schema->tables) {
        *table = with_own_checks(context, *table);
    }
    return context->error_count == errors ? schema : NULL;
}
