/* An object as DROP, ALTER, GRANT and COMMENT ON name it: `TRIGGER audit ON posts`, or
 * `FUNCTION total(integer)`. It need not be one that the project declares. */
#ifndef MIGRATE_STATEMENTS_ADDRESS_H
#define MIGRATE_STATEMENTS_ADDRESS_H

#include "migrate/statements/speller.h"

/* Its parts are those of an object's identity. A name without a namespace, such as that of a
 * publication, is in the default one. A cast is named "cast", and has its two types as the
 * signature. */
typedef struct {
    const char *keyword; /* in upper case; "DOMAIN CONSTRAINT" for CONSTRAINT ... ON DOMAIN */
    QualifiedName name;
    const char *label;     /* a column, what stands before ON, or an access method; may be NULL */
    const char *signature; /* NULL if it has none, or a routine's is left out */
} Address;

/* Takes the keyword and what follows it. The keyword is NULL, without an error, if none is next. */
Address address_read(Statement *statement);
/* Takes what follows that keyword. */
Address address_read_as(Statement *statement, const char *keyword);
/* Of an object whose kind has StatementRules. */
Address address_of(const Object *object);

/* For what is only said about an object, as a comment is: its identity holds that one's address. */
void address_store(Arena *arena, Address address, Object *header);
Address address_stored(Arena *arena, const Object *header);

/* The declared object, or NULL. A view's column and a table's counter give NULL and the column. */
const Object *address_find(Graph *graph, Address address);
/* An address of the old schema as the new one has it. */
Address address_translate(const Pairing *pairing, Address address);

/* With its keyword. */
const char *address_spell(const Speller *speller, Address address);
/* Without it. */
const char *address_spell_name(const Speller *speller, Address address);

#endif
