/* Follows `Include:`, and joins the sections of all the files. */
#ifndef LANG_DDL_INCLUDES_H
#define LANG_DDL_INCLUDES_H

#include "lang/ddl/tree.h"
#include "lang/outline.h"
#include "lang/parser.h"

/* A file's own sections come before those of the files that it includes.
 * The parser's scope must take names on trust. */
Outline includes_read(Context *context, Parser *parser, const Source *source,
                      const DdlIncluder *includer, SourceList *sql_files);

#endif
