/* The dry run: what migrations would do, as text or as the JSON member "migrations". */
#ifndef CLI_PREVIEW_H
#define CLI_PREVIEW_H

#include "cli/command.h"
#include "migrate/directory/migration.h"

/* The migrations come in the order in which they would run; there may be none. If one of them
 * could not run, nothing is shown and the result is false. */
bool preview_up(Invocation *invocation, Migration *const *migrations, size_t count);
bool preview_down(Invocation *invocation, Migration *const *migrations, size_t count);

#endif
