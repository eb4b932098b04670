/* Reads tables and views from the target's catalog. */
#include "runtime/forecast/statements.h"

// clang-format off
#define IS_USERS_SCHEMA "n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'"

ROW_TYPE(RelationRow, id, space, name, kind, indexed);
static const char relations_query[] =
    "SELECT c.oid AS id, n.nspname AS space, c.relname AS name, c.relkind AS kind, "
    "  i.indrelid AS indexed "
    "FROM pg_catalog.pg_class c "
    "JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace "
    "LEFT JOIN pg_catalog.pg_index i ON i.indexrelid = c.oid "
    "WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f', 'i', 'I', 'S') AND " IS_USERS_SCHEMA " "
    "ORDER BY i.indrelid IS NOT NULL, c.oid";

ROW_TYPE(LinkRow, parent, child);
static const char links_query[] =
    "SELECT inhparent AS parent, inhrelid AS child FROM pg_catalog.pg_inherits "
    "ORDER BY inhrelid, inhseqno";

static const char references_query[] =
    "SELECT DISTINCT confrelid AS parent, conrelid AS child FROM pg_catalog.pg_constraint "
    "WHERE contype = 'f' AND conparentid = 0 ORDER BY 1, 2";

ROW_TYPE(TypeRow, id, space, name, kind);
static const char types_query[] =
    "SELECT t.oid AS id, n.nspname AS space, t.typname AS name, t.typtype AS kind "
    "FROM pg_catalog.pg_type t "
    "JOIN pg_catalog.pg_namespace n ON n.oid = t.typnamespace "
    "LEFT JOIN pg_catalog.pg_class c ON c.oid = t.typrelid "
    "WHERE CASE WHEN n.nspname = 'pg_catalog' THEN t.typrelid = 0 "
    "  ELSE (t.typtype IN ('e', 'd') OR c.relkind = 'c') AND " IS_USERS_SCHEMA " END";

ROW_TYPE(TableRow, bytes, tuples, partition_key, bounds, query, sources);
#define TABLE_QUERY \
    "SELECT coalesce(parts.bytes, pg_total_relation_size(c.oid)) AS bytes, " \
    "  coalesce(parts.tuples, c.reltuples::bigint) AS tuples, " \
    "  pg_get_partkeydef(c.oid) AS partition_key, " \
    "  regexp_replace(pg_get_expr(c.relpartbound, c.oid), '^FOR VALUES ', '') AS bounds, " \
    "  CASE WHEN c.relkind IN ('v', 'm') THEN rtrim(pg_get_viewdef(c.oid), ';') END AS query, " \
    "  (SELECT string_agg(DISTINCT d.refobjid::text, ' ') FROM pg_catalog.pg_rewrite r " \
    "    JOIN pg_catalog.pg_depend d ON d.classid = r.tableoid AND d.objid = r.oid " \
    "    WHERE r.ev_class = c.oid AND d.refclassid = c.tableoid) AS sources " \
    "FROM pg_catalog.pg_class c " \
    "CROSS JOIN LATERAL (" \
    "  SELECT sum(pg_total_relation_size(relid)) AS bytes, " \
    "    sum(nullif(reltuples, -1))::bigint AS tuples " \
    "  FROM pg_partition_tree(c.oid) JOIN pg_catalog.pg_class ON oid = relid WHERE isleaf" \
    ") AS parts " \
    "WHERE c.oid = %s"

ROW_TYPE(ColumnRow, name, type, collation_name, expression, is_generated, is_identity, is_virtual, is_local, sequence);
#define COLUMNS_QUERY \
    "SELECT a.attname AS name, format_type(a.atttypid, a.atttypmod) AS type, " \
    "  CASE WHEN a.attcollation <> t.typcollation " \
    "    THEN a.attcollation::regcollation END AS collation_name, " \
    "  pg_get_expr(d.adbin, d.adrelid) AS expression, a.attgenerated <> '' AS is_generated, " \
    "  a.attidentity <> '' AS is_identity, a.attgenerated = 'v' AS is_virtual, " \
    "  a.attislocal AS is_local, " \
    "  coalesce((SELECT min(s.seqrelid::bigint) FROM pg_catalog.pg_depend p " \
    "    JOIN pg_catalog.pg_sequence s ON s.seqrelid = p.refobjid " \
    "    WHERE p.classid = d.tableoid AND p.objid = d.oid " \
    "      AND p.refclassid = 'pg_class'::regclass), " \
    "  (SELECT min(s.seqrelid::bigint) FROM pg_catalog.pg_depend p " \
    "    JOIN pg_catalog.pg_sequence s ON s.seqrelid = p.objid " \
    "    WHERE p.classid = 'pg_class'::regclass AND p.refclassid = p.classid " \
    "      AND p.refobjid = a.attrelid AND p.refobjsubid = a.attnum)) AS sequence " \
    "FROM pg_catalog.pg_attribute a " \
    "JOIN pg_catalog.pg_type t ON t.oid = a.atttypid " \
    "LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum " \
    "WHERE a.attrelid = %s AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum"

