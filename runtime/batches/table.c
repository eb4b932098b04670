/* Asks the catalog about the table of a walk, and chooses the key that it goes by. */
#include "base/hash.h"
#include "base/text.h"
#include "migrate/sql/words.h"
#include "runtime/batches/walk.h"

/* VACUUM FULL gives a table a new file, in which its rows have other places. */
#define FILES                                                                                      \
    "(SELECT string_agg(id || ':' || relfilenode, ' ' ORDER BY id)"                                \
    "  FROM family JOIN pg_catalog.pg_class ON oid = id)"

#define VERSION                                                                                    \
    "(SELECT encode(sha256(convert_to(string_agg(concat_ws(':', id, relfilenode, relreplident,"    \
    "    relrowsecurity, relforcerowsecurity, relispartition,"                                     \
    "    ARRAY(SELECT (oid, tgenabled) FROM pg_catalog.pg_trigger WHERE tgrelid = id ORDER BY 1)," \
    "    ARRAY(SELECT (oid, ev_enabled) FROM pg_catalog.pg_rewrite WHERE ev_class = id ORDER BY "  \
    "1)"                                                                                           \
    "  ), ' ' ORDER BY id), 'UTF8')), 'hex') FROM family JOIN pg_catalog.pg_class ON oid = id)"

ROW_TYPE(TableRow, oid, label, is_table, is_partitioned, is_partition, has_foreign_part, estimate,
         page_count, page_places, scans_page_ranges, deadlock_timeout, statement_timeout, files,
         version);

/* A row takes at least 28 bytes of its page. The count of the last ANALYZE serves as the estimate,
 * unless the table has grown since. */
static const char table_query[] =
    "SELECT t.oid, t.oid::regclass AS label, t.relkind IN ('r', 'p') AS is_table,"
    "  t.relkind = 'p' AS is_partitioned, t.relispartition AS is_partition, parts.*,"
    "  current_setting('block_size')::int / 28 + 1 AS page_places,"
    "  current_setting('server_version_num')::int >= 140000 AS scans_page_ranges,"
    "  (SELECT setting FROM pg_catalog.pg_settings WHERE name = 'deadlock_timeout')"
    "    AS deadlock_timeout,"
    "  current_setting('statement_timeout') AS statement_timeout,"
    "  " FILES " AS files, " VERSION " AS version "
    "FROM pg_catalog.pg_class t, ("
    "  SELECT bool_or(relkind = 'f') AS has_foreign_part, coalesce(max(pages), 0) AS page_count,"
    "    coalesce(sum(CASE WHEN pages > relpages * 1.1 AND pg_stat_get_live_tuples(id) > 0"
    "      THEN pg_stat_get_live_tuples(id) ELSE greatest(reltuples, 0)::bigint END), 0) AS "
    "estimate"
    "  FROM family JOIN pg_catalog.pg_class ON oid = id,"
    "    LATERAL (SELECT pg_relation_size(id) / current_setting('block_size')::int) AS size (pages)"
    "  WHERE relkind <> 'p'"
    ") AS parts WHERE t.oid = to_regclass($1)";

ROW_TYPE(KeyRow, index, name, type, is_enum, collation, is_descending, has_nulls_first, less,
         less_equal, equal, greater_equal, greater, is_assigned, generation, is_usable);

/* A row for each column of each unique index, the best index first. A key of a table with children
 * serves only if each child has an index for it. Since PostgreSQL 18 a column may be NOT NULL and
 * yet hold nulls, until that is validated. */
