/* A removed table keeps its harmless foreign keys until the contract, also where the edit renames
 * what they point at. */
#include "migrate/expand/bridge.h"

#include "migrate/online/kept.h"

/* A copy under the new names. NULL if the key that it rests on changes in more than its names. */
static Constraint *follow_target(const Pairing *pairing, const Constraint *key) {
    const Pair *target = pairing_old(pairing, &table_kind, key->target);
    if (target == NULL || target->to == NULL || target->to->is_archived) {
        return NULL;
    }
    const Edges *edges = graph_edges(pairing->old_graph, &key->object);
    VECTOR_EACH(edge, *edges) {
        const Pair *used =
            object_top(edge->target) == target->from ? pairing_of(pairing, edge->target) : NULL;
        if (used != NULL &&
            (used->disturbances & ~(unsigned)(DISTURB_RENAMED | DISTURB_RESHAPED)) != 0) {
            return NULL;
        }
    }
    Constraint *copy = object_copy(pairing->arena, &key->object);
    copy->target = target->to->name;
    VECTOR_EACH(column, copy->target_columns) {
        *column = pair_member_name(target, &column_kind, *column);
        if (*column == NULL || text_starts_with(*column, ARCHIVE_PREFIX)) {
            return NULL;
        }
    }
    return copy;
}

void bridge_amend_references(const Bridge *bridge, Schema *kept) {
    const Pairing *pairing = bridge->pairing;
    OBJECTS_EACH(table, kept->tables) {
        const Pair *pair = pairing_old(pairing, &table_kind, table->name);
        if (pair == NULL || table->is_archived || (pair->to != NULL && !pair->to->is_archived) ||
            pairing_new_named(pairing, &table_kind, table->name) != NULL) {
            continue;
        }
        OBJECTS_EACH(key, as_table(pair->from)->constraints) {
            Constraint *copy = key->kind == CONSTRAINT_FOREIGN_KEY &&
                                       table_constraint(table, key->name) == NULL &&
                                       !kept_key_is_in_the_way(pairing, pair, key)
                                   ? follow_target(pairing, key)
                                   : NULL;
            if (copy != NULL) {
                object_adopt(pairing->arena, &table->object, &copy->object);
            }
        }
    }
}
