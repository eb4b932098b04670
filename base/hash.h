/* SHA-256 checksums. */
#ifndef BASE_HASH_H
#define BASE_HASH_H

#include "base/arena.h"

/* 64 lower-case hex digits. */
char *hash_hex(Arena *arena, const char *bytes, size_t length);
/* "sha256:" and the digits, as manifests and tracking tables store it. */
char *hash_labelled(Arena *arena, const char *bytes, size_t length);

#endif
