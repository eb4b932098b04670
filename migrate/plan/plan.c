#include "migrate/plan/plan.h"

#include "config/validation/strictness.h"
#include "migrate/diff/diff.h"
#include "migrate/diff/markers.h"
#include "migrate/expand/expand.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/enum/enum.h"
#include "migrate/kinds/relation/relation.h"
#include "migrate/plan/archive.h"
#include "migrate/plan/refusal.h"
#include "migrate/plan/stale_names.h"
#include "migrate/shadow/stages.h"

/* PostgreSQL cannot use an enum value in the transaction that adds it, so the values that the edit
 * or its data.sql may need come in a migration before it. NULL when there are none. */
static const Schema *with_needed_values(const Planner *planner, const Pairing *pairing) {
    Arena *arena = planner->context->arena;
    Schema *schema = NULL;
    for (size_t index = 0; index < pairing->from->enumerations.count; index++) {
        const Pair *pair =
            pairing_old(pairing, &enumeration_kind, pairing->from->enumerations.items[index]->name);
        bool is_needed = pair->to != NULL &&
                         (planner->options->with_data || enum_uses_added_value(pairing, pair));
        Enumeration *grown = is_needed ? enum_with_added_values(arena, pair) : NULL;
        if (grown != NULL) {
            schema = schema != NULL ? schema : schema_copy(arena, pairing->from);
            schema->enumerations.items[index] = grown;
        }
    }
    return schema;
}

/* A check that enforces a rule is lossy unless an old one of the table implies it. */
static void classify_rules(Arena *arena, const ChangeList *changes) {
    OBJECTS_EACH(change, *changes) {
        const Constraint *added = new_constraint(change);
        if (!change_is(change, VERB_CREATE, &constraint_kind) || added->rule == NULL ||
            change->from != NULL) {
            continue;
        }
        const Table *table = old_table(change);
        const char *column = added->columns.items[0];
        const char *origin = table_column(new_table(change), column)->origin.name;
        const char *old = table_column(table, column) != NULL ? column : origin;
        bool is_implied = table_column(table, old) == NULL;
        OBJECTS_EACH(check, table->constraints) {
            is_implied =
                is_implied || (check->rule != NULL && text_equal(check->columns.items[0], old) &&
                               strictness_implies(arena, check->rule, added->rule));
        }
        change->class = is_implied ? CLASS_SAFE : CLASS_LOSSY;
    }
}

static const char *data_template(const Planner *planner, const ChangeList *changes) {
    Buffer sql = {.arena = planner->context->arena};
    buffer_append(&sql,
                  "/* Runs at the framework:data line of up.sql: after new tables and columns,\n"
                  "   before new constraints and drops. */\n");
    OBJECTS_EACH(change, *changes) {
        bool is_empty = column_change(change) == COLUMN_REQUIRE && change->class == CLASS_BLOCKING;
        if (!is_empty && change->verb != VERB_TRANSLATE) {
            continue;
        }
        const char *column = quote_identifier(sql.arena, change->to->name.name);
        const char *update =
            arena_format(sql.arena, "UPDATE %s SET %s = ... WHERE %s IS %sNULL;",
                         planner->dialect->quote_table(sql.arena, new_table(change)->name), column,
                         column, is_empty ? "" : "NOT ");
        buffer_format(&sql, "\n/* %s:\n%s\n*/\n",
                      is_empty ? "Every row needs a value here"
                               : "Every reference needs translating here",
                      quote_comment(sql.arena, update));
    }
    return buffer_text(&sql);
}

bool plan_migration(Context *context, const Dialect *dialect, const Schema *before,
                    const Schema *wanted, const PlanOptions *options, Plan *plan) {
    const Planner planner = {context, dialect, options, .plan = plan};
    size_t errors = context->error_count;
    *plan = (Plan){0};
    wanted = dialect->adapt != NULL ? dialect->adapt(context, wanted) : wanted;
    Pairing *pairing =
        wanted != NULL ? markers_pair(context, dialect->engine, before, wanted) : NULL;
    if (pairing == NULL || context->error_count > errors) {
        return false;
    }
    const Schema *grown = dialect->has_enum_types ? with_needed_values(&planner, pairing) : NULL;
    if (grown != NULL) {
        stage_add_between(&planner, before, grown, "enum_values");
        pairing = markers_pair(context, dialect->engine, grown, wanted);
    }
    pairing->postgres = options->postgres;
    archive_complete_schema(context, pairing, options);
    diff_schemas(pairing, DIFF_FORWARD);
    relation_list_repointed(pairing);
    const ChangeList up = pairing->changes;
    classify_rules(context->arena, &up);
    refusal_check(context, pairing, options);
    stale_names_check(context, pairing);
    if (context->error_count > errors) {
        return false;
    }
    if (dialect->has_enum_types) {
        refusal_check_size(context, &up);
    }
    if (options->expand && !dialect->has_online_changes) {
        expand_warn_of_no_effect(context, &up);
    }
    if (options->online && dialect->has_online_changes) {
        (options->expand ? expand_add_stages : shadow_add_stages)(&planner, pairing, &up);
    } else {
        stage_add(&planner, pairing, up, NULL);
    }
    plan->data_sql = options->with_data ? data_template(&planner, &up) : NULL;
    plan->changes = up;
    plan->pairing = pairing;
    return context->error_count == errors;
}
