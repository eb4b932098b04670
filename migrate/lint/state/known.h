/* What the migrations so far are known to have made. Lint fills this in as it reads their SQL.
 *
 * The database may hold more. A name that no migration made is taken for an object that has rows
 * and users, of which nothing else is known. */
#ifndef MIGRATE_LINT_STATE_KNOWN_H
#define MIGRATE_LINT_STATE_KNOWN_H

#include "migrate/sql/name.h"

#define TEMPORARY_SCHEMA "pg_temp"

/* Objects of one group cannot share a name. */
typedef enum {
    GROUP_RELATION,
    GROUP_TYPE,
    GROUP_ROUTINE,
    GROUP_TRIGGER, /* in SQLite, whose triggers are named apart from their tables */
    GROUP_COUNT,
} KnownGroup;

typedef struct {
    const char *name;
    long made_in;
    Map objects[GROUP_COUNT];
} KnownSchema;

/* `made_in` and `renamed_in` are numbers of migrations, or 0. */
typedef struct {
    KnownSchema *schema;
    const char *name;
    KnownGroup group;
    long made_in;
    long renamed_in;
    const char *first_name; /* before the renames of that migration */
    bool is_dropped;
} Known;

typedef struct KnownType KnownType;
typedef struct KnownRelation KnownRelation;
typedef struct KnownGuard KnownGuard;
typedef struct KnownOverloads KnownOverloads;

/* A type as a column has it, such as varchar(20)[]. It is zeroed if it is not known. */
typedef struct {
    const char *name;    /* in pg_type, as "int4"; in SQLite, as it was declared */
    KnownType *declared; /* if a migration made it */
    long modifiers[2];
    size_t modifier_count;
    bool is_array;
} TypeUse;

typedef struct {
    const char *name;
    KnownRelation *table;
    TypeUse type;
    const char *collation;
    KnownRelation *serial;   /* the sequence that it owns */
    KnownRelation *identity; /* and that of its identity */
    long made_in; /* 0 if its definition was not seen, so that the flags say only what was */
    long renamed_in;
    bool is_required;
    bool has_default;
    bool is_computed;
    bool is_virtual;
    bool has_autoincrement; /* in SQLite */
    bool skips_nulls;       /* in SQLite, NOT NULL ON CONFLICT IGNORE */
    bool is_dropped;
    /* An online change. No code uses scaffolding, and another column has its values. */
    bool is_scaffolding;
    bool is_filled, is_converted; /* by an UPDATE; with more than casts */
    const KnownGuard *keeper;     /* the trigger that has set it since before that */
    const char *first_name;       /* before the renames of the migration `renamed_in` */
    const char *former_name;      /* of a column that was given the name of scaffolding */
} KnownColumn;

typedef VECTOR(KnownColumn *) KnownColumns;

/* One of the conditions that a check joins with AND: `day >= '2030-01-01'`. */
typedef struct {
    const KnownColumn *column;
    const char *test; /* "IS NOT NULL", ">= 2030-01-01", "= 1, 2" */
} KnownFact;

typedef enum {
    KEY_CHECK,
    KEY_NOT_NULL,
    KEY_FOREIGN,
    KEY_PRIMARY,
    KEY_UNIQUE, /* a constraint or an index */
    KEY_EXCLUSION,
    KEY_INDEX,
} KnownKeyKind;

/* A constraint or an index. */
typedef struct KnownKey {
    KnownKeyKind kind;
    const char *name;
    KnownColumns columns; /* all that it mentions */
    VECTOR(KnownFact) facts;
    KnownRelation *target;           /* of a foreign key */
    const char *definition;          /* equal for keys that are alike; NULL if it is not known */
    const struct KnownKey *taken_by; /* the key of a partitioned table that it is a part of */
    long made_in;
    bool is_valid;
    bool is_bare_index;     /* it belongs to no constraint */
    bool has_delete_action; /* a foreign key of SQLite */
    bool drops_duplicates;  /* in SQLite, ON CONFLICT REPLACE or IGNORE */
    bool is_name_guessed;
    bool has_expression;     /* or a predicate */
    bool only_forbids_nulls; /* a check that says nothing else */
    bool is_dropped;
} KnownKey;

/* A policy, a trigger or a rule of a PostgreSQL table. */
struct KnownGuard {
    const char *noun;
    const char *name;
    long made_in;
    const char *reach; /* of a policy: its command and its roles */
    bool is_permissive;
    bool is_restrictive;            /* neither is set for a policy that no migration made */
    bool opens_reads, opens_writes; /* its USING, or its WITH CHECK, is always true */
    const KnownOverloads *function; /* of a trigger; may be NULL */
    long dropped_in;                /* the last migration that dropped it, or 0 */
    bool is_dropped;
};

typedef struct {
    const char *right; /* "SELECT", "ALL" */
    const char *role;
} KnownGrant;

