/* A sequence that is declared by itself. That of a serial or identity column is part of the column.
 */
#ifndef MIGRATE_KINDS_SEQUENCE_SEQUENCE_H
#define MIGRATE_KINDS_SEQUENCE_SEQUENCE_H

#include "migrate/kinds/column/counting.h"

struct Sequence {
    OBJECT_HEADER;
    TypeKind type; /* one of the three integers */
    Counting counting;
    bool is_unlogged;
    QualifiedName owner_table; /* zeroed unless a column owns it */
    const char *owner_column;
};

/* For this folder. */
typedef enum {
    SEQUENCE_FIELD_MODEL,
    SEQUENCE_FIELD_TYPE,
    SEQUENCE_FIELD_COUNTING,
    SEQUENCE_FIELD_UNLOGGED,
    SEQUENCE_FIELD_OWNER,
} SequenceField;

bool sequence_has_same_owner(Pairing *pairing, const Pair *pair, const Field *field);
/* Of a sequence that is added, the old column whose counter it carries on. Of one that is dropped,
 * the new column that carries it on. Otherwise NULL. */
const Column *sequence_partner(const Pair *pair);
extern const struct DiffRules sequence_diff;
extern const SqlRules sequence_postgres;

#endif
