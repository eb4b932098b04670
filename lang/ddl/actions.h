/* What the actions of the ddl.dsl grammar build. */
#ifndef LANG_DDL_ACTIONS_H
#define LANG_DDL_ACTIONS_H

#include "lang/ddl/line.h"
#include "lang/parser.h"

/* Called before each attempt at a line. */
void ddl_start_reading(Parser *parser);
DdlLine *ddl_line(Parser *parser, const DdlLine *line);
DdlLine *ddl_property(Parser *parser, Option option, Span span);
Options ddl_option(Parser *parser, Options options, Option option, Span lead, Span span);
Options ddl_join(Parser *parser, Options first, Options second);
/* A size or scale that is not a whole number in range becomes -1. */
DdlType ddl_sized(Parser *parser, DdlTypeKind kind, Span size, Span scale);
/* A value that is written in words. */
DdlValue ddl_word_value(DdlValueKind kind, Name words);
/* `whole` is the name with `period` or `without overlaps`. */
DdlColumn ddl_period(Parser *parser, Name name, Span whole);
bool ddl_starts_with_of(Name name);

/* These reject the reading when they return false. */
bool ddl_takes_newer(Parser *parser, Span phrase);
bool ddl_knows_model(Parser *parser, Name name);
bool ddl_named_type(Parser *parser, Name name, DdlType *type);

#endif
