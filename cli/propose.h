/* What the commands that write a migration share. */
#ifndef CLI_PROPOSE_H
#define CLI_PROPOSE_H

#include "cli/command.h"
#include "migrate/generate/generate.h"

/* Plans the next migration of every target, then writes them or, under --dry-run and --check, only
 * shows them. `if_none` is what to say when nothing changes. */
void cli_propose(Invocation *invocation, const GenerateOptions *options, const char *if_none);

#endif
