/* What ddl.dsl declares, as the rule files see it. It is usable even if that file has errors. */
#ifndef LANG_SYMBOLS_H
#define LANG_SYMBOLS_H

#include "base/map.h"
#include "lang/spelling.h"

typedef struct NamedModel NamedModel;

typedef enum {
    FIELD_OTHER, /* a type in backticks, or one that is not known */
    FIELD_TEXT,
    FIELD_INTEGER,
    FIELD_DECIMAL, /* floats too */
    FIELD_BOOLEAN,
    FIELD_TIMESTAMP,
    FIELD_DATE,
    FIELD_TIME,
    FIELD_DURATION,
    FIELD_JSON,
    FIELD_UUID,
    FIELD_BINARY,
    FIELD_ENUM,
} FieldKind;

typedef struct {
    const char *column;
    FieldKind kind; /* of the elements, in a list */
    bool is_list;
    bool is_required;
    const NamedModel *target; /* what a foreign key refers to; the enum of FIELD_ENUM */
    Span span;
} NamedField;

typedef enum {
    LINK_BELONGS_TO,
    LINK_HAS_MANY, /* the other side holds the column, if there is another side */
    LINK_JUNCTION,
    LINK_ARRAY,
    LINK_FLAGS,
    LINK_HAS_ONE, /* the other side is a unique `belongs to` */
} LinkKind;

typedef struct {
    LinkKind kind;
    const char *role; /* snake_case: what follows `as`, else the target's singular */
    const NamedModel *target;
    const char *column; /* LINK_BELONGS_TO and LINK_ARRAY */
} NamedLink;

/* The name of a field that is `stored as` another. */
typedef struct {
    const char *name;
    const char *column;
} NamedAlias;

typedef enum {
    DECLARED_MODEL,
    DECLARED_LOOKUP,
    DECLARED_VIEW,
    DECLARED_ENUM,
    DECLARED_DOMAIN,
    DECLARED_COMPOSITE,
    DECLARED_SEQUENCE,
} DeclaredKind;

struct NamedModel {
    DeclaredKind kind;
    const char *name;   /* canonical and singular: "BlogPost" */
    const char *plural; /* "BlogPosts" */
    const char *table;  /* after `stored as`; also a type's or a sequence's name */
    const char *space;  /* NULL unless `stored in schema` */
    VECTOR(NamedField *)
    fields; /* with the implicit id, the columns of relations and inherited ones */
    VECTOR(NamedLink) links;
    Strings key;          /* the columns of the primary key */
    Strings values;       /* of an enum or a lookup */
    bool is_open;         /* it may have other fields: a view, or a model with an error in it */
    Map fields_by_column; /* and by alias */
    VECTOR(NamedAlias) aliases;
    VECTOR(NamedField *) exact_fields; /* those whose column is not in snake_case */
    size_t position;                   /* in Names.models */
    Span span;
};

typedef struct {
    Arena *arena;
    VECTOR(NamedModel *) models; /* all declarations, in file order */
    Map by_spelling;             /* the keys of both forms */
    Map by_fold;                 /* the same through name_fold */
    bool is_open;                /* a heading had an error, so there may be other models */
} Names;

/* Whether it is a model, a lookup or a view, and so neither a type nor a sequence. */
bool declared_has_rows(DeclaredKind kind);
/* "a model", "an enum". */
const char *declared_noun(DeclaredKind kind);

/* Look-ups that report nothing. NULL when there is none. */

/* By singular, plural or declared form. Never a type or a sequence. */
const NamedModel *names_find_model(const Names *names, Name name);
/* The same, those included. */
const NamedModel *names_find_declared(const Names *names, Name name);
/* The model that the longest run of first words names. `rest` is what follows them. */
const NamedModel *names_find_leading(const Names *names, Name name, Name *rest);
/* By column, or by a relation's role: `buyer` finds buyer_id. */
const NamedField *names_find_field(const Names *names, const NamedModel *model, Name name);
/* By role, else the first relation to the model of that name. */
const NamedLink *names_find_link(const Names *names, const NamedModel *model, Name name);

/* Look-ups that report an unknown name, with a suggestion. They give NULL without a new error
 * only if ddl.dsl has one that may be the cause. Any field of a view is taken on trust. */

const NamedModel *names_require_model(Context *context, const Names *names, Name name);
/* Accepts a NULL model, and gives NULL. */
const NamedField *names_require_field(Context *context, const Names *names, const NamedModel *model,
                                      Name name);
/* A suggestion compares with every name, so only a run's first errors get one. */
bool names_may_suggest(const Context *context);

#endif
