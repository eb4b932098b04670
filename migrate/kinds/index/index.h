/* An index of a table or of a materialized view. */
#ifndef MIGRATE_KINDS_INDEX_INDEX_H
#define MIGRATE_KINDS_INDEX_INDEX_H

#include "migrate/dsl/printer.h"
#include "migrate/kinds/storage/clauses.h"
#include "migrate/steps/attachments.h"

typedef struct {
    const char *column;
    bool is_descending;
} IndexKey;

typedef VECTOR(IndexKey) IndexKeys;

struct Index {
    MEMBER_HEADER;
    bool is_unique;
    IndexKeys keys;
    Strings included;
    bool has_nulls_not_distinct;
    const char *predicate;
    const char *sql; /* in place of the four above: all that follows ON table */
    IndexStorage storage;
    Strings statistics;   /* the place of an expression and its target, as in "2=500" */
    bool is_inherited;    /* it is a partition's part of an index of the parent */
    const char *original; /* the name of that one */
};

/* A copy whose SQL has given way to the other fields, as far as they can say it. */
Index index_unfold(Arena *arena, const Index *index);
/* The columns that its keys, predicate or SQL mention. */
Strings index_columns(Arena *arena, const Index *index);
/* All of its definition but its name, its table and its storage, as text fit for a map key. Two
 * that are equal differ at most in white space, comments, letter case and quoting. */
const char *index_identity(Arena *arena, const Index *index);
/* What follows ON table. */
const char *index_definition(Arena *arena, const Index *index);
/* `modifiers` go before its name, and end with a space or are "". */
void index_write(Writer *writer, const Index *index, const char *modifiers);
/* The two numbers in an entry of `statistics`. */
int index_statistics_place(const char *entry);
int index_statistics_target(const char *entry);
/* Its line in ddl.dsl. `needs_name` has even its default name written. */
void index_print(Printer *printer, const Index *index, bool needs_name);
/* Whether a member on those columns comes or goes only because one of them, or the table, is
 * archived, restored or dropped. */
bool index_follows_columns(const Pair *owner, const Strings *columns, bool is_new);

/* For what is set on an index itself, whether or not a constraint owns it. */
bool index_has_same_storage(Arena *arena, IndexStorage from, IndexStorage to);
/* Whether the change takes effect without building the pair's index again. */
bool index_can_alter_storage(Arena *arena, const Pair *pair, IndexStorage from, IndexStorage to);
unsigned index_storage_hazards(IndexStorage from, IndexStorage to);
void index_write_storage(Writer *writer, const Object *index, IndexStorage from, IndexStorage to);
/* Each after a comma. */
const char *index_storage_phrases(Printer *printer, IndexStorage storage);
void index_check_clauses_for_sqlite(Context *context, Span span, const Strings *included,
                                    bool has_nulls_not_distinct, IndexStorage storage);
/* For a kind's `remember`. `has_own_options` says that either side declares some. */
void index_remember_settings(Writer *writer, const Pair *pair, bool has_own_options,
                             Strings *queries);
/* The `remember` of an index. */
void index_remember(Writer *writer, const Pair *pair, Strings *queries);

/* A new index of a partitioned table takes over the first index of each partition that is on its
 * columns, even one that sorts the other way. Where that could be the wrong one, its pair has an
 * ObjectList of its parts as its note, and they are attached one by one. */
static inline const ObjectList *index_listed_parts(const Pair *pair) {
    return pair != NULL && pair->kind == &index_kind ? pair->note : NULL;
}
/* Schedules the making of a partition's part of an index or a key. It comes before
 * the parent's, which then takes it over and does not make one under a name of its own choice. */
void index_plan_part(Writer *writer, const Change *change, BatchWriter *write);

/* For this folder. */
extern const SqlRules index_postgres, index_sqlite;

#endif
