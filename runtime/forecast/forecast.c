#include "migrate/kinds/table/replaced.h"
#include "migrate/operation/operation.h"
#include "migrate/sql/batched_update.h"
#include "migrate/sql/directives.h"
#include "runtime/apply/intent.h"
#include "runtime/forecast/statements.h"
#include "runtime/runner_state.h"

static Forecaster blank_forecaster(Database *database, long time_limit) {
    Arena *arena = database->context->arena;
    const Map map = {.arena = arena};
    return (Forecaster){database,
                        arena,
                        time_limit,
                        .futures = name_map(arena),
                        .indexes = name_map(arena),
                        .sequences = name_map(arena),
                        .types = name_map(arena),
                        .live_types = name_map(arena),
                        .futures_by_oid = map,
                        .sequences_by_oid = map,
                        .types_by_key = map,
                        .routines = map,
                        .built_in_types = map,
                        .found_types = map,
                        .equalities = map,
                        .live_routines = map,
                        .attributes = map,
                        .with_queries = map};
}

Forecaster *forecast_start(Runner *runner, long time_limit) {
    Forecaster *forecaster = ARENA_NEW(runner->database->context->arena, Forecaster);
    *forecaster = blank_forecaster(runner->database, time_limit);
    return forecaster;
}

static int strength(const char *lock) {
    static const char order[] = "|ACCESS SHARE|ROW SHARE|ROW EXCLUSIVE|SHARE UPDATE "
                                "EXCLUSIVE|SHARE|SHARE ROW EXCLUSIVE|EXCLUSIVE|ACCESS EXCLUSIVE|";
    const char *found = lock != NULL ? strstr(order, lock) : order;
    while (lock != NULL && (found[-1] != '|' || found[strlen(lock)] != '|')) {
        found = strstr(found + 1, lock);
    }
    return (int)(found - order);
}

/* The statement's own table and its lock, as far as its text tells. */
static void describe(Forecaster *forecaster, const Operations *operations) {
    Forecast *forecast = forecaster->forecast;
    VECTOR_EACH(operation, *operations) {
        Future *future = future_find(forecaster, operation->table);
        if (future == NULL && text_equal(operation->table.space, DEFAULT_NAMESPACE)) {
            future = future_find(forecaster, (QualifiedName){NULL, operation->table.name});
        }
        bool is_live =
            future != NULL && future->live != NULL && !future->is_view && !future->is_unreadable;
        if (is_live && forecast->table == NULL) {
            *forecast = (Forecast){NULL,
                                   qualified_display(forecaster->arena, future->name),
                                   future->bytes,
                                   future->rows,
                                   .written_rows = -1,
                                   .tallies = forecast->tallies};
        }
        /* A generated migration may copy a table into a new one of the same name. */
        bool is_copied = is_live && forecaster->is_generated && operation->new_name != NULL &&
                         text_equal(operation->new_name,
                                    table_replaced_name(forecaster->arena, operation->table).name);
        if (is_live || forecast->table == NULL) {
            forecast->lock = strength(operation->lock) > strength(forecast->lock) ? operation->lock
                                                                                  : forecast->lock;
            forecast->scans |= is_live && (operation->scans || is_copied);
            forecast->rewrites |= is_live && (operation->rewrites || is_copied);
        }
    }
}

void forecast_note_lock(Forecaster *forecaster, Future *future, const char *lock, bool scans) {
    Forecast *forecast = forecaster->forecast;
    if (forecast == NULL || future == NULL || future->live == NULL) {
        return;
    }
    stored_load_table(forecaster, future);
    const char *table = qualified_display(forecaster->arena, future->name);
    if (text_equal(table, forecast->table)) {
        forecast->lock = strength(lock) > strength(forecast->lock) ? lock : forecast->lock;
        return;
    }
    VECTOR_EACH(known, forecast->other_locks) {
        if (text_equal(known->table, table)) {
            known->lock = strength(lock) > strength(known->lock) ? lock : known->lock;
            known->scans |= scans;
            return;
        }
    }
    PUSH(forecast->other_locks, (OtherLock){lock, table, future->bytes, future->rows, scans});
}

static bool rewrites_only_for_types(const Operations *operations) {
    VECTOR_EACH(operation, *operations) {
        if (operation->rewrites && !operation->is_retype) {
            return false;
        }
    }
    return true;
}

