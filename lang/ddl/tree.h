/* ddl.dsl and the files that it includes as a tree, with repeated sections merged and names
 * resolved. A part that was not written is zeroed. Pointers to other declarations are set if the
 * file has no errors. */
#ifndef LANG_DDL_TREE_H
#define LANG_DDL_TREE_H

#include "lang/symbols.h"

typedef struct DdlDeclaration DdlDeclaration;

/* A string, or SQL. The span includes the quotes or backticks. */
typedef struct {
    const char *text;
    Span span;
} DdlText;

/* A whole number that fits 64 bits. */
typedef struct {
    bool is_set;
    long long value;
    Span span;
} DdlNumber;

/* How a sequence counts: a free one, or that of an identity or auto increment field. */
typedef struct {
    DdlNumber start; /* `from` */
    DdlNumber step;  /* `by` */
    DdlNumber least; /* `at least`, or the first number of `between` */
    DdlNumber most;  /* `at most`, or the second number of `between` */
    DdlNumber cache; /* `caching` */
    bool is_cycling;
    Span span; /* of the first of these phrases, and no place if there is none */
} DdlCounting;

typedef enum {
    DDL_TYPE_NONE,
    DDL_TYPE_TEXT,
    DDL_TYPE_LONG_TEXT,
    DDL_TYPE_SMALL_NUMBER,
    DDL_TYPE_NUMBER,
    DDL_TYPE_BIG_NUMBER,
    DDL_TYPE_DECIMAL,
    DDL_TYPE_FLOAT,
    DDL_TYPE_REAL,
    DDL_TYPE_BOOLEAN,
    DDL_TYPE_TIMESTAMP,
    DDL_TYPE_LOCAL_TIMESTAMP,
    DDL_TYPE_DATE,
    DDL_TYPE_TIME,
    DDL_TYPE_DURATION,
    DDL_TYPE_JSON,
    DDL_TYPE_UUID,
    DDL_TYPE_BINARY,
    DDL_TYPE_DECLARED, /* an enum, a lookup, a domain or a composite type */
    DDL_TYPE_SQL,
} DdlTypeKind;

typedef struct {
    DdlTypeKind kind;
    bool is_list;
    int size;  /* text(40), decimal(12, 4): within PostgreSQL's range; 0 if not written */
    int scale; /* decimal(12) has scale 0 */
    const DdlDeclaration *declared;
    DdlText sql;
    Span span;
} DdlType;

typedef enum {
    DDL_VALUE_ABSENT,
    DDL_VALUE_NO_DEFAULT,
    DDL_VALUE_STRING,
    DDL_VALUE_NUMBER,
    DDL_VALUE_BOOLEAN, /* "true" or "false" */
    DDL_VALUE_NOW,
    DDL_VALUE_RANDOM_UUID,
    DDL_VALUE_NAME, /* a value of the field's enum or lookup, as it is stored */
    DDL_VALUE_SQL,
    DDL_VALUE_NOW_IN_UTC,
    DDL_VALUE_NEXT, /* `next of SEQUENCE` */
} DdlValueKind;

typedef struct {
    DdlValueKind kind;
    const char *text;
    Span span;
    Name name;                      /* the words of DDL_VALUE_NAME and DDL_VALUE_NEXT */
    const DdlDeclaration *sequence; /* of DDL_VALUE_NEXT */
} DdlValue;

typedef enum {
    DDL_GENERATION_NONE,
    DDL_GENERATION_AUTO_INCREMENT,
    DDL_GENERATION_IDENTITY,
    DDL_GENERATION_ALWAYS_IDENTITY,
} DdlGeneration;

typedef enum {
    DDL_ACTION_ABSENT,
    DDL_ACTION_NO_ACTION,
    DDL_ACTION_RESTRICT,
    DDL_ACTION_CASCADE,
    DDL_ACTION_SET_NULL,
    DDL_ACTION_SET_DEFAULT,
} DdlAction;

