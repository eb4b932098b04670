/* A cast. Its name is "cast", and its `signature` has the types that it is from and to. */
#ifndef MIGRATE_KINDS_CAST_CAST_H
#define MIGRATE_KINDS_CAST_CAST_H

#include "migrate/statements/rules.h"

/* Where the server applies it without being told to. */
typedef enum {
    CAST_EXPLICIT,
    CAST_ASSIGNMENT,
    CAST_IMPLICIT,
} CastContext;

/* With neither a function nor `is_through_text`, the value keeps its bytes. */
struct Cast {
    OBJECT_HEADER;
    QualifiedName function;
    const char *inputs; /* of the function; NULL if they are left out */
    bool is_through_text;
    CastContext context;
};

#endif
