/* What a partition, or a table that inherits, gets from its parents. The model holds a copy of each
 * such column, constraint and index in the child, as PostgreSQL's catalog does. */
#ifndef MIGRATE_KINDS_FAMILY_COPIES_H
#define MIGRATE_KINDS_FAMILY_COPIES_H

#include "migrate/kinds/column/column.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/index/index.h"

typedef VECTOR(const Table *) Parents;

/* Those that the index holds. */
Parents parents_of(Arena *arena, const SchemaIndex *index, const Table *table);
/* What the child has of that column, unless it says more. NULL if no parent has it. A counter stays
 * the parent's, so a serial column gives a default that draws on it. The not-null constraint has no
 * name, which in a child stands for the parent's. */
Column *copy_column(Arena *arena, const Parents *parents, const char *name);
/* Whether the child's column has nothing of its own. */
bool copy_is_mere_column(Arena *arena, const Parents *parents, const Column *column);
/* The names of the parents' columns, in the order in which a new child gets them. */
Strings copy_column_order(Arena *arena, const Parents *parents);
/* Whether the child starts with those columns, in that order. */
bool copy_has_usual_order(Arena *arena, const Parents *parents, const Table *child);

/* The rest is for constraints and indexes. */
/* The name in the parent of what it is a copy of. NULL if it is the table's own. */
const char *copy_original_name(const Object *member);
void copy_set_original(Object *member, const char *name);
/* The partition's copy of a member of its parent, or NULL. */
const Object *copy_find(const Object *partition, const Object *original);
bool copy_is_check(Arena *arena, const Object *member);
/* Whether a child gets this member of its parent. */
bool copy_is_passed_on(Arena *arena, const Object *member, bool is_to_partition);
/* Text that is the same for a member and for one in a partition that PostgreSQL takes as its copy.
 */
const char *copy_identity(Arena *arena, const Object *member);
/* The name that PostgreSQL gives the copy in that table. It tries `attempt` 0, 1 and so on. */
const char *copy_usual_name(Arena *arena, const char *table, const Object *member, int attempt);
/* Whether it has its usual name, which no other copy wants, and nothing else of its own. */
bool copy_is_usual(Arena *arena, const Object *copy, const Object *original);

#endif
