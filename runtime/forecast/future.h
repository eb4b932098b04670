/* The tables, types and routines as the statements so far leave them. Each starts as what the
 * target's catalog says, which is read when a statement first touches it. */
#ifndef RUNTIME_FORECAST_FUTURE_H
#define RUNTIME_FORECAST_FUTURE_H

#include "runtime/forecast/forecast.h"
#include "runtime/forecast/syntax.h"

typedef struct Future Future; /* a table, a view or a sequence as it will be */
typedef struct FutureType FutureType;
typedef VECTOR(Future *) Futures;

/* The type of a column or a cast. */
typedef struct {
    const char *sql;      /* as it was written; NULL if it is not known */
    FutureType *declared; /* the enum, domain or composite type that it is, or is a list of */
    bool is_array;
} TypeUse;

typedef struct {
    const char *name;      /* may be NULL */
    const char *condition; /* on VALUE */
    const char *shown;
} FutureCheck;

typedef struct {
    const char *name;
    TypeUse type;
} Parameter;

typedef VECTOR(Parameter) Parameters;

struct FutureType {
    enum {
        FUTURE_ENUM,
        FUTURE_DOMAIN,
        FUTURE_COMPOSITE,
    } kind;
    QualifiedName name;
    const char *handle; /* a name for it that no rename changes */
    const char *oid;    /* NULL if it is not there yet */
    const char *live;   /* its quoted name in the target */
    bool is_loaded;
    /* The target lacks it or has it otherwise, so text or the domain's base type stands in. */
    bool is_simulated;
    bool has_other_attributes; /* than the composite type in the target */
    Strings labels;
    Parameters attributes; /* of a composite type that is not there yet */
    TypeUse base;          /* this and the rest are a domain's */
    const char *default_value;
    bool is_required;
    const char *required_name; /* of that constraint; may be NULL */
    VECTOR(FutureCheck) checks;
};

typedef struct {
    const char *oid;  /* NULL if it is not there yet */
    const char *live; /* its quoted name in the target */
    bool is_loaded;
    bool is_regular; /* its start and step are known, and it does not cycle */
    bool has_next;
    long start, step, next;
    long moves; /* the forecaster's sequence_moves when `next` was last right */
} FutureSequence;

typedef struct {
    const char *name;
    const char *slot; /* its name in the table's source; NULL while that has no such column */
    TypeUse type;
    const char *collation; /* these four may be NULL */
    const char *default_value;
    const char *generation;
    FutureSequence *sequence; /* the live one that numbers it */
    bool is_counter;          /* serial or an identity */
    bool is_virtual;
    bool is_local;    /* its table declares it, and does not only inherit it */
    bool is_written;  /* its values are no longer the stored ones */
    bool is_doubtful; /* SQL that cannot be followed may have changed them */
    /* Its stand-in only tells equal values from others: numbers for those of a sequence, or lower
     * case for citext. */
    bool is_approximate;
    bool is_refused;  /* the check before its conversion, or its copy, has failed */
    const char *copy; /* the value that a shadow column was last filled with; may be NULL */
} FutureColumn;

typedef enum {
    FUTURE_NOT_NULL,
    FUTURE_CHECK,
    FUTURE_INDEX, /* also a primary, unique or exclusion constraint */
    FUTURE_FOREIGN_KEY,
} FutureConstraintKind;

typedef struct {
    FutureConstraintKind kind;
    Future *table;
    const char *name;
    Strings columns;       /* of NOT NULL, a foreign key, and a primary or unique constraint */
    const char *condition; /* of a check, or of a partial index */
    const char *shown;     /* the check or the keys, for messages */
    bool is_not_valid, is_not_enforced, is_deferrable, is_deferred, is_no_inherit, is_dropped;
    size_t later_cascades; /* the first of the forecaster's cascaded_routines that went after it
                              came */
    bool may_be_absent;    /* code that may not get so far adds it */
    /* An index. */
    Strings keys;        /* expressions, with their collations */
    Strings included;    /* columns */
    Strings operators;   /* of an exclusion constraint, one for each key */
    const char *adopted; /* the index that USING INDEX names */
    bool is_btree, is_unique, is_primary, has_equal_nulls;
    bool has_period; /* WITHOUT OVERLAPS, or a foreign key's PERIOD */
    /* A foreign key. */
    Future *target;
    Strings target_columns;
    ReferenceAction on_delete, on_update;
    Strings cleared_columns; /* of ON DELETE SET NULL (a, b); empty for all */
    bool is_match_full;
} FutureConstraint;

