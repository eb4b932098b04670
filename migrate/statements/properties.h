/* Lists such as `(SFUNC = add, STYPE = integer, PARALLEL = SAFE)`, which several CREATE statements
 * have.
 *
 * Each property is a row in its kind's table of fields. The row's key is the property's name, and
 * its codec says what the value is. The value is text in one spelling, or NULL for the default. */
#ifndef MIGRATE_STATEMENTS_PROPERTIES_H
#define MIGRATE_STATEMENTS_PROPERTIES_H

#include "migrate/statements/rules.h"

/* These four hold a name as statement_plain_qualified spells it. */
extern const Codec property_routine, property_collation, property_reference, property_operator;
extern const Codec property_type; /* as signature_read_type gives it */
extern const Codec property_text;
extern const Codec property_number;
/* A word in lower case. If the row has `words`, it is one of those, and the first is the default.
 */
extern const Codec property_word;

/* For the `words` of a property that is off unless it is named, and for one that is on. */
extern const char *const property_off[], *const property_on[];

/* The start of a row: `{PROPERTY(Aggregate, sfunc, routine), .effect = FIELD_REMAKES}`. */
#define PROPERTY(Type, member, form)                                                               \
#member, &property_##form, offsetof(Type, member), .equal = property_is_same

typedef struct {
    const char *name;
    Statement at_name;
    Statement value; /* it may be empty */
} Property;

typedef VECTOR(Property) Properties;

/* Takes the list, with its brackets. */
Properties properties_take(Statement *statement);
/* Stores it in the object, or reports that its kind has no such property. */
void property_store(Object *object, Property *property);
/* Takes the list, and stores all of it. */
void properties_read(Statement *statement, Object *object);
/* Reports the first property with MEMBER_REQUIRED that is not set. */
void properties_check(Statement *statement, const Object *object);

bool field_is_property(const Field *field);
const char **property_value(const Object *object, const Field *field);
/* The name in a value of one of the first four codecs. Zeroed for NULL. */
QualifiedName property_name(Arena *arena, const char *value);
/* For a type that has no row in the table of fields. */
const char *property_take_type(Statement *value);

/* "SFUNC = add", for each that is set. */
Strings properties_spell(const Speller *speller, const Object *object);
/* In brackets: on one line if they are few, and otherwise each on its own. */
const char *properties_enclose(const Speller *speller, const Strings *spelled);
/* The `define` of a kind that has nothing but a name and properties. */
const char *properties_define(const Speller *speller, const Object *object);

bool property_is_same(Pairing *pairing, const Pair *pair, const Field *field);

/* The inputs of the routine that a property names. NULL if they are not known. */
typedef const char *PropertyInputs(Arena *arena, const Object *object, const Field *field);
/* For `list_uses`: the routines, types and collations of all properties. `inputs` may be NULL. */
void properties_use(Graph *graph, const Object *object, PropertyInputs *inputs);

#endif
