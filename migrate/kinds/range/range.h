/* A range type, and the multirange type that the server makes with it. PostgreSQL cannot alter a
 * range type, so a new one takes its place. */
#ifndef MIGRATE_KINDS_RANGE_RANGE_H
#define MIGRATE_KINDS_RANGE_RANGE_H

#include "migrate/statements/properties.h"

struct RangeType {
    OBJECT_HEADER;
    const char *subtype, *subtype_opclass, *collation, *subtype_diff; /* its properties */
    /* Set only when its statement is read. It is stored as the name of the Multirange. */
    QualifiedName multirange;
};

/* It is an object of its own because a column may have it, and because it keeps its name when the
 * range type is renamed. */
struct Multirange {
    OBJECT_HEADER;
    QualifiedName range;
};

/* The one that goes with a range type whose statement was just read. It is in no schema yet. */
Object *multirange_new(Arena *arena, const RangeType *range);

/* For this folder. */
/* What the server calls the multirange type unless it is told otherwise. */
QualifiedName multirange_usual_name(Arena *arena, QualifiedName range);
/* NULL only in a damaged snapshot. */
const Object *multirange_of(const Schema *schema, const Object *range);
/* Gives the functions that make values of a type the name or the namespace that it is about to get.
 * `then` has further statements for the block, or is "". */
void range_move_constructors(Writer *writer, const Move *move, const char *then);
/* A call such as floatrange(1, 2) names the type. */
bool range_may_be_used_by(Graph *graph, const Object *object, const char *sql);

#endif
