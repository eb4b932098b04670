#include "runtime/check/definitions.h"

#include "base/json_write.h"
#include "base/text.h"
#include "migrate/model/graph.h"
#include "migrate/sql/scaffolding.h"

/* A row is a part of the object `name`, or of that table's `member`. The order of columns does not
 * count, and neither do the names that the server gives to a partition's indexes. $1 has the names
 * of the listed objects, which spares the work for most tables.
 *
 * When a column changes its type, the server reads its checks and indexes again from their text.
 * The casts of `code IN ('a', 'b')` then move into the array, so they are left out. */
// clang-format off
static const char query[] =
    "WITH listed AS MATERIALIZED ("
    "  SELECT oid FROM pg_class "
    "  WHERE oid >= 16384 AND relname IN (SELECT jsonb_array_elements_text($1::jsonb)) "
    "), relation_parts (id, member, part, definition) AS ("
    "  SELECT c.oid, NULL::name, 'the definition of', ROW(relkind, relpersistence, relreplident, "
    "    relrowsecurity, relforcerowsecurity, reloftype::regtype, "
    "    (SELECT amname FROM pg_am WHERE oid = relam), "
    "    (SELECT spcname FROM pg_tablespace WHERE oid = reltablespace), "
    "    ARRAY(SELECT unnest(reloptions) ORDER BY 1), "
    "    pg_get_partkeydef(c.oid), pg_get_expr(relpartbound, c.oid), "
    "    ARRAY(SELECT inhparent::regclass FROM pg_inherits WHERE inhrelid = c.oid "
    "      ORDER BY inhseqno), "
    "    (SELECT ROW(srvname, ARRAY(SELECT unnest(ftoptions) ORDER BY 1)) FROM pg_foreign_table "
    "      JOIN pg_foreign_server s ON s.oid = ftserver WHERE ftrelid = c.oid), "
    "    obj_description(c.oid, 'pg_class'))::text "
    "  FROM pg_class c WHERE c.oid IN (TABLE listed) AND relkind IN ('r', 'p', 'v', 'm', 'f', 'S') "
    "  UNION ALL "
    "  SELECT attrelid, NULL, format('column %I of', attname), ROW("
    "    format_type(atttypid, atttypmod), attcollation::regcollation, attnotnull, attidentity, "
    "    attgenerated, pg_get_expr(adbin, adrelid, true), attstorage, attstattarget, "
    "    to_jsonb(a) -> 'attcompression', ARRAY(SELECT unnest(attoptions || attfdwoptions) ORDER BY 1), "
    "    col_description(attrelid, attnum))::text "
    "  FROM pg_attribute a LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum) "
    "  WHERE attrelid IN (TABLE listed) AND attnum > 0 AND NOT attisdropped "
    "  UNION ALL "
    "  SELECT conrelid, conname, 'constraint', "
    "    ROW(pg_get_constraintdef(oid, true), obj_description(oid, 'pg_constraint'))::text "
    "  FROM pg_constraint WHERE conrelid IN (TABLE listed) AND contype <> 'n' AND conparentid = 0 "
    "  UNION ALL "
    "  SELECT indrelid, relname, 'index', ROW(pg_get_indexdef(c.oid, 0, true), indisvalid, "
    "    indisclustered, indisreplident, obj_description(c.oid, 'pg_class'))::text "
    "  FROM pg_index JOIN pg_class c ON c.oid = indexrelid "
    "  WHERE indrelid IN (TABLE listed) AND NOT relispartition "
    "  UNION ALL "
    "  SELECT tgrelid, tgname, 'trigger', ROW(tgenabled, obj_description(oid, 'pg_trigger'))::text "
    "  FROM pg_trigger WHERE NOT tgisinternal "
    "  UNION ALL "
    "  SELECT ev_class, rulename, 'rule', ROW(ev_enabled, obj_description(oid, 'pg_rewrite'))::text "
    "  FROM pg_rewrite WHERE oid >= 16384 AND ev_type <> '1' "
    "  UNION ALL "
    "  SELECT polrelid, polname, 'policy', ROW(obj_description(oid, 'pg_policy'))::text FROM pg_policy "
    "  UNION ALL "
    "  SELECT coalesce(attrelid, seqrelid), NULL, "
    "    CASE WHEN attname IS NULL THEN 'the counting of' "
    "      ELSE format('the counter of column %I of', attname) END, "
    "    ROW(seqtypid::regtype, seqstart, seqincrement, seqmin, seqmax, seqcache, seqcycle)::text "
    "  FROM pg_sequence "
    "  LEFT JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = seqrelid "
    "    AND refclassid = 'pg_class'::regclass AND deptype IN ('a', 'i') "
    "    AND seqrelid NOT IN (TABLE listed) "
    "  LEFT JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid) "
    "), parts (space, name, member, part, definition) AS ("
    "  SELECT relnamespace, relname, member, part, definition "
    "  FROM relation_parts JOIN pg_class c ON c.oid = id "
    "  UNION ALL "
    "  SELECT typnamespace, typname, NULL, 'the definition of the type', ROW("
    "    format_type(typbasetype, typtypmod), typcollation::regcollation, typnotnull, "
    "    pg_get_expr(typdefaultbin, 0, true), obj_description(oid, 'pg_type'))::text "
    "  FROM pg_type "
    "  WHERE oid >= 16384 AND typarray <> 0 AND (typrelid = 0 OR typrelid IN (TABLE listed)) "
    "  UNION ALL "
    "  SELECT typnamespace, typname, conname, 'constraint', pg_get_constraintdef(k.oid, true) "
    "  FROM pg_constraint k JOIN pg_type t ON t.oid = contypid "
    "  WHERE t.oid >= 16384 AND contype <> 'n' "
    "  UNION ALL "
    "  SELECT pronamespace, proname, NULL, "
    "    format('the comment on the (%s) form of', oidvectortypes(proargtypes)), description "
    "  FROM pg_proc p JOIN pg_description ON (classoid, objoid) = (p.tableoid, p.oid) "
    "  WHERE p.oid >= 16384 "
    "  UNION ALL "
    "  SELECT NULL, srvname, NULL, 'the definition of the foreign server', "
    "    ROW(srvtype, srvversion, ARRAY(SELECT unnest(srvoptions) ORDER BY 1))::text "
    "  FROM pg_foreign_server "
    ") "
    "SELECT coalesce(nspname, 'public') AS space, name, member, part, "
    "  regexp_replace(definition, '(::character varying|])::text(\\[])?', '\\1', 'g') AS definition "
    "FROM parts LEFT JOIN pg_namespace n ON n.oid = parts.space "
    "ORDER BY 1, 2, 3, 4";
