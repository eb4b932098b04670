/* What the commands that use a database share. */
#ifndef CLI_CONNECT_H
#define CLI_CONNECT_H

#include "cli/command.h"
#include "runtime/runner.h"

/* Connects as the flags say, names the database on stderr and as "database" in the JSON, shows the
 * runner's events, and lets SIGINT and SIGTERM cancel its work. NULL on failure. */
Runner *cli_connect(Invocation *invocation);
/* Reads --to, --steps and the argument, of which at most one may be given. */
bool cli_range(Invocation *invocation, Range *range);

#endif