typedef enum {
    DDL_MARKER_RENAMED,
    DDL_MARKER_MOVED,
    DDL_MARKER_FILLED,
    DDL_MARKER_CONVERTED,
    DDL_MARKER_CONVERTED_BACK,
} DdlMarkerKind;

/* A phrase that acts once. */
typedef struct {
    DdlMarkerKind kind;
    Span owner;   /* the span of the declaration, member or entry that it is on */
    Span span;    /* the phrase with the separator before it */
    bool is_item; /* it is a line of its own */
} DdlMarker;

typedef struct {
    Name name;
    const char *column; /* `buyer` gives buyer_id */
    bool is_descending;
    bool is_period; /* `FIELD without overlaps` or `period FIELD`; only the last of a list */
    Name whole;     /* the name with those words, which may be a field's name too */
} DdlColumn;

typedef VECTOR(DdlColumn) DdlColumnList;

/* `statistics N on column K`, for an expression in an index. */
typedef struct {
    int column; /* from 1 */
    int target;
    Span span;
} DdlIndexStatistics;

/* The options of a key, a check or an index. Only those that its kind allows are set. */
typedef struct {
    bool is_deferrable; /* `initially deferred` sets this too */
    bool is_initially_deferred;
    bool is_not_valid;
    bool is_not_enforced;
    bool is_no_inherit; /* of a check */
    bool is_match_full;
    bool has_nulls_not_distinct;
    DdlColumnList included;                /* `including` */
    DdlText stored_with;                   /* of the index */
    Name tablespace;                       /* of the index */
    VECTOR(DdlIndexStatistics) statistics; /* of an index in SQL; no column twice */
    DdlText description;                   /* on a member, `constraint described as` */
} DdlKeyOptions;

/* What follows `required`: the not-null constraint of PostgreSQL 18. */
typedef struct {
    Name name; /* `required named N`, or `required by constraint N` */
    bool is_not_valid;
    bool is_no_inherit;
} DdlNotNull;

typedef enum {
    DDL_STORAGE_ABSENT,
    DDL_STORAGE_PLAIN,
    DDL_STORAGE_MAIN,
    DDL_STORAGE_EXTERNAL,
    DDL_STORAGE_EXTENDED,
} DdlStorage;

typedef enum {
    DDL_COMPRESSION_ABSENT,
    DDL_COMPRESSION_PGLZ,
    DDL_COMPRESSION_LZ4,
} DdlCompression;

/* A field, a relation, an attribute of a composite type, or what a domain is based on. Only the
 * options that its kind allows are set. */
typedef struct DdlMember {
    bool is_relation;
    LinkKind link; /* after pairing: both sides of a junction are LINK_JUNCTION */
    Name name;     /* a field's name, or what follows `as` in a relation */
    /* NULL when it has none. Else the field's name, `stored as`, ROLE_id or TARGET_ids. */
    const char *column;
    DdlType type;
    const DdlDeclaration *target;
    const struct DdlMember *partner; /* the other side of a junction */
    bool is_required;
    bool is_optional; /* it says so aloud */
    DdlNotNull not_null;
    bool is_inherited; /* `inherited`: it only adds to a column that a parent has */
    bool is_unique;
    bool is_indexed;   /* `indexed` or `index named` */
    bool has_no_index; /* `no index`, on `belongs to` */
    DdlValue default_value;
    DdlValue filled_with;
    DdlText converted_by, converted_back_by;
    DdlText computed_by;
    bool is_virtual;
    DdlGeneration generation;
    DdlCounting counting;
    DdlText collation;
    DdlText collation_schema; /* `collated as "SCHEMA"."NAME"` */
    DdlStorage storage;
    DdlCompression compression;
    DdlNumber statistics; /* 0 to 10000 */
    DdlText stored_with;
    DdlText description;
    DdlAction on_delete;
    DdlAction on_update;
    /* Of the foreign key, if it is a `belongs to` or has a lookup's type; else of `unique`. */
    DdlKeyOptions key_options;
    DdlText index_description; /* `index described as` */
    Name renamed_from;    /* a field's old name, or a relation's old role; quoted, its old column */
    Name constraint_name; /* `named`: a unique field's constraint, or a relation's foreign key */
    Name index_name;      /* `index named` */
    Name sequence_name;   /* `sequence named` */
    Span span;
} DdlMember;

