/* What a view's query uses. Scopes are not told apart, so a column may be taken for used when it is
 * not. The view is then made again without need, which loses nothing. */
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/view/view.h"
#include "migrate/sql/words.h"

typedef struct {
    Graph *graph;
    const char *sql;
    const Fragment *fragment;
    bool reads_all;        /* it has a star, a NATURAL JOIN or a list of aliases */
    bool has_hidden_names; /* it has USING or a subquery, where a name may mean any table */
    Map selected;          /* the words before FROM */
} Reading;

static bool stands_for(const Fragment *query, const char *qualifier, const Object *table) {
    VECTOR_EACH(source, query->mentions) {
        if (source->kind == MENTION_RELATION && qualified_equal(source->name, table->name) &&
            text_equal(source->qualifier != NULL ? source->qualifier : source->name.name,
                       qualifier)) {
            return true;
        }
    }
    return false;
}

/* In `SELECT items.name FROM items, others` the column others.name is not read. */
static bool is_said_of_other_tables(const Reading *reading, const Object *column) {
    bool is_said = false;
    VECTOR_EACH(mention, reading->fragment->mentions) {
        if (mention->kind == MENTION_COLUMN && text_equal(mention->name.name, column->name.name)) {
            if (mention->qualifier == NULL ||
                stands_for(reading->fragment, mention->qualifier, column->parent)) {
                return false;
            }
            is_said = true;
        }
    }
    return is_said && !reading->has_hidden_names;
}

/* A selected column that is renamed would keep its old name in the view's result. One that is only
 * in a condition needs no more than the new query. */
static void use_column(const Reading *reading, const Object *column) {
    const char *name = column->name.name;
    if (!reading->reads_all && (!graph_has_word(reading->graph, reading->sql, name) ||
                                is_said_of_other_tables(reading, column))) {
        return;
    }
    graph_guess(reading->graph, column, DISTURB_GONE | DISTURB_RETYPED | DISTURB_RENAMED);
    if (!reading->reads_all && !reading->fragment->has_subquery &&
        map_get(&reading->selected, name) == NULL) {
        graph_soften(reading->graph, DISTURB_RENAMED);
    }
}

/* In `FROM users AS u (a, b)` the columns go by position, and not by their names. */
static bool renames_columns(const Reading *reading) {
    VECTOR_EACH(source, reading->fragment->mentions) {
        if (source->kind == MENTION_RELATION && source->qualifier != NULL) {
            SqlTokens rest = words_of(graph_arena(reading->graph), reading->sql + source->end);
            if (tokens_match(&rest, "? (") || tokens_match(&rest, "as ? (")) {
                return true;
            }
        }
    }
    return false;
}

/* As in `SELECT last_value FROM tickets`. */
static void use_sequences(const Reading *reading) {
    VECTOR_EACH(source, reading->fragment->mentions) {
        if (source->kind == MENTION_RELATION &&
            graph_find(reading->graph, LOOKUP_TYPE, source->name) == NULL) {
            graph_use(reading->graph, graph_find(reading->graph, LOOKUP_RELATION, source->name),
                      DISTURB_GONE | DISTURB_NEW_COUNTER);
        }
    }
}

/* SELECT * was expanded when the view was made, so it would miss a new column. GROUP BY id may rest
 * on the primary key. */
void view_list_uses(Graph *graph, const Object *object) {
    Arena *arena = graph_arena(graph);
    const char *sql = as_view(object)->query;
    Reading reading = {graph, sql, fragment_read(arena, FRAGMENT_QUERY, sql),
                       .selected = *graph_words(graph, view_select_list(arena, sql))};
    reading.reads_all = reading.fragment->has_star || graph_has_word(graph, sql, "natural") ||
                        renames_columns(&reading);
    reading.has_hidden_names =
        graph_has_word(graph, sql, "using") || reading.fragment->has_subquery;
    VECTOR_EACH(name, object->uses) {
        const Object *source = graph_find(graph, LOOKUP_TYPE, *name);
        const Table *table = as_table(source);
        graph_use(graph, source, DISTURB_GONE | (reading.reads_all ? DISTURB_RESHAPED : 0));
        if (table == NULL) {
            continue;
        }
        OBJECTS_EACH(column, *object_members(source, &column_kind)) {
            use_column(&reading, column);
        }
        if (graph_has_word(graph, sql, "group") && table_primary_key(table) != NULL) {
            graph_guess(graph, &table_primary_key(table)->object, DISTURB_GONE);
        }
    }
    use_sequences(&reading);
    graph_use_sql(graph, FRAGMENT_QUERY, sql);
}