/* Before PostgreSQL 18, NOT NULL is no row of pg_constraint. */
ROW_TYPE(ConstraintRow, name, definition, target, is_index);
#define CONSTRAINTS_QUERY \
    "WITH own (id) AS (VALUES (%s::oid)) " \
    "SELECT k.conname AS name, pg_get_constraintdef(k.oid) AS definition, " \
    "  k.confrelid AS target, false AS is_index " \
    "FROM own JOIN pg_catalog.pg_constraint k ON k.conrelid = id " \
    "WHERE k.contype IN ('c', 'f', 'n', 'p', 'u', 'x') AND k.conislocal AND k.conparentid = 0 " \
    "UNION ALL " \
    "SELECT NULL, 'NOT NULL ' || quote_ident(a.attname), 0, false " \
    "FROM own JOIN pg_catalog.pg_attribute a ON a.attrelid = id " \
    "WHERE a.attnum > 0 AND a.attnotnull AND NOT a.attisdropped " \
    "  AND current_setting('server_version_num')::integer < 180000 " \
    "  AND NOT EXISTS (SELECT FROM pg_catalog.pg_inherits " \
    "    JOIN pg_catalog.pg_attribute p ON p.attrelid = inhparent " \
    "    WHERE inhrelid = id AND p.attname = a.attname AND p.attnotnull) " \
    "UNION ALL " \
    "SELECT c.relname, pg_get_indexdef(c.oid), 0, true " \
    "FROM own JOIN pg_catalog.pg_index i ON i.indrelid = id " \
    "JOIN pg_catalog.pg_class c ON c.oid = i.indexrelid " \
    "WHERE i.indisready AND NOT c.relispartition " \
    "  AND NOT EXISTS (SELECT FROM pg_catalog.pg_constraint " \
    "    WHERE conrelid = id AND conindid = c.oid AND contype <> 'f')"

/* In tgtype, 1 is FOR EACH ROW and 2 is BEFORE. */
ROW_TYPE(TriggerRow, name, routine, definition, type, is_disabled);
#define TRIGGERS_QUERY \
    "SELECT t.tgname AS name, p.proname AS routine, encode(t.tgargs, 'escape') AS definition, " \
    "  t.tgtype AS type, t.tgenabled IN ('D', 'R') AS is_disabled " \
    "FROM pg_catalog.pg_trigger t JOIN pg_catalog.pg_proc p ON p.oid = t.tgfoid " \
    "WHERE t.tgrelid = %s AND (NOT t.tgisinternal OR t.tgfoid > 16383) " \
    "UNION ALL " \
    "SELECT rulename, NULL, pg_get_ruledef(oid), " \
    "  CASE ev_type WHEN '2' THEN 16 WHEN '3' THEN 4 ELSE 8 END, ev_enabled IN ('D', 'R') " \
    "FROM pg_catalog.pg_rewrite WHERE ev_class = %s AND ev_type <> '1'"
// clang-format on

static void add_relation(Forecaster *forecaster, const RelationRow *row) {
    const QualifiedName name = {row->space, row->name};
    if (row->indexed != NULL) {
        name_map_put(&forecaster->indexes, name,
                     map_get(&forecaster->futures_by_oid, row->indexed));
        return;
    }
    if (*row->kind == 'S') {
        FutureSequence *sequence = ARENA_NEW(forecaster->arena, FutureSequence);
        *sequence = (FutureSequence){row->id, .live = qualified_quote(forecaster->arena, name)};
        name_map_put(&forecaster->sequences, name, sequence);
        map_put(&forecaster->sequences_by_oid, row->id, sequence);
        return;
    }
    Future *future = future_create(forecaster, name);
    future->oid = row->id;
    future->live = qualified_quote(forecaster->arena, name);
    future->is_view = *row->kind == 'v';
    future->is_materialized = *row->kind == 'm';
    future->is_foreign = *row->kind == 'f';
    future->source = strchr("rm", *row->kind) != NULL ? future->live : NULL;
    map_put(&forecaster->futures_by_oid, row->id, future);
}

