/* schema.snapshot.json: all six models after the last migration.
 *
 * It only saves folding every delta, and names the migration that it follows. One that is missing
 * or follows another migration is therefore made good from the deltas. */
#ifndef MIGRATE_STORE_SNAPSHOT_H
#define MIGRATE_STORE_SNAPSHOT_H

#include "config/rule.h"
#include "migrate/model/schema.h"
#include "migrate/store/fold.h"

#include "migrate/store/items.h"

#define SNAPSHOT_FILE "schema.snapshot.json"

typedef struct {
    State state;
    RuleList items;        /* of the schema */
    const char *migration; /* the id that it follows; NULL before the first */
    bool is_stale;         /* the file does not say this, and should be written again */
} Snapshot;

/* The file as it stands. `memo` may be NULL. */
bool snapshot_read(Context *context, const char *path, const ItemMemo *memo, Snapshot *snapshot);
/* The state after the listing's last migration. */
bool snapshot_load(Context *context, MigrationListing *listing, const ItemMemo *memo,
                   Snapshot *snapshot);
/* One item or rule a line, sorted. `items` is the schema as items_write gives it. */
const char *snapshot_write(Arena *arena, const char *migration, const RuleList *items,
                           const State *state);

#endif
