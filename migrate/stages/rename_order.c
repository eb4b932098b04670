#include "migrate/stages/rename_order.h"

#include "migrate/model/naming.h"

/* Something with a name in a namespace, that gets another or goes. */
typedef struct {
    const Change *change;
    const Object *object; /* the change's old one, or a member of that */
    Claim claim;
    const char *space; /* where it is once the owners have moved */
    const char *to;    /* NULL if it keeps its name until it is dropped or archived */
    const char *parked;
} Mover;

typedef struct {
    Arena *arena;
    PointerMap gone_early; /* the changes that take their object away before the renames */
    VECTOR(Mover) movers;
    NameMap demands; /* for each name, `single` or `contested` */
    Map parked;
    Moves moves;
} Renamer;

static const char single = 0;
static const char contested = 0;

static void demand(Renamer *renamer, const char *space, const char *name) {
    QualifiedName key = {space, name};
    if (name != NULL) {
        name_map_put(&renamer->demands, key,
                     name_map_get(&renamer->demands, key) == NULL ? &single : &contested);
    }
}

static bool has_plain_name(const Object *owner) {
    return (object_claim(owner).lookups & (LOOKUP_TYPE | LOOKUP_COLLATION | LOOKUP_RELATION)) != 0;
}

static void demand_all(Renamer *renamer, const Schema *schema) {
    SCHEMA_EACH(owner, schema) {
        demand(renamer, owner->name.space, has_plain_name(owner) ? owner->name.name : NULL);
        MEMBERS_EACH(member, owner) {
            demand(renamer, owner->name.space, object_claim(member).name);
        }
    }
}

static const char *park_name(Renamer *renamer, const char *name) {
    Arena *arena = renamer->arena;
    const char *parked = naming_fit(arena, arena_format(arena, PARKED_PREFIX "%s", name));
    for (size_t attempt = 2; !map_add(&renamer->parked, parked); attempt++) {
        parked = naming_fit(arena, arena_format(arena, PARKED_PREFIX "%s:%zu", name, attempt));
    }
    return parked;
}

static const Pair *owner_pair(const Change *change) {
    return change->pair->parent != NULL ? change->pair->parent : change->pair;
}

static void add_mover(Renamer *renamer, const Change *change, const Object *object,
                      const char *to) {
    const char *space = pair_name_at(owner_pair(change), PRIORITY_RENAMES).space;
    VECTOR_PUSH(renamer->arena, renamer->movers,
                (Mover){change, object, object_claim(object), space, to, NULL});
}

static bool is_renaming(const Change *change) {
    return change->verb == VERB_RENAME || change->verb == VERB_RESTORE ||
           change->verb == VERB_ARCHIVE;
}

static bool goes_late(const Renamer *renamer, const Change *change) {
    return (change->verb == VERB_DROP || change->claim_fate == CLAIM_GIVEN_UP) &&
           pointer_map_get(&renamer->gone_early, change) == NULL;
}

static void add_movers(Renamer *renamer, const Change *change) {
    const Object *from = change->from;
    if (from == NULL || object_claim(from).name == NULL ||
        (from->parent == NULL && !has_plain_name(from))) {
        return;
    }
    if (goes_late(renamer, change)) {
        add_mover(renamer, change, from, NULL);
        MEMBERS_EACH(member, from) {
            if (object_claim(member).lookups != 0) {
                add_mover(renamer, change, member, NULL);
            }
        }
    } else if (change->claim_fate == CLAIM_RENAMED ||
               (is_renaming(change) && from->kind->member_keyword == NULL)) {
        add_mover(renamer, change, from,
                  change->verb != VERB_ARCHIVE ? object_claim(change->to).name : NULL);
    }
}

static bool is_owner(const Mover *mover) {
    return mover->object->parent == NULL;
}

static void add_rename(Renamer *renamer, const Mover *mover, bool is_parking) {
    const char *name = is_parking || mover->parked == NULL ? mover->claim.name : mover->parked;
    Move move = {mover->change,
                 mover->object->kind,
                 mover->claim.keyword,
                 {is_parking ? object_name(mover->object).space : mover->space, name},
                 .to = is_parking ? mover->parked : mover->to};
    if (mover->claim.is_renamed_through_owner) {
        move.object = is_parking ? mover->object->parent->name
                                 : pair_name_at(owner_pair(mover->change), PRIORITY_RENAMES);
        move.member = name;
    }
    if (move.to != NULL && !text_equal(name, move.to)) {
        VECTOR_PUSH(renamer->arena, renamer->moves.early, move);
    }
}