static void add_type(Forecaster *forecaster, const TypeRow *row) {
    if (text_equal(row->space, "pg_catalog")) {
        map_add(&forecaster->built_in_types, row->name);
        return;
    }
    FutureType *type = type_create(forecaster, (QualifiedName){row->space, row->name});
    type->kind = *row->kind == 'e'   ? FUTURE_ENUM
                 : *row->kind == 'd' ? FUTURE_DOMAIN
                                     : FUTURE_COMPOSITE;
    type->oid = row->id;
    type->live = qualified_quote(forecaster->arena, type->name);
    name_map_put(&forecaster->live_types, type->name, type);
    map_put(&forecaster->types_by_key, row->id, type);
}

/* The time limit is for counts, and a short one must not leave the forecast without names. */
bool stored_load_names(Forecaster *forecaster) {
    Database *database = forecaster->database;
    Requests requests = {0};
    database_add(database, &requests, "SET LOCAL statement_timeout = 0", 0);
    const Rows *relations = database_add_kept(database, &requests, relations_query);
    const Rows *links = database_add_kept(database, &requests, links_query);
    const Rows *references = database_add_kept(database, &requests, references_query);
    const Rows *types = database_add_kept(database, &requests, types_query);
    const Rows *path =
        database_add_kept(database, &requests, "SELECT unnest(current_schemas(false))");
    const Rows *routines = database_add_kept(
        database, &requests,
        "SELECT DISTINCT proname FROM pg_catalog.pg_proc WHERE provolatile = 'v' OR oid > 16383");
    const Rows *event_routines =
        database_add_kept(database, &requests,
                          "SELECT proname FROM pg_catalog.pg_event_trigger JOIN pg_catalog.pg_proc "
                          "p ON p.oid = evtfoid WHERE evtenabled IN ('O', 'A')");
    if (!query_run(forecaster, &requests, NULL)) {
        return false;
    }
    forecaster->event_routines = (Strings){event_routines->cells, event_routines->count, 0};
    forecaster->default_path = (Strings){path->cells, path->count, 0};
    for (size_t row = 0; row < routines->count; row++) {
        map_add(&forecaster->live_routines, rows_text(routines, row, 0));
    }
    ROWS_EACH(row, RelationRow, forecaster->arena, relations) {
        add_relation(forecaster, row);
    }
    ROWS_EACH(row, LinkRow, forecaster->arena, links) {
        Future *parent = map_get(&forecaster->futures_by_oid, row->parent);
        Future *child = map_get(&forecaster->futures_by_oid, row->child);
        if (parent != NULL && child != NULL) {
            future_link(forecaster, parent, child);
        }
    }
    ROWS_EACH(row, LinkRow, forecaster->arena, references) {
        Future *parent = map_get(&forecaster->futures_by_oid, row->parent);
        Future *child = map_get(&forecaster->futures_by_oid, row->child);
        if (parent != NULL && child != NULL) {
            PUSH(parent->unloaded_referrers, child);
        }
    }
    ROWS_EACH(row, TypeRow, forecaster->arena, types) {
        add_type(forecaster, row);
    }
    return true;
}

static void add_details(Forecaster *forecaster, Future *future, const TableRow *row) {
    future->bytes = cell_number(row->bytes);
    future->rows = cell_number(row->tuples);
    future->partition_key = row->partition_key;
    future->bounds = row->bounds;
    future->query = type_bind(forecaster, row->query, true);
    for (const char *at = row->sources; at != NULL && *at != '\0';) {
        size_t length = strcspn(at, " ");
        Future *source =
            map_get(&forecaster->futures_by_oid, arena_copy_bytes(forecaster->arena, at, length));
        if (source != NULL && source != future) {
            PUSH(future->query_sources, source);
        }
        at += length + (at[length] == ' ');
    }
}