// clang-format on

ROW_TYPE(PartRow, space, name, member, part, definition);

static const char *key_of(Arena *arena, QualifiedName name, const char *member) {
    return member != NULL ? arena_format(arena, "%s on %s", member, qualified_display(arena, name))
                          : qualified_display(arena, name);
}

/* A migration may have changed the session's search path, by which names are printed. */
static bool fetch(Database *database, const Strings *names, Rows *rows) {
    JsonWriter json = json_writer(database->context->arena, JSON_COMPACT);
    json_put_strings(&json, NULL, names);
    Requests requests = {0};
    database_add(database, &requests, "BEGIN READ ONLY", 0);
    database_add(database, &requests, "SET LOCAL search_path = public", 0);
    database_add(database, &requests, "SET LOCAL standard_conforming_strings = on", 0);
    database_add(database, &requests, "SET LOCAL jit = off", 0);
    return database_run(database, &requests, NULL) &&
           database_query(database, rows, query, 1, json_finish(&json)) &&
           database_query(database, NULL, "COMMIT", 0);
}

bool definitions_read(Database *database, const Catalog *catalog, OtherObjects *parts) {
    Arena *arena = database->context->arena;
    *parts = (OtherObjects){0};
    if (database->driver->engine != ENGINE_POSTGRES || catalog->others.count == 0) {
        return true;
    }
    Graph *modelled = graph_new(arena, catalog->schema);
    Map listed = {.arena = arena};
    Strings names = {0};
    VECTOR_EACH(other, catalog->others) {
        /* "row security on posts" is listed under the name of a table that the model holds. */
        if (other->member != NULL ||
            graph_find(modelled, LOOKUP_RELATION | LOOKUP_TYPE, other->owner) == NULL) {
            map_add(&listed, key_of(arena, other->owner, other->member));
            VECTOR_PUSH(arena, names, other->owner.name);
        }
    }
    Rows rows = {0};
    if (names.count > 0 && !fetch(database, &names, &rows)) {
        return database_fail(database, "read the objects that are not declared");
    }
    if (rows.count == 0) {
        return true;
    }
    ROWS_EACH(row, PartRow, arena, &rows) {
        const QualifiedName owner = {row->space, row->name};
        const char *name = key_of(arena, owner, row->member);
        bool is_ignored = scaffolding_is_in(row->member) || scaffolding_is_in(row->part) ||
                          (row->member != NULL &&
                           catalog_ignores(arena, &database->project, row->name, row->member));
        if (!is_ignored && (map_get(&listed, name) != NULL ||
                            map_get(&listed, key_of(arena, owner, NULL)) != NULL)) {
            VECTOR_PUSH(arena, *parts,
                        (OtherObject){row->part, name, .definition = row->definition});
        }
    }
    return true;
}
