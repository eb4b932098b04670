/* PostgreSQL's side of the runner's transactions. */
#include "base/text.h"
#include "migrate/sql/quote.h"
#include "runtime/database/identity.h"
#include "runtime/postgres/catalog/catalog.h"
#include "runtime/postgres/connection.h"
#include "runtime/tracking/tracking.h"

#include <string.h>

enum {
    REVIVE_ATTEMPTS = 10,
    REVIVE_PAUSE = 200,
    CHECKS_CLIENTS_SINCE = 140000
};

/* Behind a pooler, what outlasts the ROLLBACK has to go before the connection does. */
static void abort_transaction(Database *database) {
    Connection *connection = (Connection *)database;
    if (connection->main == NULL || PQtransactionStatus(connection->main) == PQTRANS_IDLE) {
        return;
    }
    const Fault fault = database->fault;
    bool releases = connection->may_hold_state && !database->is_in_session;
    Requests requests = {0};
    if (releases || session_holds_pooled(connection)) {
        database_add(database, &requests, "ROLLBACK AND CHAIN", 0);
    }
    if (releases) {
        settings_add_releases(connection, &requests);
        connection->may_hold_state = connection->has_prepared = false;
    }
    if (!session_holds_pooled(connection)) {
        database_add(database, &requests, "ROLLBACK", 0);
    }
    if (!database_run(database, &requests, NULL) && releases) {
        abort_transaction(database);
    }
    database->fault = fault;
}

/* Opens a transaction of the runner's own, which waits that long for a lock. */
static void begin_own(Database *database, const char *lock_timeout, Requests *requests) {
    database_add(database, requests, "BEGIN ISOLATION LEVEL READ COMMITTED", 0);
    database_add(database, requests,
                 SQL("SELECT %s, set_config('statement_timeout', '0', true), "
                     "set_config('lock_timeout', $1, true)",
                     settings_limits((Connection *)database)),
                 1, lock_timeout);
}

static bool revive(Database *database) {
    Connection *connection = (Connection *)database;
    for (int attempt = 0; connection->main == NULL && attempt < REVIVE_ATTEMPTS; attempt++) {
        if (!observer_pause(&database->observer, attempt > 0 ? REVIVE_PAUSE : 0)) {
            return false;
        }
        connection->main = connection_dial(connection);
    }
    if (connection->main == NULL) {
        return false;
    }
    pipeline_watch_notices(connection);
    connection->plans = (Map){0};
    /* The old transaction holds the lock row until it has committed or failed. */
    Requests requests = {0};
    begin_own(database, "30s", &requests);
    database_add(database, &requests,
                 SQL("SELECT FROM %s WHERE locked_by = $1 FOR UPDATE", database->tracking.lock), 1,
                 database->identity);
    database_add(database, &requests, "COMMIT", 0);
    bool is_settled = database_run(database, &requests, NULL);
    abort_transaction(database);
    return is_settled;
}

typedef enum {
    SURVEY_SCHEMA,
    SURVEY_IS_STANDBY,
    SURVEY_IS_READ_ONLY,
    SURVEY_PROCESS,
    SURVEY_TABLE,
    SURVEY_HAS_ADDED_COLUMN,
    SURVEY_HAS_GRANTS,
} SurveyCell;

/* Without a setting, the tables are where the search path finds them, else in public if they are
 * there, else where a new table would go. */
static const char survey_query[] =
    "SELECT s.name, pg_catalog.pg_is_in_recovery(), "
    "  current_setting('transaction_read_only') = 'on', pg_backend_pid(), c.relname, "
    "  a.has_added_column, c.relacl IS NOT NULL OR a.has_grants "
    "FROM (SELECT coalesce($1::name, ("
    "  SELECT n.nspname FROM pg_catalog.pg_class t "
    "  JOIN pg_catalog.pg_namespace n ON n.oid = t.relnamespace "
    "  WHERE t.relname = $2::text::name AND (n.nspname = ANY (current_schemas(false)) "
    "    OR n.nspname = 'public' AND current_schema() IS NULL) "
    "  ORDER BY array_position(current_schemas(false), n.nspname) LIMIT 1"
    "), current_schema(), 'public')) AS s (name) "
    "LEFT JOIN pg_catalog.pg_namespace n ON n.nspname = s.name "
    "LEFT JOIN pg_catalog.pg_class c ON c.relnamespace = n.oid AND c.relname = ANY ("
    "  ARRAY[$2, $2 || '_lock', $2 || '_history', $2 || '_config', $2 || '_progress']::name[]), "
    "LATERAL (SELECT bool_or(attname = CASE c.relname WHEN $2 THEN 'checksum' ELSE 'state' END), "
    "  bool_or(attacl IS NOT NULL) "
    "  FROM pg_catalog.pg_attribute WHERE attrelid = c.oid) AS a (has_added_column, has_grants)";

