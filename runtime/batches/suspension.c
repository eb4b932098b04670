/* Works out what a batch has to turn off, so that it reaches each row and changes nothing else.
 *
 * Triggers and rules are skipped with session_replication_role, which takes no lock. Few roles may
 * set that, and it skips the checks of foreign and deferrable keys too. Otherwise they are disabled
 * and enabled again within each batch's transaction, so no other session ever finds them off. The
 * same goes for forced row security, and for a published table without a replica identity. */
#include "base/text.h"
#include "migrate/sql/directives.h"
#include "runtime/batches/walk.h"

#define WAY_SETTING "framework.fill_triggers"

ROW_TYPE(HookRow, label, disabling, enabling, is_rule, state, fires, is_owned);

/* The user's triggers and rules that the statement can set off. $4 is its bit in a trigger's type,
 * and $5 its type of rule. A row that moves to another partition is also deleted and inserted. The
 * triggers of a partition were internal ones before PostgreSQL 15. */
static const char hooks_query[] =
    ", hook (word, name, id, state) AS ("
    "  SELECT 'TRIGGER', tgname, id, tgenabled"
    "  FROM family JOIN pg_catalog.pg_trigger t ON tgrelid = id"
    "    JOIN pg_catalog.pg_class c ON c.oid = id"
    "  WHERE tgtype & ($4::int | CASE WHEN EXISTS ("
    "      SELECT FROM family JOIN pg_catalog.pg_partitioned_table ON partrelid = id"
    "        JOIN pg_catalog.pg_attribute ON attrelid = id AND attnum = ANY (partattrs)"
    "      WHERE attname IN (TABLE assigned)) THEN 12 ELSE 0 END) <> 0"
    "    AND CASE tgtype & 1 WHEN 1 THEN relkind <> 'p' ELSE id = to_regclass($1) END"
    "    AND NOT EXISTS (SELECT FROM pg_catalog.pg_constraint"
    "      WHERE oid = tgconstraint AND contype <> 't')"
    "    AND substr(tgname, 1, 9) NOT IN ('" SHADOW_FIRST_TRIGGER "', '" SHADOW_LAST_TRIGGER "')"
    "    AND (tgattr = '' OR tgtype & 12 <> 0 OR EXISTS (SELECT FROM pg_catalog.pg_attribute"
    "      WHERE attrelid = id AND attnum = ANY (tgattr)"
    "        AND (attname IN (TABLE assigned) OR attgenerated <> '')))"
    "  UNION ALL SELECT 'RULE', rulename, ev_class, ev_enabled FROM pg_catalog.pg_rewrite"
    "  WHERE ev_class = to_regclass($1) AND ev_type::text = $5"
    ") SELECT format('%I on %s', name, id::regclass) AS label,"
    "  format('ALTER TABLE ONLY %s DISABLE %s %I', id::regclass, word, name) AS disabling,"
    "  format('ALTER TABLE ONLY %s ENABLE %s %s %I', id::regclass,"
    "    CASE state WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' END, word, name) AS enabling,"
    "  word = 'RULE' AS is_rule, state, state = 'A' OR (state = 'R') ="
    "    (current_setting('session_replication_role') = 'replica') AS fires,"
    "  pg_has_role(relowner, 'USAGE') AS is_owned "
    "FROM hook JOIN pg_catalog.pg_class ON oid = id WHERE state <> 'D' ORDER BY id, name";

/* A generated column may follow from one that is set. */
static const char session_query[] =
    "SELECT coalesce(current_setting('" WAY_SETTING "', true), ''), EXISTS ("
    "  SELECT FROM family JOIN pg_catalog.pg_attribute ON attrelid = id, pg_catalog.pg_constraint"
    "  WHERE (attname IN (TABLE assigned) OR attgenerated <> '' OR NOT EXISTS (TABLE assigned))"
    "    AND (conrelid = id AND attnum = ANY (conkey) AND (contype = 'f' OR condeferrable)"
    "      OR confrelid = id AND attnum = ANY (confkey)))";

ROW_TYPE(ObstacleRow, lifting, restoring, hides_rows, is_owned);

/* A migration that turns row_security on means its policies to hold. $4 says whether it deletes. */
static const char obstacles_query[] =
    "SELECT format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', oid::regclass) AS lifting,"
    "  format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', oid::regclass) AS restoring,"
    "  true AS hides_rows, pg_has_role(relowner, 'USAGE') AS is_owned "
    "FROM pg_catalog.pg_class WHERE oid = to_regclass($1) AND row_security_active(oid)"
    "  AND NOT current_setting('row_security')::boolean "
    "UNION ALL SELECT format('ALTER TABLE %s REPLICA IDENTITY FULL', id::regclass),"
    "  format('ALTER TABLE %s REPLICA IDENTITY %s', id::regclass,"
    "    CASE relreplident WHEN 'd' THEN 'DEFAULT' ELSE 'NOTHING' END),"
    "  false, pg_has_role(relowner, 'USAGE') "
    "FROM family JOIN pg_catalog.pg_class ON oid = id "
    "WHERE CASE WHEN relkind = 'r' AND relreplident <> 'f'"
    "    AND pg_get_replica_identity_index(id) IS NULL"
    "  THEN (id || ARRAY(SELECT relid::oid FROM pg_partition_ancestors(id))) && ARRAY("
    "    SELECT relid FROM pg_catalog.pg_publication, pg_get_publication_tables(pubname::text)"
    "    WHERE CASE WHEN $4::boolean THEN pubdelete ELSE pubupdate END) END";

