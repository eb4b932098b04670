/* What the files of the PostgreSQL driver share. */
#ifndef RUNTIME_POSTGRES_CONNECTION_H
#define RUNTIME_POSTGRES_CONNECTION_H

#include "runtime/postgres/driver.h"

#include <libpq-fe.h>

#define SQL(...) arena_format(database->context->arena, __VA_ARGS__)

#define CLIENT_CHECK "client_connection_check_interval"
#define CLIENT_CHECK_INTERVAL "250"

enum {
    MOST_GATES = 4
};

typedef struct {
    Database database; /* first, so that the one is the other */
    Strings keywords, values;
    const char *password; /* to keep it out of messages; may be NULL */
    /* The search path that the URL asks for, and its parameter that does. Both may be NULL. */
    const char *search_path, *schema_parameter;
    PGconn *main;
    /* Idle while `main` works, so it ends the moment that this process does. It also asks what a
     * long statement waits for. NULL until it is needed, and behind a pooler. */
    PGconn *side;
    PGconn *gates[MOST_GATES]; /* NULL for one that could not be opened */
    size_t gate_count;
    PGresult *result; /* the one being read, so that running out of memory leaks none */
    long side_asked;
    const char *obstacle;
    Map plans; /* the SQL of a recurring request, to the name that the server knows it by */
    size_t plan_count;
    bool may_lose_plans; /* a migration speaks of DEALLOCATE or DISCARD */
    bool is_surveyed;
    bool is_read_only;
    bool is_standby;
    bool is_pooled;
    bool checks_client; /* the server notices by itself when this process dies */
    /* What a migration may have left in the session since that was last cleaned. */
    bool may_hold_state, has_prepared;
    /* Readings of the settings: before the migration, and once ours were made in its session. */
    const Rows *found, *at_open;
    const char *custom_names; /* an array of the settings like app.tenant that it may make */
} Connection;

/* connect.c */
bool connection_configure(Connection *connection, const Target *target);
/* Reports its failure. */
bool connection_start(Connection *connection, bool may_create);
/* Another connection to the same database, or NULL. The caller ends it. */
PGconn *connection_dial(const Connection *connection);
/* One of libpq's messages, on one line and without the password. */
const char *connection_message(const Connection *connection, const char *message);

/* pipeline.c */
bool pipeline_run(Database *database, const Request *requests, size_t count, Rows *rows);
void pipeline_watch_notices(Connection *connection);

/* settings.c */
/* Calls of set_config, for a select list. Outside a session they last for the transaction. */
const char *settings_ours(Connection *connection);
/* The same for those of ours that take the place of the database's time limits. */
const char *settings_limits(Connection *connection);
/* After a migration's statement: makes again those of ours that it may have reset. */
void settings_add_after_reset(Connection *connection, const char *sql, Requests *requests);
/* Rows of a name and a value: all that was SET in the session, its user and its role. */
Rows *settings_add_reading(Connection *connection, const char *custom_names, Requests *requests);
/* The value in such rows, or NULL. */
const char *settings_find(const Rows *settings, const char *name);
/* Sets it for the session. */
void settings_add_one(Database *database, const char *name, const char *value, Requests *requests);
/* Lets go of what outlasts even a ROLLBACK: advisory locks and prepared statements. */
void settings_add_releases(Connection *connection, Requests *requests);
/* Inside a transaction: makes the session again what it was before the migration. */
void settings_add_cleaning(Connection *connection, Requests *requests);

/* session.c */
extern const SessionDriver postgres_session;
/* Whether a transaction has to stay open, to keep a pooler's connection. */
bool session_holds_pooled(const Connection *connection);
void session_add_statement(Database *database, const SqlStatement *statement, Requests *requests);
/* These two change the role until the transaction ends. The second undoes the first. */
void session_add_runner_role(Connection *connection, Requests *requests);
void session_add_migration_role(Connection *connection, Requests *requests);
/* Runs SQL outside a transaction. `statement` is NULL if it is not a migration's own. */
bool session_send_alone(Connection *connection, const char *sql, const SqlStatement *statement);

/* indexes.c */
extern const IndexDriver postgres_indexes;
/* In a session: runs concurrent builds or drops, which wait up to `patience` milliseconds for a
 * lock, or with 0 for as long as it takes. */
bool indexes_send(Database *database, const Strings *statements, long patience);

/* gates.c */
void gates_queue(Database *database, const Strings *locks, long milliseconds);
void gates_close(Connection *connection);

/* value_index.c */
bool value_index_set(Database *database, const Holding *holding, bool is_wanted);

/* holdings.c and watch.c: the parts of a LossDriver. */
bool holdings_find(Database *database, const SqlEffect *effect, Holdings *holdings);
bool holdings_find_by_key(Database *database, const char *key, Holdings *holdings);
Watch *watch_start(Database *database, Strings *doubts, Requests *requests);
void watch_add(Watch *watch, const SqlStatement *statement, const Intent *intent,
               Requests *requests);
void watch_stop(Watch *watch, bool is_last, Requests *requests);
bool watch_read(Watch *watch, Losses *losses, Strings *destroyed);

/* other_records.c */
bool other_records_check(Database *database, const MigrationListing *listing);

/* privileges.c */
bool privileges_find_revocations(Database *database, Strings *revocations);
void privileges_add_progress_grants(Database *database, Requests *requests);
bool privileges_warn_of_writers(Database *database);

/* locks.c */
LockOutcome locks_try(Database *database, bool force, const char **holder);
const char *locks_obstacle(Database *database, const SqlStatement *statement, Requests *prelude);
/* The server process of `side`, which it opens. NULL if there can be none. */
const char *locks_side_process(Connection *connection);
/* While a standalone statement runs. It never waits. */
void locks_attend(Connection *connection);

#endif
