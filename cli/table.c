#include "cli/table.h"

#define COMMAND(name) extern const Command command_##name;
#include "commands.def"
#undef COMMAND

const Command *const cli_commands[] = {
#define COMMAND(name) &command_##name,
#include "commands.def"
#undef COMMAND
    NULL,
};

const Flag cli_global_flags[] = {
    {"-C", "DIR", "Run as if started in DIR"},
    {"--database", "URL", "The database: a PostgreSQL URL, sqlite:PATH or local"},
    {"--config", "FILE", "Read settings from FILE in place of framework.json"},
    {"--json", NULL, "Print the result as one JSON object"},
    {"--quiet", NULL, "Print only errors, warnings and what was asked for"},
    {"--verbose", NULL, "Print more about each step"},
    {"--no-color", NULL, "Use no colour"},
    {"--help", NULL, "Show help"},
    {"--version", NULL, "Show the version"},
    {0},
};
