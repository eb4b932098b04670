/* From a compiled project and a tree of migrations to the next migration. Nothing is written until
 * publish_drafts. */
#ifndef MIGRATE_GENERATE_GENERATE_H
#define MIGRATE_GENERATE_GENERATE_H

#include "migrate/compile/compile.h"
#include "migrate/generate/breaking.h"
#include "migrate/generate/publish.h"
#include "migrate/store/items.h"

/* In the description of each migration of an edit but its own, before the suffix. */
#define STEP_REMARK " (step: "

typedef struct {
    const char *name; /* NULL to derive one from the changes */
    PlanOptions plan;
    bool is_empty; /* a migration for hand-written SQL, whatever the DSL says */
} GenerateOptions;

/* The state that a migration follows. */
typedef struct {
    Engine engine;
    State state;
    const char *previous; /* NULL before the first */
    long number;          /* of `previous` */
    /* These two only save time, and may be NULL. */
    const RuleList *items; /* of the schema */
    const ItemMemo *memo;
} Base;

typedef struct {
    const char *folder;
    Drafts drafts;        /* none when nothing changed */
    size_t holder;        /* the draft with the edit's rules and its data.sql */
    const char *snapshot; /* NULL when the file can stay as it is */
    State state;          /* after the drafts */
    Plan plan;
    RuleDelta rules[RULE_FILE_COUNT];
    BreakingNotes breaking;
} Proposal;

const Dialect *generate_dialect(Engine engine);

/* The next migration of an engine's tree. */
bool generate_next(Context *context, const Project *project, Engine engine,
                   const Compilation *compilation, const GenerateOptions *options,
                   Proposal *proposal);
/* The same from any base to `compilation->state`. It sets no folder. */
bool generate_from(Context *context, const Base *base, const Compilation *compilation,
                   const GenerateOptions *options, Proposal *proposal);

#endif
