/* A declared view that follows a rename or a removal loses a column that the old application reads.
 * Until the contract it has that column too, at the end:
 *
 *     SELECT id, price, price AS "cost" FROM items
 */
#include "migrate/expand/bridge.h"

#include "migrate/kinds/grant/grant.h"
#include "migrate/kinds/namespace/namespace.h"
#include "migrate/kinds/privilege/privilege.h"
#include "migrate/kinds/view/view.h"
#include "migrate/sql/words.h"

typedef VECTOR(const Pair *) ColumnPairs;

typedef struct {
    Context *context;
    Arena *arena;
    const Bridge *bridge;
    Map leaving; /* each name that the edit takes from a column, to the ColumnPairs that had it */
    NameMap widened; /* the old name of a view, to a Map of the columns that it keeps */
} ViewAmender;

static void note_leaving(ViewAmender *amender) {
    OBJECTS_EACH(table, amender->bridge->pairing->pairs[KIND_ID_table]) {
        PAIRS_EACH(column, table->unopened == NULL ? table : NULL, &column_kind) {
            if (column->from == NULL || (column->to != NULL && !pair_is_renamed(column))) {
                continue;
            }
            ColumnPairs *pairs = map_get(&amender->leaving, column->from->name.name);
            pairs = pairs != NULL ? pairs : ARENA_NEW(amender->arena, ColumnPairs);
            map_put(&amender->leaving, column->from->name.name, pairs);
            VECTOR_PUSH(amender->arena, *pairs, column);
        }
    }
}

/* Where the select list ends in the query. 0 for a UNION or the like, and without a FROM. */
static size_t end_of_list(Arena *arena, const char *query) {
    const size_t length = strlen(view_select_list(arena, query));
    return length < strlen(query) ? length : 0;
}

/* What stands before the column in the select list, with its dot. NULL if it is not there. */
static const char *find_qualifier(Arena *arena, const char *query, const char *column) {
    const size_t end = end_of_list(arena, query);
    const Fragment *fragment = fragment_read(arena, FRAGMENT_QUERY, query);
    VECTOR_EACH(mention, fragment->mentions) {
        if (mention->kind == MENTION_COLUMN && mention->end <= end &&
            text_equal(mention->name.name, column)) {
            return mention->qualifier == NULL
                       ? ""
                       : arena_format(arena, "%s.", quote_identifier(arena, mention->qualifier));
        }
    }
    return NULL;
}

static bool reads(const View *view, const Object *table) {
    VECTOR_EACH(source, view->uses) {
        if (qualified_equal(*source, table->name)) {
            return true;
        }
    }
    return false;
}

/* An item for the new query's select list that gives the old output, or NULL. */
static const char *item_for(const ViewAmender *amender, const Pair *pair, const Pair *column) {
    Arena *arena = amender->arena;
    const View *view = as_view(pair->to);
    const char *old = column->from->name.name;
    const char *name = quote_identifier(arena, old);
    const char *qualifier = find_qualifier(arena, as_view(pair->from)->query, old);
    const char *lower = text_lower(arena, view->query);
    bool may_read_more = !words_mention(lower, "group") && !words_mention(lower, "distinct") &&
                         reads(view, column->parent->to);
    if (qualifier == NULL || end_of_list(arena, view->query) == 0) {
        return NULL;
    }
    if (!bridge_is_renamed(column)) {
        bool has_same_source = *qualifier == '\0' || !pair_is_renamed(column->parent);
        return may_read_more && has_same_source ? arena_format(arena, "%s%s", qualifier, name)
                                                : NULL;
    }
    const char *new = column->to->name.name;
    qualifier = find_qualifier(arena, view->query, new);
    if (qualifier == NULL || column_differs_in(column, COLUMN_FIELD_TYPE)) {
        return qualifier != NULL && may_read_more ? arena_format(arena, "%s%s", qualifier, name)
                                                  : NULL;
    }
    return arena_format(arena, "%s%s AS %s", qualifier, quote_identifier(arena, new), name);
}

static const char *find_item(const ViewAmender *amender, const Pair *pair, const char *output) {
    const ColumnPairs *columns = map_get(&amender->leaving, output);
    for (size_t index = 0; columns != NULL && index < columns->count; index++) {
        const char *item = item_for(amender, pair, columns->items[index]);
        if (item != NULL) {
            return item;
        }
    }
    return NULL;
}

static bool has_output(const Fragment *query, const char *name) {
    VECTOR_EACH(output, query->outputs) {
        if (text_equal(*output, name) || (*output == NULL && query->has_star)) {
            return true;
        }
    }
    return false;
}

