/* Turns renames into steps that can run in order. Names may be swapped, or taken over from what is
 * dropped later, so an object whose name is in the way is first parked under another. */
#ifndef MIGRATE_PLAN_MOVES_H
#define MIGRATE_PLAN_MOVES_H

#include "migrate/diff/change.h"

#define PARKED_PREFIX "_old:"

typedef enum {
    MOVE_TABLE,
    MOVE_VIEW,
    MOVE_MATERIALIZED_VIEW,
    MOVE_TYPE,
    MOVE_INDEX,
    MOVE_SEQUENCE,
    MOVE_CONSTRAINT,
    MOVE_COLUMN,
    MOVE_VALUE,
} MoveKind;

typedef struct {
    MoveKind kind;
    QualifiedName object; /* as it is called at that moment; for a member, its table or type */
    const char *member;
    const char *to;
    bool is_relocation;             /* `to` is a namespace */
    const Enumeration *enumeration; /* the old one, for a value */
} Move;

typedef VECTOR(Move) MoveList;

typedef struct {
    MoveList early;
    MoveList archival; /* after the backfill */
} Moves;

/* Sets `parked` in the changes that drop a parked object. */
Moves moves_plan(Arena *arena, const ChangeList *changes, const Schema *after);

#endif
