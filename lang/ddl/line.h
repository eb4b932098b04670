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
} OptionKind;

typedef struct {
    OptionKind kind;
    Name name;
    DdlText text;
    DdlValue value;
    int choice; /* a DdlGeneration or a DdlAction */
    Span span;
    size_t lead; /* where the separator before it starts */
} Option;

typedef VECTOR(Option) Options;

typedef enum {
    LINE_EXTENSIONS,  /* a heading */
    LINE_DECLARATION, /* a heading */
    LINE_MEMBER,
    LINE_KEY,
    LINE_CONSTRAINT,
    LINE_ENTRY,
    LINE_SOURCES,
    LINE_PROPERTY, /* its one option applies to the declaration */
} DdlLineKind;

typedef struct {
    DdlLineKind kind;
    DeclaredKind declared;
    bool is_materialized;
    Name name;
    Name target; /* of a relation */
    LinkKind link;
    DdlType type;
    DdlKey key;
    DdlConstraint constraint;
    DdlText number; /* a lookup row's id */
    NameList sources;
    Options options;
    Span span;
} DdlLine;

/* What the grammar's actions see. While `is_declaring`, every name is taken on trust. */
typedef struct {
    const DdlFile *file;
    bool is_declaring;
    DdlLine *line; /* holds the line that was read last */
} DdlScope;

/* items.c: adds a line to its declaration. */
void ddl_add_item(Context *context, DdlFile *file, DdlDeclaration *declaration,
                  const DdlLine *line);
/* pairing.c: decides which `has many` make junctions. */
void ddl_pair_relations(Context *context, const DdlFile *file);
/* resolve.c: fills in the names that the rule files see, and resolves columns and values. */
void ddl_resolve(Context *context, DdlFile *file);
/* NULL when no declaration has that name. */
DdlDeclaration *ddl_find(const DdlFile *file, Name name);

#endif
