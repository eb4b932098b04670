#include "runtime/check/rollback_rows.h"

#include "runtime/forecast/forecast.h"
#include "runtime/runner_state.h"

/* After so many milliseconds a count is given up, and the rollback goes ahead. */
enum {
    COUNT_LIMIT = 30000
};

/* Reads each down.sql, and returns how many have to be followed to reach the last with a group. */
static size_t read_files(Arena *arena, const Selection *selection, SqlStatements *files) {
    Context quiet = {.arena = arena};
    size_t count = 0;
    for (size_t index = 0; index < selection->count; index++) {
        /* The run reports what is wrong with a file, and warns of its version. */
        Migration *migration = selection->items[index];
        bool was_warned = migration->is_version_warned;
        bool is_read = migration_down_statements(&quiet, migration, &files[index]);
        migration->is_version_warned = was_warned;
        if (!is_read) {
            return 0;
        }
        VECTOR_EACH(statement, files[index]) {
            count = statement->group != NULL ? index + 1 : count;
        }
    }
    return count;
}

/* False if the statement would not fail. */
static bool report_failures(Context *context, const Forecast *forecast, const Migration *migration,
                            const SqlStatement *statement) {
    const size_t errors = context->error_count;
    VECTOR_EACH(tally, forecast->tallies) {
        if (tally->verdict == VERDICT_FAILS && tally->rows > 0 && !tally->is_about_schema &&
            !migration->manifest.is_down_transactional) {
            context_error(context, MIG024, statement->span,
                          "rolling back %s would stop halfway: %s", migration->id, tally->message)
                ->hint = "Change those rows first. Nothing has run.\n"
                         "With --force it begins all the same, and may stop here.";
        }
    }
    return context->error_count > errors;
}

bool rollback_rows_check(Runner *runner, const Status *status, const Selection *selection) {
    Context *context = runner->database->context;
    /* One that has been begun is better finished. */
    if (runner_engine(runner) != ENGINE_POSTGRES || status->half_run.id != NULL) {
        return true;
    }
    SqlStatements *files = ARENA_ARRAY(context->arena, SqlStatements, selection->count + 1);
    size_t count = read_files(context->arena, selection, files);
    if (count == 0) {
        return true;
    }
    size_t known = context->diagnostics.count;
    size_t errors = context->error_count;
    Forecaster *forecaster = forecast_start(runner, COUNT_LIMIT);
    /* Later failures may only follow from the first. What later statements lose still counts. */
    bool has_failed = false;
    for (size_t index = 0; index < count; index++) {
        const Migration *migration = selection->items[index];
        VECTOR_EACH(statement, files[index]) {
            const Forecast forecast = forecast_statement(forecaster, migration, statement);
            has_failed = has_failed || report_failures(context, &forecast, migration, statement);
        }
    }
    forecast_report_refusals(forecaster);
    if (context->error_count == errors) {
        context_rewind(context, known);
        return true;
    }
    /* Whoever passes --force has to know all that goes. */
    runner_check_rollback(runner, status, selection, false);
    return false;
}