static void decide_parking(Renamer *renamer, Mover *mover) {
    QualifiedName from = {object_name(mover->object).space, mover->claim.name};
    QualifiedName transit = {mover->space, from.name};
    if (name_map_get(&renamer->demands, transit) != &contested &&
        (qualified_equal(transit, from) || name_map_get(&renamer->demands, from) == NULL)) {
        return;
    }
    Pair *pair = mover->change->pair;
    mover->parked = park_name(renamer, from.name);
    if (is_owner(mover)) {
        pair->parked = mover->parked;
    } else if (mover->object == pair->from) {
        pair->parked_claim = mover->parked;
    }
}

static void add_relocation(Renamer *renamer, const Change *change, QualifiedName name,
                           const char *space, MoveList *moves) {
    if (!text_equal(name.space, space)) {
        VECTOR_PUSH(renamer->arena, *moves,
                    (Move){change, change->pair->kind, object_claim(change->from).keyword, name,
                           .to = space, .is_relocation = true});
    }
}

/* Members are parked while their owners still have the old names, and renamed once those have the
 * new ones. */
static void order_movers(Renamer *renamer) {
    for (int pass = 0; pass < 2; pass++) {
        VECTOR_EACH(mover, renamer->movers) {
            if (is_owner(mover) == (pass == 1)) {
                decide_parking(renamer, mover);
                add_rename(renamer, mover, true);
            }
        }
    }
    VECTOR_EACH(mover, renamer->movers) {
        QualifiedName name = {mover->object->name.space,
                              mover->parked != NULL ? mover->parked : mover->claim.name};
        if (is_owner(mover)) {
            add_relocation(renamer, mover->change, name, mover->space, &renamer->moves.early);
        }
    }
    for (int pass = 0; pass < 2; pass++) {
        VECTOR_EACH(mover, renamer->movers) {
            if (is_owner(mover) == (pass == 0)) {
                add_rename(renamer, mover, false);
            }
        }
    }
}

/* For a member whose name only its owner knows, such as a column or an enum's value. */
static void order_member(Renamer *renamer, const Change *change, MoveList *finals) {
    Pair *pair = change->pair;
    Move move = {change, pair->kind, pair->kind->member_keyword,
                 pair_name_at(pair->parent, PRIORITY_RENAMES), .member = change->from->name.name};
    if (object_find(pair->parent->to, pair->kind, move.member) != NULL) {
        move.to = pair->parked = park_name(renamer, move.member);
        VECTOR_PUSH(renamer->arena, renamer->moves.early, move);
        move.member = pair->parked;
    }
    if (change->verb != VERB_DROP) {
        move.to = change->to->name.name;
        VECTOR_PUSH(renamer->arena, *finals, move);
    }
}

static void order_members(Renamer *renamer, const ChangeList *changes) {
    MoveList finals = {0};
    OBJECTS_EACH(change, *changes) {
        if (change->pair->kind->member_keyword != NULL &&
            (is_renaming(change) || (change->verb == VERB_DROP && goes_late(renamer, change)))) {
            order_member(renamer, change,
                         change->verb == VERB_ARCHIVE ? &renamer->moves.archival : &finals);
        }
    }
    VECTOR_EACH(move, finals) {
        VECTOR_PUSH(renamer->arena, renamer->moves.early, *move);
    }
}

static void add_archival(Renamer *renamer, const Change *change) {
    QualifiedName name = pair_name_at(change->pair, PRIORITY_RENAMES);
    QualifiedName to = change->to->name;
    VECTOR_PUSH(renamer->arena, renamer->moves.archival,
                (Move){change, change->pair->kind, object_claim(change->from).keyword, name,
                       .to = to.name});
    add_relocation(renamer, change, (QualifiedName){name.space, to.name}, to.space,
                   &renamer->moves.archival);
}

Moves rename_order(const Writer *writer) {
    Arena *arena = writer->arena;
    const ChangeList *changes = &writer->transition->changes;
    Renamer renamer = {
        arena, {.arena = arena}, .demands = name_map(arena), .parked = {.arena = arena}};
    OBJECTS_EACH(step, writer->steps) {
        if (step->removes && step->rank < PRIORITY_RENAMES) {
            pointer_map_put(&renamer.gone_early, step->change, step);
        }
    }
    OBJECTS_EACH(change, *changes) {
        add_movers(&renamer, change);
    }
    if (renamer.movers.count > 0) {
        demand_all(&renamer, writer->transition->pairing->to);
    }
    VECTOR_EACH(mover, renamer.movers) {
        if (!text_equal(mover->claim.name, mover->to)) {
            demand(&renamer, mover->space, mover->claim.name);
        }
    }
    order_movers(&renamer);
    order_members(&renamer, changes);
    OBJECTS_EACH(change, *changes) {
        if (change->verb == VERB_ARCHIVE && change->pair->parent == NULL) {
            add_archival(&renamer, change);
        }
    }
    return renamer.moves;
}
