#ifndef MIGRATE_KINDS_PRIVILEGE_PRIVILEGE_H
#define MIGRATE_KINDS_PRIVILEGE_PRIVILEGE_H

#include "migrate/model/schema.h"

struct Privilege {
    OBJECT_HEADER;
};

#endif