static bool survey(Database *database) {
    Connection *connection = (Connection *)database;
    Rows rows;
    const char *known =
        connection->is_surveyed ? database->tracking.schema : database->project.tracking_schema;
    if (!database_query(database, &rows, survey_query, 2, known,
                        database->project.tracking_table)) {
        return false;
    }
    tracking_name(database, rows_text(&rows, 0, SURVEY_SCHEMA));
    connection->is_surveyed = true;
    connection->is_standby = rows_flag(&rows, 0, SURVEY_IS_STANDBY);
    connection->is_read_only = rows_flag(&rows, 0, SURVEY_IS_READ_ONLY);
    database->has_lease = connection->is_pooled =
        rows_number(&rows, 0, SURVEY_PROCESS) != PQbackendPID(connection->main);
    Tracking *tracking = &database->tracking;
    for (size_t row = 0; row < rows.count && rows_text(&rows, row, SURVEY_TABLE) != NULL; row++) {
        const char *suffix =
            rows_text(&rows, row, SURVEY_TABLE) + strlen(database->project.tracking_table);
        tracking->has_applied |= *suffix == '\0';
        tracking->has_checksum |= *suffix == '\0' && rows_flag(&rows, row, SURVEY_HAS_ADDED_COLUMN);
        tracking->has_lock |= text_equal(suffix, "_lock");
        tracking->has_history |= text_equal(suffix, "_history");
        tracking->has_config |= text_equal(suffix, "_config");
        tracking->has_progress |= text_equal(suffix, "_progress");
        tracking->has_state |=
            text_equal(suffix, "_progress") && rows_flag(&rows, row, SURVEY_HAS_ADDED_COLUMN);
        tracking->has_grants |= rows_flag(&rows, row, SURVEY_HAS_GRANTS);
    }
    return true;
}

static bool check_writable(Database *database) {
    Connection *connection = (Connection *)database;
    if (connection->is_read_only) {
        context_error(database->context, DB003, NO_SPAN, "the database is %s",
                      connection->is_standby ? "a standby, which is read-only"
                                             : "read-only for this role")
            ->hint = connection->is_standby
                         ? "Connect to the primary. Status, history, dry-run and drift work here."
                         : "default_transaction_read_only is on. Connect as a role that may write.";
        return false;
    }
    /* Some platforms refuse the setting. */
    connection->checks_client = PQserverVersion(connection->main) >= CHECKS_CLIENTS_SINCE &&
                                database_query(database, NULL, "SELECT set_config($1, $2, true)", 2,
                                               CLIENT_CHECK, CLIENT_CHECK_INTERVAL);
    return true;
}

/* CREATE TABLE IF NOT EXISTS is not safe in a race. */
static void begin_setup(Database *database, Requests *requests) {
    Arena *arena = database->context->arena;
    const char *schema = database->tracking.schema;
    const char *body =
        SQL("BEGIN IF NOT EXISTS (SELECT FROM pg_catalog.pg_namespace WHERE nspname = %s) THEN "
            "CREATE SCHEMA %s; END IF; END",
            quote_literal(arena, schema), quote_identifier(arena, schema));
    const char *tag = quote_dollar_tag(arena, body);
    begin_own(database, SQL("%ld", database->project.lock_wait), requests);
    database_add(database, requests,
                 "SELECT pg_catalog.pg_advisory_xact_lock(hashtext('framework'), hashtext($1))", 1,
                 database->tracking.applied);
    database_add(database, requests, SQL("DO %s%s%s", tag, body, tag), 0);
}

