/* Keeps the meaning of lines that were valid in the first release, as the language grows.
 *
 * No keyword is reserved, so `renamed from is optional` names the column is_optional. The grammar
 * offers a word as a keyword first, and would now find the column `is` and the option `optional`.
 * So it marks each phrase that came later, and a line with such a phrase is read again without any.
 * If that works, that is its meaning. A comma before the newer phrase rules it out. */
#ifndef LANG_DDL_EDITIONS_H
#define LANG_DDL_EDITIONS_H

#include "lang/ddl/line.h"
#include "lang/parser.h"

/* Like parser_read and parser_try. The line is valid until the parser reads another. */
const DdlLine *ddl_read_line(Context *context, Parser *parser, Span text, int start);
const DdlLine *ddl_try_line(Parser *parser, Span text, int start);
/* The same without the newer phrases. */
const DdlLine *ddl_try_first_edition(Parser *parser, Span text, int start);

#endif
