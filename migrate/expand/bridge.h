/* The *bridge* lets the old application go on under the names that an edit takes away. The edit
 * itself is carried out in full, so the model, the rules and the real objects are the new ones.
 *
 * A renamed table or view leaves a view under its old name. A renamed column leaves an *old column*
 * beside it, which two triggers keep in step. No model holds either: the comment of each starts
 * with SHADOW_PREFIX. */
#ifndef MIGRATE_EXPAND_BRIDGE_H
#define MIGRATE_EXPAND_BRIDGE_H

#include "migrate/kinds/family/family.h"
#include "migrate/stages/stage.h"
#include "migrate/steps/gentle.h"

typedef struct {
    const Pair *pair;
    const Column *from, *to;
    const char *spare_name; /* that it has while `from` still has its own: "_shadow:old:price" */
    /* That of `from` beneath any domain, as the old schema and as the new one calls it. */
    ColumnType type_before, type;
    bool is_converted;   /* the two have different types */
    Value default_value; /* that of `to`, or of its domain */
    /* The column that a rollback swaps back in after a `converted by`, or NULL. */
    const char *shadow;
} OldColumn;

typedef VECTOR(OldColumn) OldColumns;

/* A table that has old columns. */
typedef struct {
    const Pair *pair;
    OldColumns columns;
    QualifiedName restricted_view; /* zeroed unless enforced rules put one before the new table */
} BridgedTable;

/* A view under the old name of a table or a view. */
typedef struct {
    QualifiedName from, to;
    const Pair *table;  /* whose columns it has; NULL if they keep their names */
    bool can_be_locked; /* LOCK goes on to all that a view reads, which may be somebody else's */
} OldRelation;

/* All pairs are those of the whole edit. */
typedef struct {
    const Pairing *pairing;
    VECTOR(BridgedTable *) tables; /* parents first */
    NameMap by_old_name;
    VECTOR(OldRelation) relations;
    const Pair *rename; /* any one of those that it serves; NULL if there is no bridge */
} Bridge;

/* Which names are in force where some SQL runs. */
typedef enum {
    NAMES_OLD,
    NAMES_NEW,
} Naming;

/* bridge.c. The differ has run on the pairing. */
Bridge bridge_find(const Pairing *pairing);
/* Sets each `shadow`, once the plan has the stage that adds those. */
void bridge_note_shadows(const Bridge *bridge, const Stage *addition);
/* Whether it stays under another name, which is not that of an archive. */
bool bridge_is_renamed(const Pair *pair);
/* NULL if that column, as the old schema calls it, leaves no old column. `table` may be NULL. */
const OldColumn *bridge_old_column(const BridgedTable *table, const char *name);
bool bridge_has_default(const OldColumn *column);
const Table *bridge_table(const BridgedTable *table, Naming names);
/* Whether a statement on a parent of the table makes, fills and drops the old column. */
bool bridge_is_inherited(const Bridge *bridge, const BridgedTable *table, const OldColumn *column);
/* The name of the view that enforced rules put before a table. Zeroed if the schema has none. */
QualifiedName bridge_restricted_view(Graph *graph, QualifiedName table);

/* obstacles.c: reports what would break the old application all the same. */
void bridge_report_obstacles(Context *context, const Bridge *bridge, const ChangeList *changes);
/* `what` completes "the old application would not survive this". */
void bridge_refuse(Context *context, Span span, const char *what, const char *why,
                   const char *hint);

/* These amend `kept`, the schema that holds until the contract. It is a copy, whose objects may be
 * replaced. Each returns whether it has changed anything. */
/* defaults.c: lets each application leave out the columns that it does not know. */
bool bridge_amend_defaults(const Planner *planner, const Bridge *bridge, Schema *kept);
/* references.c: it only adds to the tables that are kept, which are copies already. */
void bridge_amend_references(const Bridge *bridge, Schema *kept);
/* views.c: keeps the old columns of declared views, and the namespaces of the old names. */
bool bridge_amend_views(Context *context, const Bridge *bridge, Schema *kept);
bool bridge_amend_namespaces(const Bridge *bridge, Schema *kept);
/* rules.c: keeps enforced rules in force for the old names and for what is removed. */
bool bridge_amend_rules(const Planner *planner, const Bridge *bridge, Schema *kept);

