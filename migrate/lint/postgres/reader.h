/* What the files of this folder share. A function named lint_* takes the node of one statement or
 * clause, reports its hazards, and follows its change in the catalog. */
#ifndef MIGRATE_LINT_POSTGRES_READER_H
#define MIGRATE_LINT_POSTGRES_READER_H

#include "base/text.h"
#include "migrate/lint/postgres/postgres.h"
#include "migrate/lint/postgres/tree.h"
#include "migrate/sql/token.h"

struct PostgresLinter {
    Linter *linter;
    KnownCatalog *catalog;
    int version;            /* the oldest server that the project runs on, or 0 */
    bool has_unknown_types; /* an extension may have brought some */
    Map owners;             /* the roles that a migration gave a table */
    Map default_grantees;   /* the roles with default privileges on tables */
    VECTOR(KnownRelation *) views;
    Map roles; /* to the Migration that made each */

    /* The statement that is being read. */
    const char *sql;
    long statement_number; /* of the outermost */
    bool is_only;          /* it is an ALTER TABLE ONLY */
    int depth;             /* of blocks and calls */

    /* The transaction. */
    KnownRelation *locked; /* the first table in use whose writers it makes wait, or NULL */
    Map locked_tables;     /* all of them, by name */
    Map brief_locks;       /* those of them that a brief LOCK has taken */
    Map renamed_values;    /* the new name of an enum's value, to its type */
    Map new_values;        /* an enum's value, to the types that it was added to */

    /* The session, which ends with the migration. */
    const LintSite *timeout_site; /* where lock_timeout was made long or turned off, or NULL */
    Map prepared;                 /* to the SQL of a PREPARE */
    Map old_names; /* the set of its helper's views; it has no arena until it is read */
    bool is_in_utc;
};

#define REPORT(hazard, ...) LINT_REPORT(reader->linter, LINT_##hazard, __VA_ARGS__)
#define FORMAT(...) LINT_TEXT(reader->linter, __VA_ARGS__)

static inline Arena *reader_scratch(const PostgresLinter *reader) {
    return reader->linter->scratch;
}

static inline bool reader_is_new(const PostgresLinter *reader, const KnownRelation *relation) {
    return lint_is_new(reader->linter, &relation->known);
}

static inline const char *reader_name(const PostgresLinter *reader, const KnownRelation *relation) {
    return lint_name(reader->linter, &relation->known);
}

/* A block may test first whether an object exists, or catch the error. So there, making one that
 * is known to exist changes nothing. */
static inline bool reader_is_in_block(const PostgresLinter *reader) {
    return reader->depth > 0;
}

/* From a RangeVar. */
static inline KnownRelation *reader_relation(PostgresLinter *reader, const json_object *range) {
    return known_assume(reader->catalog, GROUP_RELATION, tree_relation(range));
}

/* statement.c */
void lint_sql(PostgresLinter *reader, const char *sql);
void lint_node(PostgresLinter *reader, json_object *wrapped);
/* The wrapped node of the first statement, in the scratch arena. NULL if it does not parse. */
json_object *reader_parse(PostgresLinter *reader, const char *sql);
/* The statement's tokens from a node's place on. */
SqlTokens reader_words_at(const PostgresLinter *reader, const json_object *node);
/* The name is NULL if none comes next. */
QualifiedName reader_take_name(const PostgresLinter *reader, SqlTokens *words);
/* Whether a CREATE leaves alone what is there under that name. */
bool reader_keeps_existing(PostgresLinter *reader, const json_object *statement, KnownGroup group,
                           QualifiedName name);

/* Whether `migrate generate` wrote the file, even if it was edited since. */
bool reader_is_in_generated_file(const PostgresLinter *reader);

/* unparsed.c */
void lint_unparsed(PostgresLinter *reader);

/* locks.c */
/* Notes a lock that makes the table's writers wait until the transaction ends. */
void reader_lock(PostgresLinter *reader, KnownRelation *table);
/* The name of a table whose writers wait already, `table` if it is one. NULL if there is none. */
const char *reader_held_lock(const PostgresLinter *reader, const KnownRelation *table);
void lint_lock(PostgresLinter *reader, json_object *statement);
void lint_vacuum(PostgresLinter *reader, json_object *statement);
void lint_cluster(PostgresLinter *reader, json_object *statement);
void lint_move_all(PostgresLinter *reader, json_object *statement);

/* tables.c and alter_table.c */
void lint_create_table(PostgresLinter *reader, json_object *statement);
void lint_create_foreign_table(PostgresLinter *reader, json_object *statement);
void lint_create_table_as(PostgresLinter *reader, json_object *statement);
void lint_create_schema(PostgresLinter *reader, json_object *statement);
/* A new relation for a RangeVar, or NULL if the statement keeps an existing one. */
KnownRelation *reader_create_relation(PostgresLinter *reader, const json_object *statement,
                                      const json_object *range, RelationKind kind);
void lint_alter_table(PostgresLinter *reader, json_object *statement);

