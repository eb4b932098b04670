/* The options of a column, as in ALTER COLUMN ... SET (n_distinct = 5). */
#ifndef MIGRATE_KINDS_COLUMN_OPTIONS_H
#define MIGRATE_KINDS_COLUMN_OPTIONS_H

#include "base/arena.h"

/* The form that the model stores, with the options in their order. NULL if the text names another
 * option than PostgreSQL's two, names one twice, or gives one no fitting number. */
const char *column_options_read(Arena *arena, const char *text);

#endif
