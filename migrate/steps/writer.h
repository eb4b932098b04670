/* How a kind turns a change into SQL. It first schedules steps, each a function with a priority.
 * The planner sorts them, and then calls them to write the statements. */
#ifndef MIGRATE_STEPS_WRITER_H
#define MIGRATE_STEPS_WRITER_H

#include "base/buffer.h"
#include "base/text.h"
#include "migrate/diff/change.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/quote.h"
#include "migrate/steps/priority.h"

/* What an object is called while another wants its name. */
#define PARKED_PREFIX "_old:"

typedef struct Writer Writer;
typedef void StepWriter(Writer *writer, const Change *change);
typedef void BatchWriter(Writer *writer, const ChangeList *changes);

typedef struct {
    const Change *change;
    Priority priority;
    StepWriter *write;
    /* In place of `write`: steps that follow each other with the same two are written together. */
    BatchWriter *write_batch;
    const void *batch;
    bool builds;   /* it makes the new object or field, and so needs what that uses */
    bool removes;  /* it takes the old one away, and so waits for what uses that */
    bool is_aside; /* it runs at its priority, whenever the object's other steps do */
    /* Set by the sort. */
    Priority rank; /* its priority, or a later one if it has to wait */
    bool is_apart; /* it was split from its owner's step */
} Step;

/* One rename, as the planner has ordered it. */
typedef struct {
    const Change *change;
    const Kind *kind;
    const char *keyword;
    QualifiedName object; /* as it is called at that moment; with `member`, that one's owner */
    const char *member;
    const char *to;
    bool is_relocation; /* `to` is a namespace */
} Move;

typedef VECTOR(Move) MoveList;

/* One direction of one migration. */
typedef struct {
    Pairing *pairing;
    ChangeList changes;
    bool is_undo;
    bool is_concurrent;      /* it holds only indexes, and runs outside a transaction */
    bool allows_destruction; /* of values that the model does not know of */
} Transition;

/* What the planner needs of a kind of database. */
typedef struct Dialect {
    Engine engine;
    /* The schema as this database can hold it; NULL after reporting what it cannot. May be NULL. */
    const Schema *(*adapt)(Context *context, const Schema *wanted);
    /* Schedules what concerns several changes at once. It is asked before the kinds. */
    void (*plan)(Writer *writer);
    void (*write_moves)(Writer *writer, const MoveList *moves);
    const char *(*quote_table)(Arena *arena, QualifiedName name);
    const char *(*quote_text)(Arena *arena, const char *text);
    bool checks_references; /* a statement fails if what it names is not there yet */
    bool has_enum_types;
    bool has_online_changes;
} Dialect;

/* What one kind does in one dialect. Every member may be NULL. */
typedef struct SqlRules {
    /* Reports what this database cannot hold. */
    void (*check)(Context *context, const Object *object);
    void (*plan)(Writer *writer, const Change *change);
    /* Takes the place of the dialect's usual statement. */
    void (*write_move)(Writer *writer, const Move *move);
    /* As COMMENT ON names it: TABLE "public"."posts". */
    const char *(*address)(Writer *writer, const Object *object);
    /* For one that is made again: adds queries for the commands that give it back what the model
     * does not know of. migrate/steps/attachments.h has their parts. */
    void (*remember)(Writer *writer, const Pair *pair, Strings *queries);

    /* A member's part in the making of its owner. `define` gives its line there, or NULL. */
    void (*write_before_owner)(Writer *writer, const Object *member);
    const char *(*define)(Writer *writer, const Object *member);
    void (*write_after_owner)(Writer *writer, const Object *member);
    /* Whether statements of its own may make and drop it instead, or must make it. */
    bool (*can_stand_apart)(const Object *member);
    bool (*must_stand_apart)(const Object *member);
} SqlRules;

struct Writer {
    Arena *arena;
    const Dialect *dialect;
    const Transition *transition;
    VECTOR(Step *) steps;
    PointerMap apart; /* see writer_set_apart */
    PointerMap
        rebuilt; /* the pair of each table that SQLite rebuilds, to a change that needs that */
    PointerMap changes; /* each pair, to the ChangeList of its own and its members' changes */
    PointerMap memos;   /* what a kind works out once for all its steps, under a key of its own */
    PointerMap marked;  /* the changes that a comment has shown as loosening access */
    Priority rank;      /* of the step that is being written */
    Buffer sql;
};

/* These want a `writer`. EMIT appends a statement or a comment. */
#define EMIT(...) writer_line(writer, __VA_ARGS__)
#define SQL(...) arena_format(writer->arena, __VA_ARGS__)
#define NAME(name) quote_identifier(writer->arena, name)
#define QUALIFIED(name) writer->dialect->quote_table(writer->arena, name)
#define LITERAL(text) writer->dialect->quote_text(writer->arena, text)

Writer writer_new(Arena *arena, const Dialect *dialect, const Transition *transition);
/* Never NULL. */
const SqlRules *writer_rules(const Writer *writer, const Kind *kind);
/* Those of the pair and of its members. Never NULL. */
const ChangeList *writer_changes_of(const Writer *writer, const Pair *pair);

/* A creation builds, a drop removes, and an alteration does both. The caller may change that. */
Step *writer_schedule(Writer *writer, const Change *change, Priority priority, StepWriter *write);
Step *writer_schedule_batch(Writer *writer, const Change *change, Priority priority,
                            BatchWriter *write, const void *batch);
/* For a batch that goes with the change, but neither builds nor removes its object. */
void writer_schedule_aside(Writer *writer, const Change *change, Priority priority,
                           BatchWriter *write);
/* For a kind that is only made and dropped. */
void writer_schedule_whole(Writer *writer, const Change *change, Priority drop_at, StepWriter *drop,
                           Priority create_at, StepWriter *create);

/* Notes that a member, or with `field` only that field of it, gets statements of its own, and is
 * left out of its owner's. */
void writer_set_apart(Writer *writer, const Object *member, const Field *field);
bool writer_is_apart(const Writer *writer, const Object *member, const Field *field);

/* After a blank line, unless a comment comes right before it. */
void writer_line(Writer *writer, const char *format, ...) PRINTF_LIKE(2, 3);
/* Appends the comment that marks a lossy change, if it is one. */
void writer_mark(Writer *writer, const Change *change);
/* COMMENT ON, with the object's comment or NULL. */
void writer_comment(Writer *writer, const Object *object);
/* The same for a new object, which needs none without a comment. */
void writer_first_comment(Writer *writer, const Object *object);
/* A line such as `USING (sql)` for the end of a statement, or "" if `sql` is NULL. */
const char *writer_clause(Writer *writer, const char *keyword, const char *sql);

/* A step may have been put on either side of the renames, so it asks what the old object is called
 * by then. */
QualifiedName pair_name_at(const Pair *pair, Priority rank);
/* The quoted name of the object, or of its owner if it is a member. */
const char *writer_current_name(Writer *writer, const Pair *pair);
/* That of a member such as a column, without quotes. */
const char *writer_current_member(const Writer *writer, const Pair *pair);
/* The name that a member claims and is about to give up, as an index does that is dropped. */
QualifiedName writer_current_claim(const Writer *writer, const Pair *pair);
/* The user's SQL, such that it names the same tables and types under any search path. */
const char *writer_user_sql(Writer *writer, FragmentKind kind, const char *sql);

#endif
