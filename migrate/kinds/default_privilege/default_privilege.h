#ifndef MIGRATE_KINDS_DEFAULT_PRIVILEGE_DEFAULT_PRIVILEGE_H
#define MIGRATE_KINDS_DEFAULT_PRIVILEGE_DEFAULT_PRIVILEGE_H

#include "migrate/model/schema.h"

struct DefaultPrivilege {
    OBJECT_HEADER;
};

#endif
