/* A database schema other than the default one. It exists while something is stored in it, or while
 * `Schemas:` lists it. */
#ifndef MIGRATE_KINDS_NAMESPACE_NAMESPACE_H
#define MIGRATE_KINDS_NAMESPACE_NAMESPACE_H

#include "migrate/model/schema.h"

struct Namespace {
    OBJECT_HEADER;
    bool is_listed;
};

#endif
