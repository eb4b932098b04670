/* Holds the batches back while a replica lags.
 *
 * The server's own figure for the lag needs pg_monitor, and stands still while the replica is
 * silent. So the runner notes where the log ended at each moment, and a replica lags if it has not
 * reached the place of `maxReplicaLag` ago. That works with the position of a slot too, which any
 * role can read. */
#include "base/text.h"
#include "runtime/batches/walk.h"

enum {
    /* The samples reach back twice as far as the lag that is allowed. */
    SAMPLE_COUNT = 16,
    SAMPLES_PER_LAG = 8,
    POLL_INTERVAL = 200
};

typedef struct {
    long time;
    long position;
} Sample;

struct ReplicaWatch {
    Sample samples[SAMPLE_COUNT]; /* the latest first */
    size_t sample_count;
    long asked;
    bool has_warned_of_hidden, has_warned_of_idle;
};

ROW_TYPE(ReplicaRow, log_end, name, position, lag, is_hidden, is_idle);

/* A physical slot shows what its standby has received, and not what it has replayed. A base backup
 * or a copy of a table's first rows has a temporary slot, or no position. An archiver such as
 * pg_receivewal confirms only whole files, so a wait for it might never end. */
static const char replicas_query[] =
    "SELECT (pg_current_wal_lsn() - '0/0')::bigint AS log_end,"
    "  coalesce('the slot ' || quote_ident(slot_name),"
    "    'the replica ' || quote_ident(nullif(application_name, '')), 'a replica') AS name,"
    "  (CASE WHEN r.state IS NOT NULL THEN coalesce(replay_lsn, confirmed_flush_lsn)"
    "    WHEN active AND NOT temporary THEN coalesce(confirmed_flush_lsn, restart_lsn) END"
    "    - '0/0')::bigint AS position,"
    "  (extract(epoch FROM replay_lag) * 1000)::bigint AS lag,"
    "  r.pid IS NOT NULL AND r.state IS NULL AND slot_type IS DISTINCT FROM 'logical' AS is_hidden,"
    "  NOT active AND restart_lsn IS NOT NULL AS is_idle "
    "FROM pg_catalog.pg_stat_replication r"
    "  FULL JOIN pg_catalog.pg_replication_slots ON active_pid = r.pid "
    "WHERE application_name ~ 'receive_?wal' IS NOT TRUE";

static void warn_of_replica(const Walk *walk, const ReplicaRow *row) {
    ReplicaWatch *watch = walk->replicas;
    if (cell_flag(row->is_hidden) && !watch->has_warned_of_hidden) {
        watch->has_warned_of_hidden = true;
        walk_warn(walk, SQL("this role cannot see how far %s has replayed", row->name),
                  row->position != NULL
                      ? "The batches wait only for it to receive their changes. To have them wait "
                        "for its replay, GRANT pg_monitor to this role."
                      : "The batches do not wait for it. GRANT pg_monitor to this role, or set a "
                        "\"pause\" under \"batches\" in manifest.json.");
    }
    if (cell_flag(row->is_idle) && !watch->has_warned_of_idle) {
        watch->has_warned_of_idle = true;
        walk_warn(walk, SQL("nothing reads %s, so the batches do not wait for it", row->name),
                  "The server keeps all the log that they write for it. If it is abandoned, drop "
                  "it with pg_drop_replication_slot.");
    }
}

static void add_sample(const Walk *walk, Sample sample) {
    ReplicaWatch *watch = walk->replicas;
    if (watch->sample_count == 0 ||
        sample.time - watch->samples[0].time > walk->settings.max_replica_lag / SAMPLES_PER_LAG) {
        memmove(watch->samples + 1, watch->samples, sizeof(Sample) * (SAMPLE_COUNT - 1));
        watch->samples[0] = sample;
        watch->sample_count += watch->sample_count < SAMPLE_COUNT ? 1 : 0;
    }
}

/* Until a sample is old enough, only the server's figure can tell. */
static bool lags(const Walk *walk, const ReplicaRow *row, long now) {
    const ReplicaWatch *watch = walk->replicas;
    long allowed = walk->settings.max_replica_lag;
    const Sample *sample = watch->samples;
    while (now - sample->time <= allowed && sample + 1 < watch->samples + watch->sample_count) {
        sample++;
    }
    return row->position != NULL && cell_number(row->position) < sample->position &&
           (now - sample->time > allowed || cell_number(row->lag) > allowed);
}

bool replicas_find_lagging(Walk *walk, BatchTransaction *transaction, const char **name) {
    long now = clock_milliseconds();
    *name = NULL;
    if (walk->replicas == NULL) {
        walk->replicas = ARENA_NEW(walk->context->arena, ReplicaWatch);
    }
    if (walk->settings.max_replica_lag < 0 || now - walk->replicas->asked < POLL_INTERVAL) {
        return true;
    }
    walk_begin(walk, transaction);
    /* The role that the migration has taken may see less than the runner's. */
    walk->database->driver->session->add_handback(walk->database, &transaction->requests);
    const Rows *rows = database_add_kept(walk->database, &transaction->requests, replicas_query);
    if (!walk_finish_reading(walk, transaction)) {
        const Fault *fault = &walk->database->fault;
        if (fault->kind != FAULT_DENIED && !text_equal(fault->state, "0A000") &&
            !text_equal(fault->state, "55000")) {
            return false;
        }
        walk_warn(walk, SQL("the lag of replicas cannot be seen: %s", fault->message),
                  "If there are any, set a \"pause\" under \"batches\" in manifest.json.");
        walk->settings.max_replica_lag = -1;
        return true;
    }
    ROWS_EACH(row, ReplicaRow, ARENA, rows) {
        add_sample(walk, (Sample){now, cell_number(row->log_end)});
        warn_of_replica(walk, row);
        *name = lags(walk, row, now) ? row->name : *name;
    }
    walk->replicas->asked = *name == NULL ? now : 0;
    return true;
}
