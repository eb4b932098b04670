#include "runtime/tracking/half_run.h"

#include "base/json_read.h"
#include "base/json_write.h"
#include "base/text.h"
#include "runtime/tracking/lock.h"
#include "runtime/tracking/tracking.h"

#define SQL(...) arena_format(database->context->arena, __VA_ARGS__)

bool half_run_prepare(Database *database) {
    Tracking *tracking = &database->tracking;
    if (tracking->has_progress) {
        /* Only the table's owner may add the column. Another role goes on without it. */
        tracking->has_state =
            tracking->has_state ||
            database_query(database, NULL,
                           SQL("ALTER TABLE %s ADD COLUMN state TEXT", tracking->progress), 0);
        return tracking->has_state || database->fault.kind == FAULT_DENIED;
    }
    Requests create = {0};
    Requests commit = {0};
    lock_begin(database, -1, &create);
    database_add(database, &create,
                 SQL("CREATE TABLE IF NOT EXISTS %s (migration_id VARCHAR(255) PRIMARY KEY, "
                     "phase TEXT NOT NULL, done INTEGER NOT NULL, digest TEXT NOT NULL, "
                     "started BOOLEAN NOT NULL, state TEXT)",
                     tracking->progress),
                 0);
    lock_add_commit(database, &commit);
    tracking->has_progress = tracking->has_state = database_run(database, &create, NULL) &&
                                                   tracking_protect(database) &&
                                                   database_run(database, &commit, NULL);
    database->driver->abort(database);
    return tracking->has_progress;
}

static const char *member_text(const json_object *state, const char *key) {
    json_object *member = json_get_object(state, key);
    return member != NULL ? json_object_to_json_string_ext(member, JSON_C_TO_STRING_PLAIN) : NULL;
}

/* The state may hold a key of the user's, so a role may be able to read all but that. */
static bool select_note(Database *database, Rows *rows) {
    static const char columns[] = "migration_id, phase, done, digest, started";
    const Tracking *tracking = &database->tracking;
    if (tracking->has_state) {
        bool is_read = database_query(
            database, rows, SQL("SELECT %s, state FROM %s", columns, tracking->progress), 0);
        if (is_read || database->fault.kind != FAULT_DENIED) {
            return is_read;
        }
    }
    return database_query(database, rows,
                          SQL("SELECT %s, NULL FROM %s", columns, tracking->progress), 0);
}

bool half_run_read(Database *database, HalfRun *half_run) {
    Rows rows = {0};
    *half_run = (HalfRun){0};
    if (database->tracking.has_progress && !select_note(database, &rows)) {
        return database->fault.kind == FAULT_DENIED;
    }
    if (rows.count > 0) {
        const char *text = rows_text(&rows, 0, 5);
        json_object *state = text != NULL ? json_read_text(database->context->arena, text) : NULL;
        *half_run = (HalfRun){.id = rows_text(&rows, 0, 0),
                              .is_rollback = text_equal(rows_text(&rows, 0, 1), "down"),
                              .done = (size_t)rows_number(&rows, 0, 2),
                              .digest = rows_text(&rows, 0, 3),
                              .is_started = rows_flag(&rows, 0, 4),
                              .session = member_text(state, "session"),
                              .indexes = member_text(state, "indexes"),
                              .batches = member_text(state, "batches")};
    }
    return true;
}

void half_run_add_clearing(Database *database, Requests *requests) {
    if (database->tracking.has_progress) {
        database_add(database, requests, SQL("DELETE FROM %s", database->tracking.progress), 0);
    }
}

static const char *state_text(Arena *arena, const HalfRun *half_run) {
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    json_begin_object(&json, NULL);
    if (half_run->session != NULL) {
        json_put_raw(&json, "session", half_run->session);
    }
    if (half_run->indexes != NULL) {
        json_put_raw(&json, "indexes", half_run->indexes);
    }
    if (half_run->batches != NULL) {
        json_put_raw(&json, "batches", half_run->batches);
    }
    json_end_object(&json);
    return json_finish(&json);
}

void half_run_add_note(Database *database, const HalfRun *half_run, Requests *requests) {
    bool has_state = database->tracking.has_state;
    half_run_add_clearing(database, requests);
    database_add(database, requests,
                 SQL("INSERT INTO %s (migration_id, phase, done, digest, started%s) "
                     "VALUES ($1, $2, $3, $4, %s%s)",
                     database->tracking.progress, has_state ? ", state" : "",
                     half_run->is_started ? "true" : "false", has_state ? ", $5" : ""),
                 has_state ? 5 : 4, half_run->id, half_run->is_rollback ? "down" : "up",
                 SQL("%zu", half_run->done), half_run->digest,
                 state_text(database->context->arena, half_run));
    if (half_run->is_rollback && status_has_run(half_run)) {
        tracking_add_mark(database, half_run->id, "it has run in part", requests);
    }
}

bool half_run_drop_indexes(Database *database, HalfRun *half_run, long patience) {
    const Driver *driver = database->driver;
    bool is_undone = false;
    if (half_run->indexes == NULL || driver->indexes == NULL) {
        return true;
    }
    /* The migration may have taken the role that owns the table. */
    bool is_dropped =
        driver->session->open(database, NULL, half_run->session) &&
        driver->indexes->drop_unfinished(database, half_run->indexes, patience, &is_undone);
    driver->session->close(database);
    if (!is_dropped || !is_undone) {
        return is_dropped;
    }
    Requests requests = {0};
    half_run->is_started = false;
    half_run->indexes = NULL;
    lock_begin(database, -1, &requests);
    half_run_add_note(database, half_run, &requests);
    lock_add_commit(database, &requests);
    bool is_noted = database_run(database, &requests, NULL);
    driver->abort(database);
    return is_noted;
}
