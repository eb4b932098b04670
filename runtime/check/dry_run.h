/* What `up` or `rollback` would do to a database, from three sources. A rehearsal on a copy of the
 * schema gives the locks and the server's own errors. The target's rows are counted. Where a
 * statement was not rehearsed, the target's catalog stands in. Nothing is written to the target. */
#ifndef RUNTIME_CHECK_DRY_RUN_H
#define RUNTIME_CHECK_DRY_RUN_H

#include "runtime/forecast/forecast.h"
#include "runtime/rehearsal/rehearsal.h"

typedef struct {
    RehearsalOptions rehearsal;
    bool skips_rehearsal;
} DryRunOptions;

/* What one statement would do. */
typedef struct {
    const SqlStatement *statement;
    bool is_rehearsed;
    const char
        *lock; /* on the first of `uses`, or else on a table that is not there yet; may be NULL */
    TableUses uses;
    bool is_batched;   /* it commits in batches, so it holds its locks for one batch at a time */
    long batched_rows; /* that it would change; -1 if they were not counted */
    bool is_brief;     /* a LOCK that waits only a moment each time */
    Tallies tallies;
} Outlook;

typedef VECTOR(Outlook) Outlooks;

typedef struct {
    const char *not_rehearsed; /* why; NULL if there was a rehearsal */
    const char *role;          /* whose rights were judged, if not the connected one's */
    Outlooks *migrations;      /* one for each of the selection. NULL for SQLite. */
} DryRun;

/* `statements` has an entry for each migration of the selection, which is not empty. What would
 * fail is an error in the context. False if the dry run itself could not be made. */
bool dry_run_make(Runner *runner, const Status *status, const Selection *selection,
                  const SqlStatements *statements, const DryRunOptions *options, DryRun *result);

#endif
