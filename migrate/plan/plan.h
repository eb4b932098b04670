/* Plans the migration from one schema to another: applies the markers and the rulings, orders the
 * changes of both directions and has a dialect write them. Offline and deterministic. A plan
 * lives in the context's arena and shares objects with the two schemas, which it never alters. */
#ifndef MIGRATE_PLAN_PLAN_H
#define MIGRATE_PLAN_PLAN_H

#include "migrate/diff/change.h"

typedef struct Dialect Dialect;

typedef struct {
    bool allow_destructive;
    bool archive;   /* what disappears is renamed, even if allow_destructive is set too */
    bool with_data; /* the user fills required fields in a data.sql */
    bool purge;     /* what was archived is dropped; this needs no other flag */
} PlanOptions;

/* One migration directory. */
typedef struct {
    const Schema *before;
    const Schema *after; /* for the snapshot: with positions, archives and markers */
    ChangeList up;
    ChangeList down;
    const char *up_sql; /* both are "" when only the model changed */
    const char *down_sql;
    const char *data_sql; /* a template, in the last stage under with_data; else NULL */
    bool is_transactional;
} Stage;

/* No stages when nothing changed. */
typedef struct {
    VECTOR(Stage) stages;
} Plan;

/* `before` is the snapshot's schema, empty for a first migration, and `wanted` the DSL's. To purge
 * and change nothing else, pass `before` as both. False after reporting every refusal. */
bool plan_migration(Context *context, const Dialect *dialect, const Schema *before,
                    const Schema *wanted, const PlanOptions *options, Plan *plan);

#endif
