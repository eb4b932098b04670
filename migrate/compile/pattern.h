/* The patterns of `Include:`. In one part of a path, `*` is any text and `?` any character. The
 * part `**` is any number of folders. None of them matches a name that starts with a dot. */
#ifndef MIGRATE_COMPILE_PATTERN_H
#define MIGRATE_COMPILE_PATTERN_H

#include "migrate/compile/folder.h"

typedef struct {
    Strings files;   /* the names of the matches, sorted */
    Strings outside; /* the names that lead out of the project, which were not followed */
} PatternMatches;

bool pattern_has_wildcard(const char *pattern);
/* False, with an error, if a folder cannot be listed. */
bool pattern_match(Context *context, const SchemaFolder *folder, const char *pattern,
                   PatternMatches *matches);

#endif
