/* libframework: brings an application's database to its latest migration.
 *
 * The library never prints, exits or installs a signal handler. Each call connects, does its work
 * and disconnects. What a call returns belongs to the handle, and lasts until the next call on it.
 * A handle serves one thread at a time; different handles are independent. */
#ifndef FRAMEWORK_H
#define FRAMEWORK_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FRAMEWORK_API __attribute__((visibility("default")))

typedef struct framework framework;

/* The same numbers as the command's exit codes. */
typedef enum {
    FRAMEWORK_OK = 0,
    FRAMEWORK_GENERAL = 1,
    FRAMEWORK_VALIDATION = 2,
    FRAMEWORK_MIGRATION = 3,
    FRAMEWORK_CONNECTION = 4,
    FRAMEWORK_CONFIGURATION = 5,
    FRAMEWORK_PARSE = 6,
    FRAMEWORK_INTERRUPTED = 10
} framework_result;

/* Later releases may add members at the end. A member that does not apply is NULL or 0. */
typedef struct {
    framework_result result;
    const char *code; /* such as "MIG004" */
    const char *message;
    const char *detail;
    const char *hint;
    const char *sql_state;
    const char *file;
    size_t line;
} framework_error;

typedef struct {
    const char *id;
    /* "applied", "pending", "modified", "missing", "half_run", "partial_rollback", or "held" for a
     * contract that waits for FRAMEWORK_CONTRACT */
    const char *state;
    const char *applied_at; /* ISO 8601 in UTC, or NULL */
} framework_migration;

/* Flags of framework_migrate. */
#define FRAMEWORK_CREATE_DATABASE 1U
#define FRAMEWORK_CONTRACT 2U /* as `migrate up --contract` */

/* `folder` is the project's, which holds migrations/. `database` is a URL, or NULL to look where
 * the command does. Both are copied. Returns NULL only when memory is exhausted. */
FRAMEWORK_API framework *framework_open(const char *folder, const char *database);
/* Accepts NULL. */
FRAMEWORK_API void framework_close(framework *handle);

/* Applies every pending migration but a held contract. Any number of processes may do so at once.
 * `applied` may be NULL; it gets how many this call applied, also when a later one fails. */
FRAMEWORK_API framework_result framework_migrate(framework *handle, unsigned flags,
                                                 size_t *applied);
/* These two write nothing to the database. */
FRAMEWORK_API framework_result framework_status(framework *handle,
                                                const framework_migration **migrations,
                                                size_t *count);
/* The rules in force, as a JSON object. `file` is "auth", "validation", "api", "log" or "monitor".
 */
FRAMEWORK_API framework_result framework_rules(framework *handle, const char *file,
                                               const char **json);

/* Why the last call failed, or NULL if it did not. */
FRAMEWORK_API const framework_error *framework_last_error(const framework *handle);
FRAMEWORK_API const char *framework_version(void);

#ifdef __cplusplus
}
#endif

#endif
