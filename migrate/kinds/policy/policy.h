/* A policy of row-level security, from a SQL file or from enforced rules. Its name is its table's,
 * and its `label` its own. */
#ifndef MIGRATE_KINDS_POLICY_POLICY_H
#define MIGRATE_KINDS_POLICY_POLICY_H

#include "migrate/statements/rules.h"

struct Policy {
    OBJECT_HEADER;
    const char *command; /* "SELECT" or "ALL" */
    const char *using;   /* may be NULL */
    const char *check;   /* may be NULL */
    Strings roles;       /* empty for PUBLIC */
    bool is_restrictive;
};

/* For this folder. */
Object *policy_read(Statement *statement);
void policy_check(const StatementScope *scope, const Object *object);

#endif
