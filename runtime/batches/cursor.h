/* How far a statement in batches has come. It is kept as JSON in the progress table. */
#ifndef RUNTIME_BATCHES_CURSOR_H
#define RUNTIME_BATCHES_CURSOR_H

#include "runtime/database/database.h"

typedef struct {
    const char *statement; /* a hash of its text; NULL if it has not begun */
    const char *order;     /* a hash of the key's definition, or of the table's files */
    bool is_repeatable;    /* as in BatchedUpdate */
    bool is_finished;
    /* If it takes the partitions of a table in the order of their oids: the table's, and that of
     * the partition to which `order`, `is_finished` and the keys or places belong. Otherwise 0. */
    long table, partition;
    /* The last key that is done, which is empty at first, and the highest key at the start. Each
     * value is its text in the database's encoding, in hexadecimal. */
    Strings last, highest;
    /* For a table without a key: the places for rows that are done, and those at the start. */
    long place, place_count;
    long rows;     /* that it has gone over; without a key, an estimate */
    long estimate; /* of the table's rows; 0 if there is none */
} BatchCursor;

/* `json` may be NULL. */
BatchCursor cursor_read(Arena *arena, const char *json);
const char *cursor_write(Arena *arena, const BatchCursor *cursor);
/* -1 if it is not known. */
long cursor_percent(const BatchCursor *cursor);

#endif
