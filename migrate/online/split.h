/* Splits a change into schemas in between, such that no step from one to the next scans a table
 * under a lock that blocks writes. */
#ifndef MIGRATE_ONLINE_SPLIT_H
#define MIGRATE_ONLINE_SPLIT_H

#include "migrate/diff/change.h"

typedef enum {
    ONLINE_PREPARE,  /* the change itself, with new constraints NOT VALID and no new indexes */
    ONLINE_FILL,     /* values for columns that become required, free of the first step's locks */
    ONLINE_VALIDATE, /* the new constraints */
    ONLINE_BUILD,    /* indexes, concurrently */
    ONLINE_ATTACH,   /* NOT NULL, keys on their indexes, and the foreign keys that needed them */
    ONLINE_RETIRE,   /* old indexes go, concurrently */
    ONLINE_FINISH,   /* the last foreign keys are validated */
    ONLINE_CLEAR,    /* extensions go, which a fill or an old index may have needed until now */
    ONLINE_STEP_COUNT,
} OnlineStep;

/* The schema after a step, given the changes that lead to `after` in one go. */
const Schema *online_schema(Arena *arena, const ChangeList *changes, const Schema *after,
                            OnlineStep step);

#endif
