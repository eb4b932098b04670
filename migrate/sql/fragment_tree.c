#include "migrate/sql/fragment_tree.h"

void fragment_fail(FragmentReader *reader, size_t offset, const char *message) {
    if (reader->fault.message == NULL)
        reader->fault = (FragmentFault){message, offset};
}

const char *fragment_tree_string(json_object *node) {
    return json_get_string(json_get(node, "String"), "sval");
}

static QualifiedName qualify(Arena *arena, const char *space, const char *name) {
    return (QualifiedName){space == NULL ? DEFAULT_NAMESPACE : arena_copy(arena, space),
                           name == NULL ? "" : arena_copy(arena, name)};
}

QualifiedName fragment_tree_name(Arena *arena, json_object *list) {
    size_t count = json_count(list);
    return qualify(arena, count > 1 ? fragment_tree_string(json_at(list, count - 2)) : NULL,
                   count > 0 ? fragment_tree_string(json_at(list, count - 1)) : NULL);
}

QualifiedName fragment_tree_relation(Arena *arena, json_object *range) {
    return qualify(arena, json_get_string(range, "schemaname"), json_get_string(range, "relname"));
}
