/* manifest.json, as far as running and previewing a migration need it. */
#ifndef MIGRATE_STORE_MANIFEST_H
#define MIGRATE_STORE_MANIFEST_H

#include "base/context.h"

/* An entry of "breaking". A member that the file leaves out is NULL. */
typedef struct {
    const char *type;
    const char *severity;
    const char *message;
    const char *impact;
    const char *mitigation;
} BreakingNote;

typedef struct {
    const char *schema; /* NULL when it is left out */
    const char *table;
    const char *column; /* NULL for the whole table */
} DataPlace;

typedef VECTOR(DataPlace) DataPlaces;

/* "batches". The times are in milliseconds. */
typedef struct {
    long time;
    long pause;
    long max_replica_lag; /* -1 if replicas are not waited for */
} BatchSettings;

typedef struct {
    long version; /* of the format */
    const char *description;
    const char *estimated_duration; /* may be NULL */
    Strings dependencies;
    VECTOR(BreakingNote) breaking;
    bool requires_downtime;
    bool is_transactional;
    bool is_down_transactional; /* the same, unless it says "downTransactional" */
    bool is_contract;           /* only `migrate up --contract` runs it */
    long brief_lock_wait;       /* milliseconds; 0 for the usual time */
    BatchSettings batches;
    const char *accepted;     /* the JSON of "accept": lint codes and their reasons; may be NULL */
    const char *irreversible; /* why it cannot be undone; NULL if it can */
    /* The hashes of up.sql and down.sql as they were generated; NULL in a hand-written manifest. */
    const char *generated_up, *generated_down;
    /* "rollback", which only a generated manifest has. */
    bool has_rollback_notes;
    DataPlaces cannot_restore; /* values that up.sql discards and down.sql does not bring back */
    DataPlaces derived;        /* values that down.sql drops and up.sql makes again */
} MigrationManifest;

/* Whether up.sql, or else down.sql, runs as one transaction. */
bool manifest_is_transactional(const MigrationManifest *manifest, bool is_rollback);
/* Checks the file against the format; `id` is its directory's name. */
bool manifest_read(Context *context, const Source *source, const char *id,
                   MigrationManifest *manifest);

#endif
