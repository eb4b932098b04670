/* Shows a runner's events: on a terminal as one line that is redrawn, elsewhere as plain lines. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "cli/command.h"
#include "runtime/database/event.h"

/* From here on SIGINT, SIGTERM and SIGHUP cancel the runner's work. A second of the first two ends
 * the process. */
Observer progress_observe(Invocation *invocation);
/* "1200 rows (40%)". A negative `percent` is left out. */
const char *progress_describe_rows(Arena *arena, long rows, long percent);

#endif
