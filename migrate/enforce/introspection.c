/* What enforced rules have made comes back with the rules, so `introspect` does not write it. */
#include "migrate/enforce/enforce.h"
#include "migrate/kinds/privilege/privilege.h"
#include "migrate/kinds/row_security/row_security.h"

static bool is_generated_in(Graph *known, const Object *live) {
    const Object *object =
        graph_find_identity(known, live->kind, object_identity(graph_arena(known), live));
    return object != NULL && object->is_generated;
}

/* What is left of a privilege is changed in place. */
static bool is_own(const Object *live, const void *data) {
    Graph *known = (Graph *)data;
    if (as_privilege(live) != NULL) {
        Terms *terms = &((Privilege *)live)->terms;
        const Address address = privilege_address(graph_arena(known), live);
        const Privilege *declared = privilege_find(known, address, live->label);
        terms->granted &= ~privilege_generated(known, address, live->label) |
                          rights_with_option(terms->granted) |
                          (declared != NULL ? declared->terms.granted : 0);
        return (terms->granted | terms->revoked) != 0;
    }
    if (as_row_security(live) != NULL) {
        return as_row_security(live)->is_forced || !is_generated_in(known, live);
    }
    return as_policy(live) == NULL || !is_generated_in(known, live);
}

Schema *enforce_leave_out(Arena *arena, Schema *live, const Schema *known) {
    return schema_has_generated(known) ? schema_filter(arena, live, is_own, graph_new(arena, known))
                                       : live;
}
