/* Types and parameters in the one spelling by which a routine is known.
 *
 * PostgreSQL tells routines apart by the types of their inputs, and forgets sizes there. So
 * `f(n INT4, VARCHAR(20))` and `f(integer, character varying)` are one function, whose signature is
 * "integer, character varying". A type that is not built in is spelled as by
 * statement_plain_qualified. */
#ifndef MIGRATE_STATEMENTS_SIGNATURE_H
#define MIGRATE_STATEMENTS_SIGNATURE_H

#include "migrate/diff/pairing.h"
#include "migrate/statements/statement.h"

typedef enum {
    PARAMETER_IN,
    PARAMETER_OUT,
    PARAMETER_INOUT,
    PARAMETER_VARIADIC,
} ParameterMode;

typedef struct {
    ParameterMode mode;
    const char *name; /* may be NULL */
    const char *type;
    const char *default_sql; /* may be NULL */
} Parameter;

typedef VECTOR(Parameter) Parameters;

/* Takes a type, and gives it in that spelling. */
const char *signature_read_type(Statement *statement);
/* What a type in that spelling names, without its array brackets. Zeroed if it is built in. */
QualifiedName signature_type_name(Arena *arena, const char *type);
/* The same type, or array of it, under another name. */
const char *signature_rename_type(Arena *arena, const char *type, QualifiedName name);

/* Takes the rest, which is a list such as `a int DEFAULT 1, OUT b text`. In that of an aggregate,
 * ORDER BY counts as a comma and `*` as nothing. */
Parameters signature_read_parameters(Statement *statement);
/* The same for a list that the model holds, which may be NULL. */
Parameters signature_parameters(Arena *arena, const char *list);
/* "OUT " and so on; "" for an input. */
const char *signature_mode(ParameterMode mode);
const char *signature_of(Arena *arena, const Parameters *parameters);

/* A type, or a list of types, of the old schema as the new one would name it. NULL gives NULL. */
const char *signature_translate(const Pairing *pairing, const char *types);
/* For a field's `list_uses`: the types of such a list. */
void signature_use(Graph *graph, const char *types);

#endif
