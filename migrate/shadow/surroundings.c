#include "migrate/shadow/surroundings.h"

#include "migrate/steps/blocks.h"

#include <string.h>

/* The build turns each SQL file into a string. There the helpers are in `public`. */
static const char helpers[] =
#include "migrate/shadow/surroundings_catalog.sql.inc"
    "\n"
#include "migrate/shadow/surroundings_steps.sql.inc"
    "\n"
#include "migrate/shadow/surroundings_swap.sql.inc"
    "\n"
#include "migrate/shadow/surroundings_trial.sql.inc"
    ;

#define HELPER_IN_FILES "public.\"" SHADOW_PREFIX
#define HELPER_CREATION "FUNCTION " HELPER_IN_FILES
#define HELPER_END "$shadow$;"

static const char *replace_all(Arena *arena, const char *text, const char *from, const char *to) {
    Buffer result = {.arena = arena};
    for (const char *found = strstr(text, from); found != NULL; found = strstr(text, from)) {
        buffer_append_bytes(&result, text, (size_t)(found - text));
        buffer_append(&result, to);
        text = found + strlen(from);
    }
    buffer_append(&result, text);
    return buffer_text(&result);
}

static const char *place_in(Writer *writer, const char *space, const char *sql) {
    return replace_all(writer->arena, sql, HELPER_IN_FILES,
                       SQL("%s.\"" SHADOW_PREFIX, NAME(space)));
}

static const char *place_helpers(Writer *writer, const ShadowPlan *plan, const char *sql) {
    return place_in(writer, shadow_namespace(plan), sql);
}

/* The statement that makes one helper. */
static const char *definition_of(Writer *writer, const char *name) {
    const char *start = strstr(helpers, SQL("CREATE OR REPLACE " HELPER_CREATION "%s\"", name));
    const char *end = strstr(start, HELPER_END) + strlen(HELPER_END);
    return arena_copy_bytes(writer->arena, start, (size_t)(end - start));
}

static const char *helper(Writer *writer, const ShadowPlan *plan, const char *name) {
    return quote_qualified(writer->arena, shadow_namespace(plan), SQL(SHADOW_PREFIX "%s", name));
}

static const char *all_helpers(Writer *writer, const ShadowPlan *plan) {
    Strings names = {0};
    for (const char *rest = strstr(helpers, HELPER_CREATION); rest != NULL;
         rest = strstr(rest, HELPER_CREATION)) {
        rest += strlen(HELPER_CREATION);
        VECTOR_PUSH(
            writer->arena, names,
            helper(writer, plan, arena_copy_bytes(writer->arena, rest, strcspn(rest, "\""))));
    }
    return strings_join(writer->arena, &names, ",\n  ");
}

/* `sql` is the inside of a block from its second declaration on. It can read `plan`. */
static void write_block(Writer *writer, const ShadowPlan *plan, ShadowFilter *is_wanted,
                        const char *sql) {
    const char *body =
        SQL("DECLARE\n  plan jsonb := %s;\n%s", surroundings_describe(writer, plan, is_wanted),
            place_helpers(writer, plan, sql));
    const char *tag = quote_dollar_tag(writer->arena, body);
    EMIT(HELPER_BLOCK " %s\n%s%s;", tag, body, tag);
}

/* The audit leaves out columns by name, so it would record a hidden one under its shadow's. */
static RowTrigger audit_filter(const ShadowPlan *plan, const Table *audit) {
    return (RowTrigger){audit->name,
                        {shadow_namespace(plan), "audit filter"},
                        .body = "  NEW.old_values := NEW.old_values - ARRAY(SELECT key FROM "
                                "jsonb_each(NEW.old_values)\n"
                                "    WHERE starts_with(key, '" SHADOW_PREFIX "'));\n"
                                "  NEW.new_values := NEW.new_values - ARRAY(SELECT key FROM "
                                "jsonb_each(NEW.new_values)\n"
                                "    WHERE starts_with(key, '" SHADOW_PREFIX "'));\n"};
}

static void write_audit_filter(Writer *writer, const ShadowPlan *plan, const Table *audit) {
    const RowTrigger filter = audit_filter(plan, audit);
    EMIT("/* The audit records no shadow. */");
    gentle_write_trigger(writer, &filter);
}

/* A shadow that only the rollback needs may come and go while the others are there. */
static bool has_helpers_already(const ShadowPlan *plan, ShadowFilter *is_wanted) {
    const ShadowPlan *inverse = shadow_other_plan(plan);
    OBJECTS_EACH(table, plan->tables) {
        OBJECTS_EACH(shadow, table->shadows) {
            if (shadow->other != NULL && (is_wanted == NULL || is_wanted(shadow))) {
                return false;
            }
        }
    }
    return inverse->tables.count > 0;
}

void surroundings_write_opening(Writer *writer, const ShadowPlan *plan, ShadowFilter *is_wanted) {
    const Table *audit = surroundings_audit_table(plan->transition.pairing->from);
    bool is_first = !has_helpers_already(plan, is_wanted);
    if (is_first) {
        EMIT("%s\nREVOKE ALL ON FUNCTION %s FROM PUBLIC;", place_helpers(writer, plan, helpers),
             all_helpers(writer, plan));
    }
    EMIT("/* The change starts here. It stops at what was made by hand and cannot be kept. */");
    write_block(writer, plan, is_wanted,
                "BEGIN\n  PERFORM public.\"_shadow:prepare\"(plan);\nEND\n");
    if (is_first && audit != NULL) {
        write_audit_filter(writer, plan, audit);
    }
}

