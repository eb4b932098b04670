/* Finds what callers could do under the old access rules and cannot do under the new ones. */
#ifndef CONFIG_AUTH_TIGHTENING_H
#define CONFIG_AUTH_TIGHTENING_H

#include "base/map.h"
#include "config/rule.h"

/* What exists both before and after, under its old and its new name (often the same). A model or
 * a column that is not listed was added or removed, and nothing is reported about it. */
typedef struct {
    Map models; /* "OldModel" to "NewModel" */
    Map fields; /* "OldModel.old_column" to "new_column" */
    Map kept;   /* the set of each "NewModel.new_column" */
} Survivors;

Survivors survivors_new(Arena *arena);
/* Lists a column, and with it its model. The names are not copied. */
void survivors_add(Survivors *survivors, const char *old_model, const char *old_column,
                   const char *new_model, const char *new_column);

/* One PERMISSION_TIGHTENED. Names are the new ones. */
typedef struct {
    const char *model;
    const char *field;   /* NULL unless a field rule is the cause */
    const char *message; /* "Users can no longer delete own Post" */
} Tightening;

typedef VECTOR(Tightening) Tightenings;

/* In a stable order. Rules of an unexpected shape allow and deny nothing. */
Tightenings auth_tightenings(Arena *arena, const Rules *before, const Rules *after,
                             const Survivors *survivors);

#endif