static const char keys_query[] =
    "SELECT i.indexrelid AS index, a.attname AS name,"
    "  (WITH RECURSIVE base (id, depth) AS (SELECT a.atttypid, 0 UNION ALL"
    "      SELECT typbasetype, depth + 1 FROM pg_catalog.pg_type JOIN base ON oid = id"
    "      WHERE typtype = 'd')"
    "    SELECT format_type(id, -1) FROM base ORDER BY depth DESC LIMIT 1) AS type,"
    "  opcintype = 'anyenum'::regtype AS is_enum,"
    "  coalesce((SELECT format(' COLLATE %s.%I', collnamespace::regnamespace, collname)"
    "    FROM pg_catalog.pg_collation WHERE oid = i.indcollation[n]), '') AS collation,"
    "  i.indoption[n] & 1 <> 0 AS is_descending, i.indoption[n] & 2 <> 0 AS has_nulls_first,"
    "  operators[1] AS less, operators[2] AS less_equal, operators[3] AS equal,"
    "  operators[4] AS greater_equal, operators[5] AS greater,"
    "  a.attname IN (TABLE assigned) AS is_assigned,"
    "  (SELECT pg_get_expr(adbin, adrelid) FROM pg_catalog.pg_attrdef"
    "    WHERE adrelid = a.attrelid AND adnum = a.attnum AND a.attgenerated <> '') AS generation,"
    "  cardinality(operators) = 5 AND NOT EXISTS ("
    "    SELECT FROM family JOIN pg_catalog.pg_attribute part ON part.attrelid = id"
    "    WHERE part.attname = a.attname AND (NOT part.attnotnull"
    "      OR EXISTS (SELECT FROM pg_catalog.pg_constraint WHERE conrelid = id AND contype = 'n'"
    "        AND NOT convalidated AND part.attnum = ANY (conkey))"
    "      OR n = 0 AND NOT EXISTS (SELECT FROM pg_catalog.pg_index"
    "        WHERE indrelid = id AND indkey[0] = part.attnum AND indisvalid))) AS is_usable "
    "FROM pg_catalog.pg_index i, generate_series(0, i.indnkeyatts - 1) AS n,"
    "  pg_catalog.pg_attribute a, pg_catalog.pg_opclass class, pg_catalog.pg_am method,"
    "  LATERAL (SELECT ARRAY("
    "    SELECT format('OPERATOR(%s.%s)', oprnamespace::regnamespace, oprname)"
    "    FROM pg_catalog.pg_amop JOIN pg_catalog.pg_operator o ON o.oid = amopopr"
    "    WHERE amopfamily = opcfamily AND amoplefttype = opcintype AND amoprighttype = opcintype"
    "    ORDER BY amopstrategy)) AS found (operators) "
    "WHERE i.indrelid = to_regclass($1) AND i.indisunique AND i.indisvalid"
    "  AND i.indpred IS NULL AND i.indexprs IS NULL"
    "  AND a.attrelid = i.indrelid AND a.attnum = i.indkey[n]"
    "  AND class.oid = i.indclass[n] AND method.oid = opcmethod AND amname = 'btree' "
    "ORDER BY NOT i.indisprimary, i.indnkeyatts, i.indexrelid, n";

typedef struct {
    const char *index;
    Key key;
    bool is_reversed; /* the index is read backwards, so that its first column ascends */
    bool is_usable;
    const char *assigned; /* a column of it that the statement changes, or NULL */
} Candidate;

typedef VECTOR(Candidate) Candidates;

const char *table_reference(const Walk *walk) {
    return walk->update.alias != NULL ? walk->update.alias : walk->update.table;
}

const char *table_source(const Walk *walk) {
    const BatchedUpdate *update = &walk->update;
    return SQL("%s%s%s%s", update->is_only ? "ONLY " : "", update->table,
               update->alias != NULL ? " AS " : "", update->alias != NULL ? update->alias : "");
}

static bool is_changed(const Walk *walk, const KeyRow *row) {
    VECTOR_EACH(column, walk->update.columns) {
        if (row->generation != NULL && words_mention(row->generation, *column)) {
            return true;
        }
    }
    return cell_flag(row->is_assigned);
}

/* The server finds no operator for a domain over an enum, but it does know its order. */
static const char *sort_order(const Walk *walk, const KeyRow *row, bool is_reversed) {
    bool ascends = cell_flag(row->is_descending) == is_reversed;
    return SQL("%s NULLS %s",
               cell_flag(row->is_enum) ? (ascends ? "ASC" : "DESC")
                                       : SQL("USING %s", ascends ? row->less : row->greater),
               cell_flag(row->has_nulls_first) != is_reversed ? "FIRST" : "LAST");
}

