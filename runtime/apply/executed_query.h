/* A query whose rows are commands, as with psql's \gexec. It is for concurrent builds that only the
 * database can list, since a DO block cannot run those. The query gives what is still to do, so a
 * run that goes on asks it again. */
#ifndef RUNTIME_APPLY_EXECUTED_QUERY_H
#define RUNTIME_APPLY_EXECUTED_QUERY_H

#include "runtime/apply/work.h"

bool executed_query_is(const SqlStatement *statement);
/* Runs the query, which is the statement at `index`, in a transaction that commits with `note`.
 * Each command has the query's place in the file. */
Outcome executed_query_list(Execution *execution, size_t index, HalfRun *note,
                            SqlStatements *commands);

#endif