void surroundings_write_trial(Writer *writer, const ShadowPlan *plan, ShadowFilter *is_wanted) {
    EMIT("/* What was made by hand has to work with the shadows, and on the new type. */");
    write_block(writer, plan, is_wanted,
                "BEGIN\n  PERFORM public.\"_shadow:try\"(plan);\n"
                "  PERFORM public.\"_shadow:check routines\"(plan);\nEND\n");
}

void surroundings_write_routine_check(Writer *writer, const char *space, const char *plan) {
    /* Its file is not one transaction, so a setting of up.pre.sql has to outlast its own. */
    const char *check = replace_all(writer->arena, definition_of(writer, "check routines"),
                                    "put SET LOCAL", "put SET");
    EMIT("/* The routines have to work with a further column. */");
    EMIT("%s", place_in(writer, space, SQL("%s\n%s", definition_of(writer, "columns"), check)));
    blocks_write_helper(
        writer, "",
        SQL("  PERFORM %s.\"_shadow:check routines\"(%s);\n", NAME(space), LITERAL(plan)));
    EMIT("DROP FUNCTION %s.\"_shadow:columns\", %s.\"_shadow:check routines\";", NAME(space),
         NAME(space));
}

void surroundings_write_closing(Writer *writer, const ShadowPlan *plan, ShadowFilter *is_wanted) {
    const Pairing *pairing = plan->transition.pairing;
    const Table *audit = surroundings_audit_table(pairing->from);
    if (has_helpers_already(plan, is_wanted)) {
        return;
    }
    audit = audit != NULL ? audit : surroundings_audit_table(pairing->to);
    if (audit != NULL) {
        const RowTrigger filter = audit_filter(plan, audit);
        gentle_write_trigger_drop(writer, &filter);
    }
    EMIT("DROP FUNCTION IF EXISTS %s;", all_helpers(writer, plan));
}

static void write_building(Writer *writer, const ShadowPlan *plan, const char *what,
                           const char *sorts) {
    EMIT("/* Twins of the %s that were made by hand. */", what);
    EMIT(EXECUTED_QUERY " %s(%s,\n  '{%s}');", helper(writer, plan, "build"),
         surroundings_describe(writer, plan, NULL), sorts);
}

void surroundings_write_indexes(Writer *writer, const ShadowPlan *plan) {
    write_building(writer, plan, "indexes and keys", "index,key");
}

void surroundings_write_constraints(Writer *writer, const ShadowPlan *plan) {
    write_building(writer, plan, "other constraints and the statistics",
                   "check,not null,foreign key,statistics");
}

void surroundings_write_constraint_drops(Writer *writer, const ShadowPlan *plan) {
    EMIT("/* Drops the twins of what was made by hand, but for indexes. */");
    write_block(writer, plan, NULL,
                "  command text;\nBEGIN\n"
                "  FOR command IN SELECT removal FROM public.\"_shadow:twins\"(plan) WHERE NOT "
                "is_index LOOP\n"
                "    PERFORM public.\"_shadow:lock\"(plan);\n"
                "    EXECUTE command;\n"
                "  END LOOP;\nEND\n");
}

void surroundings_write_index_drops(Writer *writer, const ShadowPlan *plan) {
    EMIT(EXECUTED_QUERY " regexp_replace(removal, 'INDEX', 'INDEX CONCURRENTLY')\nFROM %s(%s)\n"
                        "WHERE is_index;",
         helper(writer, plan, "twins"), surroundings_describe(writer, plan, NULL));
}

void surroundings_write_lock(Writer *writer, const ShadowPlan *plan) {
    EMIT("/* The LOCK also takes the views and tables of what was made by hand. */");
    write_block(writer, plan, NULL,
                "BEGIN\n  PERFORM public.\"_shadow:check\"(plan);\n  PERFORM "
                "set_config('framework.also_lock', "
                "public.\"_shadow:relations\"(plan, false)::text, true),\n"
                "    set_config('framework.surroundings', plan::text, true);\nEND\n");
}

void surroundings_write_take_down(Writer *writer, const ShadowPlan *plan) {
    EMIT("/* What was made by hand on the old columns makes way, and comes back at the end. */");
    blocks_write_helper(writer, "",
                        SQL("  PERFORM %s(current_setting('framework.surroundings')::jsonb);\n",
                            helper(writer, plan, "take down")));
}

void surroundings_write_put_back(Writer *writer, const ShadowPlan *plan) {
    const Pairing *pairing = plan->transition.pairing;
    const Table *audit = surroundings_audit_table(pairing->to);
    blocks_write_helper(writer, "", SQL("  PERFORM %s();\n", helper(writer, plan, "put back")));
    if (audit != NULL && surroundings_audit_table(pairing->from) == NULL) {
        write_audit_filter(writer, plan, audit);
    }
}
