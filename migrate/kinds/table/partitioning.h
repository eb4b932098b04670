/* The SQL of a partitioned table's key and of a partition's bounds. */
#ifndef MIGRATE_KINDS_TABLE_PARTITIONING_H
#define MIGRATE_KINDS_TABLE_PARTITIONING_H

#include "base/vector.h"

#include <stdbool.h>

#define DEFAULT_BOUNDS "DEFAULT"

typedef enum {
    PARTITION_UNREADABLE,
    PARTITION_RANGE,
    PARTITION_LIST,
    PARTITION_HASH,
    PARTITION_DEFAULT, /* only of bounds */
} PartitionMethod;

typedef struct {
    PartitionMethod method;
    const char *elements; /* with their brackets, so that they read as the definition of an index */
    Strings expressions;  /* each with its collation, but without an operator class */
    Strings columns;      /* NULL for an expression that is more than a column */
} PartitionKey;

typedef struct {
    PartitionMethod method;
    Strings lower; /* or the values of a list, or the modulus and the remainder */
    Strings upper;
} Bounds;

/* `sql` is what follows PARTITION BY. */
PartitionKey partition_key_read(Arena *arena, const char *sql);
/* `sql` is what follows FOR VALUES, or DEFAULT_BOUNDS. */
Bounds bounds_read(Arena *arena, const char *sql);
/* Whether a value of a range is MINVALUE or MAXVALUE. */
bool bounds_is_infinite(const char *value);
/* What follows the partition's name in ATTACH PARTITION. */
const char *bounds_clause(Arena *arena, const char *sql);
/* SQL for whether a row is within bounds other than the default. It may give NULL for one that is
 * not. `parent` is a literal with the name of the partitioned table. */
const char *bounds_condition(Arena *arena, const char *parent, const char *key, const char *sql);

#endif
