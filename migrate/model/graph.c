#include "migrate/model/graph.h"

#include "base/buffer.h"
#include "base/pointer_map.h"
#include "base/text.h"
#include "migrate/sql/quote.h"
#include "migrate/sql/words.h"

#include <string.h>

struct Graph {
    Arena *arena;
    const Schema *schema;
    NameMap relations, types, routines, collations;
    Map words;            /* every name in those maps, without its namespace */
    PointerMap overloads; /* each routine, to the next of its name */
    SchemaIndex *index;
    bool has_owners, has_members;
    Edges edges;
    const Object *user; /* whose uses are being listed */
    const Field *field;
    /* The SQL that was last split into words, since it is asked about one table after another. */
    const char *split_sql;
    Map split_words;
};

Graph *graph_new(Arena *arena, const Schema *schema) {
    Graph *graph = ARENA_NEW(arena, Graph);
    *graph = (Graph){
        arena,           schema,          name_map(arena),           name_map(arena),
        name_map(arena), name_map(arena), .words = {.arena = arena}, .overloads = {.arena = arena}};
    return graph;
}

Arena *graph_arena(const Graph *graph) {
    return graph->arena;
}

const Schema *graph_schema(const Graph *graph) {
    return graph->schema;
}

const Object *graph_user(const Graph *graph) {
    return graph->user;
}

static NameMap *map_for(Graph *graph, Lookup lookup) {
    return lookup == LOOKUP_RELATION  ? &graph->relations
           : lookup == LOOKUP_TYPE    ? &graph->types
           : lookup == LOOKUP_ROUTINE ? &graph->routines
                                      : &graph->collations;
}

static void enter(Graph *graph, const Object *object, unsigned lookups) {
    Claim claim = object_claim(object);
    if ((claim.lookups & lookups & LOOKUP_ROUTINE) != 0) {
        pointer_map_put(&graph->overloads, object, name_map_get(&graph->routines, object->name));
    }
    for (unsigned lookup = LOOKUP_RELATION; lookup <= LOOKUP_COLLATION; lookup <<= 1U) {
        if ((claim.lookups & lookups & lookup) != 0) {
            name_map_put(map_for(graph, lookup),
                         (QualifiedName){object_top(object)->name.space, claim.name}, object);
        }
    }
}

static void enter_owners(Graph *graph) {
    if (!graph->has_owners) {
        SCHEMA_EACH(object, graph->schema) {
            enter(graph, object, ~0U);
        }
    }
    graph->has_owners = true;
}

/* Members are many, and only a literal such as 'tickets_id_seq' names one. */
static void enter_members(Graph *graph) {
    if (!graph->has_members) {
        SCHEMA_EACH(object, graph->schema) {
            MEMBERS_EACH(member, object) {
                enter(graph, member, LOOKUP_RELATION);
            }
        }
    }
    graph->has_members = true;
}

const Object *graph_find(Graph *graph, Lookup lookup, QualifiedName name) {
    if (name.name == NULL) {
        return NULL;
    }
    enter_owners(graph);
    if (lookup == LOOKUP_RELATION && name_map_get(&graph->relations, name) == NULL) {
        enter_members(graph);
    }
    return name_map_get(map_for(graph, lookup), name);
}

const Object *graph_next_overload(const Graph *graph, const Object *routine) {
    return pointer_map_get(&graph->overloads, routine);
}

const Object *graph_find_identity(Graph *graph, const Kind *kind, QualifiedName identity) {
    if (graph->index == NULL) {
        graph->index = ARENA_NEW(graph->arena, SchemaIndex);
        *graph->index = schema_index(graph->arena, graph->schema);
    }
    return schema_find(graph->index, kind, identity);
}

const Edges *graph_edges(Graph *graph, const Object *object) {
    graph->edges.count = 0;
    graph->user = object;
    FIELDS_EACH(field, object->kind) {
        if (field->list_uses != NULL) {
            graph->field = field;
            field->list_uses(graph, object);
        }
    }
    return &graph->edges;
}

void graph_use(Graph *graph, const Object *target, unsigned minds) {
    if (target != NULL) {
        VECTOR_PUSH(graph->arena, graph->edges, (Edge){target, graph->field, minds, 0, false});
    }
}

void graph_guess(Graph *graph, const Object *target, unsigned minds) {
    if (target != NULL) {
        VECTOR_PUSH(graph->arena, graph->edges, (Edge){target, graph->field, minds, 0, true});
    }
}

void graph_soften(Graph *graph, unsigned mends) {
    VECTOR_LAST(graph->edges).mends = mends;
}

void graph_use_members(Graph *graph, const Object *owner, const Kind *kind, const Strings *names,
                       unsigned minds) {
    for (size_t index = 0; owner != NULL && index < names->count; index++) {
        graph_use(graph, object_find(owner, kind, names->items[index]), minds);
    }
}

