/* Two `has many` that face each other make a junction, unless a `belongs to` on each side explains
 * both. Roles decide the pairs, so the order of lines never does. */
#include "base/text.h"
#include "lang/ddl/line.h"

#include <string.h>

/* All that one model says of another. */
typedef struct {
    const DdlDeclaration *owner;
    const DdlDeclaration *target;
    VECTOR(DdlMember *) many;
    size_t parents; /* its `belongs to` and arrays */
    size_t unpaired;
} Side;

static const char *side_key(Arena *arena, const DdlDeclaration *owner,
                            const DdlDeclaration *target) {
    return arena_format(arena, "%zu %zu", owner->named->position, target->named->position);
}

static const char *role_of(const DdlMember *member) {
    return member->name.key != NULL ? member->name.key : "";
}

static int compare_roles(const void *left, const void *right) {
    return strcmp(role_of(*(DdlMember *const *)left), role_of(*(DdlMember *const *)right));
}

static DdlMember *next_unpaired(const Side *side, const DdlMember *except, const char *role) {
    VECTOR_EACH(member, side->many) {
        if ((*member)->partner == NULL && *member != except &&
            (role == NULL || text_equal(role, role_of(*member)))) {
            return *member;
        }
    }
    return NULL;
}

static void join(Side *side, DdlMember *member, Side *other, DdlMember *partner) {
    member->link = partner->link = LINK_JUNCTION;
    member->partner = partner;
    partner->partner = member;
    side->unpaired--;
    other->unpaired--;
}

static void pair_sides(Side *side, Side *other) {
    VECTOR_EACH(member, side->many) {
        DdlMember *namesake = (*member)->partner == NULL && (*member)->name.key != NULL
                                  ? next_unpaired(other, *member, (*member)->name.key)
                                  : NULL;
        if (namesake != NULL) {
            join(side, *member, other, namesake);
        }
    }
    size_t needed = side == other ? 2 : 1;
    while (side->unpaired >= other->parents + needed || other->unpaired >= side->parents + needed) {
        DdlMember *member = next_unpaired(side, NULL, NULL);
        DdlMember *partner = next_unpaired(other, member, NULL);
        if (member == NULL || partner == NULL) {
            return;
        }
        join(side, member, other, partner);
    }
}

static void check_side(Context *context, const Side *side, const Side *other) {
    for (size_t index = 0; index < side->many.count; index++) {
        const DdlMember *member = side->many.items[index];
        if (index > 0 && side->owner != side->target &&
            text_equal(role_of(member), role_of(side->many.items[index - 1]))) {
            context_error(context, PARSE014, member->span, "%s has this relation twice",
                          side->owner->named->name)
                ->hint = "Remove one, or give each a role with `as`.";
        } else if (member->partner == NULL && (other == NULL || other->parents == 0) &&
                   !side->target->named->is_open) {
            context_warning(context, PARSE016, member->span, "nothing stores this relation")->hint =
                arena_format(context->arena, "Under %s, add `belongs to %s` or `has many %s`.",
                             side->target->named->name, side->owner->named->name,
                             side->owner->named->plural);
        }
    }
}

void ddl_pair_relations(Context *context, const DdlFile *file) {
    Arena *scratch = arena_child(context->arena);
    Map by_models = {.arena = scratch};
    VECTOR(Side *) sides = {0};
    VECTOR_EACH(owner, file->declarations) {
        VECTOR_EACH(member, (*owner)->members) {
            if (!(*member)->is_relation || (*member)->link == LINK_FLAGS) {
                continue;
            }
            const char *key = side_key(scratch, *owner, (*member)->target);
            Side *side = map_get(&by_models, key);
            if (side == NULL) {
                side = ARENA_NEW(scratch, Side);
                *side = (Side){.owner = *owner, .target = (*member)->target};
                map_put(&by_models, key, side);
                VECTOR_PUSH(scratch, sides, side);
            }
            if ((*member)->link == LINK_HAS_MANY) {
                VECTOR_PUSH(scratch, side->many, *member);
                side->unpaired++;
            } else {
                side->parents++;
            }
        }
    }
    VECTOR_EACH(side, sides) {
        VECTOR_SORT((*side)->many, compare_roles);
    }
    VECTOR_EACH(side, sides) {
        Side *other = map_get(&by_models, side_key(scratch, (*side)->target, (*side)->owner));
        if (other != NULL) {
            pair_sides(*side, other);
        }
        check_side(context, *side, other);
    }
    arena_free(scratch);
}
