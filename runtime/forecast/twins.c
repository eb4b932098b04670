/* The twins of constraints and indexes that were made by hand. No statement spells them out: a
 * helper makes them from the catalog, for the columns and the kinds that its two arguments name.
 *
 *     SELECT "_shadow:build"('{"columns": [{"table": ..., "column": ..., "shadow": ...}],
 *                              "declared": ["index public.items_by_cost"]}', '{index,key}') */
#include "base/json_read.h"
#include "base/pointer_map.h"
#include "migrate/sql/scaffolding.h"
#include "runtime/forecast/statements.h"

static Future *table_of(Forecaster *forecaster, const json_object *entry) {
    const char *name = json_get_string(entry, "table");
    SqlTokens words = words_of(forecaster->arena, name != NULL ? name : "");
    return future_find(forecaster, syntax_take_name(forecaster->arena, &words));
}

/* Only the columns change their names, so each constraint then speaks of the shadow. */
static void exchange_names(Forecaster *forecaster, const json_object *columns) {
    for (size_t index = 0; index < json_count(columns); index++) {
        const json_object *entry = json_at(columns, index);
        Future *table = table_of(forecaster, entry);
        const Futures family =
            table != NULL ? future_family(forecaster, table, false) : (Futures){0};
        VECTOR_EACH(member, family) {
            FutureColumn *old = future_column(*member, json_get_string(entry, "column"));
            FutureColumn *shadow = future_column(*member, json_get_string(entry, "shadow"));
            if (old != NULL && shadow != NULL) {
                const char *name = old->name;
                old->name = shadow->name;
                shadow->name = name;
                future_mark_changed(*member, true);
            }
        }
    }
}

typedef struct {
    Map declared; /* these get twins in statements of their own, or none */
    bool is_for_indexes;
    PointerMap counted;
} Twinning;

static bool is_declared(Forecaster *forecaster, const Twinning *twinning,
                        const FutureConstraint *constraint) {
    const QualifiedName table = constraint->table->name;
    return map_get(&twinning->declared, SQL("table %s.%s", table.space, table.name)) != NULL ||
           map_get(&twinning->declared, SQL("index %s.%s", table.space, constraint->name)) !=
               NULL ||
           map_get(&twinning->declared,
                   SQL("constraint %s.%s.%s", table.space, table.name, constraint->name)) != NULL;
}

static void count_twin(Forecaster *forecaster, Twinning *twinning,
                       const FutureConstraint *constraint) {
    if (constraint->kind != FUTURE_NOT_NULL && constraint->name != NULL &&
        (constraint->kind == FUTURE_INDEX) == twinning->is_for_indexes &&
        !constraint->is_not_valid && !scaffolding_is_in(constraint->name) &&
        pointer_map_get(&twinning->counted, constraint) == NULL &&
        !is_declared(forecaster, twinning, constraint)) {
        pointer_map_put(&twinning->counted, constraint, constraint);
        count_violations(forecaster, constraint);
    }
}

static void count_twins(Forecaster *forecaster, Twinning *twinning, Future *table,
                        const char *column) {
    const FutureConstraints constraints = constraints_over(forecaster, table, false);
    VECTOR_EACH(constraint, constraints) {
        if (constraint_uses(forecaster, *constraint, &(Strings){&column, 1, 0})) {
            count_twin(forecaster, twinning, *constraint);
        }
    }
    stored_load_referrers(forecaster, table);
    for (size_t index = 0; index < table->referrers.count; index++) {
        if (strings_contain(&table->referrers.items[index]->target_columns, column)) {
            count_twin(forecaster, twinning, table->referrers.items[index]);
        }
    }
}

void follow_twins(Forecaster *forecaster, SqlTokens rest) {
    Arena *arena = forecaster->arena;
    const char *helper = syntax_take_name(arena, &rest).name;
    const char *text = words_take(&rest, "(") ? syntax_take_string(arena, &rest) : NULL;
    const char *sorts = words_take(&rest, ",") ? syntax_take_string(arena, &rest) : NULL;
    if (!text_equal(helper, SHADOW_PREFIX "build") || text == NULL || sorts == NULL) {
        return;
    }
    const json_object *plan = json_read_text(arena, text);
    const json_object *columns = json_get(plan, "columns");
    const Strings declared = json_get_strings(arena, plan, "declared");
    Twinning twinning = {{.arena = arena}, strstr(sorts, "index") != NULL, {.arena = arena}};
    VECTOR_EACH(name, declared) {
        map_add(&twinning.declared, *name);
    }
    exchange_names(forecaster, columns);
    for (size_t index = 0; index < json_count(columns); index++) {
        Future *table = table_of(forecaster, json_at(columns, index));
        const char *column = json_get_string(json_at(columns, index), "column");
        if (table != NULL && column != NULL) {
            count_twins(forecaster, &twinning, table, column);
        }
    }
    exchange_names(forecaster, columns);
}
