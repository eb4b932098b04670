/* Decoded input, and places in it. */
#ifndef BASE_SPAN_H
#define BASE_SPAN_H

#include <stddef.h>

/* UTF-8 with LF line ends, no BOM and no NUL but the final one. */
typedef struct {
    const char *path; /* as messages show it */
    const char *text;
    size_t length;
} Source;

/* Byte offsets, the end excluded. A zeroed span is no place. */
typedef struct {
    const Source *source;
    size_t start;
    size_t end;
} Span;

#define NO_SPAN ((Span){0})

#endif
