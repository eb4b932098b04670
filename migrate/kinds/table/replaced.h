/* A generated migration may copy a table into a new one of the same name. Lint and the dry run know
 * that by the name which the old one has meanwhile. */
#ifndef MIGRATE_KINDS_TABLE_REPLACED_H
#define MIGRATE_KINDS_TABLE_REPLACED_H

#include "migrate/model/naming.h"

/* For a table or one of its sequences. */
static inline QualifiedName table_replaced_name(Arena *arena, QualifiedName name) {
    name.name = naming_fit(arena, arena_format(arena, "_replaced:%s", name.name));
    return name;
}

#endif
