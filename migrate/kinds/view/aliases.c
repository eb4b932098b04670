/* The server prints a function in FROM with a name for each column of its result:
 *
 *     SELECT name FROM everyone() everyone(id, mail, name)
 *
 * Those go by position. If the function returns the rows of a table, another database may have that
 * table's columns in another order, since a new one always comes last. The names would then stand
 * for the wrong columns. */
#include "base/buffer.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/view/view.h"
#include "migrate/sql/fragment_tokens.h"

/* The place of the bracket that closes the one at `open`. */
static size_t find_closing(const FragmentTokens *tokens, size_t open) {
    size_t place = open + 1;
    while (place < tokens->count && tokens->items[place].depth > tokens->items[open].depth) {
        place++;
    }
    return place;
}

/* Whether the list that opens there has just the names of the table's columns, in their order. */
static bool repeats_columns(const FragmentTokens *tokens, size_t open, const Table *table) {
    size_t place = open + 1;
    OBJECTS_EACH(column, table->columns) {
        if (place >= tokens->count || !text_equal(tokens->items[place].name, column->name)) {
            return false;
        }
        place += 2;
    }
    return place - 1 == find_closing(tokens, open);
}

/* The place of the bracket that opens the needless names after the call, or 0. */
static size_t find_needless_names(Graph *graph, const FragmentTokens *tokens, const Mention *call) {
    size_t arguments = fragment_token_at(tokens, call->end);
    if (fragment_token_kind(tokens, arguments) != '(') {
        return 0;
    }
    size_t alias = find_closing(tokens, arguments) + 1;
    if (fragment_token_kind(tokens, alias + 1) != '(' || tokens->items[alias].name == NULL ||
        tokens->items[alias].is_reserved) {
        return 0;
    }
    const Object *first = graph_find(graph, LOOKUP_ROUTINE, call->name);
    for (const Object *routine = first; routine != NULL;
         routine = graph_next_overload(graph, routine)) {
        const Table *table =
            routine->kind->result_type != NULL
                ? as_table(graph_find(graph, LOOKUP_TYPE,
                                      routine->kind->result_type(graph_arena(graph), routine)))
                : NULL;
        if (table == NULL || !repeats_columns(tokens, alias + 1, table)) {
            return 0;
        }
    }
    return first != NULL ? alias + 1 : 0;
}

const char *view_without_needless_names(Graph *graph, const char *sql) {
    if (graph_schema(graph)->functions.count == 0) {
        return sql;
    }
    Arena *arena = graph_arena(graph);
    FragmentFault fault = {0};
    const FragmentTokens tokens = fragment_tokens(arena, sql, &fault);
    const Fragment *query = fragment_read(arena, FRAGMENT_QUERY, sql);
    Buffer out = {.arena = arena};
    size_t copied = 0;
    VECTOR_EACH(mention, query->mentions) {
        size_t open =
            mention->kind == MENTION_FUNCTION ? find_needless_names(graph, &tokens, mention) : 0;
        if (open != 0 && tokens.items[open].start >= copied) {
            buffer_append_bytes(&out, sql + copied, tokens.items[open].start - copied);
            copied = tokens.items[find_closing(&tokens, open)].end;
        }
    }
    buffer_append(&out, sql + copied);
    return buffer_text(&out);
}
