/* The text of GRANT and REVOKE, which ALTER DEFAULT PRIVILEGES shares. */
#ifndef MIGRATE_KINDS_ACCESS_CLAUSES_H
#define MIGRATE_KINDS_ACCESS_CLAUSES_H

#include "migrate/kinds/access/rights.h"
#include "migrate/statements/speller.h"

/* One statement, in parts. */
typedef struct {
    bool is_revoke;
    bool has_option; /* WITH GRANT OPTION, or GRANT OPTION FOR */
    Statements privileges;
    Statement objects; /* what follows ON */
    Strings roles;
} GrantClauses;

/* Takes a whole GRANT or REVOKE, if that comes next. */
bool clauses_read(Statement *statement, GrantClauses *clauses);
/* Takes the name of one of the `privileges`, and gives what the statement says of it. */
Terms clauses_read_terms(const GrantClauses *clauses, Statement *privilege,
                         const Securable *securable);

/* What is to be granted to one role on one object or column, and revoked from it. */
typedef struct {
    const char *prefix; /* of the statement; may be NULL */
    const char *object; /* as it follows ON */
    const char *column; /* may be NULL */
    const Securable *securable;
    const char *role;
    int place; /* of the role among the others there */
    Terms terms;
} Order;

typedef VECTOR(Order) Orders;

/* The statements for those orders, one a line, with privileges and roles joined. Those on a
 * table come before those on its columns, which a REVOKE on the table reaches too. */
const char *clauses_spell(const Speller *speller, const Orders *orders);
/* The same in a migration. */
void clauses_write(Writer *writer, const Orders *orders);
/* The same, each only if its role is the one that runs the migration. Nobody knows that offline,
 * and `GRANT SELECT ON posts TO app` must not be undone by locking the table's owner out. */
void clauses_write_for_owner(Writer *writer, const Orders *orders);

#endif
