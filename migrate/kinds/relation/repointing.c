/* Finds the columns whose stored values would name other rows after an edit: they now refer to
 * another table or key, or their key is converted without them.
 *
 * When `belongs to Author` becomes `belongs to Editor` under the same column name, author 3 turns
 * into editor 3. No constraint notices that, as long as the old values happen to exist there too.
 */
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/relation/relation.h"

/* A column that a column refers to. */
typedef struct {
    const Pair *table;
    const Pair *column;
} Target;

typedef VECTOR(Target) Targets;

/* The old or the new side of a pairing. */
typedef struct {
    Arena *arena;
    const Pairing *pairing;
    Map models;
    bool is_new;
} Side;

static const Table *table_on(const Side *side, const Pair *pair) {
    return as_table(side->is_new ? pair->to : pair->from);
}

static Side side_of(Arena *arena, const Pairing *pairing, bool is_new) {
    Side side = {arena, pairing, {.arena = arena}, is_new};
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_table]) {
        const Table *table = table_on(&side, pair);
        if (table != NULL && table->model != NULL && !table->is_archived) {
            map_put(&side.models, table->model, pair);
        }
    }
    return side;
}

/* With no `columns` it is the primary key that is meant. */
static void add_target(const Side *side, Targets *targets, const Pair *pair, const Strings *columns,
                       size_t part) {
    const Constraint *key = pair != NULL ? table_primary_key(table_on(side, pair)) : NULL;
    columns = columns->count == 0 && key != NULL ? &key->columns : columns;
    if (pair != NULL && part < columns->count) {
        const Pair *column = (side->is_new ? pair_new_member : pair_old_member)(
            pair, &column_kind, columns->items[part]);
        VECTOR_PUSH(side->arena, *targets, (Target){pair, column});
    }
}

static Targets targets_of(const Side *side, const Object *column) {
    const Table *table = as_table(column->parent);
    Targets targets = {0};
    OBJECTS_EACH(key, table->constraints) {
        for (size_t part = 0;
             key->target.name != NULL && !key->is_inherited && part < key->columns.count; part++) {
            if (text_equal(key->columns.items[part], column->name.name)) {
                add_target(side, &targets,
                           (side->is_new ? pairing_new_named
                                         : pairing_old)(side->pairing, &table_kind, key->target),
                           &key->target_columns, part);
            }
        }
    }
    OBJECTS_EACH(relation, table->relations) {
        if (relation->kind == RELATION_ARRAY && text_equal(relation->column, column->name.name)) {
            add_target(side, &targets, map_get(&side->models, relation->model), &(Strings){0}, 0);
        }
    }
    return targets;
}

static bool keeps_values(const Pair *column) {
    return column_note(column)->conversion == NULL && !column_note(column)->is_repointed;
}

static bool is_repointed(const Targets *from, const Targets *to) {
    VECTOR_EACH(old, *from) {
        VECTOR_EACH(target, *to) {
            if (old->table == target->table && old->column == target->column &&
                (old->column == NULL || keeps_values(old->column))) {
                return false;
            }
        }
    }
    return from->count > 0 && to->count > 0;
}

/* Whether the table is the same in both schemas, and so is each table that it refers to. */
static bool is_far_from_changes(const Pairing *pairing, const Pair *table) {
    if (table->unopened == NULL) {
        return false;
    }
    OBJECTS_EACH(key, as_table(table->from)->constraints) {
        const Pair *target = pairing_old(pairing, &table_kind, key->target);
        if (target != NULL && target->unopened == NULL) {
            return false;
        }
    }
    OBJECTS_EACH(relation, as_table(table->from)->relations) {
        if (relation->kind == RELATION_ARRAY) {
            return false;
        }
    }
    return true;
}

static void find_in_table(Pairing *pairing, const Side *old, const Side *wanted,
                          const Pair *table) {
    PAIRS_EACH(column, table, &column_kind) {
        if (!pair_is_kept(column) || !keeps_values(column) ||
            as_column(column->to)->generation == GENERATION_COMPUTED) {
            continue;
        }
        Targets from = targets_of(old, column->from);
        Targets to = from.count > 0 ? targets_of(wanted, column->to) : from;
        if (is_repointed(&from, &to)) {
            column_own_note(pairing->arena, column)->is_repointed = true;
            change_list(pairing, VERB_TRANSLATE, column, NULL);
        }
    }
}

void relation_list_repointed(Pairing *pairing) {
    Arena *scratch = arena_child(pairing->arena);
    const Side old = side_of(scratch, pairing, false);
    const Side wanted = side_of(scratch, pairing, true);
    /* A column that is found may be the key that others refer to. */
    size_t known = 0;
    do {
        known = pairing->changes.count;
        OBJECTS_EACH(table, pairing->pairs[KIND_ID_table]) {
            if (!is_far_from_changes(pairing, table)) {
                find_in_table(pairing, &old, &wanted, table);
            }
        }
    } while (pairing->changes.count > known);
    arena_free(scratch);
}
