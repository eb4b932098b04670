/* A change of type that would rewrite its table goes through a shadow column. That has the new
 * type, a trigger keeps it in step, and the old rows are copied in batches. Each index and
 * constraint of the column gets a *twin* on the shadow. Then the two columns exchange their names,
 * and the twins take those of the originals.
 *
 * After that *swap* the shadow is the column of the old type. So the rollback is the same process,
 * planned on the inverted pairs. `from` and `to` below are the sides of one such direction. */
#ifndef MIGRATE_SHADOW_SHADOW_H
#define MIGRATE_SHADOW_SHADOW_H

#include "migrate/kinds/family/family.h"
#include "migrate/stages/stage.h"
#include "migrate/steps/gentle.h"

/* How the shadow's values are worked out. */
typedef enum {
    SHADOW_CAST,     /* by a cast that cannot fail and reads no setting */
    SHADOW_CHECKED,  /* by a function that stops at a value which would change */
    SHADOW_STEADY,   /* by the user's SQL, which gives the same result each time */
    SHADOW_UNSTEADY, /* by the user's SQL, of which that is not known */
} ShadowWay;

typedef struct Shadow {
    const Change *change; /* of type, as it would be made without a shadow */
    const char *name;     /* "_shadow:cost", in both directions */
    QualifiedName label;  /* "items.cost", after which its trigger and functions are named */
    ShadowWay way;
    Strings sources;            /* the columns that the conversion reads, as `to` calls them */
    bool is_undo;               /* it belongs to the rollback */
    const struct Shadow *other; /* that of the other direction; NULL if only the rollback has one */
} Shadow;

typedef VECTOR(Shadow *) ShadowList;

/* Those of one table. Its partitions have the same. */
typedef struct {
    const Pair *pair;
    ShadowList shadows;
} ShadowTable;

typedef VECTOR(ShadowTable *) ShadowTables;

/* One direction. */
typedef struct {
    Substitute substitute;
    Arena *arena;
    const Dialect *dialect;
    Transition transition; /* on a pairing of its own, to which all the pairs here belong */
    ShadowTables tables;
    NameMap by_table; /* each ShadowTable, by what `to` calls the table or a partition of it */
    ChangeList twins; /* the creations of indexes and constraints that are built beforehand */
    Map twin_keys;
} ShadowPlan;

/* choice.c */
/* Finds the columns that need a shadow, among the changes of a pairing without a Substitute. */
void shadow_choose(ShadowPlan *plan, const Pairing *pairing, const ShadowPlan *forward);
/* `table` and `column` are as `to` calls them. NULL if the column has none. */
Shadow *shadow_of_column(const ShadowPlan *plan, QualifiedName table, const char *column);
/* The columns of its own table that an index or a constraint uses. */
Strings shadow_member_columns(Arena *arena, const Object *member);
/* Whether the column is required before and after, and so the shadow has to be. */
bool shadow_is_required(const Shadow *shadow);
/* Whether it undoes a `converted by` that has no `converted back by`. */
bool shadow_is_one_way(const Shadow *shadow);

/* substitute.c: makes the two plans each other's inverse Substitute. */
void shadow_substitute(ShadowPlan *forward, ShadowPlan *back);

const ShadowPlan *shadow_other_plan(const ShadowPlan *plan);
/* Where the functions are that serve all the shadows, in both directions: beside the first table.
 */
const char *shadow_namespace(const ShadowPlan *plan);

/* twins.c */
/* Whether the new side of the pair uses a column that has a shadow, or refers to one. */
bool twins_is_touched(const ShadowPlan *plan, const Object *member);
/* Fills `twins` from the changes of the plan's own pairing. */
void twins_choose(ShadowPlan *plan);
bool twins_include(const ShadowPlan *plan, const Object *member);

/* obstacles.c */
typedef struct {
    const Change *change; /* NULL if nothing is in the way */
    const char *reason;
    const char *hint;
} Obstacle;
/* `needs` gets the objects of `to` that the shadows and twins use, and that `from` lacks. */
Obstacle shadow_find_obstacle(const ShadowPlan *plan, ObjectList *needs);

