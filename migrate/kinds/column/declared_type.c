#include "migrate/kinds/column/declared_type.h"

#include "migrate/diff/compare.h"

#include "migrate/kinds/extension/extension.h"
#include "migrate/kinds/table/table.h"
#include "migrate/sql/quote.h"
#include "migrate/sql/words.h"

/* No sound schema nests its types so deep. The limit ends the walk through a damaged snapshot. */
enum {
    DEEPEST_NESTING = 64
};

ColumnType type_named(Arena *arena, QualifiedName name) {
    return (ColumnType){TYPE_RAW, .sql = type_spell_name(arena, name)};
}

QualifiedName type_name(Arena *arena, const ColumnType *type) {
    if (type->kind != TYPE_RAW) {
        return type->enumeration;
    }
    SqlTokens rest = words_of(arena, type->sql);
    QualifiedName name = {DEFAULT_NAMESPACE, words_take_name(arena, &rest)};
    if (name.name != NULL && words_take(&rest, ".")) {
        name = (QualifiedName){name.name, words_take_name(arena, &rest)};
    } else if (name.name != NULL && type_is_built_in(name.name)) {
        return (QualifiedName){0};
    }
    return name.name != NULL && (rest.count == 0 || words_take(&rest, "(")) ? name
                                                                            : (QualifiedName){0};
}

const Object *type_declaration(Graph *graph, const ColumnType *type) {
    return graph_find(graph, LOOKUP_TYPE, type_name(graph_arena(graph), type));
}

/* Steps from a domain to its base. False where that cannot be done. */
static bool step_down(const Object *domain, ColumnType *type) {
    const ColumnType *base = as_domain(domain) != NULL ? typed_type(domain) : NULL;
    if (base == NULL || (base->is_array && type->is_array)) {
        return false;
    }
    bool is_array = type->is_array || base->is_array;
    *type = *base;
    type->is_array = is_array;
    return true;
}

ColumnType type_underlying(Arena *arena, const SchemaIndex *index, ColumnType type) {
    for (int depth = 0; depth < DEEPEST_NESTING && type.kind == TYPE_RAW &&
                        step_down(schema_find(index, &domain_kind, type_name(arena, &type)), &type);
         depth++) {
    }
    return type;
}

ColumnType type_underlying_in(Graph *graph, ColumnType type) {
    for (int depth = 0; depth < DEEPEST_NESTING && type.kind == TYPE_RAW &&
                        step_down(type_declaration(graph, &type), &type);
         depth++) {
    }
    return type;
}

static const Pair *pair_of_type(const Pairing *pairing, const ColumnType *type) {
    return type->kind == TYPE_ENUM ? pairing_old(pairing, &enumeration_kind, type->enumeration)
           : type->kind == TYPE_RAW
               ? pairing_of(pairing, type_declaration(pairing->old_graph, type))
               : NULL;
}

const Pair *type_kept(const Pairing *pairing, const ColumnType *from, const ColumnType *to) {
    const Pair *pair = pair_of_type(pairing, from);
    return pair != NULL && pair->to != NULL &&
                   qualified_equal(pair->to->name, type_name(pairing->arena, to))
               ? pair
               : NULL;
}

/* citext becomes addons.citext when its extension moves there. */
static bool follows_extension(const Pairing *pairing, const ColumnType *from,
                              const ColumnType *to) {
    Arena *arena = pairing->arena;
    QualifiedName old = type_name(arena, from);
    QualifiedName new = type_name(arena, to);
    return old.name != NULL && text_equal(old.name, new.name) &&
           type_declaration(pairing->new_graph, to) == NULL &&
           fragment_equal(arena, strchr(from->sql, '('), strchr(to->sql, '(')) &&
           extension_may_join(pairing, old.space, new.space);
}

/* A type that is dropped, while one of another kind takes its name, is not the same. */
bool type_is_same(const Pairing *pairing, const ColumnType *from, const ColumnType *to) {
    if (from->kind != to->kind || from->is_array != to->is_array || from->kind < TYPE_ENUM) {
        return type_equal(pairing->arena, from, to);
    }
    if (from->kind == TYPE_ENUM) {
        return type_kept(pairing, from, to) != NULL;
    }
    bool is_spelled_alike = type_equal(pairing->arena, from, to);
    if (pairing->purpose == DIFF_COMPARE && is_spelled_alike) {
        return true;
    }
    if (pair_of_type(pairing, from) != NULL) {
        return type_kept(pairing, from, to) != NULL;
    }
    /* Without its namespace, the name of a declared type may be that of a built-in one. */
    return is_spelled_alike ? type_name(pairing->arena, from).name != NULL ||
                                  type_declaration(pairing->new_graph, to) == NULL
                            : follows_extension(pairing, from, to);
}

