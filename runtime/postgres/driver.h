/* PostgreSQL, through libpq. */
#ifndef RUNTIME_POSTGRES_DRIVER_H
#define RUNTIME_POSTGRES_DRIVER_H

#include "runtime/database.h"
#include "runtime/runner.h"
#include "runtime/target.h"

/* NULL after reporting. The context's arena closes it. */
Database *postgres_open(Context *context, const Project *project, const Target *target,
                        const RunnerOptions *options);

/* Whether the two name one database, as far as can be told without connecting. */
bool postgres_is_same(Arena *arena, const Target *left, const Target *right);

#endif
