/* The steps of enforce_rules, and what they share. */
#ifndef MIGRATE_ENFORCE_ENFORCER_H
#define MIGRATE_ENFORCE_ENFORCER_H

#include "base/buffer.h"
#include "base/text.h"
#include "config/auth/access.h"
#include "migrate/enforce/enforce.h"
#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/sql/quote.h"

#define FORMAT(...) arena_format(enforcer->arena, __VA_ARGS__)
#define QUOTE(name) quote_identifier(enforcer->arena, name)
#define QUOTE_QUALIFIED(name) qualified_quote(enforcer->arena, name)

/* The rules for one table that can be enforced. */
typedef struct {
    VECTOR(Permission) permissions;
    FieldRules field_rules;
} Access;

typedef struct {
    Context *context;
    Arena *arena;
    const Rules *rules;
    Schema *schema;
    SchemaIndex index;
    Map slots;  /* a model's name to its place in the schema's tables */
    Map access; /* a model's name to its Access */
    Map functions;
    Map *enforced;
    Strings roles;
    bool has_views;
    Span span;           /* for the objects being made */
    QualifiedNames uses; /* of the SQL written since the last object */
} Enforcer;

const Table *enforcer_table(const Enforcer *enforcer, const char *model);
void enforcer_mark(Enforcer *enforcer, RuleFile file, const Rule *rule);
void enforcer_use(Enforcer *enforcer, QualifiedName name);
/* Adds a generated object, which takes over `uses`. So write its SQL first. `label` is NULL for a
 * kind that has none. */
void *enforcer_add(Enforcer *enforcer, const Kind *kind, QualifiedName name, const char *label);
/* `when` may be NULL. */
void enforcer_add_trigger(Enforcer *enforcer, QualifiedName target, const char *label,
                          const char *events, const char *call, const char *when);
/* Adds a function to the private namespace, unless it is there. */
void enforcer_add_function(Enforcer *enforcer, const char *name, const char *parameter,
                           const char *attributes, const char *body);
/* Adds a PL/pgSQL function that runs as its owner, unless it is there, and gives its quoted name.
 */
const char *enforcer_function(Enforcer *enforcer, const char *name, const char *parameter,
                              const char *result, const char *body);
/* SQL for the caller's id as text, NULL for nobody. */
const char *enforcer_caller(Enforcer *enforcer);

void enforcer_checks(Enforcer *enforcer);
void enforcer_access(Enforcer *enforcer);
void enforcer_audits(Enforcer *enforcer);

/* predicate.c. `row` is "" or a prefix such as "OLD.". */
/* A condition on the table's own row. NULL, with `why`, if it needs the caller, the time or other
 * rows and `enforcer` is NULL, or if the engine cannot say it. */
const char *predicate_condition(Arena *arena, Enforcer *enforcer, const SchemaIndex *index,
                                Engine engine, const Table *table, const char *row,
                                const Condition *condition, const char **why);
/* The column as an operand. The operators of an enum do not take a domain on it, so that is cast.
 * `index` may be NULL where there are no domains. */
const char *predicate_column(Arena *arena, const SchemaIndex *index, const Column *column,
                             const char *row);
const char *predicate_subject(Enforcer *enforcer, const Subject *subject);
/* With `is_after`, only what must still hold after an update. NULL, with `why`, if it cannot be
 * said. */
const char *predicate_permission(Enforcer *enforcer, const Table *table, const char *row,
                                 const Permission *permission, bool is_after, const char **why);
/* Whether any rule allows the action on the row; an update also needs the row as it becomes. */
const char *predicate_action(Enforcer *enforcer, const Table *table, PermitAction action,
                             const char *row, const char *new_row);
/* NULL when every caller may. */
const char *predicate_field(Enforcer *enforcer, const Table *table, const char *column,
                            FieldAction action);
/* A regular expression as PostgreSQL must have it to mean what JavaScript and PCRE do, or NULL. */
const char *predicate_pattern(Arena *arena, const char *pattern);

/* writes.c: the trigger that checks fields and owners. */
void enforcer_trigger(Enforcer *enforcer, const Table *table);
/* writes.c: parts of a trigger function. The first two append statements to its body. */
void enforcer_check_fields(Enforcer *enforcer, const Table *table, FieldAction action,
                           Buffer *body);
void enforcer_deny(Enforcer *enforcer, Buffer *body, const char *test, const char *what);
/* Whether the column's new value differs from `other`. */
const char *enforcer_differs(Enforcer *enforcer, const Column *column, const char *other);
const char *enforcer_next_value(Enforcer *enforcer, const Column *column);
const char *enforcer_function_name(Enforcer *enforcer, const Table *table, const char *suffix);

/* restricted_view.c: adds the view that stands in for the table, and gives its name. */
QualifiedName enforcer_view(Enforcer *enforcer, const Table *table);

/* archive.c: the trigger that protects archived columns. A view needs none, as it lacks them. */
void enforcer_archives(Enforcer *enforcer, const Table *table);

#endif
