#include "migrate/diff/pairing.h"

#include "base/text.h"
#include "migrate/diff/rules.h"

const DiffRules *diff_rules(const Kind *kind) {
    static const DiffRules none = {0};
    return kind->diff != NULL ? kind->diff : &none;
}

Pairing *pairing_new(Arena *arena, Engine engine, const Schema *from, const Schema *to) {
    Pairing *pairing = ARENA_NEW(arena, Pairing);
    *pairing = (Pairing){arena,
                         engine,
                         from,
                         to,
                         graph_new(arena, from),
                         graph_new(arena, to),
                         .translations = {.arena = arena}};
    KINDS_EACH(kind) {
        pairing->by_old[kind->id] = pairing->by_new[kind->id] = name_map(arena);
    }
    return pairing;
}

void pairing_set_schema(Pairing *pairing, const Schema *to) {
    pairing->to = to;
    pairing->new_graph = graph_new(pairing->arena, to);
}

static void fill_pair(Arena *arena, Pair *pair, Pair *parent, const Object *from,
                      const Object *to) {
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a pair has at least one side
    const Kind *kind = from != NULL ? from->kind : to->kind;
    *pair = (Pair){kind, from, to, .parent = parent};
    pair->members = kind->member_count > 0 ? ARENA_ARRAY(arena, Pairs, kind->member_count) : NULL;
}

void pairing_set_old(Pairing *pairing, Pair *pair, const Object *from) {
    pair->from = from;
    if (from != NULL) {
        name_map_put(&pairing->by_old[pair->kind->id], object_identity(pairing->arena, from), pair);
    }
}

void pairing_set_new(Pairing *pairing, Pair *pair, const Object *to) {
    pair->to = to;
    if (to != NULL) {
        name_map_put(&pairing->by_new[pair->kind->id], object_identity(pairing->arena, to), pair);
    }
}

void pairing_set_alias(Pairing *pairing, Pair *pair, QualifiedName name) {
    name_map_put(&pairing->by_old[pair->kind->id], name, pair);
}

Pair *pairing_add(Pairing *pairing, const Object *from, const Object *to) {
    Pair *pair = ARENA_NEW(pairing->arena, Pair);
    fill_pair(pairing->arena, pair, NULL, from, to);
    VECTOR_PUSH(pairing->arena, pairing->pairs[pair->kind->id], pair);
    pairing_set_old(pairing, pair, from);
    pairing_set_new(pairing, pair, to);
    return pair;
}

static Pair *add_member(Arena *arena, Pair *owner, const Object *from, const Object *to) {
    Pair *pair = ARENA_NEW(arena, Pair);
    fill_pair(arena, pair, owner, from, to);
    Pairs *members = pair_members(owner, pair->kind);
    VECTOR_PUSH(arena, *members, pair);
    return pair;
}

Pair *pairing_add_member(Pairing *pairing, Pair *owner, const Object *from, const Object *to) {
    return add_member(pairing->arena, owner, from, to);
}

void pair_open(const Pair *owner) {
    Arena *arena = owner->unopened;
    if (arena == NULL) {
        return;
    }
    Pair *opened = (Pair *)owner;
    opened->unopened = NULL;
    MEMBERS_EACH(member, owner->from) {
        if (diff_rules(member->kind)->way == PAIR_BY_MARKER) {
            add_member(arena, opened, member, member);
        }
    }
}

void pairing_complete(Pairing *pairing, const Kind *kind) {
    Arena *arena = pairing->arena;
    const ObjectList old = schema_objects(arena, pairing->from, kind);
    const ObjectList wanted = schema_objects(arena, pairing->to, kind);
    NameMap unpaired = name_map(arena);
    OBJECTS_EACH(from, old) {
        QualifiedName identity = object_identity(arena, from);
        if (pairing_old(pairing, kind, identity) == NULL) {
            name_map_put(&unpaired, identity, from);
        }
    }
    OBJECTS_EACH(to, wanted) {
        QualifiedName identity = object_identity(arena, to);
        if (pairing_new_named(pairing, kind, identity) == NULL) {
            pairing_add(pairing, name_map_get(&unpaired, identity), to);
        }
    }
    OBJECTS_EACH(from, old) {
        if (pairing_old(pairing, kind, object_identity(arena, from)) == NULL) {
            pairing_add(pairing, from, NULL);
        }
    }
}