/* conversion.c. The writers here and below are on the plan's own transition, unless they say. */
void shadow_choose_way(Arena *arena, Shadow *shadow);
/* Whether the expression is known to give the same result each time. */
bool shadow_is_steady(const Fragment *fragment);
/* The column of `from` that is one of the shadow's `sources`. */
const Column *shadow_source(const Shadow *shadow, const char *name);
/* SQL for the shadow's value: from SQL for each of its sources, and from the row's own columns. */
const char *shadow_convert(Writer *writer, const Shadow *shadow, const Strings *values);
const char *shadow_value(Writer *writer, const Shadow *shadow);
/* Conditions: that two values of the one type are the same, and that a column is not NULL. */
const char *shadow_sameness(Writer *writer, const Shadow *shadow, const char *left,
                            const char *right);
const char *shadow_has_value(Writer *writer, const Column *column, const char *name);
/* In a rollback: that the edit's own conversion leads from the shadow to the column. `row` is "" or
 * "NEW.". NULL if that conversion reads a column which has another type by now. */
const char *shadow_round_trip(Writer *writer, const Shadow *shadow, const char *row);
/* What is true of a row whose shadow is right, as far as a check can tell. NULL if it cannot. */
const char *shadow_agreement(Writer *writer, const Shadow *shadow);
/* What is true of a row whose shadow has yet to be worked out. */
const char *shadow_lack(Writer *writer, const Shadow *shadow);
/* Stops at a stored value that would not convert. It writes nothing if none can be told. */
void shadow_write_value_check(Writer *writer, const Shadow *shadow);
void shadow_write_function(Writer *writer, const Shadow *shadow);
void shadow_write_function_drop(Writer *writer, const Shadow *shadow);

/* trigger.c */
typedef enum {
    SYNC_STRICT,  /* a value that does not convert is refused */
    SYNC_LENIENT, /* it leaves the shadow NULL */
    SYNC_CAREFUL, /* so does one that a rollback could not tell how to convert back */
    SYNC_RENAMED, /* as the first, but under the names of `to` */
} SyncManner;
RowTrigger shadow_trigger(Writer *writer, const Shadow *shadow, SyncManner manner);

/* columns.c: each takes the shadows for which `is_wanted` holds, or all if that is NULL. */
typedef bool ShadowFilter(const Shadow *shadow);
const char *shadow_add_sql(const ShadowPlan *plan, ShadowFilter *is_wanted);
const char *shadow_copy_sql(const ShadowPlan *plan, ShadowFilter *is_wanted);
/* With `is_swapped` the table is called as in `to`. */
const char *shadow_drop_sql(const ShadowPlan *plan, ShadowFilter *is_wanted, bool is_swapped);
/* For while the table and its columns are called as in the shadow's `from`. */
void shadow_write_read_grants(Writer *writer, const Shadow *shadow);
Writer shadow_writer(const ShadowPlan *plan);

/* hidden_rows.c */
void shadow_write_row_access(Writer *writer, const ShadowPlan *plan);
void shadow_write_row_access_drop(Writer *writer, const ShadowPlan *plan);

/* first_look.c: reads the rows before anything changes, so that a value which is in the way stops
 * a migration or a rollback that has not begun. It is for one transaction, and may be "". */
const char *shadow_first_look_sql(const ShadowPlan *plan, bool has_shadows);

/* build.c */
#define SHADOW_AGREEMENT SHADOW_PREFIX ":in_step"
/* For a file that is not transactional. `is_again` says that a rollback has just swapped back. */
const char *shadow_build_sql(const ShadowPlan *plan, bool is_again);
const char *shadow_unbuild_sql(const ShadowPlan *plan);

/* swap.c and adoption.c: these are steps of the migration's own writer. */
void shadow_write_swap(Writer *writer, const ShadowPlan *plan, const ChangeList *changes);
StepWriter shadow_write_adoption;

#endif
