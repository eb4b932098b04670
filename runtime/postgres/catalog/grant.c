/* Grants on tables, sequences and schemas, with a row for each role and object. Those that do not
 * bear on enforced rules are passed over, and so is what only the SQL files grant. */
#include "migrate/kinds/grant/grant.h"
#include "migrate/kinds/privilege/privilege.h"
#include "runtime/postgres/catalog/reader.h"

// clang-format off
static const char query[] =
    "SELECT o.space, o.name, o.object_type, coalesce(r.rolname, 'PUBLIC') AS role, "
    "  string_agg(DISTINCT g.privilege_type, ', ' ORDER BY g.privilege_type) AS privileges "
    "FROM ( "
    "  SELECT n.nspname, c.relname, "
    "    CASE c.relkind WHEN 'S' THEN '" GRANT_ON_SEQUENCE "' ELSE '" GRANT_ON_TABLE "' END, "
    "    c.relacl, c.relowner "
    "  FROM pg_class c "
    "  JOIN pg_namespace n ON n.oid = c.relnamespace "
    "  WHERE c.oid >= " FIRST_USER_OID " AND c.relacl IS NOT NULL "
    "  UNION ALL "
    "  SELECT nspname, nspname, '" GRANT_ON_SCHEMA "', nspacl, nspowner "
    "  FROM pg_namespace "
    "  WHERE oid >= " FIRST_USER_OID " "
    ") AS o (space, name, object_type, acl, owner) "
    "CROSS JOIN aclexplode(o.acl) AS g "
    "LEFT JOIN pg_roles r ON r.oid = g.grantee "
    "WHERE g.grantee <> o.owner "
    "GROUP BY o.space, o.name, o.object_type, role "
    "ORDER BY o.space, o.name, role, o.object_type";
// clang-format on

ROW_TYPE(GrantRow, space, name, object_type, role, privileges);

/* NULL if nothing is left. */
static const char *without_declared(Graph *expected, const Grant *grant) {
    Arena *arena = graph_arena(expected);
    const Address address = grant_address(grant);
    const Privilege *declared = privilege_find(expected, address, grant->label);
    if (declared == NULL) {
        return grant->privileges;
    }
    const Rights left =
        rights_parse(arena, grant->privileges) &
        (privilege_generated(expected, address, grant->label) | ~declared->terms.granted);
    Strings names = {0};
    for (Rights right = 1; right <= left; right <<= 1U) {
        if ((left & right) != 0) {
            VECTOR_PUSH(arena, names, rights_spell(arena, &(Securable){0}, right));
        }
    }
    strings_sort(&names);
    return left != 0 ? strings_join(arena, &names, ", ") : NULL;
}

static void read_grants(CatalogReading *reading, const Rows *rows) {
    Graph *expected = graph_new(reading->arena, reading->expected);
    Map application_roles = {.arena = reading->arena};
    map_add(&application_roles, "PUBLIC");
    OBJECTS_EACH(grant, reading->expected->grants) {
        map_add(&application_roles, grant->label);
    }
    ROWS_EACH(row, GrantRow, reading->arena, rows) {
        if (map_get(&application_roles, row->role) == NULL) {
            continue;
        }
        Grant *grant = object_new(reading->arena, &grant_kind);
        grant->name = (QualifiedName){row->space, row->name};
        grant->label = row->role;
        grant->signature = row->object_type;
        grant->privileges = row->privileges;
        if (reading_is_protected(reading, grant->name) ||
            reading_find_expected(reading, &grant->object) != NULL) {
            grant->privileges = without_declared(expected, grant);
            if (grant->privileges != NULL) {
                reading_add_generated(reading, &grant->object);
            }
        }
    }
}

const KindReader grant_reader = {&grant_kind, query, .read = read_grants};
