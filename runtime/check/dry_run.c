#include "runtime/check/dry_run.h"

#include "base/text.h"
#include "migrate/sql/batched_update.h"
#include "migrate/sql/brief_lock.h"
#include "migrate/sql/words.h"
#include "runtime/check/held_locks.h"
#include "runtime/dependents/obstacles.h"
#include "runtime/runner_state.h"

typedef struct {
    Context *context;
    Direction direction;
    Rehearsal rehearsal;
    Forecaster *forecaster;
    ObstacleFinder *finder;
} Sources;

/* A role that may only read, as on a replica, is not the one that migrates. That is taken to be the
 * owner of the tracking tables. */
static bool choose_role(Database *database, const char **role) {
    Context *context = database->context;
    Rows rows = {0};
    bool is_read =
        *role != NULL
            ? database_query(database, &rows,
                             "SELECT rolname FROM pg_catalog.pg_roles WHERE rolname = $1", 1, *role)
            : database_query(database, &rows,
                             "SELECT pg_get_userbyid(relowner) FROM pg_catalog.pg_class c "
                             "JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace "
                             "WHERE nspname = $1 AND relname = $2::text::name "
                             "AND NOT has_table_privilege(c.oid, 'INSERT')",
                             2, database->tracking.schema, database->project.tracking_table);
    if (!is_read) {
        return database_fail(database, "read the roles");
    }
    if (*role != NULL && rows.count == 0) {
        context_error(context, CLI003, NO_SPAN,
                      "--role names `%s`, which is no role of this server", *role)
            ->hint = "Give the role that will run the migrations.";
        return false;
    }
    *role = rows.count > 0 ? rows_text(&rows, 0, 0) : NULL;
    return true;
}

static void add_tally(Sources *sources, const Migration *migration, Outlook *outlook, Tally tally,
                      const char *hint) {
    Context *context = sources->context;
    VECTOR_PUSH(context->arena, outlook->tallies, tally);
    if (tally.verdict == VERDICT_FAILS) {
        context_error(context, CHECK008, outlook->statement->span, "%s cannot be %s: %s",
                      migration->id, sources->direction == DIRECTION_UP ? "applied" : "rolled back",
                      tally.message)
            ->hint = hint;
    }
}

static void pass_on_losses(Forecaster *forecaster, const TableUses *uses) {
    VECTOR_EACH(use, *uses) {
        DataPlace place = {use->name.space, use->name.name, NULL};
        if (use->is_dropped || use->is_truncated) {
            forecast_expect_loss(forecaster, place, use->is_truncated);
        }
        VECTOR_EACH(column, use->dropped_columns) {
            place.column = *column;
            forecast_expect_loss(forecaster, place, false);
        }
    }
}

static bool is_listed(Arena *arena, const TableUses *uses, const char *table) {
    VECTOR_EACH(use, *uses) {
        if (text_equal(qualified_display(arena, use->name), table)) {
            return true;
        }
    }
    return false;
}

static TableUse guess_use(Arena *arena, const OtherLock *guess, bool rewrites) {
    StoredTable *table = ARENA_NEW(arena, StoredTable);
    *table = (StoredTable){{DEFAULT_NAMESPACE, guess->table}, guess->bytes, .rows = guess->rows};
    LockMode lock = lock_mode_read(guess->lock);
    return (TableUse){table, table->name, lock, lock, .scans = guess->scans, .rewrites = rewrites};
}

/* The tables that the forecast knows of, and those that the statement came to before it failed on
 * the copy. */
static TableUses guess_uses(Arena *arena, const Forecast *forecast, const Observation *seen) {
    TableUses uses = {0};
    if (forecast->table != NULL) {
        const OtherLock own = {forecast->lock, forecast->table, forecast->bytes, forecast->rows,
                               forecast->scans};
        VECTOR_PUSH(arena, uses, guess_use(arena, &own, forecast->rewrites));
    }
    /* Whether the role can skip triggers without a lock shows only when it tries. */
    if (forecast->table != NULL && forecast->batch_lock != NULL) {
        const OtherLock own = {forecast->batch_lock, forecast->table, forecast->bytes,
                               forecast->rows, false};
        VECTOR_PUSH(arena, uses, guess_use(arena, &own, false));
        VECTOR_LAST(uses).is_conditional = true;
    }
    VECTOR_EACH(other, forecast->other_locks) {
        VECTOR_PUSH(arena, uses, guess_use(arena, other, false));
    }
    const TableUses guessed = uses;
    for (size_t index = 0; seen != NULL && index < seen->uses.count; index++) {
        if (!is_listed(arena, &guessed, qualified_display(arena, seen->uses.items[index].name))) {
            VECTOR_PUSH(arena, uses, seen->uses.items[index]);
        }
    }
    return uses;
}

