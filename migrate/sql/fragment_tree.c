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

Mention *fragment_mention_tokens(FragmentReader *reader, size_t first, size_t last,
                                 Mention mention) {
    mention.start = mention.qualifier_start = reader->tokens.items[first].start;
    mention.end = reader->tokens.items[last].end;
    VECTOR_PUSH(reader->arena, reader->fragment->mentions, mention);
    return &VECTOR_LAST(reader->fragment->mentions);
}

size_t fragment_name_end(const FragmentTokens *tokens, size_t first) {
    size_t last = first;
    while (last + 2 < tokens->count && tokens->items[last + 1].kind == '.' &&
           tokens->items[last + 2].name != NULL)
        last += 2;
    return last;
}

QualifiedName fragment_name_of(const FragmentReader *reader, size_t first, size_t last) {
    const FragmentToken *tokens = reader->tokens.items;
    return qualify(reader->arena, last > first ? tokens[last - 2].name : NULL, tokens[last].name);
}
