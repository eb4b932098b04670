/* Which indexes and constraints are built on the shadows, before the swap. */
#include "migrate/model/naming.h"
#include "migrate/shadow/shadow.h"

static const char *key_of(Arena *arena, const Object *member) {
    return arena_format(arena, "%s" NAMING_SEPARATOR "%s" NAMING_SEPARATOR "%s", member->kind->word,
                        qualified_quote(arena, member->parent->name), member->name.name);
}

static bool is_index_or_constraint(const Object *object) {
    return (object->kind == &index_kind || object->kind == &constraint_kind) &&
           object->parent->kind == &table_kind;
}

static bool has_any_shadow(const ShadowPlan *plan, QualifiedName table, const Strings *columns) {
    VECTOR_EACH(name, *columns) {
        if (shadow_of_column(plan, table, *name) != NULL) {
            return true;
        }
    }
    return false;
}

bool twins_is_touched(const ShadowPlan *plan, const Object *member) {
    if (!is_index_or_constraint(member)) {
        return false;
    }
    const Strings columns = shadow_member_columns(plan->arena, member);
    const Constraint *key = as_constraint(member);
    return has_any_shadow(plan, member->parent->name, &columns) ||
           (key != NULL && key->target.name != NULL &&
            has_any_shadow(plan, key->target, &key->target_columns));
}

bool twins_include(const ShadowPlan *plan, const Object *member) {
    return is_index_or_constraint(member) &&
           map_get(&plan->twin_keys, key_of(plan->arena, member)) != NULL;
}

/* Whether the rows already have the values that the new index or constraint is meant for. */
static bool has_final_values(const ShadowPlan *plan, const Change *change) {
    const Strings columns = shadow_member_columns(plan->arena, change->to);
    VECTOR_EACH(name, columns) {
        const Pair *column = pair_new_member(change->pair->parent, &column_kind, *name);
        if (column == NULL || column->from == NULL || column->is_remade ||
            column_note(column)->is_filled) {
            return false;
        }
    }
    return true;
}

/* One that the edit adds can also wait for the steps after the swap, which know how to order keys
 * and foreign keys. An index, a unique key or a check is built first if it can be, since it may
 * replace one that the swap drops. */
static bool can_come_early(const ShadowPlan *plan, const Change *change) {
    const Constraint *added = new_constraint(change);
    const Constraint constraint =
        added != NULL ? constraint_unfold(plan->arena, added) : (Constraint){0};
    bool is_simple = added == NULL || constraint.kind == CONSTRAINT_CHECK ||
                     (constraint.kind == CONSTRAINT_UNIQUE &&
                      constraint.timing == TIMING_IMMEDIATE && !constraint.is_temporal);
    return !plan->transition.is_undo && is_simple && has_final_values(plan, change);
}

static void add_with_copies(ShadowPlan *plan, const Pair *table, const Object *member) {
    map_add(&plan->twin_keys, key_of(plan->arena, member));
    OBJECTS_EACH(partition, family_of(table)->partitions) {
        const Object *copy = partition->to != NULL ? copy_find(partition->to, member) : NULL;
        if (copy != NULL) {
            add_with_copies(plan, partition, copy);
        }
    }
}

void twins_choose(ShadowPlan *plan) {
    OBJECTS_EACH(change, plan->transition.changes) {
        if (change->verb == VERB_CREATE && twins_is_touched(plan, change->to) &&
            copy_original_name(change->to) == NULL &&
            (change->from != NULL || can_come_early(plan, change))) {
            VECTOR_PUSH(plan->arena, plan->twins, change);
            add_with_copies(plan, change->pair->parent, change->to);
        }
    }
}