/* checks.c */
/* These go before and after the old columns are added, in the same transaction. */
void checks_write_surroundings(Writer *writer, const Bridge *bridge);
void checks_write_routines(Writer *writer, const Bridge *bridge);
/* This goes before the bridge is closed. */
void checks_write_triggers(Writer *writer, const Bridge *bridge);

/* old_columns.c */
/* A partition has the triggers of its parent. A table that inherits needs its own. */
bool old_columns_have_triggers(const Bridge *bridge, const BridgedTable *table);
/* SQL for the table `bridged`: the two names of each column, in its table and in all descendants.
 */
const char *old_columns_list(Writer *writer, const Bridge *bridge, Naming names);
/* For a file that is not transactional: adds, fills and indexes the old columns under their spare
 * names. */
void old_columns_write_preparation(Writer *writer, const Bridge *bridge, Naming names);
/* The quoted names of their tables, but not of partitions. */
Strings old_columns_list_tables(Writer *writer, const Bridge *bridge, Naming names);
/* Drops the triggers of the preparation. */
void old_columns_write_release(Writer *writer, const Bridge *bridge, Naming names);
/* After that, and after the renames: gives them their old names. */
void old_columns_write_opening(Writer *writer, const Bridge *bridge);
/* Gives them the grants and the triggers of the new ones, once those are all there. */
void old_columns_write_attachments(Writer *writer, const Bridge *bridge);
/* Takes away what would stop the statements of a rollback or of the contract. */
void old_columns_write_closing(Writer *writer, const Bridge *bridge);
/* After that, and after the renames are undone: they are as the preparation left them. */
void old_columns_write_return(Writer *writer, const Bridge *bridge);
void old_columns_write_drop(Writer *writer, const Bridge *bridge, Naming names);

/* old_indexes.c */
void old_indexes_write(Writer *writer, const Bridge *bridge, const BridgedTable *table,
                       Naming names);
/* A unique index or key that cannot be built on the old columns, or NULL. */
const Object *old_indexes_find_obstacle(const Bridge *bridge, const BridgedTable *table);

/* values.c. Its SQL has the new names. */
/* Statements of a trigger that work out the one column from the other, and put it into `row` or
 * `target`. They raise an error at a value that would change, the second only if `is_checked`. */
const char *values_assign_new(Writer *writer, const BridgedTable *table, const OldColumn *column,
                              const char *row);
const char *values_assign_old(Writer *writer, const OldColumn *column, const char *target,
                              bool is_checked);
/* SQL for the old column's value. `row` is "" or "NEW.". */
const char *values_old(Writer *writer, const OldColumn *column, const char *row);
/* A statement that works out a computed column, which a trigger cannot read. */
const char *values_assign_computed(Writer *writer, const Column *column, const char *target);
/* The default of an old column whose new one has a default. It gives NULL, and leaves a note for
 * the trigger, which could not otherwise tell an omitted value from a NULL. */
const char *values_noting_default(Arena *arena, const OldColumn *column);
/* A statement that sets the variable `is_omitted`, and takes the note away. */
const char *values_read_note(Arena *arena, const OldColumn *column);
/* The name of a setting in which one trigger leaves something about the column for another. */
const char *values_setting(Arena *arena, const OldColumn *column, const char *purpose);

/* triggers.c */
/* That of the first or the last of the two-way triggers, not quoted. */
const char *triggers_name(Writer *writer, const BridgedTable *table, bool is_first);
/* That which fills the old columns while they have their spare names. */
void triggers_write_one_way(Writer *writer, const BridgedTable *table, Naming names);
void triggers_write_two_way(Writer *writer, const BridgedTable *table);
void triggers_write_on_view(Writer *writer, const BridgedTable *table);
void triggers_write_one_way_drop(Writer *writer, const BridgedTable *table, Naming names);
void triggers_write_two_way_drop(Writer *writer, const BridgedTable *table);
void triggers_write_on_view_drop(Writer *writer, const BridgedTable *table);

/* old_relations.c */
void old_relations_write(Writer *writer, const Bridge *bridge);
void old_relations_write_drop(Writer *writer, const Bridge *bridge);

#endif