/* Returns whether one of them is certain. The copy's word on the schema stands, and on rights if it
 * had the target's. It cannot know what is installed beside the target's server. */
static bool add_obstacles(Sources *sources, const Migration *migration, Outlook *outlook,
                          bool is_settled, bool has_rights) {
    const Obstacles obstacles = obstacles_find(sources->finder, migration, outlook->statement);
    bool is_stopped = false;
    VECTOR_EACH(obstacle, obstacles) {
        if (!is_settled || obstacle->kind == OBSTACLE_SERVER ||
            (obstacle->kind == OBSTACLE_RIGHTS && !has_rights)) {
            add_tally(sources, migration, outlook,
                      (Tally){obstacle->is_certain ? VERDICT_FAILS : VERDICT_UNSURE, -1,
                              obstacle->message, true},
                      obstacle->hint);
            is_stopped |= obstacle->is_certain;
        }
    }
    return is_stopped;
}

static Outlook foresee(Sources *sources, const Migration *migration,
                       const SqlStatement *statement) {
    Arena *arena = sources->context->arena;
    const Rehearsal *rehearsal = &sources->rehearsal;
    const Observation *seen = rehearsal_observation(rehearsal, statement);
    /* The runner leaves some statements out, such as the drop of an extension that was there
     * before. */
    bool is_passed_over = seen == NULL && strings_contain(&rehearsal->finished, migration->id);
    Outlook outlook = {statement,
                       .is_rehearsed = is_passed_over || (seen != NULL && !seen->is_omitted)};
    /* After a failure, what else the schema would refuse mostly follows from that. */
    bool is_settled = outlook.is_rehearsed || (seen == NULL && rehearsal->has_failed);
    if (seen != NULL) {
        pass_on_losses(sources->forecaster, &seen->uses);
    }
    const Forecast forecast = forecast_statement(sources->forecaster, migration, statement);
    outlook.is_batched = batched_update_is(statement->text);
    outlook.batched_rows = forecast.written_rows;
    outlook.is_brief = brief_lock_read(arena, statement->text, &(BriefLock){0});
    bool has_run = seen != NULL && !seen->is_omitted && seen->failure == NULL;
    outlook.uses = has_run          ? seen->uses
                   : is_passed_over ? (TableUses){0}
                                    : guess_uses(arena, &forecast, seen);
    outlook.lock =
        outlook.uses.count > 0 ? lock_mode_name(outlook.uses.items[0].lock) : forecast.lock;
    if (seen != NULL && seen->failure != NULL) {
        VECTOR_PUSH(arena, outlook.tallies,
                    (Tally){VERDICT_FAILS, -1,
                            arena_format(arena, "it would fail: %s", seen->failure), true});
    }
    is_settled |=
        add_obstacles(sources, migration, &outlook, is_settled, seen == NULL || seen->has_rights);
    VECTOR_EACH(tally, forecast.tallies) {
        if (!tally->is_about_schema || !is_settled) {
            add_tally(sources, migration, &outlook, *tally,
                      sources->direction == DIRECTION_UP
                          ? "Change the database first, or mend the rows in a data.sql."
                          : "Change the database first, or mend the rows in down.sql.");
        }
    }
    /* The counts follow a block's statements, but not the rounds of a loop. */
    if (seen != NULL && seen->goes_by_rows && outlook.tallies.count == 0 &&
        words_mention(statement->text, "loop")) {
        VECTOR_PUSH(
            arena, outlook.tallies,
            (Tally){VERDICT_UNSURE, -1,
                    "not counted: what this code does with the stored rows shows only when it runs",
                    false});
    }
    return outlook;
}

/* A migration that is not transactional goes on from where it stopped. */
static size_t count_done(const Status *status, const Migration *migration, Direction direction) {
    const HalfRun *half_run = &status->half_run;
    return text_equal(half_run->id, migration->id) &&
                   half_run->is_rollback == (direction == DIRECTION_DOWN)
               ? half_run->done
               : 0;
}

