/* Pairs the snapshot's schema with the DSL's, by `renamed from`, `moved from` and names. */
#ifndef MIGRATE_PLAN_MARKERS_H
#define MIGRATE_PLAN_MARKERS_H

#include "base/context.h"
#include "migrate/diff/pairing.h"

/* Reports each new marker that names nothing. Archives of `before` are left without a partner. */
Pairing *markers_pair(Context *context, const Schema *before, const Schema *wanted);

/* For markers.c: pairs the junctions, and the columns that are named after a renamed model. It
 * runs once the models are paired. */
void markers_follow_junctions(Context *context, Pairing *pairing);
void markers_follow_columns(Arena *arena, const Pairing *pairing, const Map *models,
                            TablePair *pair);

#endif
