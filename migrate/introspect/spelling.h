/* Names, strings and SQL as ddl.dsl spells them. */
#ifndef MIGRATE_INTROSPECT_SPELLING_H
#define MIGRATE_INTROSPECT_SPELLING_H

#include "migrate/schema/model.h"

typedef struct {
    const char *heading;  /* "Categor[y|ies]" */
    const char *singular; /* how others refer to it */
    const char *plural;
    const char *key;       /* the singular in snake_case */
    const char *stored_as; /* NULL when the heading gives the right name */
} Title;

/* A title whose forms are not in `taken`, which gets them. */
const Title *spelling_title(Arena *arena, QualifiedName name, bool has_plural, Map *taken);
const char *spelling_name(Arena *arena, const char *name);
const char *spelling_string(Arena *arena, const char *text);
const char *spelling_sql(Arena *arena, const char *sql);
/* A type that is not an enum. */
const char *spelling_type(Arena *arena, const ColumnType *type);

#endif
