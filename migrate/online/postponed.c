#include "migrate/online/postponed.h"

#include "migrate/kinds/view/view.h"

static bool has_edge_to(Graph *graph, const Object *user, const PointerMap *targets) {
    const Edges *edges = graph_edges(graph, user);
    VECTOR_EACH(edge, *edges) {
        if (pointer_map_get(targets, object_top(edge->target)) != NULL) {
            return true;
        }
    }
    return false;
}

/* A grant has no edge to what it is on, but has its name. */
static bool uses_any(Graph *graph, const Object *user, const PointerMap *targets) {
    const Object *subject =
        user->kind->is_attached ? graph_find(graph, LOOKUP_RELATION, user->name) : NULL;
    bool uses = has_edge_to(graph, user, targets) ||
                (subject != NULL && pointer_map_get(targets, object_top(subject)) != NULL);
    MEMBERS_EACH(member, user) {
        uses = uses || has_edge_to(graph, member, targets);
    }
    return uses;
}

static bool is_new(const Change *change) {
    return change->from == NULL && change->pair->parent == NULL &&
           change->pair->kind != &table_kind;
}

void postponed_find(OnlineEdit *edit) {
    PointerMap found = {.arena = edit->arena};
    bool has_grown = false;
    OBJECTS_EACH(change, edit->changes) {
        if (is_new(change) && new_view(change) != NULL && new_view(change)->is_materialized) {
            pointer_map_put(&found, change->to, change);
            has_grown = true;
        }
    }
    while (has_grown) {
        has_grown = false;
        OBJECTS_EACH(change, edit->changes) {
            if (change->to == NULL || pointer_map_get(&found, change->to) != NULL ||
                !uses_any(edit->pairing->new_graph, change->to, &found)) {
                continue;
            }
            if (!is_new(change)) {
                return;
            }
            pointer_map_put(&found, change->to, change);
            has_grown = true;
        }
    }
    edit->postponed = found;
}
