/* Reads the command line against the command table. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/command.h"

/* Fills the invocation's flags, command and argument. When the words name no single command but
 * a group ("migrate"), or nothing, the command stays NULL and the argument is the group. */
bool arguments_parse(Invocation *invocation, int count, char **arguments);

#endif
