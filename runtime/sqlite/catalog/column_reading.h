/* A column's type and default, from the text that SQLite keeps of them.
 *
 * SQLite takes any words as a type. Where the model's own type would be declared with another
 * effect, the type is raw SQL in double quotes, which SQLite reads as the words inside. */
#ifndef RUNTIME_SQLITE_CATALOG_COLUMN_READING_H
#define RUNTIME_SQLITE_CATALOG_COLUMN_READING_H

#include "migrate/kinds/column/column.h"

typedef struct {
    const char *type;
    const char *default_sql; /* NULL if it has none */
    bool is_indexed_key;     /* it is the whole primary key, and not the rowid */
} DeclaredColumn;

/* `expected` may be NULL. */
void column_reading_read(Arena *arena, DeclaredColumn declared, const Column *expected,
                         Column *column);
/* The type that is declared with exactly these words. */
ColumnType column_reading_exact_type(Arena *arena, const char *words);

#endif
