#ifndef MIGRATE_KINDS_OWNERSHIP_OWNERSHIP_H
#define MIGRATE_KINDS_OWNERSHIP_OWNERSHIP_H

#include "migrate/model/schema.h"

struct Ownership {
    OBJECT_HEADER;
};

#endif