static void add_value(Walk *walk, BatchTransaction *transaction, const char *value) {
    VECTOR_PUSH(ARENA, VECTOR_LAST(transaction->requests).values, value);
}

void suspension_refuse(const Walk *walk, const char *reason) {
    const char *triggers = walk->table.suspension.triggers;
    Context *context = walk->database->context;
    Diagnostic *error = triggers != NULL ? context_error(context, MIG033, walk->statement->span,
                                                         "the batches would fire %s", triggers)
                                         : context_error(context, MIG033, walk->statement->span,
                                                         "the batches need to %s",
                                                         walk->table.suspension.off.items[0]);
    error->detail = reason;
    error->hint = triggers != NULL
                      ? "Run it as the table's owner, or as a role that may set "
                        "session_replication_role. To let them\nfire, and perhaps change other "
                        "columns, set " WAY_SETTING " to fire, in up.pre.sql or PGOPTIONS."
                      : "Run it as the table's owner.";
}

/* Some services grant it in ways that the catalog does not show, so it is tried. */
static bool try_replica_role(Walk *walk, BatchTransaction *transaction, bool *is_allowed) {
    walk_begin(walk, transaction);
    database_add(walk->database, &transaction->requests,
                 "SET LOCAL session_replication_role = replica", 0);
    *is_allowed = walk_finish_reading(walk, transaction);
    return *is_allowed || walk->database->fault.kind == FAULT_DENIED;
}

static void add_step(Walk *walk, const char *off, const char *on, bool keeps_readers_out) {
    Suspension *suspension = &walk->table.suspension;
    VECTOR_PUSH(ARENA, suspension->off, off);
    VECTOR_PUSH(ARENA, suspension->on, on);
    if (keeps_readers_out || suspension->lock_mode == NULL) {
        suspension->lock_mode = keeps_readers_out ? "ACCESS EXCLUSIVE" : "SHARE ROW EXCLUSIVE";
    }
}

static bool plan_hooks(Walk *walk, BatchTransaction *transaction, const Rows *hooks, bool may_skip,
                       bool *is_owned) {
    Suspension *suspension = &walk->table.suspension;
    Strings labels = {0};
    ROWS_EACH(hook, HookRow, ARENA, hooks) {
        may_skip &= text_equal(hook->state, "O");
        if (cell_flag(hook->fires)) {
            VECTOR_PUSH(ARENA, labels, hook->label);
        }
    }
    if (labels.count > 0 && may_skip &&
        !try_replica_role(walk, transaction, &suspension->is_replica)) {
        return false;
    }
    if (labels.count == 0 || suspension->is_replica) {
        return true;
    }
    suspension->triggers = strings_join(ARENA, &labels, ", ");
    ROWS_EACH(hook, HookRow, ARENA, hooks) {
        if (cell_flag(hook->fires)) {
            add_step(walk, hook->disabling, hook->enabling, cell_flag(hook->is_rule));
            *is_owned &= cell_flag(hook->is_owned);
        }
    }
    return true;
}

BatchOutcome suspension_plan(Walk *walk, BatchTransaction *transaction) {
    bool is_delete = walk->update.is_delete;
    walk_begin(walk, transaction);
    const Rows *session = walk_add_catalog_query(walk, transaction, session_query);
    const Rows *hooks = walk_add_catalog_query(walk, transaction, hooks_query);
    add_value(walk, transaction, is_delete ? "8" : "16");
    add_value(walk, transaction, is_delete ? "4" : "2");
    const Rows *obstacles = walk_add_catalog_query(walk, transaction, obstacles_query);
    add_value(walk, transaction, is_delete ? "true" : "false");
    if (!walk_finish_reading(walk, transaction)) {
        return BATCHES_FAULTED;
    }
    const char *way = walk->update.is_quiet ? rows_text(session, 0, 0) : "fire";
    bool is_default = *way == '\0' || text_equal(way, "skip");
    if (!is_default && !text_equal(way, "fire") && !text_equal(way, "disable")) {
        context_error(walk->database->context, MIG033, walk->statement->span,
                      WAY_SETTING " is fire or disable, not \"%s\"", way)
            ->hint = "Mend it, or leave it unset to keep triggers out in the gentlest way.";
        return BATCHES_REFUSED;
    }
    bool is_owned = true;
    walk->table.suspension.has_hooks = text_equal(way, "fire") && hooks->count > 0;
    if (!text_equal(way, "fire") &&
        !plan_hooks(walk, transaction, hooks, is_default && !rows_flag(session, 0, 1), &is_owned)) {
        return BATCHES_FAULTED;
    }
    ROWS_EACH(obstacle, ObstacleRow, ARENA, obstacles) {
        add_step(walk, obstacle->lifting, obstacle->restoring, true);
        walk->table.suspension.hides_rows |= cell_flag(obstacle->hides_rows);
        is_owned &= cell_flag(obstacle->is_owned);
    }
    if (!is_owned) {
        suspension_refuse(walk, SQL("This role does not own %s.", walk->table.label));
    }
    return is_owned ? BATCHES_DONE : BATCHES_REFUSED;
}