bool typed_same_type(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    return type_is_same(pairing, typed_type(pair->from), typed_type(pair->to));
}

bool typed_same_default(Pairing *pairing, const Pair *pair, const Field *field) {
    const ColumnType *type = typed_type(pair->from);
    Value value = typed_default(pair->from);
    (void)field;
    if (value.kind == VALUE_SQL) {
        value.text = translate_sql(pairing, NULL, FRAGMENT_EXPRESSION, value.text);
    } else if (value.kind == VALUE_STRING && type->kind == TYPE_ENUM) {
        Mention literal = {MENTION_LITERAL, .name = {NULL, value.text}};
        literal.cast = type->is_array ? literal.cast : type->enumeration;
        value.text = translate_literal(pairing, NULL, &literal);
    }
    return value_equal(pairing->arena, value, typed_default(pair->to));
}

static QualifiedName collation_of(const Object *object) {
    QualifiedName name = typed_collation(object);
    if (name.name != NULL && (name.space == NULL || text_equal(name.space, "pg_catalog"))) {
        name.space = DEFAULT_NAMESPACE;
    }
    return name;
}

bool typed_same_collation(Pairing *pairing, const Pair *pair, const Field *field) {
    QualifiedName from = collation_of(pair->from);
    QualifiedName to = collation_of(pair->to);
    (void)field;
    if (from.name == NULL || to.name == NULL) {
        return from.name == to.name;
    }
    return qualified_equal(translate_name(pairing, MENTION_COLLATION, from), to);
}

const Object *typed_declared_collation(Graph *graph, const Object *object) {
    return graph_find(graph, LOOKUP_COLLATION, collation_of(object));
}

/* A type may be the row type of a table or view. Its values are never dropped for that. */
unsigned typed_minded(const Object *used) {
    return as_table(used) != NULL || as_view(used) != NULL ? 0 : DISTURB_GONE;
}

void typed_list_type_uses(Graph *graph, const Object *object) {
    const Object *type = type_declaration(graph, typed_type(object));
    graph_use(graph, type, typed_minded(type));
}

void typed_list_default_uses(Graph *graph, const Object *object) {
    Value value = typed_default(object);
    const ColumnType *type = typed_type(object);
    Arena *arena = graph_arena(graph);
    /* A default of a type such as regclass names an object without a cast that says so. */
    if (value.kind == VALUE_STRING && !type->is_array && type->kind == TYPE_RAW &&
        text_starts_with(type->sql, "reg")) {
        value = (Value){VALUE_SQL,
                        arena_format(arena, "%s::%s", quote_literal(arena, value.text), type->sql)};
    }
    graph_use_sql(graph, FRAGMENT_EXPRESSION, value.kind == VALUE_SQL ? value.text : NULL);
}

void typed_list_collation_uses(Graph *graph, const Object *object) {
    graph_use(graph, typed_declared_collation(graph, object), DISTURB_GONE);
}

static bool is_replaced(const Pairing *pairing, const Pair *pair, int depth);

static bool uses_replaced(const Pairing *pairing, const Pair *pair, int depth) {
    const Pair *collation =
        pairing_of(pairing, typed_declared_collation(pairing->old_graph, pair->from));
    return (collation != NULL && collation->is_remade) ||
           is_replaced(pairing, type_kept(pairing, typed_type(pair->from), typed_type(pair->to)),
                       depth + 1);
}

/* The closure of what is made again comes to the same result, but the markers are read before it.
 */
static bool is_replaced(const Pairing *pairing, const Pair *pair, int depth) {
    if (pair == NULL || depth > DEEPEST_NESTING || pair->kind == &table_kind ||
        pair->kind == &view_kind) {
        return false;
    }
    bool is_found =
        pair->is_remade || (typed_type(pair->from) != NULL && uses_replaced(pairing, pair, depth));
    PAIRS_EACH(attribute, pair, &attribute_kind) {
        is_found =
            is_found || (pair_is_kept(attribute) && uses_replaced(pairing, attribute, depth));
    }
    return is_found;
}

