/* An enum type and its values. */
#ifndef MIGRATE_KINDS_ENUM_ENUM_H
#define MIGRATE_KINDS_ENUM_ENUM_H

#include "migrate/diff/rules.h"

struct EnumValue {
    MEMBER_HEADER;
};

struct Enumeration {
    OBJECT_HEADER;
    VECTOR(EnumValue *) values;
};

static inline Enumeration *schema_enumeration(const SchemaIndex *index, QualifiedName name) {
    return schema_find(index, &enumeration_kind, name);
}

static inline EnumValue *enumeration_value(const Enumeration *enumeration, const char *name) {
    return object_find(&enumeration->object, &enum_value_kind, name);
}

/* Whether the new schema needs a value that the enum gains. PostgreSQL cannot use such a value in
 * the transaction that adds it. */
bool enum_uses_added_value(const Pairing *pairing, const Pair *pair);
/* The old enum with the new values in their places. NULL if it gains none that it can have yet. */
Enumeration *enum_with_added_values(Arena *arena, const Pair *pair);

/* For this folder. */
bool enum_keeps_values(Pairing *pairing, const Pair *pair, const Field *field);
extern const DiffRules enum_diff, enum_value_diff;
extern const struct SqlRules enum_postgres, enum_value_postgres;

#endif
