/* A composite. */
#ifndef MIGRATE_KINDS_COMPOSITE_COMPOSITE_H
#define MIGRATE_KINDS_COMPOSITE_COMPOSITE_H

#include "migrate/model/schema.h"

struct Composite {
    OBJECT_HEADER;
};

struct Attribute {
    MEMBER_HEADER;
};

#endif
