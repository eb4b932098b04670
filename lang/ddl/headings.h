/* Decides what each section of ddl.dsl declares.
 *
 * No keyword is reserved, so `View Count[s]:` may be the view Count or the model ViewCount. The
 * items under the heading settle it, whatever their order. */
#ifndef LANG_DDL_HEADINGS_H
#define LANG_DDL_HEADINGS_H

#include "lang/ddl/line.h"
#include "lang/outline.h"
#include "lang/parser.h"

typedef struct {
    bool is_valid; /* false if the heading has a syntax error */
    DdlLine line;
    int item_start; /* the token that its items are parsed with */
    /* It is a model, but `other` fits as well, and files with this section may rely on that. */
    bool has_other_reading;
    DdlLine other;
    int other_item_start;
    Span stray_field; /* an item that looks like a field, if the section is no model */
} DdlHeading;

/* One for each section. It reports malformed headings, and nothing about items. The parser's scope
 * must take names on trust. */
DdlHeading *ddl_read_headings(Parser *parser, const Outline *outline);
/* Whether the section lists files. That is needed before the other sections are known. */
bool ddl_is_include(Parser *parser, const OutlineSection *section);

#endif