static KeyColumn key_column(const Walk *walk, const KeyRow *row, bool is_reversed) {
    bool ascends = cell_flag(row->is_descending) == is_reversed;
    return (KeyColumn){.name = row->name,
                       .type = row->type,
                       .collation = row->collation,
                       .before = ascends ? row->less : row->greater,
                       .up_to = ascends ? row->less_equal : row->greater_equal,
                       .equal = row->equal,
                       .after = ascends ? row->greater : row->less,
                       .forwards = sort_order(walk, row, is_reversed),
                       .backwards = sort_order(walk, row, !is_reversed)};
}

static Candidates list_candidates(const Walk *walk, const Rows *rows) {
    Candidates candidates = {0};
    ROWS_EACH(row, KeyRow, ARENA, rows) {
        if (candidates.count == 0 || !text_equal(VECTOR_LAST(candidates).index, row->index)) {
            VECTOR_PUSH(ARENA, candidates,
                        (Candidate){row->index, .is_reversed = cell_flag(row->is_descending),
                                    .is_usable = true});
        }
        Candidate *candidate = &VECTOR_LAST(candidates);
        VECTOR_PUSH(ARENA, candidate->key, key_column(walk, row, candidate->is_reversed));
        candidate->is_usable &= cell_flag(row->is_usable);
        candidate->assigned = is_changed(walk, row) ? row->name : candidate->assigned;
    }
    return candidates;
}

static const char *hash_of(const Walk *walk, const char *text) {
    return hash_hex(ARENA, text, strlen(text));
}

static const char *key_order(const Walk *walk, const Key *key) {
    Buffer text = {.arena = ARENA};
    VECTOR_EACH(column, *key) {
        buffer_format(&text, "%s %s%s %s,", column->name, column->type, column->collation,
                      column->after);
    }
    return hash_of(walk, buffer_text(&text));
}

static BatchOutcome refuse(const Walk *walk, const char *detail, const char *hint) {
    Diagnostic *error = context_error(walk->database->context, MIG032, walk->statement->span,
                                      "this statement cannot run in batches");
    error->detail = detail;
    error->hint = hint;
    return BATCHES_REFUSED;
}

static BatchOutcome choose_key(Walk *walk, const Rows *rows, const TableRow *row) {
    WalkedTable *table = &walk->table;
    Candidates candidates = list_candidates(walk, rows);
    const char *assigned = NULL;
    VECTOR_EACH(candidate, candidates) {
        if (candidate->is_usable && candidate->assigned != NULL) {
            assigned = assigned != NULL ? assigned : candidate->assigned;
        } else if (candidate->is_usable &&
                   (table->key.count == 0 ||
                    text_equal(key_order(walk, &candidate->key), walk->cursor.order))) {
            table->key = candidate->key;
        }
    }
    table->order = table->key.count > 0 ? key_order(walk, &table->key) : hash_of(walk, row->files);
    if (table->key.count > 0) {
        return BATCHES_DONE;
    }
    if (assigned != NULL) {
        return refuse(walk,
                      SQL("It changes %s, the key by which batches go through %s, so a row could "
                          "be met twice or never.",
                          assigned, table->label),
                      "Give the table another unique index on required columns, or leave out the "
                      "directive.");
    }
    if (cell_flag(row->has_foreign_part)) {
        return refuse(walk, SQL("A part of %s is a foreign table.", table->label),
                      "Write a statement for each of its other parts.");
    }
    if (!walk->update.is_repeatable) {
        return refuse(walk,
                      SQL("%s has no key, so a row may be met twice, and the statement reads a "
                          "column that it sets.",
                          table->label),
                      "Give the table a primary key, or a unique index on required columns. Or "
                      "leave out the directive.");
    }
    return BATCHES_DONE;
}