typedef VECTOR(FutureConstraint *) FutureConstraints;

typedef enum {
    EVENT_INSERT = 4, /* as in pg_trigger.tgtype */
    EVENT_DELETE = 8,
    EVENT_UPDATE = 16,
} WriteEvent;

/* A trigger or a rule. */
typedef struct {
    const char *name;
    const char *routine;    /* its function's name; NULL for a rule */
    const char *definition; /* which holds its arguments, or a rule's actions */
    unsigned events;
    bool is_before_row;
    bool is_disabled;
} FutureTrigger;

/* A table or a view. */
struct Future {
    QualifiedName name;
    const char *oid;  /* NULL if it is not there yet */
    const char *live; /* its quoted name in the target */
    bool is_view, is_materialized, is_foreign;
    bool is_loaded;
    bool is_unreadable; /* its catalog could not be read, which has been said */
    bool is_dropped;
    bool was_moved;    /* generated SQL has put its rows into other partitions */
    bool ignores_keys; /* DISABLE TRIGGER ALL has switched off those of its foreign keys */
    long bytes, rows;
    /* Its own rows, without those of its children: the live table or a step. NULL if it has none.
     */
    const char *source;
    const char *snapshot; /* its rows at the start of a statement that is still reading them */
    bool is_changed;      /* the live table no longer stands for it and its children */
    bool is_written;      /* not even under other names */
    bool is_doubtful;
    const Migration *creator, *first_writer; /* may be NULL */
    VECTOR(FutureColumn) columns;
    FutureConstraints constraints; /* without those that it inherits */
    FutureConstraints referrers;
    Futures unloaded_referrers; /* live tables whose keys may not be among those yet */
    VECTOR(FutureTrigger) triggers;
    Futures parents, children;
    const char *partition_key; /* "RANGE (day)" */
    const char *bounds;        /* "IN (1, 2)" or "DEFAULT" */
    const char *query;         /* of a view */
    Strings query_columns;     /* the names that its definition gives them, if any */
    Futures query_sources;     /* of a live view */
    bool is_expanding;         /* its query is being translated */
};

typedef struct {
    const char *name;
    Parameters parameters;
    const char *result; /* NULL for a procedure, or for a set */
    const char *language;
    const char *body;
    bool is_pending, is_strict, is_volatile;
    bool is_running; /* its body is being followed, so a call of it is a recursive one */
} FutureRoutine;

typedef VECTOR(FutureRoutine *) FutureRoutines;

/* future.c */

/* Goes by the search path for a name without a namespace. */
void *future_look_up(const Forecaster *forecaster, const NameMap *map, QualifiedName name);
/* Where an object of that name is made. */
QualifiedName future_place(const Forecaster *forecaster, QualifiedName name);
/* Loaded, or NULL if there is none. */
Future *future_find(Forecaster *forecaster, QualifiedName name);
Future *future_create(Forecaster *forecaster, QualifiedName name);
/* Itself first, and then its descendants unless `is_only`. All are loaded. */
Futures future_family(Forecaster *forecaster, Future *future, bool is_only);
/* Without itself. All are loaded. */
Futures future_ancestors(Forecaster *forecaster, Future *future);
FutureColumn *future_column(const Future *future, const char *name);
Strings future_column_names(Forecaster *forecaster, const Future *future);
void future_mark_changed(Future *future, bool is_written);
void future_link(Forecaster *forecaster, Future *parent, Future *child);
void future_unlink(Future *parent, Future *child);
const char *future_label(Forecaster *forecaster, const Future *future, const char *column);

/* stored.c reads the target's catalog. */

/* The names of all tables, indexes and types, and the search path. */
bool stored_load_names(Forecaster *forecaster);
void stored_load_table(Forecaster *forecaster, Future *future);
/* The tables whose foreign keys refer to it. */
void stored_load_referrers(Forecaster *forecaster, Future *future);

/* stored_types.c */

void stored_load_type(Forecaster *forecaster, FutureType *type);
/* The tables that have a column of it, also in a list or a domain, and those domains. */
void stored_load_users(Forecaster *forecaster, const FutureType *type);
/* The routines of that name, pending ones first. Of the server's own only the volatile ones. */
FutureRoutines *stored_routines(Forecaster *forecaster, const char *name);

#endif
