/* What the model has no kind for: range types and rules. They are only listed. */
#include "runtime/postgres/catalog/reader.h"

// clang-format off
static const char query[] =
    "SELECT 'type' AS kind, "
    "  n.nspname AS space, t.typname AS name, NULL::name AS member, "
    "  format_type(t.typbasetype, t.typtypmod) AS definition "
    "FROM pg_type t "
    "JOIN pg_namespace n ON n.oid = t.typnamespace "
    "WHERE t.oid >= " FIRST_USER_OID " AND " IN_USER_NAMESPACE " "
    "  AND t.typtype = 'r' "
    "  AND " NOT_IN_EXTENSION("pg_type", "t.oid") " "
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
