/* Which tables the validations read, also where their row security is forced. */
#include "migrate/postgres/row_access.h"
#include "migrate/shadow/shadow.h"

static void add_table(Writer *writer, const Pair *table, bool is_swapped, Strings *literals) {
    const char *literal =
        table != NULL ? LITERAL(QUALIFIED((is_swapped ? table->to : table->from)->name)) : NULL;
    if (literal != NULL && !strings_contain(literals, literal)) {
        VECTOR_PUSH(writer->arena, *literals, literal);
    }
}

static void add_tables(Writer *writer, const ShadowPlan *plan, bool is_swapped, Strings *literals) {
    OBJECTS_EACH(twin, plan->twins) {
        const Constraint *key = new_constraint(twin);
        if (key != NULL && key->target.name != NULL) {
            add_table(writer, twin->pair->parent, is_swapped, literals);
            add_table(writer, pairing_new_named(plan->transition.pairing, &table_kind, key->target),
                      is_swapped, literals);
        }
    }
    OBJECTS_EACH(table, plan->tables) {
        OBJECTS_EACH(shadow, table->shadows) {
            add_table(writer, shadow_is_one_way(shadow) ? table->pair : NULL, is_swapped, literals);
        }
    }
}

/* Those that are read in either direction. */
static Strings tables_that_are_read(Writer *writer, const ShadowPlan *plan) {
    Strings literals = {0};
    add_tables(writer, plan, false, &literals);
    add_tables(writer, shadow_other_plan(plan), true, &literals);
    return literals;
}

static QualifiedName policy_name(const ShadowPlan *plan) {
    return (QualifiedName){shadow_namespace(plan), SHADOW_PREFIX ":all_rows"};
}

void shadow_write_row_access(Writer *writer, const ShadowPlan *plan) {
    const Strings tables = tables_that_are_read(writer, plan);
    if (tables.count > 0) {
        row_access_write(writer, &tables, policy_name(plan));
    }
}

void shadow_write_row_access_drop(Writer *writer, const ShadowPlan *plan) {
    if (tables_that_are_read(writer, plan).count > 0) {
        row_access_write_drop(writer, policy_name(plan));
    }
}
