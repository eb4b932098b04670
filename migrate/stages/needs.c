#include "migrate/stages/needs.h"

/* A list of steps, linked from the last to the first. */
typedef struct Link {
    size_t step;
    const struct Link *previous;
} Link;

typedef struct {
    Writer *writer;
    Arena *arena;
    PointerMap builders; /* each new object, to the Link of the steps that build it */
    PointerMap removers; /* the same for each old one */
    PointerMap trimmers; /* each new owner, to the steps that drop a column of its old side */
    Needs needs;
} Finder;

static void link_step(Finder *finder, PointerMap *map, const void *key, size_t step) {
    Link *link = ARENA_NEW(finder->arena, Link);
    *link = (Link){step, pointer_map_get(map, key)};
    pointer_map_put(map, key, link);
}

static const Change *change_at(const Finder *finder, size_t step) {
    return finder->writer->steps.items[step]->change;
}

/* What is done to one object is done in the order of its priorities: a column is added, filled, and
 * then required. A member that stands apart from its new owner comes after that. */
static void keep_own_order(Finder *finder) {
    PointerMap latest = {.arena = finder->arena};
    for (size_t place = 0; place < finder->writer->steps.count; place++) {
        const Step *step = finder->writer->steps.items[place];
        if (step->is_aside) {
            continue;
        }
        const Link *before = pointer_map_get(&latest, step->change->pair);
        if (before != NULL) {
            VECTOR_PUSH(finder->arena, finder->needs, (Need){place, .awaited = before->step});
        }
        link_step(finder, &latest, step->change->pair, place);
        if (step->builds && step->change->to != NULL) {
            link_step(finder, &finder->builders, step->change->to, place);
        }
        if (step->removes && step->change->from != NULL) {
            link_step(finder, &finder->removers, step->change->from, place);
        }
        const Pair *pair = step->change->pair;
        if (step->removes && step->change->verb == VERB_DROP && object_is_column(pair->from) &&
            pair->parent->to != NULL) {
            link_step(finder, &finder->trimmers, pair->parent->to, place);
        }
    }
}

/* A user waits for a change to a member only if it would not survive that. So a foreign key waits
 * for its target to get another type, but not another default. */
static bool is_minded(const Change *change, const Edge *edge, bool is_removal) {
    return change->verb != VERB_ALTER || (!is_removal && change->pair->parent == NULL) ||
           (edge->minds & change->pair->disturbances & ~(unsigned)DISTURB_RENAMED) != 0;
}

static void add_need(Finder *finder, size_t own, size_t other, Need need) {
    const SqlRules *target_rules = writer_rules(finder->writer, need.edge.target->kind);
    bool is_made_afterwards =
        !need.is_removal && need.edge.target->parent != NULL && target_rules->define == NULL;
    if (own != other || is_made_afterwards) {
        need.waiter = need.is_removal ? other : own;
        need.awaited = need.is_removal ? own : other;
        VECTOR_PUSH(finder->arena, finder->needs, need);
    }
}

static void follow_edge(Finder *finder, size_t place, Need need) {
    const PointerMap *steps = need.is_removal ? &finder->removers : &finder->builders;
    const Object *target = need.edge.target;
    for (const Link *link = pointer_map_get(steps, target); link != NULL; link = link->previous) {
        if (is_minded(change_at(finder, link->step), &need.edge, need.is_removal)) {
            add_need(finder, place, link->step, need);
        }
    }
    for (const Link *link = target->parent != NULL ? pointer_map_get(steps, target->parent) : NULL;
         link != NULL; link = link->previous) {
        if (change_at(finder, link->step)->verb != VERB_ALTER) {
            add_need(finder, place, link->step, need);
        }
    }
    /* What takes whole rows would see a column that has yet to go. */
    if (!need.is_removal && (need.edge.minds & DISTURB_RESHAPED) != 0) {
        for (const Link *link = pointer_map_get(&finder->trimmers, target); link != NULL;
             link = link->previous) {
            add_need(finder, place, link->step, need);
        }
    }
}

static void follow_edges(Finder *finder, size_t place, const Object *user, bool is_removal) {
    const Writer *writer = finder->writer;
    const Step *step = writer->steps.items[place];
    const Pairing *pairing = writer->transition->pairing;
    const Edges *edges = graph_edges(is_removal ? pairing->old_graph : pairing->new_graph, user);
    /* A member of an owner that stays can only have been set apart on the old side. */
    bool may_be_apart = is_removal || step->change->pair->parent == NULL || step->is_apart;
    VECTOR_EACH(edge, *edges) {
        /* Nothing calls a routine that is on its way out. */
        if (is_removal && edge->is_guess && edge->minds == 0 && user->kind->statement != NULL) {
            continue;
        }
        if ((may_be_apart && writer_is_apart(writer, user, edge->field)) == step->is_apart) {
            follow_edge(finder, place,
                        (Need){.user = user, .edge = *edge, .is_removal = is_removal});
        }
    }
}

static void follow_step(Finder *finder, size_t place, bool is_removal) {
    const Step *step = finder->writer->steps.items[place];
    const Object *object = is_removal ? step->change->from : step->change->to;
    if (object == NULL) {
        return;
    }
    follow_edges(finder, place, object, is_removal);
    if (step->change->verb != VERB_ALTER) {
        MEMBERS_EACH(member, object) {
            follow_edges(finder, place, member, is_removal);
        }
    }
    if (step->is_apart) {
        follow_edge(finder, place,
                    (Need){.edge = {.target = object->parent}, .is_removal = is_removal});
    }
}

Needs needs_find(Writer *writer, Arena *arena) {
    Finder finder = {writer, arena, {.arena = arena}, {.arena = arena}, {.arena = arena}, {0}};
    keep_own_order(&finder);
    for (size_t place = 0; writer->dialect->checks_references && place < writer->steps.count;
         place++) {
        if (writer->steps.items[place]->builds) {
            follow_step(&finder, place, false);
        }
        if (writer->steps.items[place]->removes) {
            follow_step(&finder, place, true);
        }
    }
    return finder.needs;
}
