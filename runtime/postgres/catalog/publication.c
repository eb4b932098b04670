/* Publications. */
#include "migrate/kinds/publication/publication.h"

#include "runtime/postgres/catalog/properties.h"
#include "runtime/postgres/catalog/scaffolding.h"

/* Before 15 the catalog has neither prqual nor prattrs, and those names then find the nulls of
 * `older`. It has no pg_publication_namespace either, so the schemas are read from pg_depend. */
// clang-format off
static const char query[] =
    "SELECT 'public' AS space, pubname AS name, 'publication' AS noun, d.description AS comment, "
    "  format('CREATE PUBLICATION %I %s WITH (%s)', pubname, "
    "    CASE WHEN puballtables THEN 'FOR ALL TABLES' ELSE 'FOR ' || ("
    "      SELECT string_agg(part, ', ' ORDER BY part) FROM ("
    "        SELECT concat('TABLE ONLY ', prrelid::regclass, "
    "          ' (' || (SELECT string_agg(quote_ident(attname), ', ') FROM pg_attribute "
    "            WHERE attrelid = prrelid AND attnum = ANY (prattrs)) || ')', "
    "          ' WHERE (' || pg_get_expr(prqual, prrelid) || ')') "
    "        FROM pg_publication_rel WHERE prpubid = p.oid "
    "        UNION ALL "
    "        SELECT 'TABLES IN SCHEMA ' || s.refobjid::regnamespace "
    "        FROM pg_depend m JOIN pg_depend s USING (classid, objid) "
    "        WHERE classid = to_regclass('pg_catalog.pg_publication_namespace') "
    "          AND m.refclassid = p.tableoid AND m.refobjid = p.oid "
    "          AND s.refclassid = 'pg_namespace'::regclass) AS parts (part)) END, "
    "    concat_ws(', ', "
    "      'publish = ' || quote_literal(concat_ws(', ', CASE WHEN pubinsert THEN 'insert' END, "
    "        CASE WHEN pubupdate THEN 'update' END, CASE WHEN pubdelete THEN 'delete' END, "
    "        CASE WHEN pubtruncate THEN 'truncate' END)), "
    "      'publish_via_partition_root = ' || pubviaroot, "
    "      CASE to_jsonb(p) ->> 'pubgencols' WHEN 's' THEN 'publish_generated_columns = stored' END) "
    "  ) AS definition "
    "FROM pg_publication p "
    "CROSS JOIN (SELECT NULL::pg_node_tree AS prqual, NULL::int2[] AS prattrs) AS older "
    JOIN_COMMENT("pg_publication", "p.oid")
    "ORDER BY name";
// clang-format on

/* A table that the project ignores is somebody else's to publish. */
static void read_publications(CatalogReading *reading, const Rows *rows) {
    declared_read(reading, rows);
    OBJECTS_EACH(publication, reading->live->publications) {
        const Publication *expected =
            as_publication(reading_find_expected(reading, &publication->object));
        size_t kept = 0;
        VECTOR_EACH(table, publication->tables) {
            scaffolding_leave_out_columns(reading, table->name, &table->columns);
            if (!reading_skips_relation(reading, table->name) ||
                (expected != NULL && publication_table(expected, table->name) != NULL)) {
                publication->tables.items[kept++] = *table;
            }
        }
        publication->tables.count = kept;
    }
}

static void match_publication(Matcher *matcher, Object *live, const Object *expected) {
    VECTOR_EACH(table, ((Publication *)live)->tables) {
        const PublishedTable *wanted = publication_table(as_publication(expected), table->name);
        if (wanted != NULL) {
            matcher->owner = table->name;
            matcher_match_expression(matcher, &table->filter, &wanted->filter, "");
        }
    }
}

const KindReader publication_reader = {&publication_kind, query, read_publications,
                                       match_publication};
