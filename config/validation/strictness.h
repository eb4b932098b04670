/* Tells a loosened validation rule from a tightened one. */
#ifndef CONFIG_VALIDATION_STRICTNESS_H
#define CONFIG_VALIDATION_STRICTNESS_H

#include "base/arena.h"

#include <stdbool.h>

/* Whether every value that passes one rule passes another on the same field. False when in doubt.
 */
bool strictness_implies(Arena *arena, const char *old_rule, const char *new_rule);

#endif