typedef enum {
    RELATION_TABLE,
    RELATION_VIEW,
    RELATION_MATERIALIZED_VIEW,
    RELATION_SEQUENCE,
    RELATION_INDEX,
    RELATION_TRIGGER,
} RelationKind;

struct KnownRelation {
    Known known;
    RelationKind kind;
    KnownColumns columns;
    VECTOR(KnownKey *) keys;
    VECTOR(KnownRelation *) attached; /* its indexes, sequences and SQLite triggers */
    KnownRelation *table;             /* to which it is attached */
    KnownKey *key;                    /* of an index */
    VECTOR(KnownRelation *) users;    /* in SQLite, the views and triggers that name it */
    KnownRelation *parent;
    VECTOR(KnownRelation *) partitions; /* also those that were dropped */
    KnownRelation *default_partition;
    KnownColumn *partition_column; /* if the key is one plain column */
    VECTOR(KnownGuard *) guards;
    VECTOR(KnownGrant) grants; /* on a view */
    long dropped_in;           /* the migration whose DROP named it, or 0 */
    Strings protections; /* of a view: security_invoker and security_barrier, where they are on */
    long secured_in;     /* the migration that turned on row security, or 0 */
    long served_in;      /* the one in which a view took over its old name and old columns, or 0 */
    bool is_partitioned;
    bool is_unlogged;
    bool is_referenced;
    bool is_positioned; /* a sequence that was told where to start */
};

struct KnownType {
    Known known;
    Strings values; /* of an enum; NULL in the place of one that was renamed */
    TypeUse base;   /* of a domain */
    Strings checks;
    bool is_required;
    bool has_default;
    bool has_volatile_default;
};

typedef struct {
    const char *signature; /* "int4,text" */
    const char *language;
    const char *body; /* NULL if it was not seen */
    size_t fewest_arguments, most_arguments;
    long made_in;
    long visited_in; /* the statement that last looked into it */
    bool is_volatile;
    bool is_trigger;
    bool is_definer;
    bool has_search_path;
    bool is_dropped;
} KnownRoutine;

/* The routines that share a name. */
struct KnownOverloads {
    Known known;
    VECTOR(KnownRoutine *) routines;
};

typedef struct {
    Arena *arena;
    Map schemas;
    Strings search_path;
    long migration; /* the number of the one that is being read */
} KnownCatalog;

/* In all of these, a name without a schema goes by the search path, and names are copied. */

KnownSchema *known_schema(KnownCatalog *catalog, const char *name);
void known_rename_schema(KnownCatalog *catalog, const char *name, const char *new_name);
/* NULL if nothing ever had that name. The result may be one that is dropped. */
void *known_find(KnownCatalog *catalog, KnownGroup group, QualifiedName name);
/* NULL unless it is there now. */
void *known_existing(KnownCatalog *catalog, KnownGroup group, QualifiedName name);
/* The one of that name, or else one that was there before the migrations. */
void *known_assume(KnownCatalog *catalog, KnownGroup group, QualifiedName name);
/* The name with the schema in which CREATE would put it. */
QualifiedName known_place(const KnownCatalog *catalog, QualifiedName name);
/* A new one, made in this migration. */
void *known_create(KnownCatalog *catalog, KnownGroup group, QualifiedName name);
/* A part of the new name that is NULL stays as it was. */
void known_rename(KnownCatalog *catalog, Known *known, QualifiedName name);
void known_drop_relation(KnownRelation *relation);
/* A new index, sequence or trigger, in its table's schema. */
KnownRelation *known_attach(KnownCatalog *catalog, KnownRelation *table, RelationKind kind,
                            const char *name);

/* Whether it is that table, or lies below it. */
bool known_descends_from(const KnownRelation *table, const KnownRelation *ancestor);

/* NULL unless the table, or one that it inherits from, is known to have it. */
KnownColumn *known_find_column(const KnownRelation *table, const char *name);
KnownColumn *known_assume_column(KnownCatalog *catalog, KnownRelation *table, const char *name);
KnownColumn *known_add_column(KnownCatalog *catalog, KnownRelation *table, const char *name);
/* Its indexes and constraints go with it. */
void known_drop_column(KnownColumn *column);
bool known_columns_contain(const KnownColumns *columns, const KnownColumn *column);

/* One that is not known yet is taken to be there. */
KnownGuard *known_assume_guard(KnownCatalog *catalog, KnownRelation *table, const char *noun,
                               const char *name);

KnownKey *known_find_key(const KnownRelation *table, const char *name);
KnownKey *known_add_key(KnownCatalog *catalog, KnownRelation *table, KnownKeyKind kind);
bool known_key_is_unique(const KnownKey *key);
/* Whether a valid constraint of the table says so. */
bool known_has_fact(const KnownRelation *table, KnownFact fact);
/* Whether the column alone is a unique key. */
bool known_is_unique(const KnownColumn *column);

#endif
