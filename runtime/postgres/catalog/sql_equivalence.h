/* Finds the SQL in a live schema that means the same as the expected SQL.
 *
 * The server does not keep SQL as it was written. A check on `price > 0` comes back as
 * `(price > (0)::numeric)`, which would look like drift. So a kind's `match` asks whether two texts
 * agree, and names the part of the live object that takes the expected value if they do:
 *
 *     matcher_ask_expression(matcher, expected->sql, live->sql, "");
 *     matcher_replace(matcher, &live->sql, &expected->sql, sizeof live->sql);
 *
 * Two texts agree if they pass two tests, each of which sees what the other cannot:
 *
 * - Their parse trees have the same structure (migrate/catalog/structure.h). That sees a LIMIT, a
 * window frame or a branch that the planner folds away, but knows no types.
 * - EXPLAIN gives the same plan for both, which shows the casts and what each name resolves to.
 *   matcher_finish puts all those questions to the server at once.
 *
 * Nothing is executed or created, so this works on a standby. */
#ifndef RUNTIME_POSTGRES_CATALOG_SQL_EQUIVALENCE_H
#define RUNTIME_POSTGRES_CATALOG_SQL_EQUIVALENCE_H

#include "base/json_write.h"
#include "migrate/catalog/structure_match.h"
#include "migrate/model/schema.h"
#include "runtime/database/database.h"

/* If the questions from `first` up to `last` all agree, `expected` is copied over `live`. */
typedef struct {
    void *live;
    const void *expected;
    size_t size;
    size_t first, last;
    const char *owner;
} Replacement;

typedef struct {
    Arena *arena;
    QualifiedName owner; /* the table or view whose columns the expressions at hand read */
    int postgres;        /* the server's major version */
    bool is_strict;      /* see Catalog */
    const SchemaIndex *expected;
    Map likenesses; /* the Likeness of each pair of texts so far */
    SqlPairs questions;
    size_t first_open;   /* the first question that no replacement depends on yet */
    bool has_difference; /* a structure has differed since the last replacement */
    VECTOR(Replacement) replacements;
    const Rows *default_classes; /* the operator classes that the server does not print */
    const Rows *extension_spaces;
} Matcher;

/* It appends a request, which has to have run before the first question. */
Matcher matcher_new(Database *database, Requests *requests);

void matcher_ask_query(Matcher *matcher, const char *expected, const char *live);
/* The same, but the plan that is compared is that of `spelling`, unless that is NULL. */
void matcher_ask_query_as(Matcher *matcher, const char *expected, const char *spelling,
                          const char *live);
/* For two expressions of which only the value counts, because the server does not keep the text: a
 * partition's bound `1 + 1` is stored as 2. */
void matcher_ask_value(Matcher *matcher, const char *expected, const char *live, const char *cast);
/* `cast` is "" or, for example, "::integer". */
void matcher_ask_expression(Matcher *matcher, const char *expected, const char *live,
                            const char *cast);
/* For two definitions of an index or a constraint. It asks about the expressions in them, or
 * returns false if they differ in anything else. */
bool matcher_ask_definition(Matcher *matcher, const char *expected, const char *live);

/* Gives a live name the expected one's namespace, if the project left that to the search path of a
 * migration, which has the namespaces of the extensions. */
void matcher_match_reference(const Matcher *matcher, QualifiedName *live, QualifiedName expected);

/* It depends on the questions that were asked since the last replacement. */
void matcher_replace(Matcher *matcher, void *live, const void *expected, size_t size);
/* The same for a whole member, which stays its owner's. It returns the copy that takes its place.
 */
void *matcher_replace_member(Matcher *matcher, Object *live, const Object *expected);

/* These both ask and replace. An expression may be NULL on either side. */
void matcher_match_expression(Matcher *matcher, const char **live, const char *const *expected,
                              const char *cast);
void matcher_match_query(Matcher *matcher, const char **live, const char *const *expected);

/* Makes the replacements, and warns of SQL that this role is not permitted to compare. */
bool matcher_finish(Matcher *matcher, Database *database);

#endif
