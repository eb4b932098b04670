/* The relations that brief LOCK statements name, and how each of them is locked. */
#ifndef RUNTIME_APPLY_LOCK_TARGETS_H
#define RUNTIME_APPLY_LOCK_TARGETS_H

#include "migrate/sql/brief_lock.h"
#include "runtime/apply/work.h"

typedef struct {
    LockedName name;
    const SqlStatement *statement;
    const char *mode;
    bool stops_vacuum;
    bool is_found; /* no statement names it */
    /* The rest is set by lock_targets_look_up. */
    bool is_table;
    const char *sql; /* NULL if a rollback finds it missing */
    /* These two are NULL unless it is a table, and the mode stops a vacuum. */
    const char *vacuum_sql; /* keeps vacuums out, and no reader or writer */
    const char *gate_sql;   /* asks for the lock from another connection */
} LockTarget;

typedef VECTOR(LockTarget) LockTargets;

/* Appends those of the statement. False if it is not a brief lock. */
bool lock_targets_read(Arena *arena, const SqlStatement *statement, LockTargets *targets);
/* A block before the LOCK may have put an array of more relations into framework.also_lock, such as
 * the views that it found on a table. This appends those that are not yet listed, to be locked
 * exclusively, and clears the setting. False with the database's fault set. */
bool lock_targets_add_found(Database *database, LockTargets *targets);
/* Inside the transaction. False with the database's fault set. */
bool lock_targets_look_up(Database *database, Direction direction, LockTargets *targets);
/* A query locks a view before its tables, and so do we at first. */
void lock_targets_put_views_first(LockTargets *targets);
/* Moves one to an earlier place. The others keep their order. */
void lock_targets_move(LockTargets *targets, size_t from, size_t to);

#endif
