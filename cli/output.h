/* All that the program prints. Results go to stdout; diagnostics and progress go to stderr. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/command.h"

/* What was asked for, such as a listing. Silent under --json. No newline is added. */
void output_result(const Invocation *invocation, const char *format, ...) PRINTF_LIKE(2, 3);
/* What was done. Silent under --json and --quiet. No newline is added. */
void output_report(const Invocation *invocation, const char *format, ...) PRINTF_LIKE(2, 3);
/* A whole line on stderr. Silent under --quiet. */
void output_progress(const Invocation *invocation, const char *format, ...) PRINTF_LIKE(2, 3);
/* Prints the diagnostics not shown yet. The dispatcher calls it last. */
void output_diagnostics(Invocation *invocation);
/* Closes the JSON object and prints it, under --json. */
void output_json(Invocation *invocation);

#endif
