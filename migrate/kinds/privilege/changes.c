/* What has to be granted and revoked when the SQL files change, or the objects beneath them. */
#include "base/text.h"
#include "migrate/kinds/access/role.h"
#include "migrate/kinds/default_privilege/default_privilege.h"
#include "migrate/kinds/grant/grant.h"
#include "migrate/kinds/ownership/ownership.h"
#include "migrate/kinds/privilege/privilege.h"

static Terms terms_of(const Object *object) {
    return object != NULL ? as_privilege(object)->terms : (Terms){0};
}

/* A new owner takes over the old one's privileges, and its own become part of those. */
static bool gains_or_loses_ownership(Pairing *pairing, Address old, Address address,
                                     const char *role) {
    return text_equal(ownership_owner(pairing->old_graph, old), role) !=
           text_equal(ownership_owner(pairing->new_graph, address), role);
}

/* The new terms, as far as they carry on the old ones. They do not where the role gains or loses
 * the object, or they would pass from one owner to the next. */
static Terms lasting_terms(Pairing *pairing, const Pair *pair) {
    if (pair->from == NULL || pair->to == NULL ||
        pairing->from->ownerships.count + pairing->to->ownerships.count == 0) {
        return terms_of(pair->to);
    }
    return gains_or_loses_ownership(pairing, privilege_address(pairing->arena, pair->from),
                                    privilege_address(pairing->arena, pair->to), pair->to->label)
               ? (Terms){0}
               : terms_of(pair->to);
}

/* An archived column goes on counting, so whoever may insert needs its sequence. */
static bool has_withdrawal(Pairing *pairing, const Pair *pair) {
    const Terms from = terms_of(pair->from);
    const Terms to = lasting_terms(pairing, pair);
    if (((from.granted | from.revoked) & ~(to.granted | to.revoked)) == 0) {
        return false;
    }
    const Address old = privilege_address(pairing->arena, pair->from);
    const Target target = target_of(pairing, old);
    return !target.is_dropped && !(target.is_archived && text_equal(old.keyword, "SEQUENCE"));
}

Terms privilege_for_owner(Pairing *pairing, const Pair *pair) {
    if (!has_withdrawal(pairing, pair) || !role_may_migrate(pair->from->label)) {
        return (Terms){0};
    }
    const Address old = privilege_address(pairing->arena, pair->from);
    bool is_migrators = !text_equal(old.keyword, "COLUMN") && target_of(pairing, old).to != NULL &&
                        text_equal(ownership_owner(pairing->old_graph, old), ROLE_CURRENT);
    return is_migrators ? terms_for_owner(terms_of(pair->from), terms_of(pair->to)) : (Terms){0};
}

/* A statement that is removed is undone: a GRANT by revoking, and a REVOKE by giving back what a
 * new object would have had. An archive gets nothing back. */
static Terms withdrawn(Pairing *pairing, const Pair *pair) {
    if (!has_withdrawal(pairing, pair)) {
        return (Terms){0};
    }
    const Terms from = terms_of(pair->from);
    const Terms to = lasting_terms(pairing, pair);
    const char *role = pair->from->label;
    const Address old = privilege_address(pairing->arena, pair->from);
    const Target target = target_of(pairing, old);
    const Address address = address_translate(pairing, old);
    const Terms before = default_privilege_cover(pairing->from, old, role);
    const Terms after = default_privilege_cover(pairing->to, address, role);
    bool is_open = ownership_is_public_schema(old) && text_equal(role, ROLE_PUBLIC) &&
                   ownership_has_older_public(pairing->postgres);
    const Rights usual = (privilege_usual(old, role, ownership_owner(pairing->old_graph, old)) |
                          (is_open ? RIGHT_CREATE : 0)) &
                         ~after.revoked;
    return terms_withdrawn(from, to, usual | privilege_generated(pairing->new_graph, address, role),
                           target.is_archived ? 0 : usual | (before.granted & after.granted));
}

static bool loses_generated(Pairing *pairing, Address old, const char *role) {
    const Grant *grant = grant_find(pairing->old_graph, old, role);
    const Pair *pair = grant != NULL ? pairing_of(pairing, &grant->object) : NULL;
    return pair != NULL && (pair->to == NULL || pair->is_remade);
}

static bool is_renewed(Pairing *pairing, const Pair *pair);

