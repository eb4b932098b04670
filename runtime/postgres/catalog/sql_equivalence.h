/* Finds the SQL in a live schema that means the same as the expected SQL.
 *
 * The server does not keep SQL as it was written. A check on `price > 0` comes back as
 * `(price > (0)::numeric)`, which would look like drift. So a kind's `match` asks whether two texts
 * agree, and names the part of the live object that takes the expected value if they do:
 *
 *     matcher_ask_expression(matcher, expected->sql, live->sql, "");
 *     matcher_replace(matcher, &live->sql, &expected->sql, sizeof live->sql);
 *
 * matcher_finish then puts all the questions to the server at once. It runs both texts through
 * EXPLAIN, which parses and simplifies them alike and executes nothing. */
#ifndef RUNTIME_POSTGRES_CATALOG_SQL_EQUIVALENCE_H
#define RUNTIME_POSTGRES_CATALOG_SQL_EQUIVALENCE_H

#include "base/json_write.h"
#include "runtime/database/database.h"

/* Two queries that may mean the same. */
typedef struct {
    const char *expected, *live;
} Question;

typedef VECTOR(Question) Questions;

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
    Questions questions;
    VECTOR(Replacement) replacements;
    const Rows *default_classes; /* the operator classes that the server does not print */
    const Rows *extension_spaces;
} Matcher;

/* It appends a request, which has to have run before the first question. */
Matcher matcher_new(Database *database, Requests *requests);

void matcher_ask_query(Matcher *matcher, const char *expected, const char *live);
/* `cast` is "" or, for example, "::integer". */
void matcher_ask_expression(Matcher *matcher, const char *expected, const char *live,
                            const char *cast);
/* For two definitions of an index or a constraint. It asks about the expressions in them, or
 * returns false if they differ in anything else. */
bool matcher_ask_definition(Matcher *matcher, const char *expected, const char *live);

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
