/* The roles that policies, privileges and owners name. A role belongs to the server, so it is no
 * object of the model. It is held as its name, or as one of the two words below. */
#ifndef MIGRATE_KINDS_ACCESS_ROLE_H
#define MIGRATE_KINDS_ACCESS_ROLE_H

#include "migrate/statements/speller.h"

#define ROLE_PUBLIC "PUBLIC"
/* The role that runs the migrations. CURRENT_ROLE and SESSION_USER are read as this. */
#define ROLE_CURRENT "CURRENT_USER"

/* Whether it is a name that the role which runs the migrations could have. */
bool role_may_migrate(const char *role);
const char *role_read(Statement *statement);
/* Roles with commas between them, each once. */
Strings role_read_list(Statement *statement);
const char *role_spell(const Speller *speller, const char *role);
const char *role_spell_list(const Speller *speller, const Strings *roles);

#endif
