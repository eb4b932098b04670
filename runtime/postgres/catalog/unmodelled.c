/* What the model has no kind for: domains, other types, sequences that no column owns, rules and
 * empty schemas. They are only listed. */
#include "runtime/postgres/catalog/reader.h"

// clang-format off
static const char query[] =
    "SELECT CASE t.typtype WHEN 'd' THEN 'domain' ELSE 'type' END AS kind, "
    "  n.nspname AS space, t.typname AS name, NULL::name AS member, "
    "  format_type(t.typbasetype, t.typtypmod) AS definition "
    "FROM pg_type t "
    "JOIN pg_namespace n ON n.oid = t.typnamespace "
    "WHERE t.oid >= " FIRST_USER_OID " AND " IN_USER_NAMESPACE " "
    "  AND (t.typtype IN ('d', 'r') "
    "    OR t.typrelid IN (SELECT oid FROM pg_class WHERE relkind = 'c')) "
    "  AND " NOT_IN_EXTENSION("pg_type", "t.oid") " "
    "UNION ALL "
    "SELECT 'sequence', n.nspname, c.relname, NULL, NULL "
    "FROM pg_class c "
    "JOIN pg_namespace n ON n.oid = c.relnamespace "
    "WHERE c.relkind = 'S' AND " IN_USER_NAMESPACE " "
    "  AND NOT EXISTS (SELECT FROM pg_depend x WHERE x.classid = 'pg_class'::regclass "
    "    AND x.objid = c.oid AND x.deptype IN ('a', 'i', 'e')) "
    "UNION ALL "
    "SELECT 'aggregate', n.nspname, p.proname, NULL, oidvectortypes(p.proargtypes) "
    "FROM pg_proc p "
    "JOIN pg_namespace n ON n.oid = p.pronamespace "
    "WHERE p.prokind = 'a' AND " IN_USER_NAMESPACE " AND " NOT_IN_EXTENSION("pg_proc", "p.oid") " "
    "UNION ALL "
    "SELECT 'rule', n.nspname, c.relname, r.rulename, pg_get_ruledef(r.oid) "
    "FROM pg_rewrite r "
    "JOIN pg_class c ON c.oid = r.ev_class "
    "JOIN pg_namespace n ON n.oid = c.relnamespace "
    "WHERE r.rulename <> '_RETURN' AND " IN_USER_NAMESPACE " "
    "UNION ALL "
    "SELECT 'empty schema', 'public', n.nspname, NULL, NULL "
    "FROM pg_namespace n "
    "WHERE n.nspname <> 'public' AND " IN_USER_NAMESPACE " "
    "  AND NOT EXISTS (SELECT FROM pg_depend "
    "    WHERE refclassid = 'pg_namespace'::regclass AND refobjid = n.oid) "
    "  AND " NOT_IN_EXTENSION("pg_namespace", "n.oid") " "
    "ORDER BY space, name, member";
// clang-format on

ROW_TYPE(UnmodelledRow, kind, space, name, member, definition);

static void read_unmodelled(CatalogReading *reading, const Rows *rows) {
    ROWS_EACH(row, UnmodelledRow, reading->arena, rows) {
        others_add(&reading->others, (OtherEntry){OTHERS_REST,
                                                  row->kind,
                                                  {row->space, row->name},
                                                  row->member,
                                                  .definition = row->definition});
    }
}

const KindReader unmodelled_reader = {.query = query, .read = read_unmodelled};