/* An action of ALTER TABLE. */
typedef void LintAction(PostgresLinter *reader, KnownRelation *table, json_object *command);

/* columns.c and retype.c */
KnownColumn *reader_define_column(PostgresLinter *reader, KnownRelation *table,
                                  const json_object *definition);
void reader_require(PostgresLinter *reader, KnownRelation *table, const char *name);
LintAction lint_add_column, lint_drop_table_column, lint_set_not_null, lint_drop_not_null,
    lint_set_default, lint_set_expression, lint_drop_generation, lint_add_identity,
    lint_set_identity, lint_retype;

/* These two report what a shadow changes when it takes the place of `old`. */
void reader_judge_conversion(PostgresLinter *reader, const KnownColumn *old,
                             const KnownColumn *shadow);
void reader_judge_successor(PostgresLinter *reader, const KnownColumn *old,
                            const KnownColumn *shadow);

/* shadows.c */
/* Takes note of the shadow columns that an UpdateStmt fills. */
void reader_note_copy(const KnownRelation *table, const json_object *update);
void reader_rename_column(PostgresLinter *reader, KnownColumn *column, const char *name);
/* Before a column is dropped: reports the keys that it kept when a shadow took its place. */
void reader_check_twins(PostgresLinter *reader, const KnownColumn *old);

/* constraints.c and indexes.c */
/* `column` is set for a constraint that is written on one. */
void reader_add_constraint(PostgresLinter *reader, KnownRelation *table,
                           const json_object *constraint, KnownColumn *column);
/* Reads ALTER TABLE ... ADD NOT NULL of PostgreSQL 18 without the parser. False for all else. */
bool lint_newer_not_null(PostgresLinter *reader);
/* Adds the columns that an expression mentions to the key. */
void reader_add_mentioned(PostgresLinter *reader, KnownRelation *table, KnownKey *key,
                          json_object *expression);
/* Names the key, as the server would if `name` is NULL. */
void reader_name_key(PostgresLinter *reader, KnownRelation *table, KnownKey *key, const char *name);
/* Reports that the key's index is built while writes wait. */
void reader_build_index(PostgresLinter *reader, KnownRelation *table, const KnownKey *key);
void reader_drop_key(PostgresLinter *reader, KnownRelation *table, KnownKey *key, const char *name);
LintAction lint_add_constraint, lint_drop_constraint, lint_validate, lint_alter_constraint;
void lint_create_index(PostgresLinter *reader, json_object *statement);
void lint_drop_index(PostgresLinter *reader, const json_object *statement, KnownRelation *index);
void lint_reindex(PostgresLinter *reader, json_object *statement);

/* partitions.c */
void reader_add_partition(PostgresLinter *reader, KnownRelation *parent, KnownRelation *partition,
                          const json_object *bound);
/* The test of a KnownFact: an operator, and a constant or an array of them. NULL for others. */
const char *reader_test(PostgresLinter *reader, const char *operation, json_object *values);
LintAction lint_attach, lint_detach, lint_inherit, lint_no_inherit;

/* takeover.c */
/* From a Constraint or an IndexStmt. `column` is set for a constraint that is written on one. */
const char *reader_key_definition(PostgresLinter *reader, const json_object *node,
                                  const KnownColumn *column);
/* Gives a new key the like keys of the table's partitions. Returns whether that leaves no work. */
bool reader_take_over(PostgresLinter *reader, const KnownRelation *table, const KnownKey *key);
/* Drops what the key has taken over. */
void reader_drop_taken(const KnownRelation *table, const KnownKey *key);

/* types.c */
/* From a TypeName. */
TypeUse reader_type(PostgresLinter *reader, const json_object *type_name);
const char *reader_type_name(const PostgresLinter *reader, TypeUse type);
/* Without its domains. The result says whether one of them is required or has a check. */
bool reader_strip_domains(TypeUse *type);
void lint_create_type(PostgresLinter *reader, json_object *statement);
void lint_create_domain(PostgresLinter *reader, json_object *statement);
void lint_alter_domain(PostgresLinter *reader, json_object *statement);
void lint_alter_composite(PostgresLinter *reader, json_object *statement);

/* enums.c */
void lint_alter_enum(PostgresLinter *reader, json_object *statement);
/* Reports each place in a statement where a value that this transaction has added is used. */
void lint_new_values(PostgresLinter *reader, json_object *wrapped);

/* views.c and sequences.c */
void lint_create_view(PostgresLinter *reader, json_object *statement);
void lint_refresh(PostgresLinter *reader, json_object *statement);
/* `options` is a List of those that are set or reset. */
void lint_view_options(PostgresLinter *reader, KnownRelation *view, const json_object *options,
                       bool is_reset);
void lint_create_sequence(PostgresLinter *reader, json_object *statement);
void lint_alter_sequence(PostgresLinter *reader, json_object *statement);
/* Gives the column the sequence of a serial, or that of an identity if `identity` is set. */
KnownRelation *reader_add_sequence(PostgresLinter *reader, KnownColumn *column,
                                   const json_object *identity);
