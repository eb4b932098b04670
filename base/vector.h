/* Typed growable arrays in an arena. A zeroed vector is empty. A push may move the items, so
 * whatever others point to is stored by pointer. */
#ifndef BASE_VECTOR_H
#define BASE_VECTOR_H

#include "base/arena.h"

#include <stdlib.h>

#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

#define VECTOR_ITEM_SIZE(vector) sizeof(__typeof__((vector).items[0]))

/* `vector` is an lvalue without side effects. The value may be a compound literal. */
#define VECTOR_PUSH(arena, vector, ...)                                                            \
    do {                                                                                           \
        __typeof__((vector).items[0]) vector_pushed = (__VA_ARGS__);                               \
        (vector).items = vector_reserve((arena), (void *)(vector).items, (vector).count,           \
                                        &(vector).capacity, VECTOR_ITEM_SIZE(vector));             \
        (vector).items[(vector).count++] = vector_pushed;                                          \
    } while (0)

/* Declares `item` as a pointer to each element in turn. The body must not push to `vector`. */
#define VECTOR_EACH(item, vector)                                                                  \
    for (__typeof__((vector).items[0]) *(item) = (vector).items;                                   \
         (item) != NULL && (item) < (vector).items + (vector).count; (item)++)

#define VECTOR_LAST(vector) ((vector).items[(vector).count - 1])

#define VECTOR_SORT(vector, compare)                                                               \
    ((vector).count > 1                                                                            \
         ? qsort((void *)(vector).items, (vector).count, VECTOR_ITEM_SIZE(vector), (compare))      \
         : (void)0)

typedef VECTOR(const char *) Strings;

/* The items, moved if need be, with room for one more than `count`. */
__attribute__((returns_nonnull)) void *vector_reserve(Arena *arena, void *items, size_t count,
                                                      size_t *capacity, size_t item_size);

#endif
