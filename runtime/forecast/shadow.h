/* The tables, types and routines as the statements so far leave them. Each starts as what the
 * target's catalog says, which is read when a statement first touches it. */
#ifndef RUNTIME_FORECAST_SHADOW_H
#define RUNTIME_FORECAST_SHADOW_H

#include "runtime/forecast/forecast.h"
#include "runtime/forecast/syntax.h"

typedef struct Shadow Shadow;
typedef struct ShadowType ShadowType;
typedef VECTOR(Shadow *) Shadows;

/* The type of a column or a cast. */
typedef struct {
    const char *sql;      /* as it was written; NULL if it is not known */
    ShadowType *declared; /* the enum, domain or composite type that it is, or is a list of */
    bool is_array;
} TypeUse;

typedef struct {
    const char *name;      /* may be NULL */
    const char *condition; /* on VALUE */
    const char *shown;
} ShadowCheck;

typedef struct {
    const char *name;
    TypeUse type;
} Parameter;

typedef VECTOR(Parameter) Parameters;

struct ShadowType {
    enum {
        SHADOW_ENUM,
        SHADOW_DOMAIN,
        SHADOW_COMPOSITE,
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
    VECTOR(ShadowCheck) checks;
};

typedef struct {
    const char *oid;  /* NULL if it is not there yet */
    const char *live; /* its quoted name in the target */
    bool is_loaded;
    bool is_regular; /* its start and step are known, and it does not cycle */
    bool has_next;
    long start, step, next;
    long moves; /* the forecaster's sequence_moves when `next` was last right */
} ShadowSequence;

typedef struct {
    const char *name;
    const char *slot; /* its name in the table's source; NULL while that has no such column */
    TypeUse type;
    const char *collation; /* these four may be NULL */
    const char *default_value;
    const char *generation;
    ShadowSequence *sequence; /* the live one that numbers it */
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
} ShadowColumn;

typedef enum {
    SHADOW_NOT_NULL,
    SHADOW_CHECK,
    SHADOW_INDEX, /* also a primary, unique or exclusion constraint */
    SHADOW_FOREIGN_KEY,
} ShadowConstraintKind;

typedef struct {
    ShadowConstraintKind kind;
    Shadow *table;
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
    Shadow *target;
    Strings target_columns;
    ReferenceAction on_delete, on_update;
    Strings cleared_columns; /* of ON DELETE SET NULL (a, b); empty for all */
    bool is_match_full;
} ShadowConstraint;

typedef VECTOR(ShadowConstraint *) ShadowConstraints;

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
} ShadowTrigger;

/* A table or a view. */
struct Shadow {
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
    VECTOR(ShadowColumn) columns;
    ShadowConstraints constraints; /* without those that it inherits */
    ShadowConstraints referrers;
    Shadows unloaded_referrers; /* live tables whose keys may not be among those yet */
    VECTOR(ShadowTrigger) triggers;
    Shadows parents, children;
    const char *partition_key; /* "RANGE (day)" */
    const char *bounds;        /* "IN (1, 2)" or "DEFAULT" */
    const char *query;         /* of a view */
    Strings query_columns;     /* the names that its definition gives them, if any */
    Shadows query_sources;     /* of a live view */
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
} ShadowRoutine;

typedef VECTOR(ShadowRoutine *) ShadowRoutines;

/* shadow.c */

/* Goes by the search path for a name without a namespace. */
void *shadow_look_up(const Forecaster *forecaster, const NameMap *map, QualifiedName name);
/* Where an object of that name is made. */
QualifiedName shadow_place(const Forecaster *forecaster, QualifiedName name);
/* Loaded, or NULL if there is none. */
Shadow *shadow_find(Forecaster *forecaster, QualifiedName name);
Shadow *shadow_create(Forecaster *forecaster, QualifiedName name);
/* Itself first, and then its descendants unless `is_only`. All are loaded. */
Shadows shadow_family(Forecaster *forecaster, Shadow *shadow, bool is_only);
/* Without itself. All are loaded. */
Shadows shadow_ancestors(Forecaster *forecaster, Shadow *shadow);
ShadowColumn *shadow_column(const Shadow *shadow, const char *name);
Strings shadow_column_names(Forecaster *forecaster, const Shadow *shadow);
void shadow_mark_changed(Shadow *shadow, bool is_written);
void shadow_link(Forecaster *forecaster, Shadow *parent, Shadow *child);
void shadow_unlink(Shadow *parent, Shadow *child);
const char *shadow_label(Forecaster *forecaster, const Shadow *shadow, const char *column);

/* stored.c reads the target's catalog. */

/* The names of all tables, indexes and types, and the search path. */
bool stored_load_names(Forecaster *forecaster);
void stored_load_table(Forecaster *forecaster, Shadow *shadow);
/* The tables whose foreign keys refer to it. */
void stored_load_referrers(Forecaster *forecaster, Shadow *shadow);

/* stored_types.c */

void stored_load_type(Forecaster *forecaster, ShadowType *type);
/* The tables that have a column of it, also in a list or a domain, and those domains. */
void stored_load_users(Forecaster *forecaster, const ShadowType *type);
/* The routines of that name, pending ones first. Of the server's own only the volatile ones. */
ShadowRoutines *stored_routines(Forecaster *forecaster, const char *name);

#endif
