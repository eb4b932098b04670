/* How a sequence counts: a free one, or that of a serial or identity column. */
#ifndef MIGRATE_KINDS_COLUMN_COUNTING_H
#define MIGRATE_KINDS_COLUMN_COUNTING_H

#include "migrate/kinds/column/type.h"
#include "migrate/steps/writer.h"

typedef struct {
    bool is_set;
    long long value;
} WholeNumber;

/* A number that is the server's default is not set, so that it follows the type and the step. */
typedef struct {
    WholeNumber start, step, least, most, cache;
    bool is_cycling;
} Counting;

extern const Codec codec_whole_number, codec_counting;

/* `type` is one of the three integers, here and below. */
long long counting_largest(TypeKind type);
/* With every number set. */
Counting counting_complete(Counting counting, TypeKind type);
/* With no number set that is the default. */
Counting counting_reduce(Counting counting, TypeKind type);
bool counting_is_plain(const Counting *counting);

/* ", from 1000, by 10", or "". */
const char *counting_phrases(Arena *arena, const Counting *counting);
/* " INCREMENT BY 10 START WITH 1000", or "". */
const char *counting_clauses(Arena *arena, const Counting *counting);

/* A change to a sequence that exists. */
typedef struct {
    const char *sequence; /* quoted */
    Counting from, to;
    TypeKind type;
    const char *retyping; /* " AS BIGINT", or "" if the type stays or its column changes it */
} Recounting;

/* The sequence keeps its position, unless it has not got as far as its new start or range. */
void counting_write_change(Writer *writer, const Recounting *change);

/* A column can own only a sequence that belongs to the same role as its table, which need not be
 * the one that migrates. Both names are quoted. */
void counting_write_table_role(Writer *writer, const char *sequence, const char *table);

#endif
