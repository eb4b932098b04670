/* What pg_dump prints and the model has no kind for. It is only listed. Foreign tables are listed
 * by the reader of tables. */
#include "runtime/postgres/catalog/reader.h"

// clang-format off
/* Each row has the catalog, the oid, the kind, the namespace if it has one, and the name. */
#define UNMODELLED                                                                                 \
    "WITH candidate (catalog, oid, kind, space, name) AS ("                                        \
    "  SELECT tableoid, oid, 'foreign data wrapper', NULL::oid, fdwname::text "                    \
    "  FROM pg_foreign_data_wrapper "                                                              \
    "  UNION ALL SELECT tableoid, oid, 'foreign server', NULL, srvname FROM pg_foreign_server "    \
    "  UNION ALL SELECT 'pg_user_mapping'::regclass, umid, 'user mapping', NULL, "                 \
    "    usename || ' on ' || srvname FROM pg_user_mappings "                                      \
    "  UNION ALL SELECT tableoid, oid, 'foreign table', relnamespace, relname FROM pg_class "      \
    "    WHERE relkind = 'f' "                                                                     \
    "  UNION ALL SELECT tableoid, oid, 'conversion', connamespace, conname FROM pg_conversion "    \
    "  UNION ALL SELECT tableoid, oid, 'language', NULL, lanname FROM pg_language "                \
    "  UNION ALL SELECT tableoid, oid, 'access method', NULL, amname FROM pg_am "                  \
    "  UNION ALL SELECT t.tableoid, t.oid, 'transform', NULL, "                                    \
    "    format('for %s language %s', trftype::regtype, lanname) "                                 \
    "    FROM pg_transform t JOIN pg_language l ON l.oid = trflang "                               \
    "  UNION ALL SELECT tableoid, oid, CASE typtype WHEN 'b' THEN 'base type' "                    \
    "      WHEN 'p' THEN 'shell type' ELSE 'range type' END, typnamespace, typname "               \
    "    FROM pg_type t WHERE typtype = 'p' "                                                      \
    "      OR typtype = 'b' AND NOT EXISTS (SELECT FROM pg_type e "                                \
    "        WHERE e.oid = t.typelem AND e.typarray = t.oid) "                                     \
    "      OR oid IN (SELECT rngtypid FROM pg_range WHERE rngcanonical <> 0) "                     \
    "), unmodelled AS ("                                                                           \
    "  SELECT c.catalog, c.oid, kind, coalesce(n.nspname, 'public') AS space, name "               \
    "  FROM candidate c LEFT JOIN pg_namespace n ON n.oid = c.space "                              \
    "  WHERE c.oid >= " FIRST_USER_OID " AND (n.oid IS NULL OR " IN_USER_NAMESPACE ") "            \
    "    AND NOT EXISTS (SELECT FROM pg_depend x "                                                 \
    "      WHERE x.classid = c.catalog AND x.objid = c.oid AND x.deptype = 'e')) "

/* The users are those outside of the list. A view uses things through its rule. */
static const char query[] =
    UNMODELLED
    "SELECT kind, space, name, ("
    "    SELECT string_agg(DISTINCT coalesce("
    "        pg_describe_object('pg_class'::regclass, r.ev_class, 0), "
    "        pg_describe_object(d.classid, d.objid, d.objsubid)), ', ') "
    "    FROM pg_depend d "
    "    LEFT JOIN pg_rewrite r ON d.classid = r.tableoid AND r.oid = d.objid AND r.ev_type = '1' "
    "    WHERE d.refclassid = u.catalog AND d.refobjid = u.oid AND d.deptype = 'n' "
    "      AND (d.classid, d.objid) NOT IN (SELECT catalog, oid FROM unmodelled)) AS users "
    "FROM unmodelled u "
    "UNION ALL "
    "SELECT 'subscription', 'public', subname, NULL FROM pg_subscription "
    "WHERE subdbid = (SELECT oid FROM pg_database WHERE datname = current_database()) "
    "UNION ALL "
    "SELECT 'security label', 'public', "
    "  format('of %s on %s', provider, pg_describe_object(classoid, objoid, objsubid)), NULL "
    "FROM pg_seclabel "
    "ORDER BY space, name";
// clang-format on

ROW_TYPE(UnmodelledRow, kind, space, name, users);

static void warn_of_users(const CatalogReading *reading, const UnmodelledRow *row) {
    context_warning(reading->database->context, SCHEMA003, NO_SPAN,
                    "the %s %s cannot be declared, and is needed by %s", row->kind,
                    qualified_display(reading->arena, (QualifiedName){row->space, row->name}),
                    row->users)
        ->hint = "An empty database needs it first. Make it in the first migration's up.pre.sql.";
}

static void read_unmodelled(CatalogReading *reading, const Rows *rows) {
    ROWS_EACH(row, UnmodelledRow, reading->arena, rows) {
        if (!text_equal(row->kind, "foreign table")) {
            others_add(&reading->others,
                       (OtherEntry){OTHERS_REST, row->kind, .name = {row->space, row->name}});
        }
        if (reading->is_introspection && row->users != NULL) {
            warn_of_users(reading, row);
        }
    }
}

const KindReader unmodelled_reader = {.query = query, .read = read_unmodelled};