static void complete_members_of_kind(Pairing *pairing, Pair *owner, const Kind *kind) {
    const ObjectList *old = object_members(owner->from, kind);
    const ObjectList *wanted = object_members(owner->to, kind);
    Map unpaired = {.arena = pairing->arena};
    Map paired = {.arena = pairing->arena};
    OBJECTS_EACH(from, *old) {
        map_put(&unpaired, from->name.name, from);
    }
    PAIRS_EACH(pair, owner, kind) {
        if (pair->from != NULL) {
            map_put(&unpaired, pair->from->name.name, NULL);
        }
        if (pair->to != NULL) {
            map_add(&paired, pair->to->name.name);
        }
    }
    OBJECTS_EACH(to, *wanted) {
        if (map_get(&paired, to->name.name) == NULL) {
            pairing_add_member(pairing, owner, map_get(&unpaired, to->name.name), to);
            map_put(&unpaired, to->name.name, NULL);
        }
    }
    OBJECTS_EACH(from, *old) {
        if (map_get(&unpaired, from->name.name) != NULL) {
            pairing_add_member(pairing, owner, from, NULL);
        }
    }
}

void pairing_complete_members(Pairing *pairing, Pair *owner) {
    size_t paired = 0;
    for (size_t index = 0; index < owner->kind->member_count; index++) {
        paired += owner->members[index].count;
    }
    if (owner->from == owner->to && paired == 0) {
        owner->unopened = pairing->arena;
        return;
    }
    for (size_t index = 0; pair_is_kept(owner) && index < owner->kind->member_count; index++) {
        const Kind *kind = owner->kind->members[index].kind;
        if (diff_rules(kind)->way == PAIR_BY_MARKER) {
            complete_members_of_kind(pairing, owner, kind);
        }
    }
}

/* The differ pairs the other kinds itself, since no marker has a say in that. */
void pairing_complete_by_name(Pairing *pairing) {
    KINDS_EACH(kind) {
        if (diff_rules(kind)->way == PAIR_BY_MARKER) {
            pairing_complete(pairing, kind);
        }
        OBJECTS_EACH(pair, pairing->pairs[kind->id]) {
            pairing_complete_members(pairing, pair);
        }
    }
}

Pairing *pairing_by_name(Arena *arena, Engine engine, const Schema *from, const Schema *to) {
    Pairing *pairing = pairing_new(arena, engine, from, to);
    pairing_complete_by_name(pairing);
    return pairing;
}

Pairing *pairing_invert(const Pairing *pairing) {
    Pairing *inverse = pairing_new(pairing->arena, pairing->engine, pairing->to, pairing->from);
    inverse->postgres = pairing->postgres;
    inverse->substitute = pairing->substitute != NULL ? pairing->substitute->inverse : NULL;
    inverse->old_graph = pairing->new_graph;
    inverse->new_graph = pairing->old_graph;
    KINDS_EACH(kind) {
        if (diff_rules(kind)->way != PAIR_BY_MARKER) {
            continue;
        }
        OBJECTS_EACH(pair, pairing->pairs[kind->id]) {
            Pair *owner = pairing_add(inverse, pair->to, pair->from);
            owner->unopened = pair->unopened;
            for (size_t index = 0; index < kind->member_count; index++) {
                if (diff_rules(kind->members[index].kind)->way != PAIR_BY_MARKER) {
                    continue;
                }
                OBJECTS_EACH(member, pair->members[index]) {
                    pairing_add_member(inverse, owner, member->to, member->from);
                }
            }
        }
    }
    return inverse;
}

