/* A table. Its columns, constraints, indexes, lookup rows and relations are kinds of their own. */
#ifndef MIGRATE_KINDS_TABLE_TABLE_H
#define MIGRATE_KINDS_TABLE_TABLE_H

#include "migrate/kinds/storage/storage.h"

typedef enum {
    TABLE_MODEL,
    TABLE_JUNCTION, /* follows the two tables that it joins through a rename; it has no model */
    TABLE_LOOKUP,
    TABLE_AUDIT, /* stays when the last rule that needs it goes */
} TableKind;

/* One of the two `has many` that join a model with itself. Either name may be NULL. */
typedef struct {
    const char *name;
    const char *old_name;
} JunctionRole;

typedef enum {
    REPLICA_DEFAULT, /* its primary key, unless `replica_index` names another */
    REPLICA_FULL,
    REPLICA_NOTHING,
} ReplicaIdentity;

typedef VECTOR(Index *) IndexList;

struct Table {
    OBJECT_HEADER;
    Storage storage;
    TableKind kind;
    bool is_unlogged;
    ReplicaIdentity replica_identity;
    const char *replica_index;
    /* A table with parents holds a copy of each member that it gets from them. */
    QualifiedNames parents;
    const char *bounds; /* of a partition: what follows FOR VALUES, or DEFAULT_BOUNDS */
    bool has_partitions_elsewhere;
    QualifiedName row_type; /* the composite type that a typed table is of; zeroed for any other */
    VECTOR(Column *) columns; /* by position */
    VECTOR(Constraint *) constraints;
    IndexList indexes;
    VECTOR(Relation *) relations;
    VECTOR(LookupRow *) rows; /* by id */
    /* Of a model's junction with itself: two, the first of which names it. Set only by the DSL. */
    const JunctionRole *roles;
    const char *parent_key; /* of a partition: its parent's key. Set only by the catalog. */
};

_Static_assert(offsetof(Table, storage) == STORAGE_OFFSET(partition_key), "see storage_of");

/* The places of the fields that other files ask about. */
typedef enum {
    TABLE_FIELD_TYPE,
    TABLE_FIELD_MODEL,
    TABLE_FIELD_UNLOGGED,
    TABLE_FIELD_REPLICA_IDENTITY,
    TABLE_FIELD_REPLICA_INDEX,
    TABLE_FIELD_PARTITION_KEY,
    TABLE_FIELD_PARTITIONS_ELSEWHERE,
    TABLE_FIELD_PARENTS,
    TABLE_FIELD_BOUNDS,
    TABLE_FIELD_ROW_TYPE,
    /* These two store nothing. They stand for work that follows from other changes. */
    TABLE_FIELD_COPY,
    TABLE_FIELD_OVERRIDES,
} TableField;

static inline const Field *table_field(TableField field) {
    return &table_kind.fields[field];
}

static inline bool table_change_is(const Change *change, TableField field) {
    return change->field == table_field(field);
}

static inline Table *schema_table(const SchemaIndex *index, QualifiedName name) {
    return schema_find(index, &table_kind, name);
}

static inline Column *table_column(const Table *table, const char *name) {
    return object_find(&table->object, &column_kind, name);
}

static inline Constraint *table_constraint(const Table *table, const char *name) {
    return object_find(&table->object, &constraint_kind, name);
}

static inline Table *table_copy(Arena *arena, const Table *table) {
    return object_copy(arena, &table->object);
}

/* CREATE TABLE under that quoted name, with the line of each member that has one. `extras` are
 * lines of further columns, and may be NULL. */
void table_write_definition(Writer *writer, const char *name, const Table *table,
                            const Strings *extras);

/* All the statements that make it, with its members. `after_name` and `after_columns` are "", or
 * clauses that start with a space. `extras` are more lines for after the columns, or NULL. */
void table_write_creation(Writer *writer, const Table *table, const char *after_name,
                          const Strings *extras, const char *after_columns);
void table_write_drop(Writer *writer, const Change *change);
/* What follows REPLICA IDENTITY. */
const char *table_replica_identity(Writer *writer, const Table *table);
/* The key of a partitioned table, which the new side lacks or has otherwise. */
bool table_has_other_key(Pairing *pairing, const Pair *pair);

/* What parents and children add to a table's rules. migrate/kinds/family/ has these, since they
 * need to know the members. */
void family_follow(Context *context, Pairing *pairing);
void family_follow_columns(Pairing *pairing, Pair *table);
void family_prepare(Pairing *pairing);
void family_assess(Pairing *pairing, Pair *table);
bool family_judge(Pairing *pairing, Change *change);
void family_add_consequences(Pairing *pairing, Pair *table);
void family_refuse(Context *context, Pairing *pairing, const Change *change);
const char *family_loss_hint(Arena *arena, const Change *change);
const char *family_describe(Arena *arena, const Change *change);
/* Returns whether it has seen to the making or dropping of the table. */
bool family_plan(Writer *writer, const Change *change);
void family_remember(Writer *writer, const Pair *pair, Strings *queries);

/* For this folder. */
extern const SqlRules table_postgres, table_sqlite;

#endif
