/* The one way that text files are read: whatever the encoding and line ends, the rest of the
 * program sees a Source. */
#ifndef BASE_SOURCE_H
#define BASE_SOURCE_H

#include "base/context.h"

typedef enum {
    ENCODING_UTF8,
    ENCODING_UTF16_LITTLE,
    ENCODING_UTF16_BIG,
    ENCODING_WINDOWS_1252,
} Encoding;

typedef struct {
    size_t line;   /* from 1 */
    size_t column; /* from 1, in characters */
    size_t line_start;
    size_t line_end; /* before the newline */
} Location;

/* NULL, with an error, if the file is unreadable, too large or not text. */
const Source *source_read(Context *context, const char *path);
/* The same for bytes already in memory. */
const Source *source_decode(Context *context, const char *path, const char *bytes, size_t length);
/* Wraps text that is clean already. It is not copied. */
const Source *source_from_text(Arena *arena, const char *path, const char *text);
/* The encoding that source_decode takes these bytes for, and the length of their BOM. */
Encoding source_encoding(const char *bytes, size_t length, size_t *mark_length);
/* False, with an error, if git left conflict markers in the text. */
bool source_check_merged(Context *context, const Source *source);
/* Takes time in proportion to the offset: call it to report, not for every token. */
Location source_locate(const Source *source, size_t offset);

#endif
