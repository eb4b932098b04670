#include "migrate/diff/rules.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/index/index.h"

/* The pair of a unique index of the new key's own name, if the key can take it over. */
static Pair *find_prepared_index(const Pair *pair) {
    const Constraint *key = as_constraint(pair->to);
    Pair *found = pair_old_member(pair->parent, &index_kind, key->name);
    const Index *index = found != NULL && found->to == NULL ? as_index(found->from) : NULL;
    bool fits = (key->kind == CONSTRAINT_UNIQUE || key->kind == CONSTRAINT_PRIMARY_KEY) &&
                index != NULL && index->is_unique && index->predicate == NULL &&
                !key->is_temporal && strings_equal(&index->included, &key->included) &&
                index->has_nulls_not_distinct == key->has_nulls_not_distinct &&
                text_equal(index->storage.options, key->storage.options) &&
                text_equal(index->storage.tablespace, key->storage.tablespace) &&
                index->comment == NULL && !index->is_inherited && !found->is_remade &&
                (pair->parent->disturbances & DISTURB_GONE) == 0 &&
                storage_of(pair->parent->to)->partition_key == NULL &&
                index->keys.count == key->columns.count && !pair_is_renamed(pair->parent);
    for (size_t part = 0; fits && part < key->columns.count; part++) {
        const Pair *column = pair_new_member(pair->parent, &column_kind, key->columns.items[part]);
        fits = !index->keys.items[part].is_descending && column->from != NULL &&
               (column->disturbances & (DISTURB_GONE | DISTURB_RETYPED)) == 0 &&
               text_equal(index->keys.items[part].column, column->from->name.name);
    }
    return fits ? found : NULL;
}

const Index *constraint_prepared_index(const Pair *pair) {
    const Pair *index = pair->note;
    return index != NULL ? as_index(index->from) : NULL;
}

/* A logged table cannot refer to an unlogged one, not even between two statements. */
static bool joins_tables_that_change_logging(const Pairing *pairing, const Pair *pair) {
    const Field *unlogged = table_field(TABLE_FIELD_UNLOGGED);
    if (!pair_is_kept(pair) || !pair_differs_in(pair->parent, unlogged)) {
        return false;
    }
    const Pair *target = pairing_old(pairing, &table_kind, as_constraint(pair->from)->target);
    return target != NULL && target != pair->parent && pair_differs_in(target, unlogged);
}

static void assess(Pairing *pairing, Pair *pair) {
    pair->is_remade |=
        pairing->purpose != DIFF_COMPARE && joins_tables_that_change_logging(pairing, pair);
    if ((pair->from == NULL || pair->is_remade) && pair->to != NULL &&
        pairing->purpose != DIFF_COMPARE) {
        Pair *index = pair->note = find_prepared_index(pair);
        if (index != NULL) {
            index->is_taken_over = true;
        }
    }
}

/* ALTER CONSTRAINT ... ENFORCED is not used. It scans the table just as a new constraint does, and
 * in early releases of PostgreSQL 18 the key is no longer deferred afterwards. */
static bool can_alter(Pairing *pairing, const Pair *pair) {
    const Constraint from = constraint_unfold(pairing->arena, as_constraint(pair->from));
    const Constraint to = constraint_unfold(pairing->arena, as_constraint(pair->to));
    bool can_defer = to.kind == CONSTRAINT_FOREIGN_KEY && pairing->engine == ENGINE_POSTGRES;
    return (from.is_not_valid || !to.is_not_valid) && (from.timing == to.timing || can_defer) &&
           from.is_not_enforced == to.is_not_enforced &&
           index_can_alter_storage(pairing->arena, pair, from.storage, to.storage);
}

static void judge_creation(Pairing *pairing, Change *change) {
    const Constraint *to = new_constraint(change);
    Pair *index = change->pair->note;
    /* One of its columns may have turned out to be made again. */
    if (index != NULL && find_prepared_index(change->pair) == NULL) {
        index->is_taken_over = false;
        change->pair->note = NULL;
    }
    change->is_incidental |=
        change->from == NULL && index_follows_columns(change->pair->parent, &to->columns, true);
    if (!to->is_not_valid && !constraint_unfold(pairing->arena, to).is_not_enforced &&
        change->pair->note == NULL) {
        change->class = CLASS_BLOCKING;
        change->hazards = HAZARD_BLOCKING_SCAN;
    }
}

static bool judge(Pairing *pairing, Change *change) {
    const Constraint *from = old_constraint(change);
    if (change->verb == VERB_CREATE) {
        judge_creation(pairing, change);
    } else if (change->verb == VERB_DROP) {
        change->is_incidental |=
            from->is_scaffold || index_follows_columns(change->pair->parent, &from->columns, false);
    } else if (change->verb == VERB_RENAME) {
        change->is_incidental |= new_constraint(change)->rule != NULL;
    } else if (change->field->offset == offsetof(Constraint, is_not_valid)) {
        change->class = CLASS_BLOCKING;
        change->hazards = HAZARD_SCAN;
    } else if (change->field->offset == offsetof(Constraint, storage.options)) {
        change->hazards = index_storage_hazards(
            constraint_unfold(pairing->arena, from).storage,
            constraint_unfold(pairing->arena, new_constraint(change)).storage);
    }
    return true;
}

const DiffRules constraint_diff = {
    PAIR_BY_CONTENT, .alters_in_place = can_alter,   .assess = assess,
    .judge = judge,  .label = change_label_on_owner,
};