/* Each migration starts from the settings that the connection has. */
static void begin_migration(Forecaster *forecaster, const Migration *migration, bool is_rollback) {
    forecaster->migration = migration;
    forecaster->is_rollback = is_rollback;
    forecaster->is_generated_down =
        is_rollback && migration_is_as_generated(forecaster->arena, migration, MIGRATION_DOWN);
    forecaster->previous_end = 0;
    forecaster->settings.count = forecaster->deferred.count = forecaster->deferred_names.count = 0;
    VECTOR_EACH(setting, forecaster->copy_settings) {
        PUSH(forecaster->settings, *setting);
    }
    forecaster->defers_all = forecaster->has_rows_aside = forecaster->is_replica = false;
    forecaster->remaining = (SqlStatements){0};
    forecaster->merged = 0;
    forecaster->path = forecaster->default_path;
    if (is_rollback) {
        PUSH(forecaster->refusals, (Refusal){.migration = migration});
    }
}

/* The statements of the migration from the one at hand on. They are read when first needed. */
static SqlStatements remaining(Forecaster *forecaster) {
    SqlStatements *rest = &forecaster->remaining;
    const Span *span = &forecaster->statement->span;
    if (rest->items == NULL) {
        Migration migration = *forecaster->migration;
        (forecaster->is_rollback ? migration_down_statements : migration_up_statements)(
            forecaster->database->context, &migration, rest);
    }
    while (rest->count > 0 && (rest->items->span.start != span->start ||
                               !text_equal(rest->items->span.source->path, span->source->path))) {
        rest->items++;
        rest->count--;
    }
    return *rest;
}

/* Where the rows start in an INSERT that ends with its VALUES and reads no table. Otherwise NULL.
 */
static const char *values_of(Arena *arena, const char *sql) {
    SqlTokens rest = words_start_with(sql, "insert") && !words_mention(sql, "select")
                         ? words_of(arena, sql)
                         : (SqlTokens){0};
    syntax_take_tokens(&rest, "values");
    const char *start = words_take(&rest, "values") && rest.count > 0 ? rest.items->text : NULL;
    syntax_take_tokens(&rest, "on returning");
    return rest.count == 0 ? start : NULL;
}

/* A file of seed rows has thousands of INSERT statements in a row. Those into the same columns are
 * followed as one, and what is found is said of the first. */
static const char *merge_inserts(Forecaster *forecaster, const char *sql) {
    enum {
        FEWEST_MERGED = 10
    };
    const char *values = values_of(forecaster->arena, sql);
    const SqlStatements rest = values != NULL ? remaining(forecaster) : (SqlStatements){0};
    Strings parts = {0};
    PUSH(parts, sql);
    while (parts.count < rest.count) {
        const char *next = rest.items[parts.count].text;
        size_t length = (size_t)(values - sql);
        if (strncmp(next, sql, length) != 0 ||
            values_of(forecaster->arena, next) != next + length) {
            break;
        }
        PUSH(parts, next + length);
    }
    forecaster->merged = parts.count >= FEWEST_MERGED ? parts.count - 1 : 0;
    return forecaster->merged > 0 ? JOIN(parts, ", ") : sql;
}

static void begin_statement(Forecaster *forecaster, const Migration *migration,
                            const SqlStatement *statement) {
    const Source *down = migration->files[MIGRATION_DOWN];
    const Source *up = migration->files[MIGRATION_UP];
    bool is_rollback = down != NULL && text_equal(statement->span.source->path, down->path);
    forecaster->statement = statement;
    if (migration != forecaster->migration) {
        begin_migration(forecaster, migration, is_rollback);
    }
    forecaster->is_generated = is_rollback ? forecaster->is_generated_down
                                           : migration->manifest.has_rollback_notes && up != NULL &&
                                                 text_equal(statement->span.source->path, up->path);
    forecaster->is_lookup_removal =
        !is_rollback && intent_removes_lookup_row(forecaster->arena, migration, statement) &&
        migration->files[MIGRATION_DDL] != NULL;
    forecaster->fill =
        is_rollback ? intent_find_fill(forecaster->arena, statement, forecaster->previous_end,
                                       forecaster->is_generated_down)
                    : NULL;
    forecaster->previous_end = statement->span.end;
    forecaster->spares_rewrite = forecaster->may_spare_scan = forecaster->needs_scan = false;
    BatchedUpdate update = {0};
    forecaster->is_quiet =
        batched_update_is(statement->text) &&
        batched_update_read(forecaster->arena, statement->text, &update) == NULL && update.is_quiet;
}

static void count_deferred_at_end(Forecaster *forecaster) {
    if (forecaster->deferred.count == 0) {
        return;
    }
    const SqlStatements rest = remaining(forecaster);
    if (rest.count <= 1 ||
        (!manifest_is_transactional(&forecaster->migration->manifest, forecaster->is_rollback) &&
         script_group_end(&rest, 0) == 1)) {
        count_deferred(forecaster);
    }
}

