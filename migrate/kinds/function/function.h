/* A function or a procedure. Its `signature` has the types of its inputs.
 *
 * One that an enforced rule generates has only that, `attributes` from RETURNS on, and `body`. */
#ifndef MIGRATE_KINDS_FUNCTION_FUNCTION_H
#define MIGRATE_KINDS_FUNCTION_FUNCTION_H

#include "migrate/statements/rules.h"

typedef enum {
    BODY_STRING,   /* AS $$ ... $$, which the server does not look into */
    BODY_STANDARD, /* RETURN ... or BEGIN ATOMIC ... END, whose uses it records */
} BodyForm;

/* Its text is in one spelling, without what goes without saying, so that it can be compared. */
struct Function {
    OBJECT_HEADER;
    bool is_procedure;
    const char *parameters; /* "total integer, OUT rest text"; NULL if it has none */
    const char *result;     /* "SETOF text", "TABLE(id integer)"; NULL for a procedure */
    const char *attributes; /* "LANGUAGE sql STABLE STRICT" */
    const char *settings;   /* a line for each: "SET work_mem TO '1GB'"; may be NULL */
    BodyForm form;
    const char *library; /* the file of one that is written in C, whose body is then its symbol */
    const char *body;
};

/* Whether its `attributes` have those words, which are in upper case. */
bool function_has_attribute(const Function *function, const char *words);
/* Whether its body is SQL or PL/pgSQL, so that its words may be names of objects. */
bool function_has_sql_body(const Function *function);
/* The columns of its result, as outputs. A plain type gives one without a name. */
Parameters function_result_columns(Arena *arena, const char *result);
/* The result with other types in its columns. */
const char *function_spell_result(const Speller *speller, const char *result,
                                  const Parameters *columns);

/* The `remember` of any routine, an aggregate too. */
void function_remember(Writer *writer, const Pair *pair, Strings *queries);

/* For this folder. */
Object *function_read(Statement *statement);
const char *function_define(const Speller *speller, const Object *object);
void function_write_replacement(Writer *writer, const Change *change);
bool function_same_parameters(Pairing *pairing, const Pair *pair, const Field *field);
bool function_same_result(Pairing *pairing, const Pair *pair, const Field *field);
bool function_same_body(Pairing *pairing, const Pair *pair, const Field *field);
extern const DiffRules function_diff;
extern const SqlRules function_postgres;

#endif
