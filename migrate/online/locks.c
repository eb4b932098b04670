#include "migrate/online/locks.h"

#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/view/view.h"

/* LOCK refuses a materialized view. On a plain one it goes on to all that the view reads, which
 * fails where that is somebody else's. */
static bool can_be_locked(Graph *graph, const Object *object) {
    if (object == NULL || object->kind == &table_kind) {
        return object != NULL;
    }
    if (as_view(object) != NULL ? as_view(object)->is_materialized
                                : as_restricted_view(object) == NULL) {
        return false;
    }
    const char *query =
        as_view(object) != NULL ? as_view(object)->query : as_restricted_view(object)->query;
    const Fragment *read = fragment_read(graph_arena(graph), FRAGMENT_QUERY, query);
    VECTOR_EACH(name, read->relations) {
        const Object *source = graph_find(graph, LOOKUP_RELATION, *name);
        if (source == NULL || (source != object && !can_be_locked(graph, source))) {
            return false;
        }
    }
    return true;
}

static void add_object(Locks *locks, const Object *old) {
    Arena *arena = locks->pairing->arena;
    if (old != NULL && pointer_map_get(&locks->seen, old) == NULL) {
        pointer_map_put(&locks->seen, old, old);
        if (can_be_locked(locks->pairing->old_graph, old)) {
            VECTOR_PUSH(arena, *(old->kind == &table_kind ? &locks->tables : &locks->views),
                        qualified_quote(arena, old->name));
        }
    }
}

void locks_add(Locks *locks, QualifiedName name, bool is_new) {
    static const Kind *const lockable[] = {&table_kind, &view_kind, &restricted_view_kind};
    for (size_t index = 0; name.name != NULL && index < COUNT_OF(lockable); index++) {
        const Pair *pair = is_new ? pairing_new_named(locks->pairing, lockable[index], name)
                                  : pairing_old(locks->pairing, lockable[index], name);
        add_object(locks, pair != NULL ? pair->from : NULL);
    }
}

/* A foreign key has triggers at both ends, and a partition is part of its parent. */
static void add_other_ends(Locks *locks, const Change *change, const Object *side, bool is_new) {
    const Table *table = as_table(side);
    if (as_constraint(side) != NULL) {
        locks_add(locks, as_constraint(side)->target, is_new);
    } else if (table != NULL && (change->verb == VERB_CREATE || change->verb == VERB_DROP ||
                                 table_change_is(change, TABLE_FIELD_PARENTS) ||
                                 table_change_is(change, TABLE_FIELD_BOUNDS))) {
        VECTOR_EACH(parent, table->parents) {
            locks_add(locks, *parent, is_new);
        }
        OBJECTS_EACH(key, table->constraints) {
            locks_add(locks, key->target, is_new);
        }
    }
}

static bool lets_writers_in(const Change *change) {
    const Kind *kind = change->pair->kind;
    if (kind == &relation_kind || kind == &lookup_row_kind) {
        return true;
    }
    return change->verb == VERB_ALTER &&
           (change->field->effect == FIELD_MODEL_ONLY ||
            change->field->offset == offsetof(Object, comment) ||
            (kind == &constraint_kind &&
             change->field->offset == offsetof(Constraint, is_not_valid)));
}

static bool locks_its_table(const Kind *kind) {
    return kind == &policy_kind || kind == &trigger_kind || kind == &rewrite_rule_kind ||
           kind == &row_security_kind || kind == &ownership_kind;
}

/* A query locks a view before the tables that it reads. */
Strings locks_names(const Locks *locks) {
    Strings names = locks->views;
    FIELD_UNSHARE(locks->pairing->arena, names);
    VECTOR_EACH(name, locks->tables) {
        VECTOR_PUSH(locks->pairing->arena, names, *name);
    }
    return names;
}

Locks locks_of(const Pairing *pairing, const ChangeList *changes) {
    Locks locks = {pairing, .seen = {.arena = pairing->arena}};
    OBJECTS_EACH(change, *changes) {
        const Pair *owner = change->pair->parent != NULL ? change->pair->parent : change->pair;
        if (lets_writers_in(change)) {
            continue;
        }
        if (locks_its_table(owner->kind)) {
            locks_add(&locks, (owner->from != NULL ? owner->from : owner->to)->name,
                      owner->from == NULL);
        } else {
            add_object(&locks, owner->from);
        }
        add_other_ends(&locks, change, change->from, false);
        add_other_ends(&locks, change, change->to, true);
    }
    return locks;
}
