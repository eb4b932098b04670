/* Memory for one command. Nothing is freed alone: arena_free releases it all.
 *
 * Allocation never returns NULL. When memory runs out the arena jumps to the point given to
 * arena_catch, or aborts if there is none. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#define PRINTF_LIKE(format_index, first_index)                                                     \
    __attribute__((format(printf, format_index, first_index)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct Arena Arena;
typedef void ArenaCleanup(void *resource);

/* NULL when memory is exhausted. */
Arena *arena_new(void);
/* An arena for short-lived work. It is freed with its parent unless arena_free came first. */
Arena *arena_child(Arena *parent);
/* Frees the children, runs the cleanups (latest first) and releases the memory. Accepts NULL. */
void arena_free(Arena *arena);
/* Where this arena and its children jump when memory runs out. NULL clears it. */
void arena_catch(Arena *arena, jmp_buf *target);
/* For callers whose own allocator, or a library's, has failed. */
_Noreturn void arena_exhausted(Arena *arena);
/* Ties a resource from elsewhere (a connection, a JSON tree) to the arena's lifetime. */
void arena_defer(Arena *arena, ArenaCleanup *cleanup, void *resource);

/* Zeroed, and aligned for any type. */
__attribute__((returns_nonnull)) void *arena_alloc(Arena *arena, size_t size);
/* A block that starts with the old one's bytes. The bytes after them are not zeroed. */
__attribute__((returns_nonnull)) void *arena_grow(Arena *arena, void *block, size_t old_size,
                                                  size_t new_size);
#define ARENA_NEW(arena, Type) ((Type *)arena_alloc((arena), sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_alloc((arena), sizeof(Type) * (count)))

/* arena_copy gives NULL for NULL. */
char *arena_copy(Arena *arena, const char *text);
char *arena_copy_bytes(Arena *arena, const char *text, size_t length);
char *arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
char *arena_format_list(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

#endif
