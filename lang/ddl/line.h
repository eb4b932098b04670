/* One line of ddl.dsl as the grammar gives it, and the steps that make the tree of such lines. */
#ifndef LANG_DDL_LINE_H
#define LANG_DDL_LINE_H

#include "lang/ddl/tree.h"

typedef enum {
    OPTION_UNIQUE,
    OPTION_REQUIRED,
    OPTION_INDEXED,
    OPTION_NO_INDEX,
    OPTION_DEFAULT,
    OPTION_FILLED,
    OPTION_CONVERTED,
    OPTION_COMPUTED,
    OPTION_GENERATION,
    OPTION_COLLATED,
    OPTION_DESCRIBED,
    OPTION_ON_DELETE,
    OPTION_ON_UPDATE,
    OPTION_RENAMED,
    OPTION_MOVED,
    OPTION_STORED_AS,
    OPTION_STORED_IN,
    OPTION_ARRAY,
    OPTION_NAMED,
    OPTION_INDEX_NAMED,
    OPTION_SEQUENCE_NAMED,
    OPTION_WHERE,
    OPTION_QUERY,

    OPTION_OPTIONAL,
    OPTION_CONVERTED_BACK,
    OPTION_VIRTUAL,
    OPTION_INHERITED,
    OPTION_NOT_NULL_NAMED,
    OPTION_NOT_NULL_NOT_VALID,
    OPTION_STORAGE,
    OPTION_COMPRESSED,
    OPTION_STATISTICS,
    OPTION_STORED_WITH,
    OPTION_TABLESPACE,
    OPTION_CONSTRAINT_DESCRIBED,
    OPTION_INDEX_DESCRIBED,

    OPTION_START,
    OPTION_STEP,
    OPTION_BETWEEN,
    OPTION_LEAST,
    OPTION_MOST,
    OPTION_CACHING,
    OPTION_CYCLING,

    OPTION_DEFERRABLE,
    OPTION_DEFERRED,
    OPTION_NOT_VALID,
    OPTION_NOT_ENFORCED,
    OPTION_NO_INHERIT,
    OPTION_MATCH_FULL,
    OPTION_NULLS_NOT_DISTINCT,
    OPTION_INCLUDING,
    OPTION_INDEX_STATISTICS,

    OPTION_TIMESTAMPS,
    OPTION_UNLOGGED,
    OPTION_PARTITIONED,
    OPTION_ELSEWHERE,
    OPTION_REPLICA,
    OPTION_ROW_SECURITY,
    OPTION_USING,
    OPTION_CLUSTERED,

    OPTION_KIND_COUNT,
} OptionKind;

typedef struct {
    OptionKind kind;
    Name name;
    DdlText text;   /* a string, SQL or a number */
    DdlText second; /* a second number, or a collation's schema */
    DdlValue value;
    DdlColumnList columns;
    int choice; /* a member of the enum that goes with the kind, such as a DdlAction */
    Span span;
    size_t lead; /* where the separator before it starts */
} Option;

typedef VECTOR(Option) Options;

typedef enum {
    LINE_EXTENSIONS,  /* a heading */
    LINE_SCHEMAS,     /* a heading */
    LINE_INCLUDE,     /* a heading */
    LINE_DECLARATION, /* a heading */
    LINE_MEMBER,
    LINE_KEY,
    LINE_CONSTRAINT,
    LINE_ENTRY,
    LINE_SOURCES,
    LINE_PROPERTY, /* its one option applies to the declaration */
    LINE_PATTERN,  /* an item of `Include:` */
    LINE_PARENTS,  /* `inherits from` */
    LINE_PARTITION,
    LINE_PARTITION_OF,
    LINE_BASE,          /* `based on` */
    LINE_NO_ATTRIBUTES, /* `holds nothing` */
    LINE_COUNTS,
    LINE_OWNER,
    LINE_VIEW_DEFAULT,
    LINE_VIEW_COLUMN,
    LINE_ROW_TYPE, /* `of type` */
} DdlLineKind;

typedef struct {
    DdlLineKind kind;
    DeclaredKind declared;
    bool is_materialized;
    Name name;
    Name target; /* the model that the line refers to */
    LinkKind link;
    DdlType type;
    DdlKey key;
    DdlConstraint constraint;
    DdlText text; /* a lookup row's id, a pattern, a partition's bounds or a default */
    NameList sources;
    Options options;
    Span span;
} DdlLine;

/* What the grammar's actions leave behind. */
typedef struct {
    DdlLine line;          /* the line that was read last */
    Span newer;            /* its first phrase that the first release lacked, if it has one */
    bool is_first_edition; /* a reading with such a phrase is given up */
} DdlReading;

/* What the grammar's actions see. While `is_declaring`, every name is taken on trust. */
typedef struct {
    const DdlFile *file;
    bool is_declaring;
    DdlReading *reading;
} DdlScope;

/* items.c: adds a line to its declaration. For a LINE_PARTITION, that is the partition. */
void ddl_add_item(Context *context, DdlFile *file, DdlDeclaration *declaration,
                  const DdlLine *line);
/* items.c: adds an item of `Extensions:` or `Schemas:`, which `heading` tells apart. */
void ddl_add_listed(Context *context, DdlFile *file, DdlLineKind heading, const DdlLine *line);
/* pairing.c: decides which `has many` make junctions. */
void ddl_pair_relations(Context *context, const DdlFile *file);
/* resolve.c: fills in the names that the rule files see, and resolves columns and values. */
void ddl_resolve(Context *context, DdlFile *file);
/* has_one.c: checks the other side of each `has one`, once the columns are resolved. */
void ddl_check_has_ones(Context *context, const DdlFile *file);

/* NULL when no declaration has that name. */
DdlDeclaration *ddl_find(const DdlFile *file, Name name);

#endif