const Map *graph_words(Graph *graph, const char *sql) {
    if (sql != graph->split_sql) {
        graph->split_sql = sql;
        graph->split_words = (Map){.arena = graph->arena};
        for (SqlTokens rest = words_of(graph->arena, sql); rest.count > 0;) {
            const char *word = words_take_name(graph->arena, &rest);
            if (word != NULL) {
                map_add(&graph->split_words, word);
            } else {
                words_take(&rest, "?");
            }
        }
    }
    return &graph->split_words;
}

bool graph_has_word(Graph *graph, const char *sql, const char *word) {
    return map_get(graph_words(graph, sql), word) != NULL;
}

/* Parsing is slow, and most SQL names only columns and what is built in. */
static bool may_name_object(Graph *graph, const char *sql) {
    if (graph->words.used == 0) {
        SCHEMA_EACH(object, graph->schema) {
            map_add(&graph->words, object->name.name);
        }
    }
    if (strcasestr(sql, "val") != NULL || strcasestr(sql, "regclass") != NULL ||
        strcasestr(sql, "regtype") != NULL || strcasestr(sql, "regproc") != NULL ||
        strchr(sql, '&') != NULL) {
        return true;
    }
    Arena *scratch = arena_child(graph->arena);
    bool is_found = false;
    for (SqlTokens rest = words_of(scratch, sql); !is_found && rest.count > 0;) {
        const char *word = words_take_name(scratch, &rest);
        is_found = word != NULL && map_get(&graph->words, word) != NULL;
        if (word == NULL) {
            words_take(&rest, "?");
        }
    }
    arena_free(scratch);
    return is_found;
}

/* What the mention names, or NULL. `name` gets its name. A call names no one object: the types of
 * its arguments choose among the routines of its name, the built-in ones too. */
static const Object *resolve(Graph *graph, const char *sql, const Mention *mention,
                             QualifiedName *name) {
    *name = mention->name;
    switch (mention->kind) {
    case MENTION_RELATION:
        return graph_find(graph, LOOKUP_RELATION, *name);
    case MENTION_TYPE:
        return fragment_is_built_in_type(sql, mention) ? NULL
                                                       : graph_find(graph, LOOKUP_TYPE, *name);
    case MENTION_COLLATION:
        return graph_find(graph, LOOKUP_COLLATION, *name);
    case MENTION_LITERAL:
        *name = fragment_relation_in_literal(graph->arena, sql, mention);
        return graph_find(graph, LOOKUP_RELATION, *name);
    default:
        return NULL;
    }
}

const Object *graph_find_written_type(Graph *graph, const char *sql) {
    const Fragment *fragment =
        may_name_object(graph, sql) ? fragment_read(graph->arena, FRAGMENT_TYPE, sql) : NULL;
    QualifiedName name;
    return fragment != NULL && fragment->mentions.count > 0
               ? resolve(graph, sql, fragment->mentions.items, &name)
               : NULL;
}

void graph_guess_columns(Graph *graph, const Object *source, const char *sql, bool uses_all,
                         unsigned minds) {
    if (source != NULL && source->kind->result_type != NULL) {
        source = graph_find(graph, LOOKUP_TYPE, source->kind->result_type(graph->arena, source));
    }
    if (source == NULL) {
        return;
    }
    graph_guess(graph, uses_all ? source : NULL, DISTURB_RESHAPED);
    MEMBERS_EACH(member, source) {
        if (object_is_column(member) &&
            (uses_all || graph_has_word(graph, sql, member->name.name))) {
            graph_guess(graph, member, minds);
        }
    }
}

/* The result of a query would keep a column's old name. A function in FROM keeps the list of
 * columns that it had at the time. */
static void use_result_columns(Graph *graph, FragmentKind kind, const char *sql,
                               const Fragment *fragment, const Mention *mention) {
    unsigned minds =
        DISTURB_GONE | DISTURB_RETYPED | (kind == FRAGMENT_QUERY ? DISTURB_RENAMED : 0);
    bool takes_all = kind == FRAGMENT_QUERY && (fragment->has_star || fragment->has_opaque_source);
    for (const Object *routine = graph_find(graph, LOOKUP_ROUTINE, mention->name); routine != NULL;
         routine = graph_next_overload(graph, routine)) {
        graph_guess_columns(graph, routine, sql, takes_all, minds);
    }
}

