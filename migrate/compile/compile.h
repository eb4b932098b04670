/* From a project's DSL files to the state that they describe. */
#ifndef MIGRATE_COMPILE_COMPILE_H
#define MIGRATE_COMPILE_COMPILE_H

#include "migrate/compile/files.h"
#include "migrate/store/snapshot.h"

typedef struct {
    State state;
    const DdlFile *ddl;
    DslFiles files; /* every *.dsl in the schema folder and every included file, by name */
} Compilation;

/* Reports the errors of all files before it fails. */
bool compile_project(Context *context, const Project *project, Compilation *compilation);
/* The same for files that are yet to be written, one of which is ddl.dsl. It looks at no others. */
bool compile_texts(Context *context, const Project *project, const SchemaTexts *texts,
                   Compilation *compilation);

#endif
