/* A grant follows its object to another schema, but is of no use without USAGE on that schema. */
#include "base/text.h"
#include "migrate/kinds/access/role.h"
#include "migrate/kinds/default_privilege/default_privilege.h"
#include "migrate/kinds/ownership/ownership.h"
#include "migrate/kinds/privilege/privilege.h"

static bool has_usage(const Pairing *pairing, Address space, const char *role) {
    Graph *graph = pairing->new_graph;
    const Privilege *said = privilege_find(graph, space, role);
    Terms terms = {.granted = privilege_usual(space, role, ownership_owner(graph, space)) |
                              privilege_generated(graph, space, role)};
    terms = terms_amend(terms, default_privilege_cover(pairing->to, space, role));
    terms = terms_amend(terms, said != NULL ? said->terms : (Terms){0});
    return (terms.granted & RIGHT_USAGE) != 0;
}

void privilege_warn_of_moves(Context *context, Pairing *pairing) {
    Arena *arena = context->arena;
    const Speller *speller = &(Speller){.arena = arena};
    Map seen = {.arena = arena};
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_privilege]) {
        if (!pair_is_kept(pair) || as_privilege(pair->to)->terms.granted == 0 ||
            text_equal(pair->from->name.space, pair->to->name.space)) {
            continue;
        }
        const char *role = pair->to->label;
        const Address space = {"SCHEMA", .name = {DEFAULT_NAMESPACE, pair->to->name.space}};
        const char *grant = SPELL("GRANT USAGE ON %s TO %s;", address_spell(speller, space),
                                  role_spell(speller, role));
        if (map_add(&seen, grant) && !has_usage(pairing, space, role) &&
            !has_usage(pairing, space, ROLE_PUBLIC)) {
            context_warning(context, MIG052, pair->to->span,
                            "the %s moves to a schema on which %s has no declared USAGE",
                            target_label(arena, privilege_address(arena, pair->from)), role)
                ->hint = SPELL(
                "Unless the role has that through another, add this to a SQL file: %s", grant);
        }
    }
}
