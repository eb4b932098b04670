/* The LOCK statement that carries the directive framework:brief. */
#ifndef MIGRATE_SQL_BRIEF_LOCK_H
#define MIGRATE_SQL_BRIEF_LOCK_H

#include "base/vector.h"

#include <stdbool.h>

typedef struct {
    const char *name; /* quoted, with its schema if it has one */
    bool is_only;     /* its partitions and heirs are left alone */
} LockedName;

typedef struct {
    VECTOR(LockedName) names;
    const char *mode;  /* in upper case, as in "ACCESS EXCLUSIVE" */
    bool stops_vacuum; /* the mode conflicts with a vacuum's */
} BriefLock;

/* False for any other statement, and for one that is malformed or says NOWAIT. */
bool brief_lock_read(Arena *arena, const char *sql, BriefLock *lock);

#endif
