#include "runtime/tracking/contract.h"

#include "base/text.h"

/* One that has been begun was asked for, and the old application is broken already. */
bool contract_is_held(const Status *status, const Migration *migration) {
    return migration->manifest.is_contract && !status->is_unused &&
           !(text_equal(status->half_run.id, migration->id) && status_has_run(&status->half_run));
}

static const Migration *find_held(const Status *status, const Selection *selection) {
    VECTOR_EACH(migration, *selection) {
        if (contract_is_held(status, *migration)) {
            return *migration;
        }
    }
    return NULL;
}

/* With 007_contract, 008_expand and 009_contract pending, --contract speaks of the application from
 * before 007. The one that runs now still needs what 009 removes. */
void contract_hold_back(const Status *status, const Range *range, Selection *selection) {
    Selection before = *selection;
    while (before.count > 0 && contract_is_held(status, VECTOR_LAST(before))) {
        before.count--;
    }
    if (range->to == NULL && (!range->with_contract || find_held(status, &before) != NULL)) {
        *selection = before;
    }
}

bool contract_check(Context *context, const Status *status, const Range *range,
                    const Selection *selection) {
    const Migration *held = range->with_contract ? NULL : find_held(status, selection);
    if (held == NULL) {
        return true;
    }
    Arena *arena = context->arena;
    const Migration *last = VECTOR_LAST(*selection);
    Diagnostic *error =
        last == held ? context_error(context, MIG036, NO_SPAN,
                                     "%s is a contract, which runs only with --contract", held->id)
                     : context_error(context, MIG036, NO_SPAN,
                                     "%s cannot be applied: it comes after the contract %s, which "
                                     "is held back",
                                     last->id, held->id);
    error->detail = "A contract removes what the old application still uses. Nothing has run.";
    const char *first_step =
        held == selection->items[0]
            ? ""
            : arena_format(arena,
                           "Run `framework migrate up --to %ld`, and deploy the application that "
                           "goes with it.\n",
                           held->number - 1);
    error->hint = arena_format(
        arena, "%sOnce the old application is gone, run `framework migrate up --contract`.",
        first_step);
    return false;
}

static const char postgres_tables[] =
    "SELECT FROM pg_catalog.pg_class c "
    "WHERE c.oid >= 16384 AND c.relkind IN ('r', 'p') AND c.relpersistence <> 't' "
    "  AND NOT starts_with(c.relname, $1) "
    "  AND NOT EXISTS (SELECT FROM pg_catalog.pg_depend "
    "    WHERE classid = c.tableoid AND objid = c.oid AND deptype = 'e') "
    "LIMIT 1";

static const char sqlite_tables[] = "SELECT 1 FROM sqlite_master "
                                    "WHERE type = 'table' AND instr(name, $1) <> 1 "
                                    "  AND instr(name, 'sqlite_') <> 1 "
                                    "LIMIT 1";

/* A generated history makes its own tables, so others, such as a platform's, say nothing. One that
 * was written by hand may start from tables that are in use. */
bool contract_look_for_tables(Database *database, Status *status) {
    bool has_contract = false;
    VECTOR_EACH(migration, status->listing->migrations) {
        has_contract |= migration->manifest.is_contract;
    }
    if (!status->is_unused || !has_contract ||
        status->listing->migrations.items[0].files[MIGRATION_DDL] != NULL) {
        return true;
    }
    Rows rows = {0};
    bool is_read = database_query(database, &rows,
                                  database->driver->engine == ENGINE_POSTGRES ? postgres_tables
                                                                              : sqlite_tables,
                                  1, database->project.tracking_table);
    status->is_unused = rows.count == 0;
    return is_read;
}
