#include "migrate/kinds/cast/values.h"

#include "migrate/kinds/column/declared_type.h"
#include "migrate/kinds/function/function.h"

enum {
    DEEPEST_SEARCH = 16
};

typedef struct {
    Graph *graph;
    const char *sql;
    const Object *type;
} Search;

static bool may_give(const Search *search, const Object *source, int depth);

static bool has_type(const Search *search, const Object *typed, int depth) {
    const ColumnType *type = typed_type(typed);
    return type != NULL && may_give(search, type_declaration(search->graph, type), depth + 1);
}

/* Only the server knows the columns of a view, and the result of an aggregate. */
static bool may_give(const Search *search, const Object *source, int depth) {
    if (source == NULL || source == search->type || depth > DEEPEST_SEARCH) {
        return source != NULL;
    }
    const Function *function = as_function(source);
    if (function != NULL) {
        Arena *arena = graph_arena(search->graph);
        const char *heading = arena_format(arena, "%s %s", function->result ? function->result : "",
                                           function->parameters ? function->parameters : "");
        return strstr(heading, search->type->name.name) != NULL;
    }
    MEMBERS_EACH(member, source) {
        if (typed_type(member) != NULL &&
            graph_has_word(search->graph, search->sql, member->name.name) &&
            has_type(search, member, depth)) {
            return true;
        }
    }
    return source->kind == &view_kind || source->kind == &aggregate_kind ||
           source->kind == &range_type_kind || has_type(search, source, depth);
}

/* A view is not among its own sources. */
static bool user_may_give(const Search *search) {
    const Object *user = object_top(graph_user(search->graph));
    if (user->kind->is_attached) {
        return may_give(search, graph_find(search->graph, LOOKUP_TYPE, user->name), 0);
    }
    return user->kind == &statistics_kind ||
           ((user->kind != &view_kind || graph_user(search->graph) != user) &&
            may_give(search, user, 0));
}

bool values_may_have_type(Graph *graph, const char *sql, const char *type) {
    Arena *arena = graph_arena(graph);
    const Search search = {graph, sql,
                           graph_find(graph, LOOKUP_TYPE, signature_type_name(arena, type))};
    if (search.type == NULL || user_may_give(&search)) {
        return true;
    }
    const QualifiedNames names = statement_names_in(arena, sql);
    VECTOR_EACH(name, names) {
        if (may_give(&search, graph_find(graph, LOOKUP_TYPE, *name), 0)) {
            return true;
        }
        for (const Object *routine = graph_find(graph, LOOKUP_ROUTINE, *name); routine != NULL;
             routine = graph_next_overload(graph, routine)) {
            if (may_give(&search, routine, 0)) {
                return true;
            }
        }
    }
    return false;
}