static bool amend_view(ViewAmender *amender, const Pair *pair, View **slot) {
    Arena *arena = amender->arena;
    const char *query = (*slot)->query;
    const Fragment *wanted = fragment_read(arena, FRAGMENT_QUERY, query);
    Buffer items = {.arena = arena};
    Map *outputs = ARENA_NEW(arena, Map);
    outputs->arena = arena;
    name_map_put(&amender->widened, pair->from->name, outputs);
    const Fragment *old = fragment_read(arena, FRAGMENT_QUERY, as_view(pair->from)->query);
    VECTOR_EACH(output, old->outputs) {
        if (*output == NULL || has_output(wanted, *output)) {
            continue;
        }
        const char *item = find_item(amender, pair, *output);
        if (item == NULL) {
            bridge_refuse(amender->context, pair->to->span,
                          arena_format(arena, "the view %s loses its column %s",
                                       change_label(arena, pair->to), *output),
                          "It may still read that.",
                          "Keep the column in the query. Take it out without --expand, once "
                          "nothing uses it.");
        } else {
            buffer_format(&items, ", %s", item);
            map_add(outputs, *output);
        }
    }
    if (items.length > 0) {
        const size_t end = end_of_list(arena, query);
        *slot = object_copy(arena, &(*slot)->object);
        (*slot)->query =
            arena_format(arena, "%.*s%s%s", (int)end, query, buffer_text(&items), query + end);
    }
    return items.length > 0;
}

/* The columns that a view keeps keep their grants, under the name that the view has by then. */
static void keep_column_grants(const ViewAmender *amender, Schema *kept) {
    Arena *arena = amender->arena;
    const Pairing *pairing = amender->bridge->pairing;
    const SchemaIndex index = schema_index(arena, kept);
    OBJECTS_EACH(old, *schema_list(pairing->from, &privilege_kind)) {
        Address address = privilege_address(arena, old);
        const Map *outputs =
            address.label != NULL ? name_map_get(&amender->widened, address.name) : NULL;
        if (outputs == NULL || map_get(outputs, address.label) == NULL) {
            continue;
        }
        const Pair *view = pairing_old(pairing, &view_kind, address.name);
        Object *copy = object_copy(arena, old);
        address.name = view->to->name;
        privilege_identify(arena, address, old->label, copy);
        VECTOR_EACH(name, copy->uses) {
            *name = qualified_equal(*name, view->from->name) ? address.name : *name;
        }
        if (schema_find(&index, &privilege_kind, object_identity(arena, copy)) == NULL) {
            schema_adopt(arena, kept, copy);
        }
    }
}

bool bridge_amend_views(Context *context, const Bridge *bridge, Schema *kept) {
    ViewAmender amender = {context, context->arena, bridge, .leaving = {.arena = context->arena},
                           .widened = name_map(context->arena)};
    bool has_changed = false;
    note_leaving(&amender);
    VECTOR_EACH(slot, kept->views) {
        const Pair *pair = pairing_new_named(bridge->pairing, &view_kind, (*slot)->name);
        if (pair != NULL && pair->from != NULL &&
            !text_equal(as_view(pair->from)->query, (*slot)->query)) {
            has_changed |= amend_view(&amender, pair, slot);
        }
    }
    if (has_changed) {
        keep_column_grants(&amender, kept);
    }
    return has_changed;
}

/* The namespace that it is, or that it gives a right to. NULL for anything else. */
static const char *namespace_of(Arena *arena, const Object *object) {
    if (object->kind == &namespace_kind) {
        return object->name.name;
    }
    const Address address = object->kind == &grant_kind       ? grant_address(as_grant(object))
                            : object->kind == &privilege_kind ? privilege_address(arena, object)
                                                              : (Address){0};
    return text_equal(address.keyword, GRANT_ON_SCHEMA) ? address.name.name : NULL;
}

bool bridge_amend_namespaces(const Bridge *bridge, Schema *kept) {
    static const Kind *const concerned[] = {&namespace_kind, &grant_kind, &privilege_kind};
    const Pairing *pairing = bridge->pairing;
    Arena *arena = pairing->arena;
    const SchemaIndex index = schema_index(arena, kept);
    Map used = {.arena = arena};
    bool has_changed = false;
    VECTOR_EACH(relation, bridge->relations) {
        map_add(&used, relation->from.space);
    }
    OBJECTS_EACH(table, kept->tables) {
        map_add(&used, table->name.space);
    }
    for (size_t place = 0; place < COUNT_OF(concerned); place++) {
        OBJECTS_EACH(pair, pairing->pairs[concerned[place]->id]) {
            const char *space = pair->to == NULL ? namespace_of(arena, pair->from) : NULL;
            bool is_gone = space != NULL &&
                           pairing_new_named(pairing, &namespace_kind,
                                             (QualifiedName){DEFAULT_NAMESPACE, space}) == NULL;
            if (is_gone && !text_equal(space, DEFAULT_NAMESPACE) && map_get(&used, space) != NULL &&
                schema_find(&index, pair->kind, object_identity(arena, pair->from)) == NULL) {
                schema_adopt(arena, kept, (Object *)pair->from);
                has_changed = true;
            }
        }
    }
    return has_changed;
}
