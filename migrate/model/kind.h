/* The descriptor of a kind of object. Code that reads, copies, compares or orders objects knows
 * them only through this. docs/architecture.md has the recipe for a new kind. */
#ifndef MIGRATE_MODEL_KIND_H
#define MIGRATE_MODEL_KIND_H

#include "migrate/model/field.h"
#include "migrate/project.h"

typedef enum {
#define SCHEMA_KIND(name, Type, list) KIND(name, Type)
#define KIND(name, Type) KIND_ID_##name,
#include "migrate/model/registry.def"
    KIND_COUNT,
} KindId;

/* The ways in which SQL finds a name. A table is both a relation and a type. */
typedef enum {
    LOOKUP_RELATION = 1 << 0,
    LOOKUP_TYPE = 1 << 1,
    LOOKUP_ROUTINE = 1 << 2,
    LOOKUP_COLLATION = 1 << 3,
} Lookup;

/* A name that an object takes in its namespace. That of a column is its sequence's. */
typedef struct {
    const char *name;    /* NULL if it takes none, or has yet to be given one */
    const char *keyword; /* as in ALTER TABLE; NULL if it takes none */
    unsigned lookups;    /* 0 for a check, whose name only its table knows */
    bool is_derived;
    bool is_renamed_through_owner; /* ALTER TABLE ... RENAME CONSTRAINT */
} Claim;

/* What a member has to say for its name to be derived. */
typedef struct {
    size_t offset; /* of the name in the kind's struct */
    const char *(*usual)(Arena *arena, const Object *member);
    /* Text that tells it from another member that wants the same name. */
    const char *(*distinction)(Arena *arena, const Object *member);
} Derivation;

/* Where an owner keeps its members of one kind. */
typedef struct {
    const Kind *kind;
    size_t offset;
} MemberList;

struct Builder;
struct DdlFile;
struct DiffRules;
struct Graph;
struct Printer;
struct SchemaIndex;
struct SqlRules;
struct StatementRules;

/* Every function may be NULL. */
struct Kind {
    KindId id;
    const char *word; /* in stored items; NULL if it has none of its own */
    int version;      /* of the first stored format that has that word; 0 stands for 1 */
    const char *noun; /* in messages */
    size_t size;
    const Field *fields;
    size_t field_count;
    const MemberList *members;
    size_t member_count;
    bool has_free_name; /* the name is a value, so it may be of any length */
    bool is_attached;   /* to another object, whose name it has, as a policy is to its table */
    bool has_label;     /* that is its own name */
    bool has_signature; /* that is part of its identity */

    bool can_be_ignored; /* by "ignore" in framework.json */
    bool may_be_extra;   /* one that only the database has is no drift */

    /* The objects of a kind that follows from the rest, with any that the schema holds itself. */
    ObjectList (*list)(Arena *arena, const struct Schema *schema);
    Claim (*claim)(const Object *object);
    /* Of a routine: whether a call with that many arguments may mean it. */
    bool (*takes_arguments)(Arena *arena, const Object *object, int count);
    /* Of a routine: the type that it gives, or gives a set of. Zeroed if that is built in. */
    QualifiedName (*result_type)(Arena *arena, const Object *object);
    /* For what SQL uses without a name that can be looked up, as it does an operator. */
    bool (*may_be_used_by)(struct Graph *graph, const Object *object, const char *sql);
    const Derivation *derivation;
    /* Of a member whose own name only its owner knows, as in RENAME COLUMN. Otherwise NULL. */
    const char *member_keyword;
    /* The order among an owner's members, as for qsort. */
    int (*compare)(const void *left, const void *right);

    /* Stands in for the name in an item's key, if it has no name. */
    const char *(*item_name)(Arena *arena, const Object *object);
    /* Once its fields are read: whatever one asks of another. */
    void (*check_item)(Members *item, const Object *object);
    /* A sentence about a name that it gives and the schema lacks, or NULL. */
    const char *(*find_fault)(Arena *arena, const struct SchemaIndex *index, const Object *object);

    /* Adds those of ddl.dsl to the schema. `define` completes them once the tables are whole. */
    void (*declare)(Arena *arena, const struct DdlFile *ddl, struct Schema *schema);
    void (*define)(struct Builder *builder);
    /* Writes all of the schema's as DSL. */
    void (*print)(struct Printer *printer, const struct Schema *schema);
    bool has_plural; /* in its heading */

    const struct StatementRules *statement; /* of one that SQL files declare */
    const struct DiffRules *diff;
    const struct SqlRules *sql[ENGINE_COUNT]; /* NULL where no change to it needs SQL */
};

/* The start of a descriptor: `const Kind table_kind = {KIND_OF(table, Table), ...`. */
#define KIND_OF(name, Type) .id = KIND_ID_##name, .size = sizeof(Type)
#define KIND_FIELDS(list) .fields = (list), .field_count = COUNT_OF(list)
#define KIND_MEMBERS(list) .members = (list), .member_count = COUNT_OF(list)

/* By id. */
extern const Kind *const kinds[KIND_COUNT];

/* Declares `item` as each registered kind, each field of a kind, or each member of an object. */
#define KINDS_EACH(item)                                                                           \
    for (const Kind *const *item##_slot = kinds, *(item);                                          \
         item##_slot < kinds + KIND_COUNT && ((item) = *item##_slot, true); item##_slot++)
#define FIELDS_EACH(item, of)                                                                      \
    for (const Field *(item) = (of)->fields;                                                       \
         (item) != NULL && (item) < (of)->fields + (of)->field_count; (item)++)
#define MEMBERS_EACH(item, owner)                                                                  \
    for (size_t item##_list = 0; item##_list < (owner)->kind->member_count; item##_list++)         \
        OBJECTS_EACH(item, *(const ObjectList *)((const char *)(owner) +                           \
                                                 (owner)->kind->members[item##_list].offset))

/* Zeroed if it takes no name. */
Claim object_claim(const Object *object);

#endif