static void follow(Forecaster *forecaster, const SqlStatement *statement) {
    const Operations operations = operation_read(forecaster->arena, statement->text);
    VECTOR_EACH(loss, forecaster->expected) {
        loss->table = future_look_up(forecaster, &forecaster->futures,
                                     (QualifiedName){loss->place.schema, loss->place.table});
    }
    describe(forecaster, &operations);
    if (forecaster->merged > 0) {
        forecaster->merged--;
    } else {
        follow_tokens(forecaster,
                      words_of(forecaster->arena, merge_inserts(forecaster, statement->text)));
    }
    follow_expected_losses(forecaster);
    if (words_start_with(statement->text, "create alter drop comment grant revoke")) {
        follow_event_triggers(forecaster);
    }
    count_deferred_at_end(forecaster);
    if (!text_starts_with(statement->text, HELPER_BLOCK) &&
        !words_start_with(statement->text, "do")) {
        PUSH(forecaster->statements, statement->text);
    }
    forecaster->forecast->rewrites &=
        !forecaster->spares_rewrite || !rewrites_only_for_types(&operations);
    forecaster->forecast->scans &=
        !forecaster->may_spare_scan || forecaster->needs_scan || forecaster->forecast->rewrites;
}

/* The name that a statement ends with. NULL unless it starts with that word. */
static const char *savepoint_of(Arena *arena, const char *sql, const char *start) {
    SqlTokens rest = words_start_with(sql, start) ? words_of(arena, sql) : (SqlTokens){0};
    if (rest.count < 2) {
        return NULL;
    }
    rest = (SqlTokens){&VECTOR_LAST(rest), 1, 0};
    return words_take_name(arena, &rest);
}

/* How many of the past statements lead up to the savepoint, with its own. 0 if there is none. */
static size_t find_savepoint(Forecaster *forecaster, const Migration *migration, const char *name) {
    const PastStatements *past = &forecaster->past;
    size_t released = 0;
    for (size_t count = past->count; count > 0 && past->items[count - 1].migration == migration;
         count--) {
        const char *sql = past->items[count - 1].statement.text;
        released += text_equal(savepoint_of(forecaster->arena, sql, "release"), name);
        if (text_equal(savepoint_of(forecaster->arena, sql, "savepoint"), name) &&
            released-- == 0) {
            return count;
        }
    }
    return 0;
}

/* ROLLBACK TO starts the forecast again, and follows the statements up to the savepoint. That
 * repeats their counts, so it is done only a few times. */
static bool rewind_to_savepoint(Forecaster *forecaster, const Migration *migration,
                                const SqlStatement *statement) {
    enum {
        MOST_REWINDS = 5
    };
    const char *name = savepoint_of(forecaster->arena, statement->text, "rollback");
    size_t kept = name != NULL ? find_savepoint(forecaster, migration, name) : 0;
    if (kept == 0 || forecaster->rewinds == MOST_REWINDS) {
        return false;
    }
    const Forecaster undone = *forecaster;
    *forecaster = blank_forecaster(undone.database, undone.time_limit);
    forecaster->rewinds = undone.rewinds + 1;
    for (const PastStatement *past = undone.past.items; past < undone.past.items + kept; past++) {
        forecaster->expected = past->expected;
        forecast_statement(forecaster, past->migration, &past->statement);
    }
    /* A sequence does not go back. */
    forecaster->sequence_moves++;
    forecaster->previous_end = statement->span.end;
    return true;
}

Forecast forecast_statement(Forecaster *forecaster, const Migration *migration,
                            const SqlStatement *statement) {
    Forecast forecast = {.written_rows = -1};
    if (rewind_to_savepoint(forecaster, migration, statement)) {
        forecaster->statement = statement;
        forecaster->forecast = &forecast;
        count_deferred_at_end(forecaster);
        forecaster->forecast = NULL;
        return forecast;
    }
    PUSH(forecaster->past, (PastStatement){migration, *statement, forecaster->expected});
    forecaster->forecast = &forecast;
    forecaster->has_names = forecaster->has_names || stored_load_names(forecaster);
    begin_statement(forecaster, migration, statement);
    if (forecaster->has_names) {
        follow(forecaster, statement);
    } else {
        tally_gap(forecaster, query_gap(forecaster), "the rows of any table");
    }
    forecaster->forecast = NULL;
    return forecast;
}
