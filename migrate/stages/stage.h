/* A plan is a row of stages, each of which becomes one migration directory. */
#ifndef MIGRATE_STAGES_STAGE_H
#define MIGRATE_STAGES_STAGE_H

#include "config/rule.h"
#include "migrate/steps/writer.h"
#include "migrate/store/manifest.h"

typedef struct {
    bool allow_destructive;
    bool archive;        /* what disappears is renamed, even if allow_destructive is set too */
    bool with_data;      /* the user fills required fields in a data.sql */
    bool purge;          /* what was archived is dropped; this needs no other flag */
    bool online;         /* no scan runs under a lock that blocks writes */
    bool expand;         /* the old application works until the last stage; it implies `online` */
    bool allow_downtime; /* what cannot be done online is done under a lock */
    int postgres;        /* the project's setting */
    const Rules *old_rules, *new_rules; /* may be NULL */
} PlanOptions;

/* One migration directory. */
typedef struct {
    const Schema *before;
    const Schema *after; /* for the snapshot: with positions, archives and markers */
    const char *suffix;  /* for its name; NULL in the stage, if any, that holds the edit itself */
    ChangeList up;
    ChangeList down;
    const char *up_sql; /* both are "" when only the model changed */
    const char *down_sql;
    bool is_transactional, is_down_transactional;
    bool is_contract; /* `migrate up` holds it back */
    /* For the manifest, beside those that the changes show. */
    DataPlaces cannot_restore, derived;
} Stage;

/* No stages when nothing changed. */
typedef struct {
    VECTOR(Stage) stages;
    ChangeList changes; /* the edit as a whole, however it is split */
    const Pairing *pairing;
    const char *data_sql; /* a template under with_data; else NULL */
    Map kept_columns;     /* those that an online change drops in its last stage */
} Plan;

typedef struct Planner Planner;

/* What --expand adds to the stages of an online change. */
typedef struct {
    /* The schema that holds until the drops, with what the old application needs besides. NULL if
     * that is nothing. Its objects keep their names. */
    Schema *(*amend_kept)(const Planner *planner, const Schema *kept);
    /* For the transaction of those changes: adds to the quoted names that it locks, and to its
     * statements before and after the changes. */
    void (*surround)(const Planner *planner, const ChangeList *changes, Strings *names,
                     Buffer *before, Buffer *after);
} PlanHooks;

struct Planner {
    Context *context;
    const Dialect *dialect;
    const PlanOptions *options;
    Plan *plan;
    const PlanHooks *hooks; /* may be NULL */
};

/* Appends a stage for the pairing's changes, unless there are none. */
void stage_add(const Planner *planner, Pairing *pairing, ChangeList up, const char *suffix);
/* The same for two schemas whose objects keep their names. */
void stage_add_between(const Planner *planner, const Schema *from, const Schema *to,
                       const char *suffix);
/* The differ does not find VERB_TRANSLATE: that takes the whole edit to see. */
void stage_copy_translations(Arena *arena, const ChangeList *from, ChangeList *to);
/* Adds statements to a file that is not transactional, if need be between BEGIN and COMMIT. */
void stage_append_sql(Buffer *script, const char *sql, bool is_one_transaction);

#endif
