/* Fragments of SQL, as users write them in backticks, read with PostgreSQL's own parser.
 *
 * A fragment is exactly one thing of its kind, so generated SQL can hold it as it stands (an
 * expression in parentheses). A name without a namespace is taken to be in the default one.
 *
 * The server may be newer than the parser. SQL that does not parse can be carried as written: its
 * mentions are then guessed from its tokens. */
#ifndef MIGRATE_SQL_EXPRESSION_H
#define MIGRATE_SQL_EXPRESSION_H

#include "base/context.h"
#include "migrate/sql/name.h"

typedef enum {
    FRAGMENT_EXPRESSION,
    FRAGMENT_TYPE,
    FRAGMENT_QUERY,
    FRAGMENT_INDEX,      /* what follows CREATE INDEX name ON table */
    FRAGMENT_CONSTRAINT, /* what follows ADD CONSTRAINT name */
    FRAGMENT_STATEMENT,  /* any one statement; the name that it creates is no mention */
} FragmentKind;

typedef enum {
    MENTION_COLUMN,
    MENTION_TARGET_COLUMN, /* of the table that a foreign key refers to */
    MENTION_RELATION,      /* a table or view, but not a WITH query */
    MENTION_TYPE,
    MENTION_FUNCTION,
    MENTION_LITERAL, /* a string constant */
    MENTION_COLLATION,
} MentionKind;

/* A name or a constant in a fragment. */
typedef struct {
    MentionKind kind;
    QualifiedName name;    /* a column or a literal has only `name.name` */
    const char *qualifier; /* the table or alias before a column; a relation's alias; or NULL */
    const char *column;    /* the column that a literal is compared with, or NULL */
    QualifiedName cast;    /* the type that a literal is cast to, or zeroed */
    size_t start;          /* bytes of the text that was read; a column's without its qualifier */
    size_t end;
    size_t qualifier_start; /* of a column; the qualifier runs up to `start`, with its dot */
    bool is_aggregate;      /* a function called with OVER, FILTER, DISTINCT or `*` */
    int argument_count;     /* of a function; -1 where the text names it without its arguments */
    /* The table of a column in a list that belongs to one, as in INSERT, SET, UPDATE OF and GRANT.
     * Zeroed for any other. */
    QualifiedName table;
} Mention;

/* A type as it is written. */
typedef struct {
    const char *sql;          /* without the array brackets */
    const char *catalog_name; /* what pg_type would call it, unless it has a user's namespace */
    int modifiers[2];         /* the first two numbers in its brackets; -1 for anything else */
    size_t modifier_count;
    bool is_array;
} WrittenType;

typedef enum {
    CONSTRAINT_PRIMARY_KEY,
    CONSTRAINT_UNIQUE,
    CONSTRAINT_FOREIGN_KEY,
    CONSTRAINT_CHECK,
    CONSTRAINT_RAW, /* any other, or one with further clauses */
} ConstraintKind;

typedef enum {
    ACTION_NO_ACTION,
    ACTION_RESTRICT,
    ACTION_CASCADE,
    ACTION_SET_NULL,
    ACTION_SET_DEFAULT,
} ReferenceAction;

/* A table constraint as it is written. */
typedef struct {
    ConstraintKind form; /* CONSTRAINT_RAW only for EXCLUDE */
    bool is_plain;       /* the members below say all of it */
    Strings key_columns; /* of a primary, unique or foreign key, as listed */
    QualifiedName target;
    Strings target_columns;
    ReferenceAction on_delete, on_update;
    const char *sql; /* a plain check's expression, or all of one that is not plain, to NOT VALID */
    bool is_not_valid;
} WrittenConstraint;

typedef struct {
    const char *text;                /* trimmed, without comments: the form that the model stores */
    VECTOR(Mention) mentions;        /* in the order of the text */
    Strings columns;                 /* each MENTION_COLUMN once */
    VECTOR(QualifiedName) relations; /* each once; a foreign key's target is the only one */
    VECTOR(QualifiedName) types;     /* each once */
    QualifiedNames operators;        /* each once; they are not among the mentions */
    bool is_guessed;                 /* it does not parse, and all here comes from its tokens */
    bool has_subquery;
    bool has_star;                /* a query selects `*` or `t.*` somewhere */
    WrittenType type;             /* FRAGMENT_TYPE */
    WrittenConstraint constraint; /* FRAGMENT_CONSTRAINT */
    /* FRAGMENT_QUERY: the names of the result's columns, NULL where only the server knows. */
    Strings outputs;
    Strings aliases;        /* the names that a query itself gives to columns and subqueries */
    bool has_opaque_source; /* it reads a function or VALUES, whose columns only the server knows */
} Fragment;

/* NULL, with an error inside `span`, unless `text` is one fragment of that kind. `span` covers the
 * text in its file, with or without the backticks. */
const Fragment *fragment_check(Context *context, FragmentKind kind, const char *text, Span span);
/* The same for a project whose "postgres" setting is `postgres`, or 0 if it has none. If that is
 * above the parser's version, text that does not parse is carried as written, with a note. */
const Fragment *fragment_check_for(Context *context, FragmentKind kind, const char *text, Span span,
                                   int postgres);
/* Whether fragment_check_for would accept it as a statement. It builds no tree unless it has a
 * fault. */
bool fragment_check_statement(Context *context, const char *text, Span span, int postgres);
/* As fragment_check, for a project that runs on SQLite alone, which may use GLOB, `a IS b` and the
 * like. */
const Fragment *fragment_check_sqlite(Context *context, FragmentKind kind, const char *text,
                                      Span span);
/* For text that was checked before. Never NULL: what does not parse is guessed at. */
const Fragment *fragment_read(Arena *arena, FragmentKind kind, const char *text);
/* The mentions in text that is never parsed, such as a whole PL/pgSQL body. A variable looks like a
 * column, and NEW.price like one with the qualifier "new". */
const Fragment *fragment_guess(Arena *arena, const char *text);
/* The major version of PostgreSQL whose grammar this program has. */
int fragment_parser_version(void);
/* Whether a MENTION_TYPE of `text` is one of PostgreSQL's own, which no table's name can hide. */
bool fragment_is_built_in_type(const char *text, const Mention *mention);
/* The relation that a MENTION_LITERAL names, as in nextval('counter') or 'notes'::regclass. Zeroed
 * for any other literal. */
QualifiedName fragment_relation_in_literal(Arena *arena, const char *text, const Mention *literal);
/* Where a mention is in the file, given the text and span that fragment_check got. */
Span fragment_span(const char *text, Span span, size_t start, size_t end);

/* Text that is the same for fragments that differ only in white space, comments, letter case and
 * needless quotes. It is for comparing, not for running. NULL gives NULL. */
const char *fragment_canonical(Arena *arena, const char *text);
/* Either may be NULL. */
bool fragment_equal(Arena *arena, const char *left, const char *right);

/* Sets `*name`, which starts as the mention's own, to what it is called now. */
typedef void FragmentRenamer(void *data, const Mention *mention, QualifiedName *name);
/* The text with every mention renamed at once, so names may be swapped; `text` itself when nothing
 * changes. A column's qualifier follows the relation that it names. */
const char *fragment_rename(Arena *arena, FragmentKind kind, const char *text,
                            FragmentRenamer *renamer, void *data);

#endif
