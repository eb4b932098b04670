/* `up` and `rollback`: the run, its report, and generated/ around it. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

#include "cli/command.h"
#include "runtime/runner.h"

void cli_run(Invocation *invocation, Direction direction, const Range *range);

#endif
