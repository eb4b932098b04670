/* SQLite, in this process. */
#ifndef RUNTIME_SQLITE_DRIVER_H
#define RUNTIME_SQLITE_DRIVER_H

#include "runtime/database.h"
#include "runtime/runner.h"

/* NULL after reporting. A missing file reads as an empty database, and is made by the first write.
 */
Database *sqlite_open(Context *context, const Project *project, const char *path,
                      const RunnerOptions *options);

#endif
