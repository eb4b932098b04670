/* Tables that come and go, in the order of their foreign keys. A key that no order satisfies, or
 * whose target is changing, becomes a change of its own. */
#include "base/order.h"
#include "migrate/diff/differ.h"

typedef VECTOR(const Table *) Tables;

/* Each after the tables that it refers to. `rank` gives the place of each in the result. */
static Tables sort_tables(Arena *arena, const Tables *tables, NameMap *rank) {
    if (tables->items == NULL) {
        return *tables;
    }
    NameMap slots = name_map(arena);
    VECTOR_EACH(table, *tables) {
        name_map_put(&slots, (*table)->name, table);
    }
    Positions *needs = ARENA_ARRAY(arena, Positions, tables->count);
    for (size_t index = 0; index < tables->count; index++) {
        VECTOR_EACH(key, tables->items[index]->constraints) {
            const Table **target = name_map_get(&slots, (*key)->target);
            if (target != NULL) {
                VECTOR_PUSH(arena, needs[index], (size_t)(target - tables->items));
            }
        }
    }
    Positions order = order_by_needs(arena, needs, tables->count);
    Tables sorted = {0};
    VECTOR_EACH(position, order) {
        VECTOR_PUSH(arena, sorted, tables->items[*position]);
    }
    VECTOR_EACH(table, sorted) {
        name_map_put(rank, (*table)->name, table);
    }
    return sorted;
}

static bool target_is_ready(const Differ *differ, const Constraint *key) {
    const TablePair *target = name_map_get(&differ->pairing->table_index.by_new, key->target);
    if (target == NULL || target->from == NULL) {
        return true;
    }
    VECTOR_EACH(name, key->target_columns) {
        const ColumnPair *column = pairing_new_column(target, *name);
        if (column != NULL && (column->from == NULL || column->is_retyped || column->is_remade)) {
            return false;
        }
    }
    return !target->gains_key;
}

static bool has_unique_index(const Table *table) {
    VECTOR_EACH(index, table->indexes) {
        if ((*index)->is_unique) {
            return true;
        }
    }
    return false;
}

static void add_table(Differ *differ, const Table *const *slot, const NameMap *rank) {
    const Table *table = *slot;
    Change *change = differ_add(differ, (Change){CHANGE_ADD_TABLE, .new_table = table});
    bool is_lost = differ->purpose == DIFF_UNDO && table->kind != TABLE_LOOKUP;
    change->hazards = is_lost ? HAZARD_NOT_RESTORED : 0;
    VECTOR_EACH(key, table->constraints) {
        const Table *const *target = name_map_get(rank, (*key)->target);
        bool waits = target != NULL ? target > slot || (target == slot && has_unique_index(table))
                                    : !target_is_ready(differ, *key);
        if (waits || (*key)->is_not_valid) {
            VECTOR_PUSH(differ->arena, change->separate, (*key)->name);
            differ_add(differ, (Change){CHANGE_ADD_CONSTRAINT, .is_incidental = true,
                                        .new_table = table, .new_constraint = *key});
        }
    }
}

static void drop_table(Differ *differ, const Table *const *slot, const NameMap *rank) {
    const Table *table = *slot;
    Change *change =
        differ_add(differ, (Change){CHANGE_DROP_TABLE, CLASS_LOSSY, .old_table = table});
    change->hazards = table->kind != TABLE_LOOKUP ? HAZARD_DROPS_VALUES : 0;
    VECTOR_EACH(key, table->constraints) {
        const Table *const *target = name_map_get(rank, (*key)->target);
        if (target != NULL ? target > slot : differ_target_changes(differ, *key)) {
            differ_add(differ, (Change){CHANGE_DROP_CONSTRAINT, .is_incidental = true,
                                        .old_table = table, .old_constraint = *key});
        }
    }
}

void differ_tables(Differ *differ) {
    Arena *arena = differ->arena;
    Tables added = {0};
    Tables dropped = {0};
    VECTOR_EACH(pair, differ->pairing->tables) {
        if ((*pair)->from == NULL) {
            VECTOR_PUSH(arena, added, (*pair)->to);
        } else if ((*pair)->to == NULL) {
            VECTOR_PUSH(arena, dropped, (*pair)->from);
        }
    }
    NameMap rank = name_map(arena);
    added = sort_tables(arena, &added, &rank);
    VECTOR_EACH(slot, added) {
        add_table(differ, slot, &rank);
    }
    rank = name_map(arena);
    dropped = sort_tables(arena, &dropped, &rank);
    for (size_t index = dropped.count; index > 0; index--) {
        drop_table(differ, &dropped.items[index - 1], &rank);
    }
}
