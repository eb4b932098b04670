/* A composite type and its attributes. */
#ifndef MIGRATE_KINDS_COMPOSITE_COMPOSITE_H
#define MIGRATE_KINDS_COMPOSITE_COMPOSITE_H

#include "migrate/kinds/column/declared_type.h"

struct Attribute {
    MEMBER_HEADER;
    int position;
    ColumnType type;
    const char *collation;
    const char *collation_space;
};

struct Composite {
    OBJECT_HEADER;
    VECTOR(Attribute *) attributes;
};

/* For this folder. */
bool composite_has_same_attributes(Pairing *pairing, const Pair *pair, const Field *field);
/* Whether a kept attribute gets another type or collation. */
bool attribute_is_retyped(const Pair *pair);
extern const struct DiffRules composite_diff, attribute_diff;
extern const struct SqlRules composite_postgres, attribute_postgres;

#endif
