/* Puts the swap in the place of ALTER COLUMN ... TYPE, in the edit's own migration.
 *
 * The differ is told that the old column goes. So it drops whatever uses the column, and makes that
 * again with its grants and comments, in the usual order. Only two kinds of change are then written
 * differently: that of the type, and the making of an index or a constraint that has a twin. */
#include "migrate/diff/compare.h"
#include "migrate/shadow/surroundings.h"

static const ShadowPlan *plan_of(const Substitute *substitute) {
    return (const ShadowPlan *)substitute;
}

const ShadowPlan *shadow_other_plan(const ShadowPlan *plan) {
    return plan_of(plan->substitute.inverse);
}

const char *shadow_namespace(const ShadowPlan *plan) {
    const ShadowPlan *other = shadow_other_plan(plan);
    return (plan->transition.is_undo && other->tables.count > 0 ? other : plan)
        ->tables.items[0]
        ->pair->from->name.space;
}

static const Shadow *shadow_of(const ShadowPlan *plan, const Pair *column) {
    return pair_is_kept(column)
               ? shadow_of_column(plan, column->to->parent->name, column->to->name.name)
               : NULL;
}

/* PostgreSQL checks every row against the checks of a column that gets another type, even if it
 * only gets longer. One that is made again can be validated later, without the lock. */
static void remake_checks(Pairing *pairing, Pair *table, const char *column) {
    compare_pair_members(pairing, table);
    PAIRS_EACH(pair, table, &constraint_kind) {
        pair->is_remade |= pair_is_kept(pair) && copy_is_check(pairing->arena, pair->from) &&
                           strings_contain(&as_constraint(pair->from)->columns, column);
    }
}

static void prepare(const Substitute *self, Pairing *pairing) {
    OBJECTS_EACH(table, pairing->pairs[KIND_ID_table]) {
        PAIRS_EACH(column, table->unopened == NULL ? table : NULL, &column_kind) {
            if (shadow_of(plan_of(self), column) != NULL) {
                column->disturbances |= DISTURB_GONE | DISTURB_CONVERTED;
            } else if (column_is_retyped(pairing, column)) {
                remake_checks(pairing, table, column->from->name.name);
            }
        }
    }
}

static void review(const Substitute *self, Pairing *pairing) {
    const ShadowPlan *plan = plan_of(self);
    OBJECTS_EACH(change, pairing->changes) {
        if (column_change(change) == COLUMN_TYPE && shadow_of(plan, change->pair) != NULL) {
            change->is_substituted = true;
            change->hazards &= HAZARD_NARROWING | HAZARD_PRECISION | HAZARD_INCOMPATIBLE;
        } else if (change->verb == VERB_CREATE && twins_include(plan, change->to)) {
            change->is_substituted = true;
            change->hazards = 0;
        }
    }
}

static void write_swap(Writer *writer, const ChangeList *changes) {
    shadow_write_swap(writer, plan_of(writer->transition->pairing->substitute), changes);
}

static void write_agreement_drop(Writer *writer, const ChangeList *changes) {
    EMIT("ALTER TABLE %s DROP CONSTRAINT IF EXISTS %s;",
         QUALIFIED(new_table(changes->items[0])->name), NAME(SHADOW_AGREEMENT));
}

/* data.sql may write to the table between the renames and the swap. */
static void write_renamed_trigger(Writer *writer, const Change *change) {
    const ShadowPlan *plan = plan_of(writer->transition->pairing->substitute);
    Writer own = shadow_writer(plan);
    const RowTrigger trigger = shadow_trigger(&own, shadow_of(plan, change->pair), SYNC_RENAMED);
    gentle_write_trigger_function(writer, &trigger);
}

static bool has_other_columns(const Pair *table) {
    PAIRS_EACH(column, table, &column_kind) {
        if (pair_is_renamed(column)) {
            return true;
        }
    }
    return false;
}

static void plan_change(const Substitute *self, Writer *writer, const Change *change) {
    (void)self;
    if (change->verb == VERB_ALTER) {
        if (has_other_columns(change->pair->parent)) {
            Step *step = writer_schedule(writer, change, PRIORITY_ADD_TYPE, write_renamed_trigger);
            step->builds = step->removes = false;
        }
        writer_schedule_batch(writer, change, PRIORITY_CONVERT, write_swap, change->pair->parent);
        Step *last = writer_schedule_batch(writer, change, PRIORITY_DROP_SCAFFOLD,
                                           write_agreement_drop, change->pair->parent);
        last->builds = last->removes = false;
    } else if (copy_original_name(change->to) == NULL) {
        const Constraint *constraint = new_constraint(change);
        writer_schedule(writer, change,
                        constraint == NULL                ? PRIORITY_ADD_INDEX
                        : constraint->target.name != NULL ? PRIORITY_ADD_FOREIGN_KEY
                                                          : PRIORITY_ADD_CONSTRAINT,
                        shadow_write_adoption);
    }
}

static bool has_swap(const ChangeList *changes) {
    OBJECTS_EACH(change, *changes) {
        if (change->is_substituted && change->verb == VERB_ALTER) {
            return true;
        }
    }
    return false;
}

static void lock(const Substitute *self, Writer *writer, const ChangeList *changes) {
    if (has_swap(changes)) {
        surroundings_write_lock(writer, plan_of(self));
    }
}

static void surround(const Substitute *self, Writer *writer, bool is_start) {
    if (has_swap(&writer->transition->changes)) {
        (is_start ? surroundings_write_take_down : surroundings_write_put_back)(writer,
                                                                                plan_of(self));
    }
}

static bool has_shadows(const Substitute *self, QualifiedName table) {
    return name_map_get(&plan_of(self)->by_table, table) != NULL;
}

void shadow_substitute(ShadowPlan *forward, ShadowPlan *back) {
    forward->substitute =
        (Substitute){&back->substitute, prepare, review, plan_change, lock, surround, has_shadows};
    back->substitute = (Substitute){
        &forward->substitute, prepare, review, plan_change, lock, surround, has_shadows};
}