typedef enum {
    DDL_KEY_IMPLICIT, /* an `id` that is not among the members: serial, or a uuid */
    DDL_KEY_COLUMNS,  /* `identified by (a, b)`, or a member whose column is `id` */
    DDL_KEY_NOTHING,  /* also a partition, or a model that inherits, without `identified by` */
} DdlKeyKind;

typedef struct {
    DdlKeyKind kind;
    DdlTypeKind type; /* of an implicit id: one of the three numbers, or DDL_TYPE_UUID */
    DdlColumnList columns;
    Name name;                /* `named` */
    Name sequence_name;       /* `sequence named`, for an implicit id */
    DdlGeneration generation; /* of an implicit id; none means auto increment, for a number */
    DdlCounting counting;
    DdlKeyOptions options;
    Span span; /* of `identified by` */
} DdlKey;

typedef enum {
    DDL_CONSTRAINT_UNIQUE,    /* unique on (columns) */
    DDL_CONSTRAINT_INDEX,     /* [unique] index on (columns) [where sql] */
    DDL_CONSTRAINT_RAW_INDEX, /* [unique] index name: sql */
    DDL_CONSTRAINT_CHECK,     /* check name: sql */
    DDL_CONSTRAINT_RAW,       /* constraint name: sql */
    DDL_CONSTRAINT_REFERENCE, /* (columns) refers to MODEL [(columns)] */
} DdlConstraintKind;

/* The far end of `refers to`. */
typedef struct {
    const DdlDeclaration *target;
    DdlColumnList columns; /* empty for the target's primary key */
    DdlAction on_delete;
    DdlColumnList cleared; /* `on delete set null (FIELD, ...)`, or `set default (FIELD, ...)` */
    DdlAction on_update;
} DdlReference;

typedef struct {
    DdlConstraintKind kind;
    bool is_unique; /* of an index */
    Name name;      /* before the colon, or after `named` */
    DdlColumnList columns;
    DdlText sql;
    DdlReference reference;
    DdlKeyOptions options;
    Name renamed_from;
    Span span;
} DdlConstraint;

/* A value of an enum, or a row of a lookup. */
typedef struct {
    Name name;
    long id; /* in a lookup; fits an INTEGER */
    DdlText description;
    Name renamed_from;
    Span span;
} DdlEntry;

typedef enum {
    DDL_PARTITIONED_NOT,
    DDL_PARTITIONED_BY_RANGE,
    DDL_PARTITIONED_BY_LIST,
    DDL_PARTITIONED_BY_HASH,
    DDL_PARTITIONED_BY_SQL,
} DdlPartitionMethod;

/* `partitioned by`. */
typedef struct {
    DdlPartitionMethod method;
    DdlColumnList columns;
    DdlText sql; /* all that follows PARTITION BY */
    Span span;
} DdlPartitioning;

/* `partition of`. The item `partition NAME: ...` declares a model of its own with this set. That
 * one is in its parent's schema unless it names another. */
typedef struct {
    const DdlDeclaration *parent; /* NULL if the model is no partition */
    DdlText bounds;               /* what follows FOR VALUES; no text for the default partition */
    Span span;
} DdlPartition;

typedef enum {
    DDL_REPLICA_DEFAULT,
    DDL_REPLICA_FULL,
    DDL_REPLICA_NOTHING,
    DDL_REPLICA_INDEX,
} DdlReplicaKind;

typedef struct {
    DdlReplicaKind kind;
    Name index;
    Span span;
} DdlReplicaIdentity;

typedef enum {
    DDL_ROW_SECURITY_NONE,
    DDL_ROW_SECURITY_ON,
    DDL_ROW_SECURITY_FORCED,
} DdlRowSecurity;

