/* A partitioned table can neither build an index concurrently nor, before PostgreSQL 18, have a
 * foreign key that is not valid. So each partition gets its part first. The parent's own statement
 * then only takes those over. */
#include "migrate/kinds/family/family.h"
#include "migrate/online/split.h"

bool split_is_partitioned(const Object *table) {
    return storage_of(table)->partition_key != NULL;
}

/* A partition that is new has no rows to scan, and one may have had this of its own before. */
static bool is_ready(const Pair *partition, const Object *copy) {
    const Pair *pair = pair_new_member(partition, copy->kind, copy->name.name);
    return partition->from == NULL || (pair != NULL && pair->from != NULL && !pair->is_remade);
}

/* Gives a partition that holds rows its part as a member of its own, as far as it is by now. */
static void defer_part(Splitter *splitter, const Pair *partition, const Object *copy) {
    Object *table = split_owner(splitter, partition->to->name);
    Object *own = object_find(table, copy->kind, copy->name.name);
    const Constraint *constraint = as_constraint(copy);
    copy_set_original(own, NULL);
    if (constraint != NULL && split_awaits_key(splitter, constraint)) {
        ((Constraint *)own)->is_not_valid = splitter->step < ONLINE_FINISH;
        if (splitter->step < ONLINE_ATTACH &&
            !split_rests_on_retired(splitter,
                                    pair_new_member(partition, copy->kind, copy->name.name))) {
            object_remove(table, copy->kind, copy->name.name);
        }
    } else if (is_ready(partition, copy) &&
               (constraint == NULL || constraint->kind != CONSTRAINT_PRIMARY_KEY)) {
        return;
    } else if (constraint == NULL && splitter->step < ONLINE_BUILD) {
        object_remove(table, &index_kind, copy->name.name);
    } else if (constraint != NULL && constraint->target.name != NULL) {
        ((Constraint *)own)->is_not_valid = splitter->step < ONLINE_VALIDATE;
    } else if (constraint != NULL) {
        split_defer_key(splitter, constraint);
    }
}

void split_defer_in_partitions(Splitter *splitter, const Pair *table, const Object *member) {
    bool is_late =
        as_constraint(member) != NULL && split_awaits_key(splitter, as_constraint(member));
    if (splitter->step >= (is_late ? ONLINE_ATTACH_LATE : ONLINE_ATTACH)) {
        return;
    }
    object_remove(split_owner(splitter, table->to->name), member->kind, member->name.name);
    OBJECTS_EACH(partition, family_of(table)->partitions) {
        const Object *copy = partition->to != NULL ? copy_find(partition->to, member) : NULL;
        if (copy != NULL) {
            (split_is_partitioned(partition->to) ? split_defer_in_partitions
                                                 : defer_part)(splitter, partition, copy);
        }
    }
}

bool split_has_unprepared_children(const Pair *table) {
    const Pairs *const lists[] = {&family_of(table)->partitions, &family_of(table)->heirs};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        OBJECTS_EACH(child, *lists[index]) {
            if ((child->from != NULL && !family_keeps_link(child, table)) ||
                split_has_unprepared_children(child)) {
                return true;
            }
        }
    }
    return false;
}
