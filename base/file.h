/* Files and folders. A function that takes a context reports its own failure. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "base/buffer.h"
#include "base/context.h"

/* An absolute `name`, or a `folder` of ".", gives `name` itself. */
char *path_join(Arena *arena, const char *folder, const char *name);
char *path_parent(Arena *arena, const char *path);
const char *path_name(const char *path);

bool file_exists(const char *path);
bool file_is_folder(const char *path);
/* The raw bytes. Text goes through source_read. */
bool file_read(Context *context, const char *path, Buffer *bytes);
/* The names in a folder, sorted, without "." and "..". */
bool file_list(Context *context, const char *folder, Strings *names);
/* Makes the missing parents too. */
bool file_make_folder(Context *context, const char *path);
/* Creates or overwrites a file and flushes it to disk. Not atomic. */
bool file_write(Context *context, const char *path, const char *bytes, size_t length);
/* After a crash or a failure the file holds the old bytes or the new ones. Keeps its mode. */
bool file_replace(Context *context, const char *path, const char *bytes, size_t length);
/* Renames atomically and flushes the target's folder. */
bool file_rename(Context *context, const char *from, const char *to);
bool file_sync_folder(Context *context, const char *folder);
/* Removes a file or a whole tree, without following links. A missing one counts as removed. */
bool file_remove(Context *context, const char *path);

#endif