/* `default of NAME: SQL`, in a view. */
typedef struct {
    Name column;
    DdlText sql;
} DdlViewDefault;

/* `owned by MODEL.FIELD`. */
typedef struct {
    const DdlDeclaration *model;
    DdlColumn field;
    Span span;
} DdlOwner;

struct DdlDeclaration {
    DeclaredKind kind;
    NameForms forms;
    NamedModel *named; /* its canonical name, its table or type, and its schema */
    Name stored_as;
    Name stored_in;
    NameForms
        renamed_from; /* `plural.key` is the old table, `singular.key` an old type or sequence */
    Name moved_from;
    DdlText description;
    DdlKey key;                  /* models; a lookup's is an implicit number */
    VECTOR(DdlMember *) members; /* its own, without inherited ones; a composite's attributes */
    VECTOR(DdlConstraint *) constraints; /* a domain's checks too */
    VECTOR(DdlEntry *) entries;

    /* Models. No model is its own ancestor. */
    DdlPartitioning partitioning;
    DdlPartition partition;
    VECTOR(const DdlDeclaration *) inherits;
    const DdlDeclaration *row_type; /* `of type`: a composite type */
    Span row_type_span;
    VECTOR(DdlMember *) has_ones; /* these store nothing, and are not among the members */
    Span timestamps_span;
    DdlReplicaIdentity replica_identity;
    Span row_security_span;
    DdlRowSecurity row_security;
    bool has_timestamps;           /* created_at and updated_at are among the members */
    bool has_partitions_elsewhere; /* `partitions managed elsewhere` */

    /* Models and views. */
    bool is_unlogged; /* sequences too */
    DdlText stored_with;
    Name tablespace;
    Name access_method; /* `stored using` */
    Name clustered_on;

    /* Domains: `based on`, as a member without a name or a column. No type contains itself. */
    DdlMember *base;

    /* Composite types: the place of `holds nothing`. */
    Span empty_span;

    /* Sequences. */
    Span counts_span;      /* of the item `counts` */
    DdlTypeKind counts_as; /* one of the three numbers, or DDL_TYPE_NONE */
    DdlCounting counting;
    DdlOwner owner;

    /* Views. */
    bool is_materialized;
    DdlText query;
    VECTOR(DdlMember *) view_columns;       /* `column NAME`, of a materialized one; none twice */
    VECTOR(DdlViewDefault) view_defaults;   /* no column twice */
    VECTOR(const DdlDeclaration *) sources; /* `from` */
    Span span;                              /* the first heading */
};

/* An item under `Extensions:` or `Schemas:`. */
typedef struct {
    const char *key; /* its name in the database; an extension's keeps hyphens: uuid-ossp */
    Name stored_in;  /* of an extension */
    DdlText description;
    Span span; /* of the name */
} DdlListed;

/* A vector that has each name once. */
typedef struct {
    DdlListed *items;
    size_t count;
    size_t capacity;
    Map positions;
} DdlListing;

/* A phrase that older servers lack. */
typedef struct {
    int postgres; /* the first major version that has it */
    const char *feature;
    Span span;
} DdlNeed;

typedef VECTOR(const Source *) SourceList;

typedef struct DdlFile {
    DdlListing extensions;
    DdlListing schemas;
    SourceList sql_files; /* in the order of the `Include:` items, and by path within a pattern */
    VECTOR(DdlDeclaration *) declarations; /* in step with names.models */
    VECTOR(DdlMarker) markers;
    VECTOR(DdlNeed) needs;
    Names names;
} DdlFile;

/* Finds the files of `Include:` items. */
typedef struct {
    /* The .dsl and .sql files that the pattern matches, or false with an error. A file always gives
     * the same Source, by whatever path it is reached. */
    bool (*find)(void *data, DdlText pattern, SourceList *dsl_files, SourceList *sql_files);
    void *data;
} DdlIncluder;

/* Never NULL: after errors it holds what could be read. */
DdlFile *ddl_read(Context *context, const Source *source, const DdlIncluder *includer);

#endif
