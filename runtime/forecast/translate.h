/* Makes SQL about the schema of pending statements fit the target, which lacks that schema. A
 * changed table gives way to its step, a new function to its body, and a new type to a stand-in
 * that raises an error where the type would. */
#ifndef RUNTIME_FORECAST_TRANSLATE_H
#define RUNTIME_FORECAST_TRANSLATE_H

#include "runtime/forecast/query.h"

/* How the message starts when a stand-in refuses a value. */
#define SIMULATED_ERROR "framework refuses: "

/* `sql` is a query. What it reads is added to `provenance`. */
const char *translate(Forecaster *forecaster, const char *sql, Provenance *provenance);
const char *translate_expression(Forecaster *forecaster, const char *sql, Provenance *provenance);

/* grouping.c: what to put at the start of that GROUP BY list in `sql`, such as ` "u"."name",`. */
const char *grouping_complete(Forecaster *forecaster, const Future *future, const char *alias,
                              SqlTokens list, const char *sql);

/* types.c */

FutureType *type_create(Forecaster *forecaster, QualifiedName name);
/* `is_live` if the text comes from the target's catalog. `sql` may be NULL. */
TypeUse type_read(Forecaster *forecaster, const char *sql, bool is_live);
/* The declared type whose name or handle comes next, or NULL. It is taken only then. */
FutureType *type_take(Forecaster *forecaster, SqlTokens *rest, bool is_live);
/* The expression with handles for the types that it casts to, so that it outlasts their renames. */
const char *type_bind(Forecaster *forecaster, const char *sql, bool is_live);
/* Beneath all domains. */
TypeUse type_base(Forecaster *forecaster, TypeUse type);
bool type_is_simulated_enum(Forecaster *forecaster, TypeUse type);
/* Whether the target lacks it and nothing stands in for it, as for the type of a new extension. */
bool type_is_missing(Forecaster *forecaster, TypeUse type);
/* The operator of its default B-tree class, which keys go by whatever the search path. */
const char *type_equality(Forecaster *forecaster, TypeUse type);
/* The default of its domain, or NULL. */
const char *type_default(Forecaster *forecaster, TypeUse type);
/* SQL for the value as a column of that type takes it. Unlike a cast, that cuts no text short. */
const char *type_assign(Forecaster *forecaster, const char *value, TypeUse type);
/* These two give SQL that is translated, as `value` is. */
const char *type_null(Forecaster *forecaster, TypeUse type);
const char *type_cast(Forecaster *forecaster, const char *value, TypeUse type,
                      Provenance *provenance);

/* routines.c */

/* The one that takes so many arguments, if there is only one. */
FutureRoutine *routine_find(Forecaster *forecaster, const char *name, size_t argument_count);
/* What stands for a call, all of it translated. NULL where the call itself does. */
const char *routine_inline(Forecaster *forecaster, const char *name, const Strings *arguments,
                           Provenance *provenance);
/* Notes whether a count may call the target's function of that name, and trust the result. */
void routine_judge(Forecaster *forecaster, const char *name, Provenance *provenance);
/* The body with those values for its parameters. */
const char *routine_bind(Forecaster *forecaster, const FutureRoutine *routine, const char *body,
                         const Strings *values);

#endif
