/* How a table or a view is stored. Both kinds have these fields, and so share their statements. */
#ifndef MIGRATE_KINDS_STORAGE_STORAGE_H
#define MIGRATE_KINDS_STORAGE_STORAGE_H

#include "lang/ddl/tree.h"
#include "migrate/dsl/printer.h"
#include "migrate/kinds/storage/options.h"

#define DEFAULT_TABLESPACE "pg_default"
#define DEFAULT_ACCESS_METHOD "heap"

/* NULL stands for the default throughout. */
typedef struct {
    const char *partition_key; /* all that follows PARTITION BY */
    const char *options;
    const char *tablespace;
    const char *method;
    const char *clustered_on; /* an index, or a key */
} Storage;

/* A kind that has one keeps it right after its header. */
#define STORAGE_OFFSET(member) (sizeof(Object) + offsetof(Storage, member))

static inline const Storage *storage_of(const Object *relation) {
    return (const Storage *)(relation + 1);
}

#define STORAGE_FIELD(key, codec, member, ...)                                                     \
    {                                                                                              \
        key, codec, STORAGE_OFFSET(member), FIELD_ALTERS, .may_be_set_by_hand = true,              \
                                                          .version = 2, __VA_ARGS__                \
    }
#define STORAGE_FIELDS                                                                             \
    STORAGE_FIELD("options", &codec_text, options, .equal = storage_has_same_options,              \
                  .phrase = "change options of"),                                                  \
        STORAGE_FIELD("tablespace", &codec_name, tablespace, .phrase = "change tablespace of"),    \
        STORAGE_FIELD("accessMethod", &codec_name, method, .phrase = "change access method of"),   \
        STORAGE_FIELD("clusteredOn", &codec_name, clustered_on, .equal = storage_has_same_index,   \
                      .phrase = "change clustering of")

/* Comparisons for a table of fields. The second is for a field that names an index or a key. */
bool storage_has_same_options(Pairing *pairing, const Pair *pair, const Field *field);
bool storage_has_same_index(Pairing *pairing, const Pair *pair, const Field *field);
/* The index of that name, or the key that has one. NULL if there is none. */
const Object *storage_find_index(const Object *relation, const char *name);
/* For a kind's `add_consequences`: a field that names an index is set again, if that index is made
 * again. `offset` is the field's. */
void storage_choose_index_again(Pairing *pairing, Pair *pair, size_t offset);
/* Sets the hazards, if it is a change to one of these fields. */
void storage_judge(Change *change);

/* What follows the columns in CREATE: "", or text that starts with a space. */
const char *storage_clauses(Writer *writer, const Storage *storage);
/* Schedules what a new relation needs beyond those, or the change to one of these fields. */
void storage_plan(Writer *writer, const Change *change);
void storage_check_for_sqlite(Context *context, const Object *relation);

/* The items of a declaration, with an error for each option that the relation cannot have. */
void storage_read_declaration(Context *context, const DdlDeclaration *declaration,
                              Storage *storage);
/* Reports an item that names no index or key of the relation. It gives that one, or NULL. */
const Object *storage_check_index(Context *context, const Object *relation, Name name);
/* The items that say it. `inherited` is what a partition gets from its parent, and may be NULL. */
void storage_print(Printer *printer, const Storage *storage, const Storage *inherited);

#endif
