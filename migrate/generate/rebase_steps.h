/* The steps of a rebase, for the files behind rebase.h. Only rebase_store writes. */
#ifndef MIGRATE_GENERATE_REBASE_STEPS_H
#define MIGRATE_GENERATE_REBASE_STEPS_H

#include "migrate/generate/rebase.h"

struct json_object;

typedef VECTOR(Migration *) MigrationPointers;

/* One migration of a branch, or all the steps of an online change. */
typedef struct {
    MigrationPointers steps;
    Migration *holder; /* the one with the edit's own name, its rules and its data.sql */
} BranchEdit;

typedef VECTOR(BranchEdit) BranchEdits;

/* rebase_edits.c */
BranchEdits rebase_group_edits(Arena *arena, const MigrationPointers *branch);
/* Those that it was generated with. */
PlanOptions rebase_options(Arena *arena, const BranchEdit *edit, int postgres);
/* What its steps do to the schema, taken together. */
bool rebase_edit_delta(Context *context, const BranchEdit *edit, RuleDelta *delta);
/* Gives the new drafts the SQL files that the user wrote, and notes which step became which. */
void rebase_carry_files(Arena *arena, const BranchEdit *edit, Proposal *proposal,
                        RebasedTree *tree);

/* One migration's edit to the schema, where it was made and where it is going. */
typedef struct {
    const Migration *migration;
    PlanOptions options; /* those that it was generated with */
    RuleDelta delta;
    const RuleList *old_base; /* the items before it on its own branch */
    bool is_old_base_exact;   /* false if the migration that the branch left from has moved since */
    const RuleList *new_base;
} MovedEdit;

/* rebase_tree.c: works out the new migrations of one tree, whose migrations have been read. */
bool rebase_plan_tree(Context *context, const Project *project, MigrationListing *listing,
                      Engine engine, const char *name, const Compilation *compilation,
                      RebasedTree *tree);

/* rebase_sql.c: whether the SQL that was planned on the old base is right on the new one. */
bool rebase_sql_fits(Arena *arena, Engine engine, const MovedEdit *edit);

/* rebase_needs.c: an item of one branch that names what the other takes away. */
typedef struct {
    const char *user; /* keys of items; NULL when there is no such pair */
    const char *used;
    bool is_derived; /* the user follows from the rules, so planning again replaces it */
} BrokenUse;

/* `merged` holds the items of the merged DSL files. */
BrokenUse rebase_find_broken_use(Arena *arena, const MovedEdit *edit, const RuleList *merged);
/* An item as it was written in the DSL, for comparing. NULL for NULL. */
struct json_object *rebase_read_edit(Arena *arena, const char *value);

/* rebase_meaning.c: says which clause of either branch would mean something else, or gives NULL.
 * `lost_names` are those that the other branch takes away. `merged` is the schema after the moved
 * migration, and `is_from_dsl` tells whether it is that of the merged DSL files. */
const char *rebase_find_changed_meaning(Arena *arena, Engine engine, const MovedEdit *edit,
                                        const Map *lost_names, const Schema *merged,
                                        bool is_from_dsl);

/* rebase_store.c */

/* False, with an error, if an earlier rebase of this folder was cut short. */
bool rebase_check_finished(Context *context, const char *folder);
/* Writes every Engine's tree, or none. */
bool rebase_store(Context *context, const RebasedTree *trees);

#endif
