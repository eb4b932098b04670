/* Which columns need a shadow. */
#include "migrate/shadow/shadow.h"

Shadow *shadow_of_column(const ShadowPlan *plan, QualifiedName table, const char *column) {
    const ShadowTable *found = name_map_get(&plan->by_table, table);
    for (size_t index = 0; found != NULL && index < found->shadows.count; index++) {
        if (text_equal(found->shadows.items[index]->change->to->name.name, column)) {
            return found->shadows.items[index];
        }
    }
    return NULL;
}

Strings shadow_member_columns(Arena *arena, const Object *member) {
    if (member->kind == &index_kind) {
        return index_columns(arena, as_index(member));
    }
    const Constraint constraint = constraint_unfold(arena, as_constraint(member));
    Strings columns = {0};
    VECTOR_EACH(name, constraint.columns) {
        VECTOR_PUSH(arena, columns, *name);
    }
    VECTOR_EACH(name, constraint.included) {
        VECTOR_PUSH(arena, columns, *name);
    }
    return columns;
}

bool shadow_is_required(const Shadow *shadow) {
    return column_has_no_nulls(old_column(shadow->change)) &&
           column_has_no_nulls(new_column(shadow->change));
}

bool shadow_is_one_way(const Shadow *shadow) {
    return shadow->is_undo && shadow->other != NULL &&
           column_conversion(shadow->other->change) != NULL &&
           column_conversion(shadow->change) == NULL;
}

/* A longer text needs no rewrite. But PostgreSQL keeps only the plain indexes of a plain table, and
 * only under the same collation. It builds the others again, under the table's lock. */
static bool rebuilds_index(Arena *arena, const Change *change) {
    const Table *table = old_table(change);
    bool keeps_none = table->storage.partition_key != NULL ||
                      column_differs_in(change->pair, COLUMN_FIELD_COLLATION);
    MEMBERS_EACH(member, &table->object) {
        bool is_plain = true;
        if (member->kind == &index_kind) {
            const Index index = index_unfold(arena, as_index(member));
            is_plain = index.sql == NULL && index.predicate == NULL;
        } else if (member->kind == &constraint_kind &&
                   constraint_has_index(as_constraint(member))) {
            is_plain = constraint_unfold(arena, as_constraint(member)).kind != CONSTRAINT_RAW;
        } else {
            continue;
        }
        const Strings columns = shadow_member_columns(arena, member);
        if ((keeps_none || !is_plain) && strings_contain(&columns, change->from->name.name)) {
            return true;
        }
    }
    return false;
}

static void file_table(ShadowPlan *plan, const Pair *table, const ShadowTable *root) {
    name_map_put(&plan->by_table, table->to->name, root);
    OBJECTS_EACH(partition, family_of(table)->partitions) {
        if (partition->to != NULL) {
            file_table(plan, partition, root);
        }
    }
}

static ShadowTable *table_of(ShadowPlan *plan, const Pair *pair) {
    ShadowTable *table = name_map_get(&plan->by_table, pair->to->name);
    if (table == NULL) {
        table = ARENA_NEW(plan->arena, ShadowTable);
        table->pair = pair;
        VECTOR_PUSH(plan->arena, plan->tables, table);
        file_table(plan, pair, table);
    }
    return table;
}

/* The names go by what the table and the column were called before the edit. */
static void add_shadow(ShadowPlan *plan, const Change *change, bool is_undo, Shadow *other) {
    Arena *arena = plan->arena;
    const Object *column = is_undo ? change->to : change->from;
    const QualifiedName table = column->parent->name;
    Shadow *shadow = ARENA_NEW(arena, Shadow);
    *shadow = (Shadow){change,
                       gentle_shadow_name(arena, column->name.name),
                       {table.space, arena_format(arena, "%s.%s", table.name, column->name.name)},
                       .is_undo = is_undo,
                       .other = other};
    if (other != NULL) {
        other->other = shadow;
    }
    shadow_choose_way(arena, shadow);
    ShadowTable *owner = table_of(plan, change->pair->parent);
    VECTOR_PUSH(arena, owner->shadows, shadow);
}

/* The second pass is for columns that only get longer, in a table whose rows are copied anyway.
 * Changing those in place would have the server go through their twins again. */
void shadow_choose(ShadowPlan *plan, const Pairing *pairing, const ShadowPlan *forward) {
    for (int pass = 0; pass < 2; pass++) {
        OBJECTS_EACH(change, pairing->changes) {
            if (column_change(change) != COLUMN_TYPE ||
                shadow_of_column(plan, new_table(change)->name, change->to->name.name) != NULL) {
                continue;
            }
            Shadow *other = forward != NULL ? shadow_of_column(forward, old_table(change)->name,
                                                               change->from->name.name)
                                            : NULL;
            if (other != NULL || (change->hazards & HAZARD_REWRITE) != 0 ||
                rebuilds_index(plan->arena, change) ||
                (pass == 1 && name_map_get(&plan->by_table, new_table(change)->name) != NULL)) {
                add_shadow(plan, change, pairing->purpose == DIFF_UNDO, other);
            }
        }
    }
}
