/* How SQL and other objects name the objects of text search. */
#include "migrate/kinds/text_search/text_search.h"

const Object *search_find(Graph *graph, const Kind *kind, const char *value) {
    return graph_find_identity(graph, kind, property_name(graph_arena(graph), value));
}

bool search_is_same(const Pairing *pairing, const Kind *kind, const char *old, const char *wanted) {
    const Pair *pair = pairing_of(pairing, search_find(pairing->old_graph, kind, old));
    return pair != NULL && pair->to != NULL
               ? qualified_equal(pair->to->name, property_name(pairing->arena, wanted))
               : text_equal(old, wanted);
}

bool search_may_be_used_by(Graph *graph, const Object *object, const char *sql) {
    if (strcasestr(sql, object->name.name) == NULL && strpbrk(object->name.name, "'\"") == NULL) {
        return false;
    }
    for (Statement rest = statement_of(graph_arena(graph), sql); rest.rest.count > 0;) {
        const char *string = statement_string(&rest);
        if (string == NULL) {
            statement_take(&rest, "?");
            continue;
        }
        Statement name = statement_of(rest.arena, string);
        if (qualified_equal(statement_qualified(&name), object->name) && name.rest.count == 0) {
            return true;
        }
    }
    return false;
}
