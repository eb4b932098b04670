#include "runtime/apply/lock_targets.h"

#include "base/text.h"
#include "migrate/sql/quote.h"

#include <string.h>

#define SQL(...) arena_format(database->context->arena, __VA_ARGS__)

ROW_TYPE(RelationRow, kind, owner, is_own, full_name);

// clang-format off
#define RELATIONS_QUERY \
    "SELECT c.relkind AS kind, c.relowner::regrole AS owner, pg_has_role(c.relowner, 'USAGE') AS is_own, " \
    "  c.relnamespace::regnamespace || '.' || quote_ident(c.relname) AS full_name " \
    "FROM unnest(ARRAY[%s]) WITH ORDINALITY AS wanted (name, place) " \
    "LEFT JOIN pg_catalog.pg_class c ON c.oid = to_regclass(name) " \
    "ORDER BY place"

#define FOUND_QUERY \
    "SELECT c.relnamespace::regnamespace || '.' || quote_ident(c.relname) FROM pg_catalog.pg_class c " \
    "WHERE c.oid = ANY (nullif(current_setting('framework.also_lock', true), '')::regclass[]) " \
    "  AND NOT EXISTS (SELECT FROM unnest(ARRAY[%s]) AS name WHERE to_regclass(name) = c.oid) " \
    "ORDER BY c.oid DESC"
// clang-format on

bool lock_targets_read(Arena *arena, const SqlStatement *statement, LockTargets *targets) {
    BriefLock lock;
    if (!brief_lock_read(arena, statement->text, &lock)) {
        return false;
    }
    VECTOR_EACH(name, lock.names) {
        VECTOR_PUSH(arena, *targets,
                    (LockTarget){*name, statement, lock.mode, .stops_vacuum = lock.stops_vacuum});
    }
    return true;
}

static const char *lock_sql(Database *database, const LockTarget *target, const char *mode) {
    return SQL("LOCK TABLE %s%s IN %s MODE", target->name.is_only ? "ONLY " : "", target->name.name,
               mode);
}

/* LOCK takes a view with all of the tables that it reads, which may be many, and not ours to lock.
 * It refuses a materialized view. Giving either to the owner that it has locks it alone, and
 * changes nothing. */
static void choose_sql(Database *database, LockTarget *target, const RelationRow *row,
                       bool has_table) {
    bool is_alone = text_equal(row->kind, "m") || (has_table && text_equal(row->kind, "v"));
    target->sql = is_alone && cell_flag(row->is_own) && text_equal(target->mode, "ACCESS EXCLUSIVE")
                      ? SQL("ALTER TABLE %s OWNER TO %s", target->name.name, row->owner)
                      : lock_sql(database, target, target->mode);
    if (target->is_table && target->stops_vacuum) {
        target->vacuum_sql = lock_sql(database, target, "SHARE UPDATE EXCLUSIVE");
        target->gate_sql = SQL("LOCK TABLE ONLY %s IN %s MODE", row->full_name, target->mode);
    }
}

static const char *list_names(Arena *arena, const LockTargets *targets) {
    Strings names = {0};
    VECTOR_EACH(target, *targets) {
        VECTOR_PUSH(arena, names, quote_literal(arena, target->name.name));
    }
    return strings_join(arena, &names, ", ");
}

bool lock_targets_add_found(Database *database, LockTargets *targets) {
    Arena *arena = database->context->arena;
    Requests requests = {0};
    const Rows *found =
        database_add_kept(database, &requests, SQL(FOUND_QUERY, list_names(arena, targets)));
    database_add(database, &requests, "SELECT set_config('framework.also_lock', '', true)", 0);
    if (!database_run(database, &requests, NULL)) {
        return false;
    }
    for (size_t row = 0; row < found->count; row++) {
        VECTOR_PUSH(arena, *targets,
                    (LockTarget){{.name = rows_text(found, row, 0)},
                                 targets->items[0].statement,
                                 "ACCESS EXCLUSIVE",
                                 .stops_vacuum = true,
                                 .is_found = true});
    }
    return true;
}

bool lock_targets_look_up(Database *database, Direction direction, LockTargets *targets) {
    Arena *arena = database->context->arena;
    Rows relations;
    if (!database_query(database, &relations, SQL(RELATIONS_QUERY, list_names(arena, targets)),
                        0)) {
        return false;
    }
    bool has_table = false;
    LockTarget *target = targets->items;
    ROWS_EACH(row, RelationRow, arena, &relations) {
        target->is_table = text_equal(row->kind, "r") || text_equal(row->kind, "p");
        has_table |= target->is_table;
        target++;
    }
    target = targets->items;
    ROWS_EACH(row, RelationRow, arena, &relations) {
        target->sql = target->vacuum_sql = target->gate_sql = NULL;
        if (row->kind != NULL || (direction == DIRECTION_UP && !target->is_found)) {
            choose_sql(database, target, row, has_table);
        }
        target++;
    }
    return true;
}

void lock_targets_move(LockTargets *targets, size_t from, size_t to) {
    LockTarget target = targets->items[from];
    memmove(targets->items + to + 1, targets->items + to, (from - to) * sizeof target);
    targets->items[to] = target;
}

void lock_targets_put_views_first(LockTargets *targets) {
    for (size_t index = 0, views = 0; index < targets->count; index++) {
        if (!targets->items[index].is_table) {
            lock_targets_move(targets, index, views++);
        }
    }
}
