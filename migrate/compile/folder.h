/* The schema folder, as `Include:` sees it. Its files are on disk, or in memory if they are yet to
 * be written. A name is a path from the folder, such as "billing/invoices.dsl". */
#ifndef MIGRATE_COMPILE_FOLDER_H
#define MIGRATE_COMPILE_FOLDER_H

#include "migrate/project.h"

typedef struct SchemaFolder SchemaFolder;

/* A file in memory. */
typedef struct {
    const char *name;
    const char *text;
} SchemaText;

typedef VECTOR(SchemaText) SchemaTexts;

typedef enum {
    ENTRY_ABSENT,
    ENTRY_FILE,
    ENTRY_FOLDER,
    ENTRY_OUTSIDE, /* it is, or a symbolic link takes it, outside the project */
    ENTRY_OUTPUT,  /* the folder of the migrations or of the artifacts */
} EntryKind;

typedef struct {
    EntryKind kind;
    const char *identity; /* the same for all names of one file or folder */
} FolderEntry;

/* With `texts`, the folder holds those files and no others. */
SchemaFolder *folder_open(Arena *arena, const Project *project, const SchemaTexts *texts);
/* The name "." is the folder itself. */
FolderEntry folder_entry(const SchemaFolder *folder, const char *name);
/* The last parts of the names in a subfolder, sorted. */
bool folder_list(Context *context, const SchemaFolder *folder, const char *name, Strings *parts);
/* The path that messages show. */
const char *folder_path(const SchemaFolder *folder, const char *name);
/* NULL, with an error, if it cannot be read or has git's conflict markers. */
const Source *folder_read(Context *context, const SchemaFolder *folder, const char *name);

#endif
