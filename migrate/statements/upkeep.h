/* Hooks that several kinds of SQL files have in common. */
#ifndef MIGRATE_STATEMENTS_UPKEEP_H
#define MIGRATE_STATEMENTS_UPKEEP_H

#include "migrate/statements/rules.h"
#include "migrate/steps/attachments.h"

/* For `remember`: the comment and the owner of an object that has no privileges. `prefix` starts
 * the names of the catalog's columns, as "coll" does collowner. */
void upkeep_remember(Writer *writer, const Pair *pair, Strings *queries, CatalogRow row,
                     const char *prefix);
CatalogRow upkeep_named_row(Writer *writer, const char *catalog, const char *prefix,
                            QualifiedName name);
/* upkeep_remember for one that the catalog has under its name and namespace. */
void upkeep_remember_named(Writer *writer, const Pair *pair, Strings *queries, const char *catalog,
                           const char *prefix);

/* For `assess`: an object may give other results once something that it uses does. */
void upkeep_pass_on_redefinition(Pairing *pairing, Pair *pair);

/* For `amend`: takes the name after `ALTER KEYWORD`, and gives the object. If no SQL file declares
 * it, that is reported, and the result is NULL. */
Object *upkeep_find_altered(Statement *statement, const char *keyword);

#endif