/* Revoking a privilege on a table revokes it on each column too. */
static bool loses_to_table(Pairing *pairing, Address old, Address address, const char *role) {
    const Privilege *from = privilege_find(pairing->old_graph, old, role);
    const Privilege *to = privilege_find(pairing->new_graph, address, role);
    const Terms before = from != NULL ? from->terms : (Terms){0};
    const Terms after = to != NULL ? to->terms : (Terms){0};
    if ((before.granted & ~after.granted) != 0 || (after.revoked & ~before.revoked) != 0) {
        return true;
    }
    return from != NULL && after.revoked != 0 &&
           (pairing_of(pairing, &from->object)->to == NULL ||
            is_renewed(pairing, pairing_of(pairing, &from->object)));
}

/* Whether what the old terms said may no longer hold, so that all has to be said again. */
static bool is_renewed(Pairing *pairing, const Pair *pair) {
    const char *role = pair->to->label;
    Address old = privilege_address(pairing->arena, pair->from);
    Address address = privilege_address(pairing->arena, pair->to);
    if (target_of(pairing, old).is_replaced) {
        return true;
    }
    if (text_equal(old.keyword, "COLUMN")) {
        old = (Address){"TABLE", .name = old.name};
        address = (Address){"TABLE", .name = address.name};
        if (loses_to_table(pairing, old, address, role)) {
            return true;
        }
    }
    return loses_generated(pairing, old, role) ||
           gains_or_loses_ownership(pairing, old, address, role);
}

/* A role that is left with nothing for a moment would move to the end of PostgreSQL's list. So
 * where one privilege takes the place of another, it is granted before that is revoked. */
static Rights granted_early(Pairing *pairing, const Pair *pair) {
    return pair_is_kept(pair) && withdrawn(pairing, pair).revoked != 0 && !is_renewed(pairing, pair)
               ? terms_added(terms_of(pair->from), terms_of(pair->to)).granted
               : 0;
}

Terms privilege_early(Pairing *pairing, const Pair *pair) {
    return terms_amend(withdrawn(pairing, pair), (Terms){.granted = granted_early(pairing, pair)});
}

Terms privilege_late(Pairing *pairing, const Pair *pair) {
    if (!pair_is_kept(pair) || is_renewed(pairing, pair)) {
        return terms_of(pair->to);
    }
    const Terms added = terms_added(terms_of(pair->from), terms_of(pair->to));
    return (Terms){added.granted & ~granted_early(pairing, pair), added.revoked};
}

static void add_consequences(Pairing *pairing, Pair *pair) {
    if (pairing->purpose != DIFF_COMPARE && pair_is_kept(pair) && pair->differences == 0 &&
        is_renewed(pairing, pair)) {
        change_list(pairing, VERB_ALTER, pair, pair->kind->fields);
    }
}

static bool judge(Pairing *pairing, Change *change) {
    const Pair *pair = change->pair;
    if (change->verb == VERB_RENAME ||
        (change->verb == VERB_ALTER && change->field != pair->kind->fields &&
         pair_differs_in(pair, pair->kind->fields))) {
        return false;
    }
    if (change->verb == VERB_DROP) {
        const Target target = target_of(pairing, privilege_address(pairing->arena, pair->from));
        change->is_incidental = target.is_dropped || target.is_archived;
    } else if (change->verb == VERB_ALTER) {
        change->is_incidental = pair->differences == 0;
    }
    if (!change->is_incidental && terms_loosen(terms_of(pair->from), terms_of(pair->to),
                                               (pair->to != NULL ? pair->to : pair->from)->label)) {
        change->hazards |= HAZARD_LOOSENS;
    }
    return true;
}

static void refuse(Context *context, Pairing *pairing, const Change *change) {
    if (change->to != NULL) {
        target_refuse_dropped(context, pairing, privilege_address(pairing->arena, change->to),
                              change->to->span);
    }
}

static const char *label(Arena *arena, const Object *object) {
    return arena_format(arena, "%s on %s", object->label,
                        target_label(arena, privilege_address(arena, object)));
}

static const char *describe(Arena *arena, const Change *change) {
    const Object *object = change->to != NULL ? change->to : change->from;
    const Address address = privilege_address(arena, object);
    return terms_describe(arena, securable_named(address.keyword), terms_of(change->from),
                          terms_of(change->to), target_label(arena, address), object->label);
}

const DiffRules privilege_diff = {
    .pair = statement_pair,
    .judge = judge,
    .add_consequences = add_consequences,
    .refuse = refuse,
    .warn = privilege_warn_of_moves,
    .label = label,
    .describe = describe,
};
