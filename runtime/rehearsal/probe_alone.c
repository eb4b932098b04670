#include "base/text.h"
#include "migrate/operation/operation.h"
#include "migrate/sql/quote.h"
#include "migrate/sql/words.h"
#include "runtime/rehearsal/probe_queries.h"
#include "runtime/rehearsal/readings.h"

static const char *name_in_alone(Arena *arena, const char *sql) {
    SqlTokens rest = words_of(arena, sql);
    bool is_index =
        words_take(&rest, "drop index concurrently") || words_take(&rest, "reindex index");
    words_take(&rest, "concurrently");
    words_take(&rest, "if exists");
    return is_index ? words_take_quoted(arena, &rest) : NULL;
}

static bool add_alone(Probe *probe, const char *name, TableUse use, TableUses *uses) {
    Rows rows;
    if (!database_query(probe->database, &rows, probe_name_query, 1, name)) {
        return false;
    }
    const Watched *watched = rows.count > 0 ? map_get(&probe->by_id, rows_text(&rows, 0, 0)) : NULL;
    if (watched != NULL) {
        use.table = watched->stored;
        use.held = use.lock;
        *readings_bring_forward(probe, uses, use.table, uses->count) = use;
    }
    return true;
}

bool probe_before_alone(Probe *probe, const SqlStatement *statement, TableUses *uses) {
    const char *sql = statement->text;
    const char *index = name_in_alone(probe->arena, sql);
    if (index != NULL) {
        return add_alone(probe, index,
                         (TableUse){.lock = LOCK_MODE_SHARE_UPDATE_EXCLUSIVE,
                                    .scans = words_start_with(sql, "reindex")},
                         uses) &&
               probe_reset(probe);
    }
    const Operations operations = operation_read(probe->arena, sql);
    VECTOR_EACH(operation, operations) {
        QualifiedName name = operation->table;
        if (text_equal(name.space, DEFAULT_NAMESPACE) && !words_mention(sql, DEFAULT_NAMESPACE)) {
            name.space = NULL;
        }
        if (name.name != NULL &&
            !add_alone(
                probe, quote_qualified(probe->arena, name.space, name.name),
                (TableUse){.lock = lock_mode_read(operation->lock), .scans = operation->scans},
                uses)) {
            return false;
        }
    }
    return probe_reset(probe);
}

bool probe_after_alone(Probe *probe, TableUses *uses) {
    TableUses changes = {0};
    if (!readings_take(probe, SCOPE_ALL, false, &changes, &(Contact){0})) {
        return false;
    }
    VECTOR_EACH(change, changes) {
        if (change->rewrites || change->is_dropped) {
            TableUse *use = readings_bring_forward(probe, uses, change->table, uses->count);
            use->lock = use->held = LOCK_MODE_ACCESS_EXCLUSIVE;
            use->scans = use->rewrites = change->rewrites;
            use->is_dropped = change->is_dropped;
            use->name = change->name;
        }
    }
    return true;
}

void probe_add_batches(Probe *probe, const char *oid, LockMode lock, TableUses *uses) {
    const Watched *watched = oid != NULL ? map_get(&probe->by_id, oid) : NULL;
    if (watched != NULL) {
        VECTOR_PUSH(probe->arena, *uses,
                    (TableUse){watched->stored, watched->name, lock, lock, .scans = true});
    }
}
