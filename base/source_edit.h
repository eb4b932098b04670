/* Changes a few places of a user's file, and keeps its encoding, its line ends and all else. */
#ifndef BASE_SOURCE_EDIT_H
#define BASE_SOURCE_EDIT_H

#include "base/context.h"

typedef struct {
    Span span;        /* what goes; it may be empty */
    const char *text; /* what takes its place, in ASCII */
} SourceEdit;

/* The edits are all in one file, in its order. */
bool source_edit(Context *context, const SourceEdit *edits, size_t count);

#endif
