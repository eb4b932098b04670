/* What the SQL and the values of a schema name, for the files behind rebase_meaning.c.
 *
 * A key tells one named thing from all others, and reads well in a message: "column items.price",
 * "enum value mood.wild" or "table items". All routines of one name have one key. */
#ifndef MIGRATE_GENERATE_REBASE_NAMES_H
#define MIGRATE_GENERATE_REBASE_NAMES_H

#include "migrate/model/graph.h"

/* rebase_history.c */

typedef VECTOR(const Schema *) SchemaHistory;

const char *rebase_key(Arena *arena, const Object *object);
const char *rebase_member_key(Arena *arena, const Kind *kind, QualifiedName owner,
                              const char *name);
/* The key of a lookup row as a column holds it, which is by its id. */
const char *rebase_row_key(Arena *arena, const Table *lookup, long id);
/* Maps each key of the first schema that does not last until the final one to "renames" or
 * "removes". It makes no difference whether something else has taken the name since. */
Map rebase_lost_names(Arena *arena, Engine engine, const SchemaHistory *history);

/* rebase_query.c */

/* A column's name or a star in a query, and the columns that it may stand for. */
typedef struct {
    const char *name; /* NULL for a star and for NATURAL */
    bool is_star;
    Strings keys;
    Strings names; /* of the same columns */
} ColumnReference;

typedef VECTOR(ColumnReference) ColumnReferences;

/* The table or view of that name, or NULL. */
const Object *rebase_find_relation(const SchemaIndex *index, QualifiedName name);
/* One query gives the same references in the same order, whatever the schema. */
ColumnReferences rebase_resolve_query(Arena *arena, const SchemaIndex *index, const char *query);
/* The names of a table's or view's columns, as far as they can be known offline. */
Strings rebase_column_names(Arena *arena, const SchemaIndex *index, const Object *relation);

/* rebase_clauses.c */

/* One part of a definition that can name something, such as a default or a view's query. */
typedef struct {
    const Object *object;
    const char *role; /* for messages: "default" */
    const char *text;
    enum {
        CLAUSE_SQL,
        CLAUSE_VALUE, /* a constant for the column */
        CLAUSE_TYPE,
        CLAUSE_DEFINITION, /* all of an object that is neither a table, a view nor an enum */
        CLAUSE_COLUMNS, /* those of a key or of a rule's check, and those that a foreign key refers
                           to */
    } form;
    FragmentKind fragment; /* of SQL */
    bool acts_once;        /* it is a fill or a conversion */
} Clause;

typedef VECTOR(Clause) Clauses;

Clauses rebase_list_clauses(Arena *arena, const Schema *schema);

/* rebase_uses.c */

/* The references of a view's query, or of an expression with a subquery. Others have none. */
ColumnReferences rebase_resolve_clause(Arena *arena, const SchemaIndex *index,
                                       const Clause *clause);
/* The keys of what the clause names in its schema. */
Strings rebase_clause_uses(Graph *graph, const SchemaIndex *index, const Clause *clause);

/* rebase_definitions.c */

/* Text that changes whenever the object does. */
const char *rebase_definition(Graph *graph, const Object *object);
/* The keys of what that names. */
Strings rebase_definition_uses(Graph *graph, const Object *object);

#endif
