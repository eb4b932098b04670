/* A column of a table. */
#ifndef MIGRATE_KINDS_COLUMN_COLUMN_H
#define MIGRATE_KINDS_COLUMN_COLUMN_H

#include "migrate/kinds/column/counting.h"
#include "migrate/kinds/column/declared_type.h"
#include "migrate/kinds/table/table.h"

typedef enum {
    GENERATION_NONE,
    GENERATION_SERIAL,
    GENERATION_IDENTITY,
    GENERATION_ALWAYS_IDENTITY,
    GENERATION_COMPUTED,
} Generation;

typedef enum {
    STORAGE_OF_TYPE,
    STORAGE_PLAIN,
    STORAGE_MAIN,
    STORAGE_EXTERNAL,
    STORAGE_EXTENDED,
} ColumnStorage;

typedef enum {
    COMPRESSION_OF_SERVER,
    COMPRESSION_PGLZ,
    COMPRESSION_LZ4,
} ColumnCompression;

/* As SQL and the DSL spell them, ending with NULL. */
extern const char *const column_storage_words[], *const column_compression_words[];

/* From PostgreSQL 18 on, what makes a column required is a constraint. */
typedef struct {
    const char *name; /* NULL for the one that the server gives */
    bool is_not_valid;
    bool is_no_inherit;
} NotNull;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the members are in order of meaning
struct Column {
    MEMBER_HEADER;
    int position; /* order in the database, gaps allowed; reordering the DSL does not change it */
    ColumnType type;
    bool is_inherited; /* only its table's parents declare it */
    bool is_required;
    NotNull not_null;
    Value default_value;
    Generation generation;
    const char *sequence; /* the name of a serial or identity column's sequence */
    bool has_derived_sequence;
    Counting counting;
    const char *computed_by;
    bool is_virtual; /* it is computed when it is read */
    const char *collation;
    const char *collation_space; /* NULL unless it is written */
    ColumnStorage storage;
    ColumnCompression compression;
    WholeNumber statistics;
    const char *options; /* "n_distinct = 5, n_distinct_inherited = -1" */
    Value filled_with;
    const char *converted_by;
    const char *converted_back_by;
};

bool column_has_sequence(const Column *column);
/* Whether it is required, and every row is known to have a value. */
bool column_has_no_nulls(const Column *column);
/* STORAGE_OF_TYPE where only the server knows. */
ColumnStorage column_usual_storage(const ColumnType *type);
/* Whether it has a storage, a compression, a statistics target or options. */
bool column_has_settings(const Column *column);
/* The name that the server gives a not-null constraint, unless it is taken. A domain's has no
 * `column`. */
const char *column_usual_not_null_name(Arena *arena, const char *owner, const char *column);

/* What a change does to a column. */
typedef enum {
    COLUMN_NONE, /* it is about another kind of object */
    COLUMN_ADD,
    COLUMN_DROP,
    COLUMN_RENAME,
    COLUMN_ARCHIVE,
    COLUMN_RESTORE,
    COLUMN_TYPE, /* or collation */
    COLUMN_DEFAULT,
    COLUMN_GENERATION,
    COLUMN_FILL,
    COLUMN_REQUIRE,
    COLUMN_RELAX,
    COLUMN_SEQUENCE,
    COLUMN_COMMENT,
    COLUMN_TRANSLATE,
    COLUMN_EXPRESSION, /* a computed column gets another in place */
    COLUMN_RECOMPUTE,  /* a function in its expression gives other results */
    COLUMN_COUNTING,
    COLUMN_NOT_NULL, /* the name or the flags of its constraint */
    COLUMN_SETTING,  /* storage, compression, statistics or options */
} ColumnChange;

ColumnChange column_change(const Change *change);

/* What the differ has found out about a pair of columns. */
typedef struct {
    /* The `converted by` that acts: its own, or that of its key. In an undo it is the `converted
     * back by`, under the names that the undo leads to. */
    const char *conversion;
    const char *back_conversion; /* going forward: the `converted back by` that acts, as written */
    Value fill;                  /* the `filled with` or default that its rows get */
    bool needs_placeholders;     /* an undo has no values to give them */
    bool has_domain_default;     /* its rows get that, when it is added */
    bool starts_as_base; /* its domain refuses nulls, so it gets that only once it is filled */
    bool is_filled;      /* in a statement of its own */
    bool is_repointed;   /* its values come to name other rows */
} ColumnNote;

/* Never NULL. The second is for changing it. */
const ColumnNote *column_note(const Pair *pair);
ColumnNote *column_own_note(Arena *arena, Pair *pair);
/* The `converted by` that acts in this change, or NULL. */
const char *column_conversion(const Change *change);
/* For one that is dropped: whether it has to go before the others change. */
bool column_drops_early(const Change *change);
bool column_is_retyped(const Pairing *pairing, const Pair *pair);
/* Whether its two `converted by` differ in more than the names that the edit changes. */
bool column_has_other_conversion(Pairing *pairing, const Pair *pair);
bool column_has_other_back_conversion(Pairing *pairing, const Pair *pair);
/* The edges of generated SQL, which may be NULL, to the columns that it mentions of the tables in
 * the object's `uses`. */
void column_use_mentioned(Graph *graph, const Object *user, const char *sql);

/* For this folder. */
enum {
    FIRST_WITH_SET_EXPRESSION = 17,
    FIRST_WITH_NOT_NULL_NAMES = 18
};

typedef enum {
    COLUMN_FIELD_POSITION,
    COLUMN_FIELD_TYPE,
    COLUMN_FIELD_REQUIRED,
    COLUMN_FIELD_DEFAULT,
    COLUMN_FIELD_GENERATION,
    COLUMN_FIELD_SEQUENCE,
    COLUMN_FIELD_NAMED,
    COLUMN_FIELD_COMPUTED_BY,
    COLUMN_FIELD_COLLATION,
    COLUMN_FIELD_COMMENT,
    COLUMN_FIELD_COLLATION_SPACE,
    COLUMN_FIELD_VIRTUAL,
    COLUMN_FIELD_COUNTING,
    COLUMN_FIELD_NOT_NULL_NAME,
    COLUMN_FIELD_NOT_NULL_VALIDITY,
    COLUMN_FIELD_NOT_NULL_INHERITANCE,
    COLUMN_FIELD_STORAGE,
    COLUMN_FIELD_COMPRESSION,
    COLUMN_FIELD_STATISTICS,
    COLUMN_FIELD_OPTIONS,
    COLUMN_FIELD_RESULTS,
} ColumnField;

bool column_differs_in(const Pair *pair, ColumnField field);
/* The pair of the declared type that it has on both sides, or NULL. */
const Pair *column_kept_type(const Pairing *pairing, const Pair *pair);
/* Whether its type on either side is a domain, a composite type or a range of the schema. */
bool column_has_declared_conversion(const Pairing *pairing, const Pair *pair);
bool column_has_other_fill(Pairing *pairing, const Pair *pair);
void column_find_conversions(Pairing *pairing);
extern const struct DiffRules column_diff;
extern const SqlRules column_postgres, column_sqlite;

#endif
