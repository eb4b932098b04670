/* Storage parameters: what stands in the brackets after WITH, on a table, an index or a view.
 *
 * The model holds them as one text in a fixed spelling, such as `fillfactor = 70, buffering = on`.
 * Their order is kept, because pg_dump shows it, but it makes no difference between two lists. */
#ifndef MIGRATE_KINDS_STORAGE_OPTIONS_H
#define MIGRATE_KINDS_STORAGE_OPTIONS_H

#include "migrate/steps/writer.h"

typedef struct {
    const char *name;  /* "fillfactor" or "toast.vacuum_truncate" */
    const char *value; /* as the catalog holds it */
} Option;

typedef VECTOR(Option) Options;

/* Empty for NULL, and for text that is no list of options. */
Options options_read(Arena *arena, const char *text);
/* In the fixed spelling. NULL for an empty list. */
const char *options_text(Arena *arena, const Options *options);
/* The fixed spelling of what the user wrote. NULL, with an error, if that is no list of options. */
const char *options_spell(Context *context, const char *text, Span span);
/* NULL if the list lacks it. */
const char *options_value(const Options *options, const char *name);
/* The names of those that only one of the two has, or that have two values. */
Strings options_differences(Arena *arena, const char *from, const char *to);
/* `target` is what follows ALTER, as in INDEX "public"."by_title". */
void options_write_change(Writer *writer, const char *target, const char *from, const char *to);
/* SQL for whether `setting`, an element of reloptions, is in neither list. */
const char *options_is_undeclared(Writer *writer, const char *from, const char *to);

#endif
