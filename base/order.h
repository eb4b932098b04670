/* Puts things after those that they depend on. */
#ifndef BASE_ORDER_H
#define BASE_ORDER_H

#include "base/vector.h"

typedef VECTOR(size_t) Positions;

/* The positions 0 to count - 1, each after its `needs` and otherwise as they are. In a cycle, one
 * need is left unmet. */
Positions order_by_needs(Arena *arena, const Positions *needs, size_t count);

#endif
