/* The case of letters in any script, from our own table: the C library's depends on the locale
 * and on its version, and a name must give the same column everywhere. */
#ifndef LANG_LETTER_H
#define LANG_LETTER_H

#include "base/buffer.h"

#include <stdint.h>

/* Reads one character of valid UTF-8, and moves past it unless it is the final NUL. */
uint32_t letter_next(const char **text);
void letter_append(Buffer *buffer, uint32_t letter);
/* A character without the other case is given back unchanged. */
uint32_t letter_lower(uint32_t letter);
uint32_t letter_upper(uint32_t letter);

#endif
