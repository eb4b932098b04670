/* What each object of a schema uses.
 *
 * The edges serve twice. They say what has to be made again when something changes beneath it, as a
 * view must when a column that it reads gets another type. And they order the statements: a default
 * that draws on a sequence is set after that sequence is made.
 *
 * They are found offline, in PostgreSQL's parse trees. tests/unit/graph_test.c holds them against
 * pg_depend. */
#ifndef MIGRATE_MODEL_GRAPH_H
#define MIGRATE_MODEL_GRAPH_H

#include "migrate/model/schema.h"
#include "migrate/sql/expression.h"

/* What can happen to an object that its users may not survive. */
typedef enum {
    DISTURB_GONE = 1 << 0, /* it is dropped, even if it is made again */
    DISTURB_RENAMED = 1 << 1,
    DISTURB_RETYPED = 1 << 2,
    DISTURB_CONVERTED = 1 << 3,   /* retyped so that SQL on it would keep casts to the old type */
    DISTURB_RESHAPED = 1 << 4,    /* a relation gains a column, which SELECT * would show */
    DISTURB_RELABELLED = 1 << 5,  /* a type's values get other names */
    DISTURB_NEW_COUNTER = 1 << 6, /* a column gains, loses or replaces its sequence */
    DISTURB_REDEFINED = 1 << 7,   /* an immutable function may come to give other results */
} Disturbance;

typedef struct {
    const Object *target;
    const Field *field; /* through which it is used */
    unsigned minds;     /* the disturbances that the user does not survive */
    unsigned mends;     /* those among them after which it may be enough to alter it */
    bool is_guess;      /* only a word in some SQL suggests it */
} Edge;

typedef VECTOR(Edge) Edges;

typedef struct Graph Graph;

/* It does its work only when it is asked. */
Graph *graph_new(Arena *arena, const Schema *schema);
/* The object's own edges, without those of its members. They are valid until the next call. */
const Edges *graph_edges(Graph *graph, const Object *object);
/* What SQL finds under that name, or NULL. A sequence's name gives its column. */
const Object *graph_find(Graph *graph, Lookup lookup, QualifiedName name);
/* The next routine of the same name, or NULL. graph_find gives the first. */
const Object *graph_next_overload(const Graph *graph, const Object *routine);
/* `identity` is what object_identity gives. NULL if there is no such object. */
const Object *graph_find_identity(Graph *graph, const Kind *kind, QualifiedName identity);
/* What the SQL of a type names, or NULL. */
const Object *graph_find_written_type(Graph *graph, const char *sql);
/* The SQL with a namespace before each name of a table, view, type or sequence that one of the
 * graphs has: FROM notes gives FROM "public"."notes". `other` may be NULL. */
const char *graph_qualify(Graph *graph, Graph *other, FragmentKind kind, const char *sql);

/* The rest is for a field's `list_uses`. A NULL target or SQL adds nothing. */
Arena *graph_arena(const Graph *graph);
const Schema *graph_schema(const Graph *graph);
/* The object whose uses are being listed. */
const Object *graph_user(const Graph *graph);
void graph_use(Graph *graph, const Object *target, unsigned minds);
void graph_guess(Graph *graph, const Object *target, unsigned minds);
/* Sets `mends` in the edge that was added last. */
void graph_soften(Graph *graph, unsigned mends);
/* The members of `owner` that have those names. */
void graph_use_members(Graph *graph, const Object *owner, const Kind *kind, const Strings *names,
                       unsigned minds);
/* The set of the words in the SQL. */
const Map *graph_words(Graph *graph, const char *sql);
/* Whether the SQL has that word, as a name or a keyword. Scopes are not told apart. */
bool graph_has_word(Graph *graph, const char *sql, const char *word);
/* The columns of a table or type that the SQL has as words, or all. Given a routine, those of its
 * result: `SELECT price FROM cheap_items()` uses items.price. */
void graph_guess_columns(Graph *graph, const Object *source, const char *sql, bool uses_all,
                         unsigned minds);
/* Each routine of that name. */
void graph_use_routines(Graph *graph, QualifiedName name, unsigned minds);
/* The type or routine in a literal such as 'mood'::regtype or 'twice(integer)'::regprocedure. */
void graph_use_literal(Graph *graph, const char *text, const char *cast);
/* The objects whose kinds' `may_be_used_by` says so. */
void graph_use_unnamed(Graph *graph, const char *sql);
/* Those, and the types, functions, collations and sequences that the SQL names. */
void graph_use_sql(Graph *graph, FragmentKind kind, const char *sql);
/* What the header's `uses` names, for an object that does not follow those through a rename. */
void graph_use_listed(Graph *graph, const Object *object);

#endif