static void add_column(Forecaster *forecaster, Future *future, const ColumnRow *row) {
    const char *expression = type_bind(forecaster, row->expression, true);
    bool is_counter = cell_flag(row->is_identity) || is_next_number(forecaster, expression);
    PUSH(future->columns,
         (FutureColumn){row->name, row->name, type_read(forecaster, row->type, true),
                        row->collation_name,
                        .default_value = cell_flag(row->is_generated) ? NULL : expression,
                        .generation = cell_flag(row->is_generated) ? expression : NULL,
                        .sequence = row->sequence != NULL
                                        ? map_get(&forecaster->sequences_by_oid, row->sequence)
                                        : NULL,
                        .is_counter = is_counter, .is_virtual = cell_flag(row->is_virtual),
                        .is_local = cell_flag(row->is_local)});
}

static void add_constraint(Forecaster *forecaster, Future *future, const ConstraintRow *row) {
    SqlTokens rest = words_of(forecaster->arena, row->definition);
    FutureConstraint *constraint = NULL;
    if (cell_flag(row->is_index)) {
        bool is_unique = tokens_match(&rest, "create unique");
        syntax_take_tokens(&rest, "using");
        constraint = constraint_read_index(forecaster, &rest, is_unique);
    } else {
        constraint = constraint_read(forecaster, &rest, NULL);
    }
    if (constraint != NULL) {
        constraint->name = row->name;
        constraint->target = map_get(&forecaster->futures_by_oid, row->target);
        constraint_add(forecaster, future, constraint, true);
    }
}

/* The catalog spells names for the search path. They must hold in later migrations too, so the
 * schemas that only this one has put on the path are left out. */
static const char *lasting_path(Forecaster *forecaster) {
    Strings spaces = {0};
    VECTOR_EACH(space, forecaster->path) {
        if (strings_contain(&forecaster->default_path, *space)) {
            PUSH(spaces, *space);
        }
    }
    return SQL("SET LOCAL search_path = %s",
               spaces.count > 0 ? quote_identifiers(forecaster->arena, &spaces) : "''");
}

void stored_load_table(Forecaster *forecaster, Future *future) {
    if (future->is_loaded || future->oid == NULL) {
        return;
    }
    Database *database = forecaster->database;
    const char *oid = future->oid;
    Requests requests = {0};
    future->is_loaded = true;
    database_add(database, &requests, lasting_path(forecaster), 0);
    const Rows *table = database_add_kept(database, &requests, SQL(TABLE_QUERY, oid));
    const Rows *columns = database_add_kept(database, &requests, SQL(COLUMNS_QUERY, oid));
    const Rows *constraints = database_add_kept(database, &requests, SQL(CONSTRAINTS_QUERY, oid));
    const Rows *triggers = database_add_kept(database, &requests, SQL(TRIGGERS_QUERY, oid, oid));
    const char *what = SQL("the rows of %s", future_label(forecaster, future, NULL));
    if (!query_run(forecaster, &requests, NULL)) {
        future->is_unreadable = true;
        tally_gap(forecaster, query_gap(forecaster), what);
        return;
    }
    if (future->is_foreign) {
        future->is_doubtful = true;
        tally_gap(forecaster, "a foreign table", what);
    }
    ROWS_EACH(row, TableRow, forecaster->arena, table) {
        add_details(forecaster, future, row);
    }
    ROWS_EACH(row, ColumnRow, forecaster->arena, columns) {
        add_column(forecaster, future, row);
    }
    ROWS_EACH(row, ConstraintRow, forecaster->arena, constraints) {
        add_constraint(forecaster, future, row);
    }
    ROWS_EACH(row, TriggerRow, forecaster->arena, triggers) {
        unsigned type = (unsigned)cell_number(row->type);
        PUSH(future->triggers, (FutureTrigger){row->name, row->routine, row->definition, type,
                                               (type & 3) == 3, cell_flag(row->is_disabled)});
    }
}

void stored_load_referrers(Forecaster *forecaster, Future *future) {
    const Futures referrers = future->unloaded_referrers;
    future->unloaded_referrers = (Futures){0};
    VECTOR_EACH(referrer, referrers) {
        stored_load_table(forecaster, *referrer);
    }
}
