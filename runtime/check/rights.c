#include "runtime/check/rights.h"

#include "base/map.h"
#include "migrate/sql/scaffolding.h"

/* An object's `initial` list is the one that it has while its own is NULL. A right that is missing
 * from it counts as well, as after REVOKE EXECUTE ON FUNCTION f FROM PUBLIC. */
// clang-format off
static const char query[] =
    "WITH relations AS ("
    "  SELECT tableoid AS catalog, * FROM pg_class "
    "  WHERE oid >= 16384 AND relkind IN ('r', 'p', 'v', 'm', 'f', 'S') AND relpersistence <> 't' "
    "    AND relname NOT IN ($1::text, $1 || '_lock', $1 || '_history', $1 || '_history_id_seq', "
    "      $1 || '_config', $1 || '_progress') "
    "), objects (catalog, id, part, owner, acl, initial) AS ("
    "  SELECT catalog, oid, 0, relowner, relacl, "
    "    acldefault(CASE relkind WHEN 'S' THEN 's' ELSE 'r' END::\"char\", relowner) "
    "  FROM relations "
    "  UNION ALL "
    "  SELECT 'pg_class'::regclass, attrelid, attnum, NULL, attacl, NULL "
    "  FROM pg_attribute WHERE attrelid >= 16384 AND attacl <> '{}' AND NOT attisdropped "
    "    AND attrelid IN (SELECT oid FROM relations) "
    "  UNION ALL "
    "  SELECT tableoid, oid, 0, proowner, proacl, acldefault('f', proowner) "
    "  FROM pg_proc WHERE oid >= 16384 "
    "  UNION ALL "
    "  SELECT tableoid, oid, 0, typowner, typacl, acldefault('T', typowner) "
    "  FROM pg_type WHERE oid >= 16384 AND typtype IN ('d', 'e', 'r') "
    "  UNION ALL "
    "  SELECT tableoid, oid, 0, nspowner, nspacl, acldefault('n', nspowner) "
    "  FROM pg_namespace WHERE oid >= 16384 AND nspname !~ '^pg_' AND nspname <> 'public' "
    "  UNION ALL "
    "  SELECT tableoid, oid, 0, NULL, defaclacl, CASE WHEN defaclnamespace = 0 "
    "    THEN acldefault(replace(defaclobjtype::text, 'S', 's')::\"char\", defaclrole) END "
    "  FROM pg_default_acl"
    "), unusual AS MATERIALIZED ("
    "  SELECT * FROM objects "
    "  WHERE (acl IS NOT NULL OR pg_get_userbyid(owner) <> current_user) AND NOT EXISTS ("
    "    SELECT FROM pg_depend WHERE classid = catalog AND objid = id AND deptype = 'e')"
    ") "
    "SELECT format('%s on %s %s for %s', what, type, identity, "
    "  coalesce(nullif(role, 0)::regrole::text, 'PUBLIC')) "
    "FROM unusual, pg_identify_object(catalog, id, part), LATERAL ("
    "  SELECT 'ownership', owner WHERE owner IS NOT NULL AND pg_get_userbyid(owner) <> current_user "
    "  UNION ALL ("
    "    SELECT privilege_type || CASE WHEN is_grantable THEN ' WITH GRANT OPTION' ELSE '' END, "
    "      grantee FROM aclexplode(nullif(acl, '{}')) "
    "    EXCEPT SELECT privilege_type, grantee FROM aclexplode(initial)) "
    "  UNION ALL ("
    "    SELECT 'the lack of ' || privilege_type, grantee FROM aclexplode(initial) "
    "    WHERE acl IS NOT NULL "
    "    EXCEPT SELECT 'the lack of ' || privilege_type, grantee FROM aclexplode(nullif(acl, '{}')))"
    ") AS rights (what, role) "
    "ORDER BY 1";
// clang-format on

bool rights_read(Database *database, Strings *rights) {
    Rows rows = {0};
    *rights = (Strings){0};
    if (database->driver->engine == ENGINE_POSTGRES &&
        !database_query(database, &rows, query, 1, database->project.tracking_table)) {
        return database_fail(database, "read the grants");
    }
    for (size_t row = 0; row < rows.count; row++) {
        if (!scaffolding_is_in(rows_text(&rows, row, 0))) {
            VECTOR_PUSH(database->context->arena, *rights, rows_text(&rows, row, 0));
        }
    }
    return true;
}

static void add_missing(Arena *arena, const Strings *these, const Strings *others, const char *verb,
                        Strings *changes) {
    Map known = {.arena = arena};
    VECTOR_EACH(other, *others) {
        map_add(&known, *other);
    }
    VECTOR_EACH(right, *these) {
        if (map_get(&known, *right) == NULL) {
            VECTOR_PUSH(arena, *changes, arena_format(arena, "%s %s", verb, *right));
        }
    }
}

void rights_add_changes(Arena *arena, const Strings *before, const Strings *after,
                        Strings *changes) {
    add_missing(arena, after, before, "add", changes);
    add_missing(arena, before, after, "drop", changes);
}