bool type_is_replaced(const Pairing *pairing, const Pair *pair) {
    return is_replaced(pairing, pair, 0);
}

bool typed_is_replaced(const Pairing *pairing, const Pair *pair) {
    return pairing->engine == ENGINE_POSTGRES && pairing->purpose != DIFF_COMPARE &&
           uses_replaced(pairing, pair, 0);
}

bool type_may_be_replaced(const Pairing *pairing, const ColumnType *type) {
    const Object *declared = type_declaration(pairing->old_graph, type);
    return declared != NULL && as_table(declared) == NULL && as_view(declared) == NULL;
}

static bool keeps_type(Arena *arena, const Pair *pair) {
    return pair_is_kept(pair) && type_equal(arena, typed_type(pair->from), typed_type(pair->to));
}

/* Whether every value of the old type is surely one of the new. */
static bool keeps_values(const Pairing *pairing, const Pair *pair, int depth) {
    if (pair == NULL) {
        return true;
    }
    bool keeps = pair->to != NULL && depth < DEEPEST_NESTING && pair->kind != &domain_kind;
    PAIRS_EACH(value, pair, &enum_value_kind) {
        keeps &= value->to != NULL;
    }
    PAIRS_EACH(attribute, pair, &attribute_kind) {
        keeps = keeps && (attribute->from == NULL ||
                          (keeps_type(pairing->arena, attribute) &&
                           keeps_values(pairing, pair_of_type(pairing, typed_type(attribute->from)),
                                        depth + 1)));
    }
    return keeps;
}

/* An archived column is left empty from then on, which a domain might forbid. */
ColumnType type_for_archive(const Pairing *pairing, ColumnType type) {
    type = type_underlying_in(pairing->old_graph, type);
    const Pair *pair = pair_of_type(pairing, &type);
    if (pair == NULL || pair->kind == &table_kind || pair->kind == &view_kind) {
        return type;
    }
    if (!keeps_values(pairing, pair, 0)) {
        return (ColumnType){TYPE_TEXT, .is_array = type.is_array};
    }
    if (type.kind == TYPE_ENUM) {
        type.enumeration = pair->to->name;
    } else if (pair_is_renamed(pair)) {
        type.sql = type_spell_name(pairing->arena, pair->to->name);
    }
    return type;
}

typedef struct {
    Graph *graph;
    TypeHolders holders;
    const Object *column;
} HolderSearch;

static void note_type(HolderSearch *search, const ColumnType *type, bool is_nested, int depth);

/* A range tells of its subtype only through its edges. */
static void note_parts(HolderSearch *search, const Object *declared, int depth) {
    MEMBERS_EACH(member, declared) {
        if (typed_type(member) != NULL) {
            note_type(search, typed_type(member), true, depth);
        }
    }
    if (declared->kind->member_count > 0) {
        return;
    }
    Edges edges = *graph_edges(search->graph, declared);
    FIELD_UNSHARE(graph_arena(search->graph), edges);
    VECTOR_EACH(edge, edges) {
        if ((object_claim(edge->target).lookups & LOOKUP_TYPE) != 0) {
            const ColumnType part = type_named(graph_arena(search->graph), edge->target->name);
            note_type(search, &part, true, depth);
        }
    }
}

static void note_type(HolderSearch *search, const ColumnType *type, bool is_nested, int depth) {
    const Object *declared = type->kind == TYPE_RAW ? type_declaration(search->graph, type) : NULL;
    if (declared == NULL || depth > DEEPEST_NESTING) {
        return;
    }
    is_nested |= type->is_array;
    pointer_map_put(&search->holders.all, declared, search->column);
    if (is_nested) {
        pointer_map_put(&search->holders.nested, declared, search->column);
    }
    if (typed_type(declared) != NULL) {
        note_type(search, typed_type(declared), is_nested, depth + 1);
    } else {
        note_parts(search, declared, depth + 1);
    }
}

TypeHolders type_holders(Graph *graph) {
    const PointerMap empty = {.arena = graph_arena(graph)};
    HolderSearch search = {graph, {empty, empty}, NULL};
    OBJECTS_EACH(table, graph_schema(graph)->tables) {
        OBJECTS_EACH(column, *object_members(&table->object, &column_kind)) {
            search.column = column;
            note_type(&search, typed_type(column), false, 0);
        }
    }
    return search.holders;
}
