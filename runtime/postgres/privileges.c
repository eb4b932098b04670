/* Who may write the tracking tables. An application that could would let an SQL injection mark a
 * migration as applied, or have one run again. */
#include "migrate/catalog/catalog.h"
#include "migrate/sql/quote.h"
#include "runtime/postgres/catalog/application_roles.h"
#include "runtime/postgres/connection.h"

/* `tracking` has the five tables that exist, and the history's sequence. `declared` has the
 * application roles of the access rules, which are read from the table that %s names. */
#define COMMON                                                                                     \
    "WITH tables AS (SELECT to_regclass(name)::oid AS oid "                                        \
    "  FROM unnest(ARRAY[$1, $2, $3, $4, $5]) AS name), "                                          \
    "tracking AS (SELECT * FROM pg_catalog.pg_class WHERE oid = ANY (ARRAY("                       \
    "  TABLE tables UNION SELECT objid FROM pg_catalog.pg_depend "                                 \
    "  WHERE refclassid = 'pg_catalog.pg_class'::regclass AND refobjid IN (TABLE tables) "         \
    "    AND classid = refclassid AND deptype = 'i')) AND relkind IN ('r', 'S')), "                \
    "declared AS (SELECT r.oid, r.rolname FROM %s, pg_catalog.pg_roles r "                         \
    "  WHERE file = 'auth' AND key = 'enforcement' AND value -> 'applicationRoles' ? r.rolname) "

/* A role may be there to migrate if it has the rights of some table's owner. So may one that was
 * given CREATE on the schema, unless default privileges are how it came by the tables. */
#define REVOCATIONS                                                                                \
    "SELECT DISTINCT format('REVOKE %%s ON %%s %%s FROM %%s CASCADE', g.privilege_type, "          \
    "  CASE t.relkind WHEN 'S' THEN 'SEQUENCE' ELSE 'TABLE' END, t.oid::regclass, "                \
    "  CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END) "                    \
    "FROM tracking t, LATERAL ("                                                                   \
    "  SELECT t.relacl UNION ALL SELECT attacl FROM pg_catalog.pg_attribute "                      \
    "  WHERE attrelid = t.oid AND NOT attisdropped"                                                \
    ") AS a (list), aclexplode(a.list) AS g "                                                      \
    "WHERE pg_has_role(t.relowner, 'USAGE') AND g.grantor = t.relowner "                           \
    "AND g.grantee <> t.relowner AND g.privilege_type <> 'SELECT' AND CASE "                       \
    "  WHEN g.grantee = 0 THEN true "                                                              \
    "  WHEN EXISTS (SELECT FROM declared d WHERE d.oid = g.grantee "                               \
    "    OR pg_has_role(d.oid, g.grantee, 'MEMBER') "                                              \
    "      AND NOT pg_has_role(d.oid, t.relowner, 'MEMBER')) THEN true "                           \
    "  WHEN EXISTS (SELECT FROM (SELECT DISTINCT relowner FROM pg_catalog.pg_class "               \
    "      WHERE oid >= 16384 AND relkind IN ('r', 'p') AND relpersistence <> 't') AS o "          \
    "    WHERE pg_has_role(g.grantee, o.relowner, 'USAGE')) THEN false "                           \
    "  ELSE NOT has_schema_privilege(g.grantee, t.relnamespace, 'CREATE') "                        \
    "    OR has_schema_privilege('public', t.relnamespace, 'CREATE') "                             \
    "    OR EXISTS (SELECT FROM pg_catalog.pg_default_acl, aclexplode(defaclacl) AS given "        \
    "      WHERE defaclobjtype = 'r' AND given.grantee = g.grantee) END"

#define WRITERS                                                                                    \
    "SELECT DISTINCT d.rolname FROM declared d, tracking t WHERE t.relkind = 'r' "                 \
    "AND has_table_privilege(d.oid, t.oid, 'INSERT, UPDATE, DELETE, TRUNCATE') ORDER BY 1"

/* The batches leave a reader with grants on columns, and on tableoid as their mark. A REVOKE on the
 * table takes those away too. */
#define RESTORATION                                                                                \
    "DECLARE command text; BEGIN FOR command IN "                                                  \
    "  SELECT format('REVOKE SELECT ON %%s FROM %%s CASCADE; GRANT SELECT ON %%1$s TO %%2$s%%s', " \
    "    t.oid::regclass, CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END, " \
    "    CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END) "                                 \
    "  FROM pg_catalog.pg_class t JOIN pg_catalog.pg_attribute ON attrelid = t.oid, "              \
    "    aclexplode(attacl) AS g "                                                                 \
    "  WHERE t.oid = to_regclass(%s) AND attname = 'tableoid' AND g.privilege_type = 'SELECT' "    \
    "    AND g.grantor = t.relowner AND pg_has_role(t.relowner, 'USAGE') "                         \
    "LOOP EXECUTE command; END LOOP; END"

static bool ask(Database *database, const char *sql, Rows *rows) {
    const Tracking *tracking = &database->tracking;
    return database_query(database, rows, sql, 5, tracking->applied, tracking->lock,
                          tracking->history, tracking->config, tracking->progress);
}

bool privileges_find_revocations(Database *database, Strings *revocations) {
    Rows rows = {0};
    if (!((Connection *)database)->is_read_only &&
        !ask(database, SQL(COMMON REVOCATIONS, database->tracking.config), &rows)) {
        return false;
    }
    *revocations = (Strings){rows.cells, rows.count, rows.count};
    return true;
}

void privileges_add_progress_grants(Database *database, Requests *requests) {
    Arena *arena = database->context->arena;
    const char *block = SQL(RESTORATION, quote_literal(arena, database->tracking.progress));
    const char *tag = quote_dollar_tag(arena, block);
    database_add(database, requests, SQL("DO %s%s%s", tag, block, tag), 0);
}

static bool warn_of_unbound_roles(Database *database) {
    Rows rows;
    Strings unbound = {0};
    if (!ask(database, SQL(COMMON "SELECT rolname FROM declared", database->tracking.config),
             &rows) ||
        !application_roles_find_unbound(database, &(Strings){rows.cells, rows.count, 0}, NULL,
                                        &unbound)) {
        return false;
    }
    VECTOR_EACH(sentence, unbound) {
        context_warning(database->context, DB010, NO_SPAN, "%s", *sentence)->hint =
            UNBOUND_ROLE_HINT;
    }
    return true;
}

bool privileges_warn_of_writers(Database *database) {
    Rows rows;
    if (!warn_of_unbound_roles(database) ||
        !ask(database, SQL(COMMON WRITERS, database->tracking.config), &rows)) {
        return false;
    }
    for (size_t row = 0; row < rows.count; row++) {
        context_warning(database->context, DB008, NO_SPAN,
                        "the application role %s can still write the tracking tables",
                        rows_text(&rows, row, 0))
            ->hint = "It is a superuser, or has the rights of their owner or of pg_write_all_data, "
                     "or this role does not own them.\nGive the application a role of its own.";
    }
    return true;
}