BatchOutcome table_survey(Walk *walk, BatchTransaction *transaction) {
    walk_begin(walk, transaction);
    const Rows *tables = walk_add_catalog_query(walk, transaction, table_query);
    const Rows *keys = walk_add_catalog_query(walk, transaction, keys_query);
    if (!walk_finish_reading(walk, transaction)) {
        return BATCHES_FAULTED;
    }
    walk->table = (WalkedTable){0};
    const TableRow *row = rows_select(ARENA, tables, TableRow_columns);
    if (tables->count == 0 ||
        (walk->cursor.partition != 0 && walk->is_planned && !cell_flag(row->is_partition))) {
        return BATCHES_DONE;
    }
    walk->table = (WalkedTable){.oid = row->oid,
                                .label = row->label,
                                .version = row->version,
                                .is_partitioned = cell_flag(row->is_partitioned),
                                .estimate = cell_number(row->estimate),
                                .page_count = cell_number(row->page_count),
                                .page_places = cell_number(row->page_places),
                                .scans_page_ranges = cell_flag(row->scans_page_ranges),
                                .deadlock_timeout = cell_number(row->deadlock_timeout),
                                .statement_timeout = row->statement_timeout};
    if (!cell_flag(row->is_table)) {
        return refuse(walk, SQL("%s is not a table of this database.", row->label),
                      "Name the table that holds the rows, or leave out the directive.");
    }
    BatchOutcome outcome = choose_key(walk, keys, row);
    return outcome == BATCHES_DONE ? suspension_plan(walk, transaction) : outcome;
}

void table_add_version_check(Walk *walk, BatchTransaction *transaction) {
    walk_enter(walk, transaction, PHASE_VERSION);
    walk_add_catalog_query(walk, transaction, "SELECT 1 / (" VERSION " = $4)::int");
    VECTOR_PUSH(ARENA, VECTOR_LAST(transaction->requests).values, walk->table.version);
    walk_enter(walk, transaction, PHASE_OTHER);
}

/* The readers of the progress table $1 who may not see each row of the table $2. They keep all its
 * columns but the one with the cursor. A role that writes it is there to migrate. The grant on
 * tableoid tells these from a user's own column grants, so that they can be undone at the end. */
static const char readers_query[] =
    "SELECT DISTINCT format('REVOKE SELECT ON %s FROM %s CASCADE', $1::regclass, reader),"
    "  format('GRANT SELECT (tableoid, migration_id, phase, done, digest, started) ON %s TO %s%s',"
    "    $1::regclass, reader, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END) "
    "FROM pg_catalog.pg_class t, pg_catalog.pg_class progress, aclexplode(progress.relacl) AS g"
    "  LEFT JOIN pg_catalog.pg_roles r ON r.oid = g.grantee,"
    "  LATERAL (SELECT coalesce(rolname, 'public'), coalesce(quote_ident(rolname), 'PUBLIC'))"
    "    AS names (role, reader) "
    "WHERE t.oid = $2::oid AND progress.oid = $1::regclass"
    "  AND pg_has_role(progress.relowner, 'USAGE') AND g.privilege_type = 'SELECT'"
    "  AND NOT has_table_privilege(role, progress.oid, 'INSERT')"
    "  AND (NOT has_table_privilege(role, t.oid, 'SELECT') OR t.relrowsecurity"
    "    AND (rolbypassrls OR pg_has_role(r.oid, t.relowner, 'USAGE')) IS NOT TRUE)";

bool table_protect_cursor(Walk *walk, BatchTransaction *transaction) {
    Database *database = walk->database;
    walk_begin(walk, transaction);
    database->driver->session->add_handback(database, &transaction->requests);
    const Rows *commands = database_add_kept(database, &transaction->requests, readers_query);
    VECTOR_PUSH(ARENA, VECTOR_LAST(transaction->requests).values, database->tracking.progress);
    VECTOR_PUSH(ARENA, VECTOR_LAST(transaction->requests).values, walk->table.oid);
    if (!database_run(database, &transaction->requests, NULL)) {
        return walk_fail(walk, transaction);
    }
    *transaction = (BatchTransaction){0};
    for (size_t cell = 0; cell < commands->count * commands->width; cell++) {
        database_add(database, &transaction->requests, commands->cells[cell], 0);
    }
    return walk_finish_reading(walk, transaction);
}
