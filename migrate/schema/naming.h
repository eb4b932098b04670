/* The default names of constraints, indexes and sequences.
 *
 * A name that would pass 63 bytes is cut and ends in a hash of what it names. So does a name that
 * something else in its namespace has or wants: then every claimant gets the hash, so the order of
 * declaration never matters. */
#ifndef MIGRATE_SCHEMA_NAMING_H
#define MIGRATE_SCHEMA_NAMING_H

#include "migrate/schema/schema.h"

#define NAME_LIMIT 63

/* `name` if it fits, else naming_hashed(name, name). */
const char *naming_fit(Arena *arena, const char *name);
/* As much of `name` as fits before "_" and eight hex digits of the hash of `identity`. */
const char *naming_hashed(Arena *arena, const char *name, const char *identity);

/* Gives its default name to everything with has_derived_name or has_derived_sequence. A NULL name
 * is filled in place. A table or view in which a name changes is first replaced by a copy, so
 * `schema` may be a schema_copy. */
void naming_derive(Arena *arena, Schema *schema);

/* All of a definition but its name and its table, as text fit for a map key. Two that are equal
 * differ at most in white space, comments, letter case and quoting. */
const char *constraint_identity(Arena *arena, const Constraint *constraint);
const char *index_identity(Arena *arena, const Index *index);

#endif
