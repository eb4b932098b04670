/* From the conditions of a syntax tree to those that rules hold. */
#ifndef CONFIG_AUTH_RESOLVE_H
#define CONFIG_AUTH_RESOLVE_H

#include "config/auth/condition.h"
#include "lang/auth/line.h"

/* Reports each test or value that does not suit its field. */
Conditions resolve_conditions(Context *context, const AuthConditions *written);
ParentPath resolve_path(Arena *arena, const Reference *reference);

#endif
