/* A sequence. */
#ifndef MIGRATE_KINDS_SEQUENCE_SEQUENCE_H
#define MIGRATE_KINDS_SEQUENCE_SEQUENCE_H

#include "migrate/model/schema.h"

struct Sequence {
    OBJECT_HEADER;
};

#endif
