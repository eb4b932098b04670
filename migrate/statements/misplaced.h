/* Says where a statement belongs that an included SQL file cannot hold. */
#ifndef MIGRATE_STATEMENTS_MISPLACED_H
#define MIGRATE_STATEMENTS_MISPLACED_H

#include "migrate/statements/statement.h"

void misplaced_report(Statement *statement, Engine engine);

#endif
