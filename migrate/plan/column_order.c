#include "migrate/plan/column_order.h"

#include "migrate/kinds/column/column.h"

/* A conversion waits for a change of type, so that it is not spent before it has acted. */
static bool has_early_conversion(Pairing *pairing, const Pair *pair) {
    const Column *from = as_column(pair->from);
    const Column *to = as_column(pair->to);
    bool is_new =
        (to->converted_by != NULL && column_has_other_conversion(pairing, pair)) ||
        (to->converted_back_by != NULL && column_has_other_back_conversion(pairing, pair));
    return is_new && type_equal(pairing->arena, &from->type, &to->type) &&
           !type_may_be_replaced(pairing, &from->type);
}

static bool is_in_order(Pairing *pairing, const Pair *table) {
    PAIRS_EACH(column, table, &column_kind) {
        if (!pair_is_kept(column) ||
            as_column(column->from)->position != as_column(column->to)->position ||
            has_early_conversion(pairing, column)) {
            return false;
        }
    }
    return true;
}

Table *column_order_keep(Context *context, Pairing *pairing, Pair *table) {
    if (table->unopened != NULL || is_in_order(pairing, table)) {
        return NULL;
    }
    const Table *old = as_table(table->from);
    int last = old->columns.count > 0 ? VECTOR_LAST(old->columns)->position : 0;
    Table *ordered = object_copy(pairing->arena, table->to);
    PAIRS_EACH(column, table, &column_kind) {
        if (column->to == NULL) {
            continue;
        }
        const Column *from = as_column(column->from);
        Column *copy = table_column(ordered, column->to->name.name);
        copy->position = from != NULL ? from->position : ++last;
        if (from != NULL && has_early_conversion(pairing, column)) {
            context_warning(context, MIG014, copy->span,
                            "`converted %sby` does nothing while the type stays the same",
                            copy->converted_by == NULL ? "back " : "")
                ->hint = "To change values in place, use `migrate generate --empty`.";
            copy->converted_by = from->converted_by;
            copy->converted_back_by = from->converted_back_by;
        }
        column->to = &copy->object;
    }
    VECTOR_SORT(ordered->columns, column_kind.compare);
    table->to = &ordered->object;
    return ordered;
}
