/* Reads a project's files: the DSL files in its schema folder, and those that they include. */
#ifndef MIGRATE_COMPILE_FILES_H
#define MIGRATE_COMPILE_FILES_H

#include "base/map.h"
#include "config/rule.h"
#include "lang/ddl/tree.h"
#include "migrate/compile/folder.h"

#define DDL_FILE "ddl.dsl"

typedef struct {
    const char *name; /* from the schema folder: "auth.dsl", "sql/audit.sql" */
    const Source *source;
    bool is_parsed;
} DslFile;

typedef VECTOR(DslFile) DslFiles;

typedef struct FileReader FileReader;

/* Reads every *.dsl directly in the folder. NULL, with an error, if it cannot be listed. */
FileReader *files_open(Context *context, const SchemaFolder *folder);
/* NULL if there is no such file, or if it could not be read. */
const Source *files_ddl(FileReader *reader);
const Source *files_rules(FileReader *reader, RuleFile file);
DdlIncluder files_includer(FileReader *reader);
/* Warns of each .dsl or .sql file under the folder that nothing has included. */
void files_check_unread(FileReader *reader);
/* All that were read, by name. */
DslFiles files_list(const FileReader *reader);

#endif
