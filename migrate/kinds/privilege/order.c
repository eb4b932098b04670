/* PostgreSQL lists the roles on a new object as its default privileges have them, and pg_dump
 * prints that order. Where the files have another, some roles first give up what the defaults gave
 * them. */
#include "base/text.h"
#include "migrate/kinds/default_privilege/default_privilege.h"
#include "migrate/kinds/ownership/ownership.h"
#include "migrate/kinds/privilege/privilege.h"

static int compare_places(const void *left, const void *right) {
    const Privilege *first = as_privilege(*(Object *const *)left);
    const Privilege *second = as_privilege(*(Object *const *)right);
    int order = qualified_compare(first->name, second->name);
    order = order != 0 ? order : strcmp(first->signature, second->signature);
    return order != 0 ? order : first->place - second->place;
}

static bool is_on_new_object(const Pairing *pairing, Address address) {
    const Object *target = address_find(pairing->new_graph, address);
    if (target == NULL || text_equal(address.keyword, "COLUMN")) {
        return false;
    }
    const Object *top = object_top(target);
    const Pair *pair = pairing_new_named(pairing, top->kind, object_identity(pairing->arena, top));
    return pair != NULL && pair->from == NULL;
}

/* pg_dump passes over a role that has just what PostgreSQL gives it. */
static ObjectList list_new_grants(const Pairing *pairing, const ChangeList *changes) {
    ObjectList grants = {0};
    OBJECTS_EACH(change, *changes) {
        const Address address = privilege_address(pairing->arena, change->to);
        if (new_privilege(change)->terms.granted != 0 && is_on_new_object(pairing, address) &&
            privilege_usual(address, change->to->label,
                            ownership_owner(pairing->new_graph, address)) == 0) {
            VECTOR_PUSH(pairing->arena, grants, (Object *)change->to);
        }
    }
    VECTOR_SORT(grants, compare_places);
    return grants;
}

ObjectList privilege_out_of_order(const Pairing *pairing, const ChangeList *changes) {
    ObjectList misplaced = {0};
    if (pairing->to->default_privileges.count == 0) {
        return misplaced;
    }
    const ObjectList grants = list_new_grants(pairing, changes);
    const DefaultPrivilege *previous = NULL;
    bool is_in_order = true;
    VECTOR_EACH(slot, grants) {
        const Object *grant = *slot;
        if (slot == grants.items || !qualified_equal(slot[-1]->name, grant->name) ||
            !text_equal(slot[-1]->signature, grant->signature)) {
            previous = NULL;
            is_in_order = true;
        }
        const DefaultPrivilege *giver = default_privilege_giver(
            pairing->to, privilege_address(pairing->arena, grant), grant->label);
        is_in_order = is_in_order && giver != NULL &&
                      (previous == NULL || (text_equal(previous->signature, giver->signature) &&
                                            previous->place < giver->place));
        previous = giver;
        if (giver != NULL && !is_in_order) {
            VECTOR_PUSH(pairing->arena, misplaced, *slot);
        }
    }
    return misplaced;
}
