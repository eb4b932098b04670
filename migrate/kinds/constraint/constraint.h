/* A key, a foreign key, a check, or any other constraint of a table as SQL. */
#ifndef MIGRATE_KINDS_CONSTRAINT_CONSTRAINT_H
#define MIGRATE_KINDS_CONSTRAINT_CONSTRAINT_H

#include "migrate/kinds/storage/clauses.h"
#include "migrate/kinds/table/table.h"

typedef enum {
    TIMING_IMMEDIATE,
    TIMING_DEFERRABLE,
    TIMING_DEFERRED, /* initially */
} Timing;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the members are in order of meaning
struct Constraint {
    MEMBER_HEADER;
    ConstraintKind kind;
    Strings columns;      /* for a check or a raw constraint, those that its SQL mentions */
    QualifiedName target; /* set in a raw constraint too, if it is a foreign key */
    Strings target_columns;
    ReferenceAction on_delete;
    ReferenceAction on_update;
    const char *sql;      /* a check's expression, or a raw constraint's whole definition */
    bool has_index;       /* a raw constraint that PostgreSQL backs with an index of its name */
    bool is_not_valid;    /* rows that were there before it have not been checked */
    bool is_scaffold;     /* a check that stands in for NOT NULL during an online change */
    const char *rule;     /* the JSON of the validation rule that a check enforces, or NULL */
    bool is_inherited;    /* it is there only because a parent of its table has it */
    const char *original; /* the name that it has there */
    /* A raw constraint says the rest in its SQL. */
    Timing timing;
    Strings included;
    Strings cleared; /* the columns that ON DELETE sets, if not all */
    bool has_nulls_not_distinct;
    bool is_temporal; /* its last column is a period */
    bool is_match_full;
    bool is_no_inherit;
    bool is_not_enforced;
    IndexStorage storage;
};

/* One without a name or an owner. It is raw unless the other fields say all of it. */
Constraint *constraint_from_fragment(Arena *arena, const Fragment *fragment);
/* A copy whose SQL has given way to the other fields, as far as they can say it. */
Constraint constraint_unfold(Arena *arena, const Constraint *constraint);
/* Whether its kind, columns, target and actions say all of it. */
bool constraint_is_plain(const Constraint *constraint);
/* Whether `belongs to` has phrases for all the clauses of this foreign key. */
bool constraint_fits_relation(const Constraint *key);
/* Its name is then taken in the whole namespace, not only in its table. */
bool constraint_has_index(const Constraint *constraint);
/* The columns of a key or a foreign key as it lists them, also if it is raw. */
Strings constraint_key_columns(Arena *arena, const Constraint *constraint);
FragmentKind constraint_fragment_kind(const Constraint *constraint);
/* As index_identity. Its timing, validity and enforcement are left out too. */
const char *constraint_identity(Arena *arena, const Constraint *constraint);
/* What follows CONSTRAINT name. */
const char *constraint_definition(Arena *arena, Engine engine, const Constraint *constraint);

Constraint *table_primary_key(const Table *table);
/* Whether the column is part of a unique key or index. */
bool table_is_unique_on(Arena *arena, const Table *table, const char *column);
/* Whether a check stands in for the column's NOT NULL. */
bool table_has_scaffold(const Table *table, const char *column);
/* Whether the column that has this name now had a foreign key to that table before. */
bool table_referred_to(const Pair *table, const char *column, const Table *old_target);

/* The unique index that an online change built for a new key to take over, or NULL. */
const Index *constraint_prepared_index(const Pair *pair);

/* For this folder. */
extern const struct DiffRules constraint_diff;
extern const SqlRules constraint_postgres, constraint_sqlite;

#endif
