/* The text of a generated manifest.json. */
#ifndef MIGRATE_GENERATE_MANIFEST_WRITE_H
#define MIGRATE_GENERATE_MANIFEST_WRITE_H

#include "migrate/compile/compile.h"
#include "migrate/generate/breaking.h"

typedef struct {
    const char *id;
    int version;          /* of the directory's format */
    const char *previous; /* NULL for the first */
    const char *description;
    const char *timestamp;
    const char *author;
    const Compilation *compilation;
    const Stage *stage;        /* NULL when the schema does not change */
    const ChangeList *changes; /* the edit, in the migration that holds it; else empty */
    BreakingNotes breaking;
    const PlanOptions *options;
    const char *up_sql, *down_sql;
    bool has_data;
    bool is_online;       /* a scan under a lock then counts as downtime too */
    bool is_hand_written; /* its SQL is for the user to write */
} ManifestFacts;

const char *manifest_write(Arena *arena, const ManifestFacts *facts);

#endif
