#include "runtime/rehearsal/probe.h"

#include "base/text.h"
#include "migrate/operation/operation.h"
#include "migrate/sql/words.h"
#include "runtime/rehearsal/probe_queries.h"
#include "runtime/rehearsal/readings.h"

ROW_TYPE(StartRow, id, schema, name, columns);

Probe *probe_start(Database *copy, const NameMap *stored, bool watches_server) {
    Arena *arena = copy->context->arena;
    Probe *probe = ARENA_NEW(arena, Probe);
    Strings ids = {0};
    Rows rows;
    *probe = (Probe){copy, arena, {.arena = arena}, .by_name = name_map(arena)};
    if (!database_query(copy, &rows, probe_start_query, 0)) {
        return NULL;
    }
    ROWS_EACH(row, StartRow, arena, &rows) {
        const QualifiedName name = {row->schema, row->name};
        const StoredTable *table = name_map_get(stored, name);
        if (table != NULL) {
            Watched *watched = ARENA_NEW(arena, Watched);
            *watched = (Watched){table, name, .columns = row->columns};
            map_put(&probe->by_id, row->id, watched);
            name_map_put(&probe->by_name, name, watched);
            VECTOR_PUSH(arena, probe->all, watched);
            VECTOR_PUSH(arena, ids, row->id);
            probe->has_stored_rows |= table->may_have_rows;
        }
    }
    probe->ids = arena_format(arena, "{%s}", strings_join(arena, &ids, ","));
    if (watches_server) {
        if (!database_query(copy, &rows, probe_shared_query, 0)) {
            return NULL;
        }
        probe->shared_ids = rows_text(&rows, 0, 0);
    }
    return probe;
}

bool probe_has_stored_rows(const Probe *probe) {
    return probe->has_stored_rows;
}

/* The locks that the runner has taken so far are put down to the first statement. */
bool probe_reset(Probe *probe) {
    bool is_read = readings_take(probe, SCOPE_ALL, false, NULL, &(Contact){0});
    VECTOR_EACH(watched, probe->all) {
        (*watched)->locks = 0;
        (*watched)->dropped_columns = (*watched)->digest = NULL;
    }
    return is_read;
}

bool probe_watch_all(Probe *probe) {
    bool is_watching = probe->watches_all;
    probe->watches_all = true;
    return is_watching || readings_take(probe, SCOPE_LOCKED, false, NULL, &(Contact){0});
}

bool probe_skip_scans(Probe *probe) {
    unsigned *locks = ARENA_ARRAY(probe->arena, unsigned, probe->all.count + 1);
    for (size_t index = 0; index < probe->all.count; index++) {
        locks[index] = probe->all.items[index]->locks;
    }
    bool is_read = readings_take(probe, SCOPE_LOCKED, false, NULL, &(Contact){0});
    for (size_t index = 0; index < probe->all.count; index++) {
        probe->all.items[index]->locks = locks[index];
        probe->all.items[index]->digest = NULL;
    }
    return is_read;
}

bool probe_read_failed(Probe *probe, Contact *contact) {
    return readings_take(probe, SCOPE_ALL, false, NULL, contact);
}

/* The parser gives a name without a schema as one in public, where the search path may not lead. */
static const Watched *find_named(const Probe *probe, QualifiedName name, const char *sql) {
    const Watched *exact = name_map_get(&probe->by_name, name);
    if ((exact != NULL && exact->locks != 0) || !text_equal(name.space, DEFAULT_NAMESPACE) ||
        words_mention(sql, DEFAULT_NAMESPACE)) {
        return exact;
    }
    VECTOR_EACH(watched, probe->all) {
        if ((*watched)->locks != 0 && text_equal((*watched)->name.name, name.name)) {
            return *watched;
        }
    }
    return exact;
}

typedef struct {
    const Watched *watched;
    LockMode lock;
} Named;

typedef VECTOR(Named) NamedList;

/* pg_locks does not show that a statement has asked for a lock which its transaction held already.
 * So for a table that it names, the lock that PostgreSQL documents counts too, if it is held. */
static void add_repeated_locks(Probe *probe, const NamedList *named, TableUses *uses) {
    VECTOR_EACH(item, *named) {
        const Watched *watched = item->watched;
        if (watched->locks != 0) {
            TableUse *use = readings_bring_forward(probe, uses, watched->stored,
                                                   item == named->items ? 0 : uses->count);
            use->held = readings_strongest(watched->locks);
            if (item->lock > use->lock && (watched->locks & 1U << item->lock) != 0) {
                use->lock = item->lock;
            }
        }
    }
}

static void put_strongest_first(Probe *probe, TableUses *uses) {
    const TableUse *best = uses->items;
    VECTOR_EACH(use, *uses) {
        best = use->lock > best->lock ? use : best;
    }
    if (uses->count > 0) {
        readings_bring_forward(probe, uses, best->table, 0);
    }
}

bool probe_read(Probe *probe, const SqlStatement *statement, TableUses *uses, Contact *contact) {
    const char *sql = statement->text;
    Operations operations =
        probe->all.count > 0 ? operation_read(probe->arena, sql) : (Operations){0};
    NamedList named = {0};
    /* The names are those from before the statement, which may change them. */
    VECTOR_EACH(operation, operations) {
        const Watched *watched =
            operation->table.name != NULL ? find_named(probe, operation->table, sql) : NULL;
        if (watched != NULL) {
            VECTOR_PUSH(probe->arena, named, (Named){watched, lock_mode_read(operation->lock)});
        }
    }
    /* A dropped column and the use of an index show only on a closer look. */
    bool is_simple = words_start_with(sql, "create alter comment grant revoke set lock") &&
                     !words_mention(sql, "drop") && !words_mention(sql, "select") &&
                     !words_mention(sql, "validate");
    if (!readings_take(probe, is_simple ? SCOPE_CHANGED : SCOPE_LOCKED,
                       words_start_with(sql, "alter"), uses, contact)) {
        return false;
    }
    contact->may_defer =
        probe->has_stored_rows && words_start_with(sql, "insert merge with copy do select");
    put_strongest_first(probe, uses);
    add_repeated_locks(probe, &named, uses);
    VECTOR_EACH(use, *uses) {
        /* TRUNCATE gives a table a new file too, and reads it to build the indexes again. */
        if (use->rewrites && words_mention(sql, "truncate")) {
            use->is_truncated = true;
            use->rewrites = use->scans = false;
        }
        use->lock = use->lock != LOCK_MODE_NONE ? use->lock : use->held;
    }
    return true;
}

void probe_add_conditional(Probe *probe, const TableUses *found, TableUses *uses) {
    VECTOR_EACH(candidate, *found) {
        bool is_new = true;
        VECTOR_EACH(use, *uses) {
            is_new &= use->table != candidate->table || use->lock < candidate->lock;
        }
        if (is_new) {
            TableUse use = *candidate;
            use.is_conditional = true;
            VECTOR_PUSH(probe->arena, *uses, use);
        }
    }
}