Pairing *pairing_retarget(const Pairing *pairing, const Schema *to) {
    Pairing *copy = pairing_invert(pairing_invert(pairing));
    SchemaIndex index = schema_index(pairing->arena, to);
    pairing_set_schema(copy, to);
    KINDS_EACH(kind) {
        OBJECTS_EACH(pair, copy->pairs[kind->id]) {
            const Object *own = pair->to != NULL ? schema_find(&index, kind, pair->to->name) : NULL;
            if (own != pair->to) {
                pair_open(pair);
            }
            pair->to = own;
            for (size_t list = 0; list < kind->member_count; list++) {
                OBJECTS_EACH(member, pair->members[list]) {
                    member->to = member->to != NULL
                                     ? object_find(pair->to, member->kind, member->to->name.name)
                                     : NULL;
                }
            }
        }
    }
    return copy;
}

Pair *pairing_old(const Pairing *pairing, const Kind *kind, QualifiedName name) {
    return name_map_get(&pairing->by_old[kind->id], name);
}

Pair *pairing_of(const Pairing *pairing, const Object *old) {
    if (old == NULL) {
        return NULL;
    }
    const Object *top = object_top(old);
    Pair *owner = pairing_old(pairing, top->kind, object_identity(pairing->arena, top));
    return old == top ? owner : pair_old_member(owner, old->kind, old->name.name);
}

Pair *pairing_new_named(const Pairing *pairing, const Kind *kind, QualifiedName name) {
    return name_map_get(&pairing->by_new[kind->id], name);
}

Pairs *pair_members(const Pair *owner, const Kind *kind) {
    static const Pairs none = {0};
    for (size_t index = 0; owner != NULL && index < owner->kind->member_count; index++) {
        if (owner->kind->members[index].kind == kind) {
            pair_open(owner);
            return &owner->members[index];
        }
    }
    return (Pairs *)&none;
}

Pair *pair_old_member(const Pair *owner, const Kind *kind, const char *name) {
    PAIRS_EACH(pair, owner, kind) {
        if (pair->from != NULL && text_equal(pair->from->name.name, name)) {
            return pair;
        }
    }
    return NULL;
}

Pair *pair_new_member(const Pair *owner, const Kind *kind, const char *name) {
    PAIRS_EACH(pair, owner, kind) {
        if (pair->to != NULL && text_equal(pair->to->name.name, name)) {
            return pair;
        }
    }
    return NULL;
}

const char *pair_member_name(const Pair *owner, const Kind *kind, const char *old_name) {
    const Pair *pair = pair_old_member(owner, kind, old_name);
    return pair != NULL && pair->to != NULL ? pair->to->name.name : NULL;
}

const char *pairing_model(Pairing *pairing, const char *old_model) {
    if (pairing->models == NULL) {
        pairing->models = ARENA_NEW(pairing->arena, Map);
        pairing->models->arena = pairing->arena;
        KINDS_EACH(kind) {
            OBJECTS_EACH(pair, pairing->pairs[kind->id]) {
                if (pair_is_kept(pair) && pair->from->model != NULL && !pair->from->is_archived &&
                    !pair->to->is_archived) {
                    map_put(pairing->models, pair->from->model, pair->to->model);
                }
            }
        }
    }
    return map_get(pairing->models, old_model);
}

bool pair_is_kept(const Pair *pair) {
    return pair->from != NULL && pair->to != NULL;
}

bool pair_is_renamed(const Pair *pair) {
    return pair_is_kept(pair) && (!qualified_equal(pair->from->name, pair->to->name) ||
                                  !text_equal(pair->from->label, pair->to->label));
}

bool pair_differs_in(const Pair *pair, const Field *field) {
    return (pair->differences & (1U << (unsigned)(field - pair->kind->fields))) != 0;
}

void pair_mark_different(Pair *pair, const Field *field) {
    pair->differences |= 1U << (unsigned)(field - pair->kind->fields);
}
