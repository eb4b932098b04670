/* Splits an edit into schemas in between, such that no step from one to the next scans a table
 * under a lock that blocks writes. */
#ifndef MIGRATE_ONLINE_SPLIT_H
#define MIGRATE_ONLINE_SPLIT_H

#include "migrate/online/edit.h"

/* Notes the edit's tables that are locked for a full pass whatever is done. */
void split_find_locked(OnlineEdit *edit);
/* The schema after a step that comes before ONLINE_DROP. */
const Schema *split_schema(const OnlineEdit *edit, OnlineStep step);

/* The rest is for split.c, split_partitions.c and split_retired.c. */
typedef struct {
    Arena *arena;
    const OnlineEdit *edit;
    OnlineStep step;
    Schema *schema;
    NameMap slots;      /* where the schema holds each table and view */
    NameMap copies;     /* those that it no longer shares */
    NameMap keyed;      /* tables whose keys change in ONLINE_ATTACH */
    PointerMap retired; /* old indexes and constraints that outlast the first step */
    NameMap claims;     /* the names that are taken in the new schema; filled on demand */
    bool has_claims;
    bool changes_enums;
} Splitter;

/* The schema's own copy of a table or a view, which may be changed. */
Object *split_owner(Splitter *splitter, QualifiedName name);
Table *split_table(Splitter *splitter, QualifiedName name);
bool split_can_defer(const Splitter *splitter, const Change *change);
bool split_adds_key(const Change *change);
bool split_awaits_key(const Splitter *splitter, const Constraint *constraint);
/* Takes a new key away until its index is built. */
void split_defer_key(Splitter *splitter, const Constraint *key);

bool split_is_partitioned(const Object *table);
void split_defer_in_partitions(Splitter *splitter, const Pair *table, const Object *member);
/* Whether a statement on the table reaches rows that no step could prepare for it. */
bool split_has_unprepared_children(const Pair *table);

/* Whether what the old index or constraint uses is the same afterwards. */
bool split_can_stay(const Splitter *splitter, const Change *drop);
/* Keeps old indexes and constraints until those that replace them are valid. */
void split_keep_retired(Splitter *splitter);
/* A table is clustered on a new index, or has it as its replica identity, once that is ready. */
void split_defer_choice(Splitter *splitter, const Change *change);
/* Whether a foreign key that is made again can stay as it is until the key that it rests on goes.
 * `key` may be NULL. */
bool split_rests_on_retired(const Splitter *splitter, const Pair *key);

#endif
