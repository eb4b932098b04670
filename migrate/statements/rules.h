/* What a kind says so that its objects can be declared in SQL files.
 *
 * One reader serves both the project's files and the definitions that the server prints. One
 * printer serves both migrations and `introspect`. With these and the hooks below, such a kind is
 * created, dropped, renamed, commented on and refused by SQLite without code of its own. */
#ifndef MIGRATE_STATEMENTS_RULES_H
#define MIGRATE_STATEMENTS_RULES_H

#include "migrate/diff/rules.h"
#include "migrate/statements/address.h"

/* Which file of a database schema `introspect` puts an object in. */
typedef enum {
    SHELF_OBJECTS,
    SHELF_ROUTINES,
    SHELF_TRIGGERS,
    SHELF_ACCESS,
    SHELF_COUNT,
} Shelf;

typedef struct StatementRules {
    const char *keyword; /* as in DROP TRIGGER. An object's claim may have another. */
    Engine engine;       /* whose SQL it is written in */
    Shelf shelf;

    /* Reads what follows CREATE [OR REPLACE], and gives a new object that is in no schema yet. If
     * that is another kind's, it takes nothing and gives NULL. May be NULL. */
    Object *(*read)(Statement *statement);
    /* The same for a whole statement that may refer to what others create, such as GRANT. It
     * changes the scope's schema itself, and says whether the statement was its own. May be NULL.
     */
    bool (*amend)(Statement *statement);
    /* Reports what the object names and the scope lacks, once all files are read. May be NULL. */
    void (*check)(const StatementScope *scope, const Object *object);
    /* Gives an old object's header the identity that it has afterwards. NULL for the usual way. */
    void (*translate)(const Pairing *pairing, Object *header);
    /* The statements that make it, each with its semicolon, without its comment. */
    const char *(*define)(const Speller *speller, const Object *object);
    /* In its place for `introspect`: the statements for all of the kind that have one name. */
    const char *(*define_together)(const Speller *speller, const ObjectList *objects);

    /* The rest is for statement_plan. */
    Priority create_at;
    Priority drop_at;      /* before the renames */
    Priority drop_late_at; /* if not 0: when it goes, unless it is in the way of another change */
    bool can_be_renamed;   /* and moved to another namespace */
    /* Writes all that differs in the pair, but for its name and comment. May be NULL. */
    StepWriter *alter;
} StatementRules;

/* steps.c: for SqlRules. */
void statement_plan(Writer *writer, const Change *change);
const char *statement_address(Writer *writer, const Object *object);
/* The address of the old object, at the time of the step that is being written. */
const char *statement_old_address(Writer *writer, const Pair *pair);
/* Whether the old object of a pair is dropped before the renames. */
bool statement_drops_early(Pairing *pairing, const Pair *pair);
/* It refuses the object by name. */
extern const SqlRules statement_sqlite;

/* pairs.c: for DiffRules. */
/* Pairs an object with what it becomes when its table or a type of its signature is renamed. Then
 * it pairs one that goes with one that comes, if they say the same or a marker joins them. */
void statement_pair(Pairing *pairing, const Kind *kind);
/* It leaves out a rename that is only its table's, and marks what goes with its table. The fields
 * that have no `phrase` give one change between them. */
bool statement_judge(Pairing *pairing, Change *change);
const char *statement_label(Arena *arena, const Object *object);
/* The pair of the table or view that the old object is attached to, or NULL. */
const Pair *statement_owner_pair(const Pairing *pairing, const Pair *pair);

/* pairs.c: comparisons for a table of fields. */
/* Text that may differ in layout and in the case of its words. */
bool same_tokens(Pairing *pairing, const Pair *pair, const Field *field);
/* An expression, or the Strings of some columns, of the table that the object is attached to. */
bool same_condition(Pairing *pairing, const Pair *pair, const Field *field);
bool same_columns(Pairing *pairing, const Pair *pair, const Field *field);
/* What signature_read_type gives, or a list of those. */
bool same_types(Pairing *pairing, const Pair *pair, const Field *field);
/* The QualifiedName of a function. */
bool same_routine(Pairing *pairing, const Pair *pair, const Field *field);

/* checks.c: for `check`. It reports each of the columns, and each NEW.x and OLD.x of the SQL, that
 * the object's table lacks. Either may be NULL. */
void statement_check_columns(const StatementScope *scope, const Object *object,
                             const Strings *columns, const char *sql);

/* uses.c: for a field's `list_uses`. SQL may be NULL. */
/* The table or view that the object is attached to, which it returns. That may be NULL. */
const Object *statement_use_owner(Graph *graph, const Object *object);
/* The routine of that name, or all of them if `signature` is NULL or fits none. */
void statement_use_routine(Graph *graph, QualifiedName name, const char *signature);
/* All that the words of the SQL may name, for SQL that the server parses and keeps track of. The
 * columns of `owner`, which may be NULL, are in sight without its name. */
void statement_use_words(Graph *graph, const Object *owner, const char *sql);
/* The names in the SQL, with any dots: `a.b.c` gives {a, b} and {public, a}. */
QualifiedNames statement_names_in(Arena *arena, const char *sql);

#endif
