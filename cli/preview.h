/* The dry run: what `up` or `rollback` would do, as text or as the JSON member "migrations". */
#ifndef CLI_PREVIEW_H
#define CLI_PREVIEW_H

#include "cli/command.h"
#include "runtime/runner.h"

/* It writes nothing. With no database set, an `up` is previewed as on an empty one. */
void cli_preview(Invocation *invocation, Direction direction, const Range *range);

#endif