/* Reports a new sequence that numbers a column with stored values, unless it gets a position. */
void reader_start_counting(PostgresLinter *reader, const KnownColumn *column,
                           const KnownRelation *sequence);
/* Takes note of START and RESTART among the options in the array `key`. */
void reader_read_position(PostgresLinter *reader, KnownRelation *sequence, const json_object *node,
                          const char *key);
/* A position is set for a sequence that is named only at run time. */
void reader_position_unknown(PostgresLinter *reader);
/* The sequence in the first argument of a FuncCall such as nextval. NULL if it is not known. */
KnownRelation *reader_called_sequence(PostgresLinter *reader, const json_object *call);
void lint_setval(PostgresLinter *reader, const json_object *call);

/* drops.c and renames.c */
void lint_drop(PostgresLinter *reader, json_object *statement);
void lint_drop_everything(PostgresLinter *reader, json_object *statement);
/* Reports CASCADE, if the statement or action has it. */
void lint_cascade(PostgresLinter *reader, const json_object *node);
/* "materialized view" for "OBJECT_MATVIEW". */
const char *reader_noun(const PostgresLinter *reader, const char *object_type);
void lint_rename(PostgresLinter *reader, json_object *statement);
void lint_set_schema(PostgresLinter *reader, json_object *statement);

/* rows.c */
/* A statement that reads or writes rows, with all that it holds and calls. */
void lint_query(PostgresLinter *reader, json_object *wrapped);
void lint_truncate(PostgresLinter *reader, json_object *statement);
/* Reports an INSERT or a CREATE TABLE AS that reads a table in use while a lock is held. */
void lint_copying(PostgresLinter *reader, json_object *statement);

/* routines.c, calls.c, blocks.c and dynamic_sql.c */
/* From an ObjectWithArgs. NULL unless it is known and is there. */
KnownRoutine *reader_routine(PostgresLinter *reader, const json_object *object);
/* NULL if the ObjectWithArgs has no list of arguments. */
const char *reader_signature(PostgresLinter *reader, const json_object *object);
void lint_create_routine(PostgresLinter *reader, json_object *statement);
void lint_alter_routine(PostgresLinter *reader, json_object *statement);
/* Why an expression may give another value for each row, or NULL if it cannot. */
const char *reader_volatility(PostgresLinter *reader, json_object *expression);
/* From a FuncCall. */
void lint_call(PostgresLinter *reader, const json_object *call);
void lint_do(PostgresLinter *reader, json_object *statement);
/* `place` is where the body stands in its file, or NO_SPAN. */
void lint_body(PostgresLinter *reader, const char *language, const char *body, Span place);
/* The expression after EXECUTE. */
void lint_dynamic_sql(PostgresLinter *reader, json_object *expression);

/* guards.c */
LintAction lint_row_security, lint_firing, lint_replica_identity, lint_persistence, lint_options;
void lint_create_policy(PostgresLinter *reader, json_object *statement);
void lint_alter_policy(PostgresLinter *reader, json_object *statement);
void lint_create_trigger(PostgresLinter *reader, json_object *statement);
void lint_create_rule(PostgresLinter *reader, json_object *statement);
void lint_event_trigger(PostgresLinter *reader, json_object *statement);
/* The drop of a policy, a trigger or a rule. */
void lint_drop_guard(PostgresLinter *reader, const char *noun, KnownRelation *table,
                     const char *name);
void lint_publication(PostgresLinter *reader, json_object *statement);
void lint_subscription(PostgresLinter *reader, json_object *statement);

/* rights.c and settings.c */
void lint_grant(PostgresLinter *reader, json_object *statement);
void lint_grant_role(PostgresLinter *reader, json_object *statement);
void lint_default_privileges(PostgresLinter *reader, json_object *statement);
void lint_role(PostgresLinter *reader, json_object *statement);
void lint_drop_role(PostgresLinter *reader, json_object *statement);
void lint_reassign(PostgresLinter *reader, json_object *statement);
void lint_alter_database(PostgresLinter *reader, json_object *statement);
LintAction lint_owner;
/* From a GrantStmt, in capitals. */
Strings reader_rights(const PostgresLinter *reader, const json_object *statement);
/* From a RoleSpec. */
const char *reader_role(const json_object *role);
bool reader_is_new_role(const PostgresLinter *reader, const char *name);
void lint_set(PostgresLinter *reader, json_object *statement);
/* A setting of the migration's session. No values reset it. */
void reader_set(PostgresLinter *reader, const char *name, const Strings *values);
void lint_lasting_setting(PostgresLinter *reader, json_object *statement);

/* view_grants.c */
/* One object of a GRANT or a REVOKE. */
void reader_follow_grant(PostgresLinter *reader, const json_object *statement,
                         const json_object *object);
/* Takes any new relation. `former` had its name, and may be NULL. */
void reader_note_view(PostgresLinter *reader, KnownRelation *view, const KnownRelation *former);

/* versions.c */
void reader_needs_version(PostgresLinter *reader, const char *feature, int version);
void lint_version(PostgresLinter *reader);

#endif
