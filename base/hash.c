#include "base/hash.h"

#include <sodium.h>

/* libsodium's SHA-256 picks no implementation at run time, so it needs no sodium_init. */
char *hash_hex(Arena *arena, const char *bytes, size_t length) {
    unsigned char digest[crypto_hash_sha256_BYTES];
    crypto_hash_sha256(digest, (const unsigned char *)bytes, length);
    size_t size = 2 * sizeof digest + 1;
    return sodium_bin2hex(arena_alloc(arena, size), size, digest, sizeof digest);
}

char *hash_labelled(Arena *arena, const char *bytes, size_t length) {
    return arena_format(arena, "sha256:%s", hash_hex(arena, bytes, length));
}
