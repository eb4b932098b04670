/* The "version" member of a migration's JSON files and of the snapshot. */
#ifndef MIGRATE_STORE_VERSION_H
#define MIGRATE_STORE_VERSION_H

#include "base/json_read.h"

/* The newest that this program reads. A file says the oldest that can hold it, so that a project
 * which uses nothing new can still be run by an older release. */
enum {
    FORMAT_VERSION = 2
};

/* The file's object, which belongs to `scratch`: trees are many times the size of their text.
 * NULL, with an error, if it is malformed, has no version, or is newer. */
json_object *version_read_source(Context *context, Arena *scratch, const Source *source);

#endif