/* A count that is missing or unsure must not look like a pass to whoever reads only the verdict. */
static void warn_of_unknowns(Context *context, const Migration *migration,
                             const Outlooks *outlooks) {
    const char *first = NULL;
    Span span = NO_SPAN;
    size_t count = 0;
    VECTOR_EACH(outlook, *outlooks) {
        VECTOR_EACH(tally, outlook->tallies) {
            if (tally->verdict == VERDICT_UNSURE && count++ == 0) {
                first = tally->message;
                span = outlook->statement->span;
            }
        }
    }
    if (count > 0) {
        context_warning(context, CHECK011, span, "the outcome of %s is not certain: %s%s",
                        migration->id, first,
                        count > 1 ? arena_format(context->arena, " (and %zu more)", count - 1) : "")
            ->hint = strstr(first, "row-level security") != NULL
                         ? "Connect as a role that has BYPASSRLS."
                         : NULL;
    }
}

static Outlooks foresee_migration(Sources *sources, const Status *status,
                                  const Migration *migration, const SqlStatements *statements) {
    const Rehearsal *rehearsal = &sources->rehearsal;
    size_t done = count_done(status, migration, sources->direction);
    Outlooks outlooks = {0};
    for (size_t index = 0; index < statements->count; index++) {
        const SqlStatement *statement = &statements->items[index];
        Outlook outlook = index < done ? (Outlook){.statement = statement}
                                       : foresee(sources, migration, statement);
        VECTOR_PUSH(sources->context->arena, outlooks, outlook);
    }
    held_locks_carry(
        sources->context->arena, &outlooks,
        manifest_is_transactional(&migration->manifest, sources->direction == DIRECTION_DOWN));
    warn_of_unknowns(sources->context, migration, &outlooks);
    obstacles_finish_migration(sources->finder, migration,
                               !rehearsal->has_failed &&
                                   !strings_contain(&rehearsal->finished, migration->id));
    return outlooks;
}

static bool rehearse(Runner *runner, const DryRunOptions *options, const RehearsalOptions *settings,
                     Rehearsal *rehearsal) {
    if (options->skips_rehearsal) {
        *rehearsal = (Rehearsal){.why_not = "--no-rehearsal was given"};
        return true;
    }
    return (runner_engine(runner) == ENGINE_POSTGRES ? rehearsal_run : rehearsal_run_sqlite)(
        runner, settings, rehearsal);
}

static bool report_interrupt(Database *database) {
    Context *context = database->context;
    bool is_interrupted = observer_cancelled(&database->observer);
    if (is_interrupted && context_status(context) != code_status(CLI005)) {
        context_error(context, CLI005, NO_SPAN, "interrupted");
    }
    return is_interrupted;
}

bool dry_run_make(Runner *runner, const Status *status, const Selection *selection,
                  const SqlStatements *statements, const DryRunOptions *options, DryRun *result) {
    Database *database = runner->database;
    RehearsalOptions settings = options->rehearsal;
    Sources sources = {database->context, .direction = settings.direction};
    bool is_postgres = runner_engine(runner) == ENGINE_POSTGRES;
    bool is_checked_rollback = settings.direction == DIRECTION_DOWN && !settings.is_forced;
    *result = (DryRun){0};
    if (is_postgres && !choose_role(database, &settings.role)) {
        return false;
    }
    /* A rollback that is refused is rehearsed as it would run with --force. */
    if (settings.direction == DIRECTION_DOWN) {
        settings.is_forced |= !runner_check_rollback(runner, status, selection, settings.is_forced);
    }
    /* The copy cannot tell by itself whether the target would hold a contract back. */
    if (settings.direction == DIRECTION_UP) {
        settings.range = (Range){.to = VECTOR_LAST(*selection)->id, .with_contract = true};
    }
    if (!rehearse(runner, options, &settings, &sources.rehearsal)) {
        report_interrupt(database);
        return false;
    }
    *result = (DryRun){sources.rehearsal.why_not, .role = settings.role};
    if (!is_postgres) {
        return true;
    }
    sources.forecaster = forecast_start(runner, settings.time_limit);
    sources.finder = obstacles_start(database, settings.role);
    obstacles_expect(sources.finder, statements, selection->count);
    result->migrations = ARENA_ARRAY(database->context->arena, Outlooks, selection->count);
    for (size_t index = 0; index < selection->count && !report_interrupt(database); index++) {
        result->migrations[index] =
            foresee_migration(&sources, status, selection->items[index], &statements[index]);
    }
    if (is_checked_rollback) {
        forecast_report_refusals(sources.forecaster);
    }
    return !report_interrupt(database);
}
