#include "runtime/apply/record.h"

#include "migrate/sql/words.h"
#include "runtime/apply/creations.h"
#include "runtime/tracking/half_run.h"

bool record_may_grant(const SqlStatement *statement) {
    return words_mention(statement->text, "grant");
}

bool record_protect(Database *database, Requests *requests) {
    bool is_sent = database_run(database, requests, NULL);
    requests->count = 0;
    return is_sent && tracking_protect(database);
}

/* New access rules may name another application role. */
static bool may_expose_tracking(const Work *work) {
    VECTOR_EACH(statement, work->statements) {
        if (record_may_grant(statement)) {
            return true;
        }
    }
    return work->rules[RULE_FILE_AUTH].count > 0;
}

bool record_add(const Execution *execution, Requests *requests) {
    Database *database = execution->database;
    const Driver *driver = database->driver;
    const Work *work = execution->work;
    const Migration *migration = work->migration;
    bool is_rollback = work->direction == DIRECTION_DOWN;
    HistoryEntry entry = {.migration_id = migration->id,
                          .action = is_rollback ? "rollback" : "apply",
                          .is_rollback = is_rollback,
                          .success = true,
                          .duration = clock_milliseconds() - execution->start,
                          .checksum = migration->checksum,
                          .note = work->is_forced ? "forced" : NULL};
    if (execution->found != NULL && !creations_describe(execution, &entry.note)) {
        return false;
    }
    driver->conclude(database, migration->id, requests);
    if (is_rollback) {
        tracking_add_removal(database, migration->id, requests);
    } else {
        tracking_add_applied(database, migration, entry.duration, requests);
    }
    if (!work_is_transactional(work) || is_rollback) {
        half_run_add_clearing(database, requests);
        if (driver->add_progress_grants != NULL && database->tracking.has_progress) {
            driver->add_progress_grants(database, requests);
        }
    }
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        tracking_add_rules(database, migration->id, file, &work->rules[file], requests);
    }
    tracking_add_history(database, entry, requests);
    if (driver->find_revocations == NULL || !may_expose_tracking(work)) {
        return true;
    }
    return record_protect(database, requests) &&
           (is_rollback || work->rules[RULE_FILE_AUTH].count == 0 ||
            driver->warn_of_writers(database));
}
