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

/* The flags of the commands that take the lock, for their tables. */
#define CLI_LOCK_FLAGS                                                                             \
    {"--lock-wait", "TIME", "Wait this long for another runner (default 5m)"},                     \
        {"--lock-timeout", "TIME", "Wait this long for a table lock at a time (default 200ms)"}, { \
        "--lock-retry", "TIME", "Keep trying for table locks this long (default 1m)"               \
    }

/* Whether any setting names a database. False also after an error. */
bool cli_has_database(Invocation *invocation);
/* The status of an empty database of the project's first target. */
bool cli_offline_status(Invocation *invocation, Status *status);

#endif
