/* A comment that no object of the model can hold, such as one on a view's column. Its identity is
 * the address of what it is on. Any other COMMENT ON sets the `comment` of its object. */
#ifndef MIGRATE_KINDS_COMMENT_COMMENT_H
#define MIGRATE_KINDS_COMMENT_COMMENT_H

#include "migrate/statements/rules.h"

/* What PostgreSQL says of the schema public, until it is told otherwise. */
#define COMMENT_ON_PUBLIC "standard public schema"

struct Comment {
    OBJECT_HEADER;
    const char *text;
};

#endif
