#include "migrate/diff/diff.h"

#include "base/order.h"
#include "base/text.h"
#include "migrate/diff/compare.h"
#include "migrate/diff/remake.h"
#include "migrate/diff/rules.h"

/* SQL that names a dropped column is seen to differ without being translated. */
static bool changes_name(const Pair *pair) {
    unsigned mentions = diff_rules(pair->kind)->mentions;
    return mentions != 0 && (pair_is_renamed(pair) ||
                             (pair->to == NULL && mentions != MENTIONED_AS(MENTION_COLUMN)));
}

/* Translating SQL means parsing it, which most edits have no need of. */
static bool has_renames(const Pairing *pairing) {
    bool has_any = false;
    KINDS_EACH(kind) {
        OBJECTS_EACH(pair, pairing->pairs[kind->id]) {
            has_any = has_any || changes_name(pair);
            for (size_t index = 0; pair->from != pair->to && index < kind->member_count; index++) {
                OBJECTS_EACH(member, pair->members[index]) {
                    has_any = has_any || changes_name(member);
                }
            }
        }
    }
    return has_any;
}

static bool has_renamed(const Pairing *pairing, const Kind *kind) {
    OBJECTS_EACH(pair, pairing->pairs[kind->id]) {
        if (diff_rules(kind)->mentions != 0 && pair_is_renamed(pair)) {
            return true;
        }
    }
    return false;
}

/* An index moves with its table, but its name may be taken where it arrives. */
static bool has_other_name(const Pair *pair) {
    const Pair *owner = pair->parent;
    return pair_is_renamed(pair) || (owner != NULL && pair->kind->member_keyword == NULL &&
                                     object_claim(pair->to).lookups != 0 &&
                                     !text_equal(owner->from->name.space, owner->to->name.space));
}

static void list_pair(Pairing *pairing, Pair *pair);

static void list_members(Pairing *pairing, const Pair *owner) {
    for (size_t index = 0; owner->has_all_members && index < owner->kind->member_count; index++) {
        OBJECTS_EACH(member, owner->members[index]) {
            list_pair(pairing, member);
        }
    }
}

static void list_alterations(Pairing *pairing, Pair *pair) {
    if (has_other_name(pair)) {
        change_list(pairing,
                    pair->from->is_archived == pair->to->is_archived ? VERB_RENAME
                    : pair->to->is_archived                          ? VERB_ARCHIVE
                                                                     : VERB_RESTORE,
                    pair, NULL);
    }
    list_members(pairing, pair);
    FIELDS_EACH(field, pair->kind) {
        if (pair_differs_in(pair, field)) {
            change_list(pairing, VERB_ALTER, pair, field);
        }
    }
}

static void list_pair(Pairing *pairing, Pair *pair) {
    const DiffRules *rules = diff_rules(pair->kind);
    if (pair_is_kept(pair) && !pair->is_remade) {
        list_alterations(pairing, pair);
    } else {
        if (pair->from != NULL && !pair->is_taken_over) {
            change_list(pairing, VERB_DROP, pair, NULL);
        }
        if (pair->to != NULL) {
            change_list(pairing, VERB_CREATE, pair, NULL);
        }
        if (rules->lists_members_when_remade) {
            list_members(pairing, pair);
        }
    }
    if (rules->add_consequences != NULL) {
        rules->add_consequences(pairing, pair);
    }
}

static void add_needs(Graph *graph, const Object *user, const PointerMap *slots, const Pairs *pairs,
                      Positions *needs) {
    const Edges *edges = graph_edges(graph, user);
    VECTOR_EACH(edge, *edges) {
        Pair **slot = pointer_map_get(slots, object_top(edge->target));
        if (slot != NULL) {
            VECTOR_PUSH(slots->arena, *needs, (size_t)(slot - pairs->items));
        }
    }
}

/* A summary reads best with each new object after those that it uses, and each dropped one before.
 * The order of the statements is the planner's. */
static void list_by_use(Pairing *pairing, const Pairs *pairs, bool is_new) {
    Arena *scratch = arena_child(pairing->arena);
    Graph *graph = is_new ? pairing->new_graph : pairing->old_graph;
    PointerMap slots = {.arena = scratch};
    Positions *needs = ARENA_ARRAY(scratch, Positions, pairs->count);
    VECTOR_EACH(slot, *pairs) {
        pointer_map_put(&slots, is_new ? (*slot)->to : (*slot)->from, slot);
    }
    for (size_t index = 0; pairs->count > 1 && index < pairs->count; index++) {
        const Object *object = is_new ? pairs->items[index]->to : pairs->items[index]->from;
        add_needs(graph, object, &slots, pairs, &needs[index]);
        MEMBERS_EACH(member, object) {
            add_needs(graph, member, &slots, pairs, &needs[index]);
        }
    }
    Positions order = order_by_needs(scratch, needs, pairs->count);
    for (size_t index = 0; index < pairs->count; index++) {
        list_pair(pairing, pairs->items[order.items[is_new ? index : pairs->count - 1 - index]]);
    }
    arena_free(scratch);
}

static void list_kind(Pairing *pairing, const Kind *kind) {
    Pairs added = {0};
    Pairs dropped = {0};
    OBJECTS_EACH(pair, pairing->pairs[kind->id]) {
        if (pair->from == NULL) {
            VECTOR_PUSH(pairing->arena, added, pair);
        } else if (pair->to == NULL) {
            VECTOR_PUSH(pairing->arena, dropped, pair);
        } else {
            list_pair(pairing, pair);
        }
    }
    list_by_use(pairing, &added, true);
    list_by_use(pairing, &dropped, false);
}

ChangeList diff_schemas(Pairing *pairing, DiffPurpose purpose) {
    pairing->purpose = purpose;
    pairing->translations = (PointerMap){.arena = pairing->arena};
    pairing->has_no_renames = !has_renames(pairing);
    KINDS_EACH(kind) {
        if (diff_rules(kind)->pair != NULL) {
            diff_rules(kind)->pair(pairing, kind);
            pairing->has_no_renames &= !has_renamed(pairing, kind);
        }
        if (diff_rules(kind)->way == PAIR_BY_IDENTITY) {
            pairing_complete(pairing, kind);
        }
    }
    KINDS_EACH(kind) {
        OBJECTS_EACH(pair, pairing->pairs[kind->id]) {
            compare_pair(pairing, pair);
        }
    }
    if (pairing->substitute != NULL) {
        pairing->substitute->prepare(pairing->substitute, pairing);
    }
    KINDS_EACH(kind) {
        if (diff_rules(kind)->prepare != NULL) {
            diff_rules(kind)->prepare(pairing);
        }
    }
    remake_find(pairing);
    KINDS_EACH(kind) {
        list_kind(pairing, kind);
    }
    if (pairing->substitute != NULL) {
        pairing->substitute->review(pairing->substitute, pairing);
    }
    return pairing->changes;
}
