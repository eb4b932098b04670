/* An edit that is being split into steps, and the steps. */
#ifndef MIGRATE_ONLINE_EDIT_H
#define MIGRATE_ONLINE_EDIT_H

#include "migrate/kinds/column/column.h"
#include "migrate/stages/stage.h"

typedef enum {
    ONLINE_PREPARE,     /* the edit itself, with new constraints NOT VALID and no new indexes */
    ONLINE_FILL,        /* values, in batches */
    ONLINE_VALIDATE,    /* the new constraints */
    ONLINE_BUILD,       /* indexes, concurrently */
    ONLINE_ATTACH,      /* NOT NULL, keys on their indexes, and the foreign keys that needed them */
    ONLINE_RETIRE,      /* old indexes go, concurrently */
    ONLINE_FINISH,      /* the last foreign keys are validated */
    ONLINE_ATTACH_LATE, /* a partitioned table takes those over from its partitions */
    ONLINE_MATERIALIZE, /* new materialized views, which must not be built under another's lock */
    ONLINE_DROP,        /* what the edit drops or archives */
    ONLINE_STEP_COUNT,
} OnlineStep;

/* A column whose rows get their values in batches. A trigger fills those that the application
 * writes meanwhile. */
typedef struct {
    const Change *change;
    const Column *column; /* as the edit wants it */
    const char *name;     /* of its trigger: "01:sales.code". They fire in that order. */
    const char *value;    /* SQL */
    const char *remark;   /* a comment for values that are made up, or "" */
    const char *counter;  /* the quoted name of the sequence that `value` draws on, or NULL */
    bool is_new_counter;  /* the column is new, and becomes serial or an identity once it is full */
    bool has_rows;        /* false if ADD COLUMN has given the old rows their values */
    Strings sources;      /* the columns that `value` reads and the edit drops */
    OnlineStep end;       /* the step that takes the trigger away */
} Fill;

typedef struct {
    Arena *arena;
    const Planner *planner;
    bool is_undo;
    Pairing *pairing; /* its new side still has what ONLINE_DROP takes away */
    ChangeList changes;
    NameMap locked; /* the tables that cannot be spared a pass under a lock, by their new names */
    Map *kept;      /* the label of each column that is kept until ONLINE_DROP */
    const Map *restored;  /* in an undo: the `kept` of what it undoes. It may be NULL. */
    PointerMap postponed; /* new materialized views, and what is built on them */
    VECTOR(Fill *) fills;
    Map filled; /* the label of a column, to its Fill */
} OnlineEdit;

/* A key for a column in the maps above. */
static inline const char *online_label(Arena *arena, const Object *column) {
    return arena_format(arena, "%s.%s", qualified_quote(arena, column->parent->name),
                        column->name.name);
}

static inline const Fill *online_fill_of(const OnlineEdit *edit, const Object *column) {
    return edit->fills.count > 0 && as_column(column) != NULL
               ? map_get(&edit->filled, online_label(edit->arena, column))
               : NULL;
}

#endif
