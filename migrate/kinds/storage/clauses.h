/* The clauses of keys, indexes and partitions are read from their tokens, because the server's
 * grammar for them may be newer than the parser's. These are the parts that they share. */
#ifndef MIGRATE_KINDS_STORAGE_CLAUSES_H
#define MIGRATE_KINDS_STORAGE_CLAUSES_H

#include "migrate/kinds/storage/options.h"
#include "migrate/sql/words.h"

/* What is set on an index itself, whether or not a key owns it. NULL stands for the default. */
typedef struct {
    const char *options;
    const char *tablespace;
} IndexStorage;

/* The text inside the brackets that come next. NULL if none do. */
const char *clause_take_group(Arena *arena, SqlTokens *rest);
/* The same, split at its commas. Empty if no brackets come next. */
Strings clause_take_list(Arena *arena, SqlTokens *rest);
/* A list of nothing but names. Empty if there is anything else. */
Strings clause_take_names(Arena *arena, SqlTokens *rest);
/* A name that may have a namespace. Zeroed if none comes next. */
QualifiedName clause_take_qualified(Arena *arena, SqlTokens *rest);

/* The definition of an index or a key without WITH and TABLESPACE, which go to `storage`. */
const char *clause_remove_storage(Arena *arena, const char *sql, IndexStorage *storage);
/* The reverse. `keywords` are those that stand before the tablespace's name. */
const char *clause_add_storage(Arena *arena, const char *sql, IndexStorage storage,
                               const char *keywords);

#endif
