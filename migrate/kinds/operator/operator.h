/* An operator. Its name is its signs, and its `signature` has the types on its left and its right:
 * "NONE, integer" for one that stands before its operand. */
#ifndef MIGRATE_KINDS_OPERATOR_OPERATOR_H
#define MIGRATE_KINDS_OPERATOR_OPERATOR_H

#include "migrate/statements/properties.h"

/* These are its properties. */
struct SqlOperator {
    OBJECT_HEADER;
    const char *function;
    const char *commutator, *negator; /* its partners */
    const char *restrict_estimator, *join_estimator;
    const char *hashes, *merges;
};

/* The operator whose commutator or negator it is, as `field` says. NULL if there is none. */
const Object *operator_named_by(Graph *graph, const Object *object, const Field *field);

#endif
