/* The help, made from the command table. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

const char *help_section_title(CommandSection section);
/* The command's name and its argument. */
const char *help_usage(Arena *arena, const Command *command);
/* Lists the commands of a group such as "migrate", or all of them for NULL. */
const char *help_overview(Arena *arena, const char *group);
const char *help_command(Arena *arena, const Command *command);

#endif
