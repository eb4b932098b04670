/* Which steps have to wait for which, as the graphs of the two schemas say.
 *
 * A step that builds waits for those that build what it uses: CREATE TABLE with a default of
 * nextval('tickets_id_seq') waits for the table `tickets`. A step that removes waits for those that
 * remove its users, so on the way back `tickets` is dropped last. */
#ifndef MIGRATE_STAGES_NEEDS_H
#define MIGRATE_STAGES_NEEDS_H

#include "migrate/steps/writer.h"

typedef struct {
    size_t waiter, awaited; /* places among the writer's steps */
    /* The edge behind it. The rest is zeroed where two steps only have to keep their order. */
    const Object *user;
    Edge edge;
    bool is_removal; /* the user is the old object of `awaited`, and not the new one of `waiter` */
} Need;

typedef VECTOR(Need) Needs;

/* The steps are in the order of their priorities. A step needs itself where one member of a new
 * owner uses another that is made only afterwards. */
Needs needs_find(Writer *writer, Arena *arena);

#endif
