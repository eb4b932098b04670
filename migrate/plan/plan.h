/* Plans the migration from one schema to another: pairs old and new objects using `renamed from`,
 * refuses what would lose values, and writes the statements of both directions. Offline and
 * deterministic. A plan lives in the context's arena and shares objects with the two schemas, which
 * it never alters. */
#ifndef MIGRATE_PLAN_PLAN_H
#define MIGRATE_PLAN_PLAN_H

#include "migrate/steps/writer.h"

typedef struct {
    bool allow_destructive;
    bool archive;   /* what disappears is renamed, even if allow_destructive is set too */
    bool with_data; /* the user fills required fields in a data.sql */
    bool purge;     /* what was archived is dropped; this needs no other flag */
    bool online;    /* no scan runs under a lock that blocks writes */
    int postgres;   /* the project's setting */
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
    bool is_transactional;
} Stage;

/* No stages when nothing changed. */
typedef struct {
    VECTOR(Stage) stages;
    ChangeList changes; /* the edit as a whole, however it is split */
    const Pairing *pairing;
    const char *data_sql; /* a template under with_data; else NULL */
} Plan;

/* `before` is the snapshot's schema, empty for a first migration, and `wanted` the DSL's. False
 * after reporting every refusal. */
bool plan_migration(Context *context, const Dialect *dialect, const Schema *before,
                    const Schema *wanted, const PlanOptions *options, Plan *plan);

#endif
