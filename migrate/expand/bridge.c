/* Finds the names of an edit that need a bridge. */
#include "migrate/expand/bridge.h"

#include "migrate/kinds/view/view.h"
#include "migrate/model/naming.h"

typedef struct {
    Arena *arena;
    Bridge *bridge;
    const Pairing *pairing;
    PointerMap shown; /* the old columns that a view or a policy will go on reading by that name */
} Finder;

bool bridge_is_renamed(const Pair *pair) {
    return pair_is_renamed(pair) && !pair->from->is_archived && !pair->to->is_archived;
}

const OldColumn *bridge_old_column(const BridgedTable *table, const char *name) {
    for (size_t index = 0; table != NULL && index < table->columns.count; index++) {
        if (text_equal(table->columns.items[index].from->name, name)) {
            return &table->columns.items[index];
        }
    }
    return NULL;
}

bool bridge_has_default(const OldColumn *column) {
    return column->default_value.kind != VALUE_NONE || column_has_sequence(column->to);
}

const Table *bridge_table(const BridgedTable *table, Naming names) {
    return as_table(names == NAMES_OLD ? table->pair->from : table->pair->to);
}

static bool has_parent_with(const Bridge *bridge, const Table *table, const char *column) {
    VECTOR_EACH(parent, table->parents) {
        if (bridge_old_column(name_map_get(&bridge->by_old_name, *parent), column) != NULL) {
            return true;
        }
    }
    return false;
}

bool bridge_is_inherited(const Bridge *bridge, const BridgedTable *table, const OldColumn *column) {
    return has_parent_with(bridge, bridge_table(table, NAMES_OLD), column->from->name);
}

QualifiedName bridge_restricted_view(Graph *graph, QualifiedName table) {
    Arena *arena = graph_arena(graph);
    const QualifiedName name = {table.space,
                                naming_fit(arena, arena_format(arena, "V%s", table.name))};
    return graph_find_identity(graph, &restricted_view_kind, name) != NULL ? name
                                                                           : (QualifiedName){0};
}

/* What the edit removes stays until the contract as it is written, and `SELECT *` has to give the
 * old names too. */
static void note_shown_columns(Finder *finder) {
    const Pairing *pairing = finder->pairing;
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_view]) {
        if (pair->from == NULL ||
            (pair->to != NULL &&
             !fragment_read(finder->arena, FRAGMENT_QUERY, as_view(pair->to)->query)->has_star)) {
            continue;
        }
        const Edges *edges = graph_edges(pairing->old_graph, pair->from);
        VECTOR_EACH(edge, *edges) {
            pointer_map_put(&finder->shown, edge->target, pair);
        }
    }
}

/* `typed` is a column or a domain. */
static Value default_of(Graph *graph, const Object *typed) {
    const ColumnType *type = typed_type(typed);
    const Object *domain = type->is_array ? NULL : type_declaration(graph, type);
    return typed_default(typed).kind == VALUE_NONE && as_domain(domain) != NULL
               ? default_of(graph, domain)
               : typed_default(typed);
}

static ColumnType type_afterwards(const Pairing *pairing, ColumnType type) {
    const Pair *declared = pairing_of(pairing, type_declaration(pairing->old_graph, &type));
    if (declared != NULL && pair_is_renamed(declared) && type.kind == TYPE_ENUM) {
        type.enumeration = declared->to->name;
    } else if (declared != NULL && pair_is_renamed(declared)) {
        type.sql = type_named(pairing->arena, declared->to->name).sql;
    }
    return type;
}

static OldColumn describe(const Finder *finder, const Pair *pair) {
    const Pairing *pairing = finder->pairing;
    const Column *from = as_column(pair->from);
    const Column *to = as_column(pair->to);
    const ColumnType type = type_underlying_in(pairing->old_graph, from->type);
    return (OldColumn){
        pair,
        from,
        to,
        gentle_shadow_name(finder->arena, arena_format(finder->arena, "old:%s", from->name)),
        type,
        type_afterwards(pairing, type),
        .is_converted = column_differs_in(pair, COLUMN_FIELD_TYPE),
        .default_value = default_of(pairing->new_graph, pair->to)};
}

/* Where the table is renamed too, the view under its old name gives the column its old one. */
static bool needs_old_column(const Finder *finder, const Pair *column) {
    const Pair *table = column->parent;
    return bridge_is_renamed(column) &&
           (!bridge_is_renamed(table) || column_differs_in(column, COLUMN_FIELD_TYPE) ||
            pointer_map_get(&finder->shown, column->from) != NULL ||
            has_parent_with(finder->bridge, as_table(table->from), column->from->name.name));
}

static void find_columns(const Finder *finder, const Pair *pair) {
    Bridge *bridge = finder->bridge;
    OldColumns columns = {0};
    PAIRS_EACH(column, pair->unopened == NULL ? pair : NULL, &column_kind) {
        if (needs_old_column(finder, column)) {
            VECTOR_PUSH(finder->arena, columns, describe(finder, column));
            bridge->rename = bridge->rename != NULL ? bridge->rename : column;
        }
    }
    if (columns.count > 0) {
        BridgedTable *table = ARENA_NEW(finder->arena, BridgedTable);
        *table = (BridgedTable){pair, columns,
                                bridge_restricted_view(finder->pairing->new_graph, pair->to->name)};
        VECTOR_PUSH(finder->arena, bridge->tables, table);
        name_map_put(&bridge->by_old_name, pair->from->name, table);
    }
}

static void add_relation(const Finder *finder, const Pair *pair) {
    Bridge *bridge = finder->bridge;
    const Pair *table = pair->kind == &table_kind ? pair : NULL;
    VECTOR_PUSH(finder->arena, bridge->relations,
                (OldRelation){pair->from->name, pair->to->name, table, table != NULL});
    bridge->rename = pair;
    const OldRelation restricted = {
        bridge_restricted_view(finder->pairing->old_graph, pair->from->name),
        bridge_restricted_view(finder->pairing->new_graph, pair->to->name), table, true};
    if (restricted.from.name != NULL && restricted.to.name != NULL) {
        VECTOR_PUSH(finder->arena, bridge->relations, restricted);
    }
}

Bridge bridge_find(const Pairing *pairing) {
    Arena *arena = pairing->arena;
    Bridge bridge = {pairing, .by_old_name = name_map(arena)};
    Finder finder = {arena, &bridge, pairing, .shown = {.arena = arena}};
    note_shown_columns(&finder);
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_table]) {
        if (pair_is_kept(pair) && !pair->from->is_archived && !pair->to->is_archived) {
            find_columns(&finder, pair);
        }
        if (bridge_is_renamed(pair)) {
            add_relation(&finder, pair);
        }
    }
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_view]) {
        if (bridge_is_renamed(pair)) {
            add_relation(&finder, pair);
        }
    }
    return bridge;
}

void bridge_note_shadows(const Bridge *bridge, const Stage *addition) {
    VECTOR_EACH(place, addition->derived) {
        const BridgedTable *table =
            name_map_get(&bridge->by_old_name, (QualifiedName){place->schema, place->table});
        for (size_t index = 0; table != NULL && index < table->columns.count; index++) {
            OldColumn *column = &table->columns.items[index];
            const char *name = gentle_shadow_name(bridge->pairing->arena, column->from->name);
            if (text_equal(name, place->column) && column_note(column->pair)->conversion != NULL) {
                column->shadow = name;
            }
        }
    }
}