/* Among overloads, each that the call may mean is a guess. A negative count fits all. */
static void use_call(Graph *graph, QualifiedName name, int count, unsigned minds) {
    const Object *first = graph_find(graph, LOOKUP_ROUTINE, name);
    bool is_overloaded = first != NULL && graph_next_overload(graph, first) != NULL;
    for (const Object *routine = first; routine != NULL;
         routine = graph_next_overload(graph, routine)) {
        const Kind *kind = routine->kind;
        if (count < 0 || kind->takes_arguments == NULL ||
            kind->takes_arguments(graph->arena, routine, count)) {
            (is_overloaded ? graph_guess : graph_use)(graph, routine, minds);
        }
    }
}

void graph_use_routines(Graph *graph, QualifiedName name, unsigned minds) {
    use_call(graph, name, -1, minds);
}

void graph_use_unnamed(Graph *graph, const char *sql) {
    KINDS_EACH(kind) {
        if (kind->may_be_used_by == NULL || sql == NULL) {
            continue;
        }
        OBJECTS_EACH(object, *schema_list(graph->schema, kind)) {
            graph_guess(graph, kind->may_be_used_by(graph, object, sql) ? object : NULL,
                        DISTURB_GONE | (graph->field->keeps_results ? DISTURB_REDEFINED : 0));
        }
    }
}

void graph_use_literal(Graph *graph, const char *text, const char *cast) {
    bool is_type = text_equal(cast, "regtype");
    if (!is_type && !text_equal(cast, "regproc") && !text_equal(cast, "regprocedure")) {
        return;
    }
    SqlTokens rest = words_of(graph->arena, text);
    QualifiedName name = {DEFAULT_NAMESPACE, words_take_name(graph->arena, &rest)};
    if (name.name != NULL && words_take(&rest, ".")) {
        name = (QualifiedName){name.name, words_take_name(graph->arena, &rest)};
    }
    if (is_type) {
        graph_use(graph, graph_find(graph, LOOKUP_TYPE, name), DISTURB_GONE);
    } else {
        graph_use_routines(graph, name, DISTURB_GONE);
    }
}

void graph_use_sql(Graph *graph, FragmentKind kind, const char *sql) {
    graph_use_unnamed(graph, sql);
    if (sql == NULL || !may_name_object(graph, sql)) {
        return;
    }
    const Fragment *fragment = fragment_read(graph->arena, kind, sql);
    VECTOR_EACH(mention, fragment->mentions) {
        QualifiedName name;
        if (mention->kind == MENTION_LITERAL) {
            graph_use_literal(graph, mention->name.name, mention->cast.name);
        } else if (mention->kind == MENTION_TYPE) {
            /* As in `SELECT name FROM jsonb_populate_record(NULL::users, body)`. */
            graph_guess_columns(graph, resolve(graph, sql, mention, &name), sql,
                                fragment->has_star && kind == FRAGMENT_QUERY,
                                DISTURB_GONE | DISTURB_RETYPED);
        }
        if (mention->kind == MENTION_FUNCTION) {
            use_call(graph, mention->name, mention->argument_count,
                     DISTURB_GONE | (graph->field->keeps_results ? DISTURB_REDEFINED : 0));
            use_result_columns(graph, kind, sql, fragment, mention);
        } else if (mention->kind != MENTION_RELATION) {
            graph_use(graph, resolve(graph, sql, mention, &name),
                      DISTURB_GONE | (mention->kind == MENTION_LITERAL ? DISTURB_NEW_COUNTER : 0));
        }
    }
}

void graph_use_listed(Graph *graph, const Object *object) {
    VECTOR_EACH(name, object->uses) {
        const Object *target = graph_find(graph, LOOKUP_TYPE, *name);
        graph_use(graph, target != NULL ? target : graph_find(graph, LOOKUP_ROUTINE, *name),
                  DISTURB_GONE | DISTURB_RENAMED);
    }
}

const char *graph_qualify(Graph *graph, Graph *other, FragmentKind kind, const char *sql) {
    if (sql == NULL ||
        (!may_name_object(graph, sql) && (other == NULL || !may_name_object(other, sql)))) {
        return sql;
    }
    const Fragment *fragment = fragment_read(graph->arena, kind, sql);
    Buffer out = {.arena = graph->arena};
    size_t copied = 0;
    VECTOR_EACH(mention, fragment->mentions) {
        QualifiedName name;
        if (mention->start < copied ||
            memchr(sql + mention->start, '.', mention->end - mention->start) != NULL ||
            (resolve(graph, sql, mention, &name) == NULL &&
             (other == NULL || resolve(other, sql, mention, &name) == NULL))) {
            continue;
        }
        const char *quoted = qualified_quote(graph->arena, name);
        buffer_append_bytes(&out, sql + copied, mention->start - copied);
        buffer_append(&out, mention->kind == MENTION_LITERAL ? quote_literal(graph->arena, quoted)
                                                             : quoted);
        copied = mention->end;
    }
    buffer_append(&out, sql + copied);
    return buffer_text(&out);
}
