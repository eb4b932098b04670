/* Every command, and the flags that all of them take. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "cli/command.h"

/* Ends with NULL. */
extern const Command *const cli_commands[];
/* Ends with a zeroed row. */
extern const Flag cli_global_flags[];

#endif
