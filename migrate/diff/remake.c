#include "migrate/diff/remake.h"

#include "migrate/diff/compare.h"
#include "migrate/diff/rules.h"

/* An edge, seen from its target. */
typedef struct User {
    const Object *object;
    Pair *owner; /* its own pair, or that of its owner */
    const Field *field;
    unsigned minds, mends;
    struct User *next;
} User;

typedef struct {
    Pairing *pairing;
    Arena *scratch;
    Pairs disturbed; /* those whose users have yet to hear of it */
    PointerMap users;
    Pairs unchanged; /* owners whose members are not yet among the users */
} Closure;

static void assess(Closure *closure, Pair *pair) {
    const DiffRules *rules = diff_rules(pair->kind);
    unsigned known = pair->disturbances;
    pair->disturbances |= pair_is_renamed(pair) ? DISTURB_RENAMED : 0;
    if (pair->from != NULL && !pair->is_taken_over && (pair->to == NULL || pair->is_remade)) {
        pair->disturbances |= DISTURB_GONE;
    }
    if (rules->assess != NULL) {
        rules->assess(closure->pairing, pair);
    }
    if (pair->from != NULL && pair->disturbances != known) {
        VECTOR_PUSH(closure->scratch, closure->disturbed, pair);
    }
}

void remake_disturb_owner(Pair *member, Disturbance disturbance) {
    member->parent->disturbances |= disturbance;
}

static void assess_all(Closure *closure) {
    KINDS_EACH(kind) {
        OBJECTS_EACH(pair, closure->pairing->pairs[kind->id]) {
            assess(closure, pair);
            unsigned known = pair->disturbances;
            for (size_t index = 0; pair->has_all_members && index < kind->member_count; index++) {
                OBJECTS_EACH(member, pair->members[index]) {
                    assess(closure, member);
                }
            }
            if (pair->disturbances != known) {
                VECTOR_PUSH(closure->scratch, closure->disturbed, pair);
            }
        }
    }
}

static void note_uses(Closure *closure, Pair *owner, const Object *object) {
    const Edges *edges = graph_edges(closure->pairing->old_graph, object);
    VECTOR_EACH(edge, *edges) {
        if (edge->minds != 0) {
            User *user = ARENA_NEW(closure->scratch, User);
            *user =
                (User){object,      owner,       edge->field,
                       edge->minds, edge->mends, pointer_map_get(&closure->users, edge->target)};
            pointer_map_put(&closure->users, edge->target, user);
        }
    }
}

static void note_members(Closure *closure, Pair *owner) {
    MEMBERS_EACH(member, owner->from) {
        note_uses(closure, owner, member);
    }
}

/* What is dropped for good cannot be made again, so its edges only order the statements. */
static void list_users(Closure *closure) {
    KINDS_EACH(kind) {
        OBJECTS_EACH(pair, closure->pairing->pairs[kind->id]) {
            if (!pair_is_kept(pair)) {
                continue;
            }
            note_uses(closure, pair, pair->from);
            if (pair->unopened != NULL) {
                VECTOR_PUSH(closure->scratch, closure->unchanged, pair);
            } else {
                note_members(closure, pair);
            }
        }
    }
}

/* The commonest edit adds or removes a plain field. No member of an unchanged owner can mind that,
 * and finding the edges of them all takes longer than the rest of the plan. */
static bool may_reach_unchanged_members(const Pair *pair) {
    bool is_plain_removal =
        pair->to == NULL && pair->kind->member_keyword != NULL &&
        object_claim(pair->from).name == NULL &&
        object_find(pair->parent->to, pair->kind, pair->from->name.name) == NULL;
    return !is_plain_removal && pair->disturbances != DISTURB_RESHAPED;
}

static Pair *pair_of(Closure *closure, const User *user) {
    if (user->object == user->owner->from) {
        return user->owner;
    }
    compare_pair_members(closure->pairing, user->owner);
    PAIRS_EACH(member, user->owner, user->object->kind) {
        if (member->from == user->object) {
            return member;
        }
    }
    return NULL;
}

/* A field that can be altered is set again, as a default is that names a replaced type. */
static void disturb(Closure *closure, const User *user, unsigned minded) {
    Pair *pair = pair_of(closure, user);
    if (pair == NULL || pair->to == NULL) {
        return;
    }
    const DiffRules *rules = diff_rules(pair->kind);
    if (user->field->effect == FIELD_ALTERS ||
        ((minded & ~user->mends) == 0 && rules->alters_in_place != NULL &&
         rules->alters_in_place(closure->pairing, pair))) {
        pair_mark_different(pair, user->field);
    } else {
        pair->is_remade |= rules->can_remake == NULL || rules->can_remake(pair);
    }
    assess(closure, pair);
    if (pair->parent != NULL) {
        assess(closure, pair->parent);
    }
}

void remake_find(Pairing *pairing) {
    Arena *scratch = arena_child(pairing->arena);
    Closure closure = {pairing, scratch, .users = {.arena = scratch}};
    assess_all(&closure);
    if (pairing->purpose != DIFF_COMPARE && closure.disturbed.count > 0) {
        list_users(&closure);
    }
    while (closure.disturbed.count > 0) {
        const Pair *pair = closure.disturbed.items[--closure.disturbed.count];
        while (closure.unchanged.count > 0 && may_reach_unchanged_members(pair)) {
            note_members(&closure, closure.unchanged.items[--closure.unchanged.count]);
        }
        for (const User *user = pointer_map_get(&closure.users, pair->from); user != NULL;
             user = user->next) {
            if ((user->minds & pair->disturbances) != 0) {
                disturb(&closure, user, user->minds & pair->disturbances);
            }
        }
    }
    arena_free(scratch);
}
