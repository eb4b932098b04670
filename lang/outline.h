/* A DSL file as sections: a heading, then its items. This is the same in all six files; what a
 * line means is for lang/parser.h. */
#ifndef LANG_OUTLINE_H
#define LANG_OUTLINE_H

#include "base/context.h"

/* Spans are never empty. They leave out the dash, the colon, the comment and outer spaces. */
typedef struct {
    Span heading;
    VECTOR(Span) items;
    bool has_lost_line; /* one of its lines was reported here and left out */
} OutlineSection;

typedef struct {
    VECTOR(OutlineSection) sections;
    bool has_lost_heading; /* a line that may have been a heading was reported and left out */
} Outline;

typedef enum {
    OUTLINE_PLAIN, /* a backtick is an ordinary character */
    OUTLINE_SQL,   /* backticks hold SQL, which may span lines */
} OutlineStyle;

/* Reports each line that is neither heading nor item, or is over the limit, and goes on. */
Outline outline_read(Context *context, const Source *source, OutlineStyle style);

#endif
