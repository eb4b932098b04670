/* A domain. */
#ifndef MIGRATE_KINDS_DOMAIN_DOMAIN_H
#define MIGRATE_KINDS_DOMAIN_DOMAIN_H

#include "migrate/model/schema.h"

struct Domain {
    OBJECT_HEADER;
};

struct DomainCheck {
    MEMBER_HEADER;
};

#endif