static void begin_looking(Database *database, Requests *requests) {
    database_add(database, requests, "BEGIN ISOLATION LEVEL READ COMMITTED", 0);
    database_add(database, requests, SQL("SELECT %s", settings_ours((Connection *)database)), 0);
}

static size_t begin(Database *database, const char *condition, Requests *requests) {
    Connection *connection = (Connection *)database;
    const char *ours = SQL("(SELECT FROM %s WHERE id = 1 AND %s FOR UPDATE) AS ours",
                           database->tracking.lock, condition);
    if (!session_holds_pooled(connection)) {
        database_add(database, requests, "BEGIN ISOLATION LEVEL READ COMMITTED", 0);
    }
    if (database->is_in_session) {
        session_add_runner_role(connection, requests);
        database_add(database, requests, SQL("SELECT 1 / count(*) FROM %s", ours), 0);
        session_add_migration_role(connection, requests);
        return requests->count - 2;
    }
    if (connection->is_pooled) {
        connection->found = settings_add_reading(connection, "{}", requests);
    }
    database_add(database, requests,
                 SQL("SELECT 1 / count(*), %s FROM %s", settings_ours(connection), ours), 0);
    return requests->count - 1;
}

/* RESET ALL brings the database's own limits back, and deferred checks may be yet to run. */
static void conclude(Database *database, const char *id, Requests *requests) {
    Connection *connection = (Connection *)database;
    settings_add_cleaning(connection, requests);
    connection->may_hold_state = connection->has_prepared = false;
    database_add(database, requests,
                 SQL("SELECT pg_catalog.pg_notify('framework_migrations', $1), %s",
                     settings_ours(connection)),
                 1, id);
    VECTOR_LAST(*requests).is_recurring = true;
}

static void add_commit(Database *database, Requests *requests) {
    database_add(database, requests,
                 session_holds_pooled((Connection *)database) ? "COMMIT AND CHAIN" : "COMMIT", 0);
}

static const LossDriver losses = {effects_collect, holdings_find,  holdings_find_by_key,
                                  watch_start,     watch_add,      watch_stop,
                                  watch_read,      value_index_set};

static const Driver driver = {
    .engine = ENGINE_POSTGRES,
    .now = "pg_catalog.clock_timestamp()",
    .iso_time = "to_char(%s AT TIME ZONE 'UTC', 'YYYY-MM-DD\"T\"HH24:MI:SS\"Z\"')",
    .time_type = "TIMESTAMPTZ",
    .json_type = "JSONB",
    .counter_type = "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY",
    .run = pipeline_run,
    .abort = abort_transaction,
    .revive = revive,
    .survey = survey,
    .check_new_record = other_records_check,
    .check_writable = check_writable,
    .begin_setup = begin_setup,
    .begin_looking = begin_looking,
    .find_revocations = privileges_find_revocations,
    .add_progress_grants = privileges_add_progress_grants,
    .warn_of_writers = privileges_warn_of_writers,
    .try_lock = locks_try,
    .begin = begin,
    .add_statement = session_add_statement,
    .conclude = conclude,
    .add_commit = add_commit,
    .obstacle = locks_obstacle,
    .queue_for = gates_queue,
    .fetch_catalog = postgres_fetch_catalog,
    .read_catalog = postgres_read_catalog,
    .session = &postgres_session,
    .indexes = &postgres_indexes,
    .losses = &losses,
};

static void close_connection(void *resource) {
    Connection *connection = resource;
    PQclear(connection->result);
    PQfinish(connection->main);
    PQfinish(connection->side);
    gates_close(connection);
}

Database *postgres_open(Context *context, const Project *project, const Target *target,
                        Observer observer, bool may_create) {
    Connection *connection = ARENA_NEW(context->arena, Connection);
    connection->database =
        (Database){&driver, context, *project, observer, .identity = identity_make(context->arena)};
    if (!connection_configure(connection, target)) {
        return NULL;
    }
    arena_defer(context->arena, close_connection, connection);
    return connection_start(connection, may_create) ? &connection->database : NULL;
}
