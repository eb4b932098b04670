/* Functions, triggers, policies and grants: guards where rules are enforced, and otherwise only
 * listed, like everything else that the DSL cannot express. */
#include "base/json_read.h"
#include "base/text.h"
#include "runtime/postgres/catalog.h"

#include <string.h>

enum {
    OBJECT_KIND,
    OBJECT_SPACE,
    OBJECT_OWNER,
    OBJECT_NAME,
    OBJECT_FORM,
    OBJECT_OPTIONS,
    OBJECT_BODY,
    OBJECT_CHECK,
    OBJECT_ROLES,
};

static const char *const queries[] = {
    "SELECT CASE p.prokind WHEN 'p' THEN 'procedure' WHEN 'a' THEN 'aggregate' ELSE 'function' "
    "END, n.nspname, p.proname, '', "
    "oidvectortypes(p.proargtypes), concat('RETURNS ', p.prorettype::regtype, ' LANGUAGE ', "
    "l.lanname, "
    "CASE p.provolatile WHEN 's' THEN ' STABLE' WHEN 'i' THEN ' IMMUTABLE' END, CASE WHEN "
    "p.prosecdef THEN ' SECURITY DEFINER' END, "
    "' SET ' || replace(array_to_string(p.proconfig, ' '), '=', ' = ')), p.prosrc, NULL, "
    "NULL::text "
    "FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace JOIN pg_language l ON l.oid = "
    "p.prolang "
    "WHERE p.oid >= 16384 AND " USER_NAMESPACE " AND " NOT_IN_EXTENSION("pg_proc", "p.oid"),

    "SELECT 'trigger', n.nspname, c.relname, t.tgname, substring(d.text FROM ' "
    "((?:BEFORE|AFTER|INSTEAD OF) .*?) ON '), "
    "CASE WHEN t.tgenabled NOT IN ('O', 'A') THEN 'disabled' END, substring(d.text FROM ' EXECUTE "
    "FUNCTION (.*)$'), "
    "substring(d.text FROM ' WHEN [(](.*)[)] EXECUTE FUNCTION '), NULL FROM pg_trigger t JOIN "
    "pg_class c ON c.oid = t.tgrelid "
    "JOIN pg_namespace n ON n.oid = c.relnamespace, pg_get_triggerdef(t.oid) AS d (text) WHERE NOT "
    "t.tgisinternal AND NOT c.relispartition AND " NOT_IN_EXTENSION("pg_class", "c.oid"),

    "SELECT 'policy', n.nspname, c.relname, p.polname, CASE p.polcmd WHEN 'r' THEN 'SELECT' WHEN "
    "'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' "
    "WHEN 'd' THEN 'DELETE' ELSE 'ALL' END, CASE WHEN NOT p.polpermissive THEN 'restrictive' END, "
    "pg_get_expr(p.polqual, c.oid), "
    "pg_get_expr(p.polwithcheck, c.oid), json_build_object('roles', ARRAY(SELECT rolname FROM "
    "pg_roles WHERE oid = ANY (p.polroles)))::text "
    "FROM pg_policy p JOIN pg_class c ON c.oid = p.polrelid JOIN pg_namespace n ON n.oid = "
    "c.relnamespace WHERE " NOT_IN_EXTENSION("pg_class", "c.oid"),

    "SELECT 'row security on', n.nspname, c.relname, '', '', NULL, NULL, NULL, NULL FROM pg_class "
    "c JOIN pg_namespace n ON n.oid = c.relnamespace "
    "WHERE c.relrowsecurity AND " NOT_IN_EXTENSION("pg_class", "c.oid"),

    "SELECT 'grant', o.space, o.name, coalesce(r.rolname, 'PUBLIC'), o.form, string_agg(DISTINCT "
    "g.privilege_type, ', ' ORDER BY g.privilege_type), NULL, NULL, NULL "
    "FROM (SELECT n.nspname, c.relname, CASE c.relkind WHEN 'S' THEN 'SEQUENCE' ELSE 'TABLE' END, "
    "c.relacl, c.relowner FROM pg_class c "
    "JOIN pg_namespace n ON n.oid = c.relnamespace WHERE c.oid >= 16384 UNION ALL SELECT nspname, "
    "nspname, 'SCHEMA', nspacl, nspowner "
    "FROM pg_namespace WHERE oid >= 16384) AS o (space, name, form, acl, owner) CROSS JOIN "
    "aclexplode(o.acl) AS g "
    "LEFT JOIN pg_roles r ON r.oid = g.grantee WHERE g.grantee <> o.owner GROUP BY 2, 3, 4, 5",

    "SELECT CASE t.typtype WHEN 'd' THEN 'domain' ELSE 'type' END, n.nspname, t.typname, '', '', "
    "format_type(t.typbasetype, t.typtypmod), NULL, NULL, NULL "
    "FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace WHERE t.oid >= 16384 AND "
    "(t.typtype IN ('d', 'r') "
    "OR t.typrelid IN (SELECT oid FROM pg_class WHERE relkind = 'c')) AND " USER_NAMESPACE
    " AND " NOT_IN_EXTENSION("pg_type", "t.oid"),

    "SELECT 'sequence', n.nspname, c.relname, '', '', NULL, NULL, NULL, NULL FROM pg_class c JOIN "
    "pg_namespace n ON n.oid = c.relnamespace "
    "WHERE c.relkind = 'S' AND " USER_NAMESPACE
    " AND NOT EXISTS (SELECT FROM pg_depend x WHERE x.classid = 'pg_class'::regclass "
    "AND x.objid = c.oid AND x.deptype IN ('a', 'i', 'e'))",

    "SELECT 'rule', n.nspname, c.relname, r.rulename, '', NULL, pg_get_ruledef(r.oid), NULL, NULL "
    "FROM pg_rewrite r JOIN pg_class c ON c.oid = r.ev_class "
    "JOIN pg_namespace n ON n.oid = c.relnamespace WHERE r.rulename <> '_RETURN' "
    "AND " USER_NAMESPACE,

    "SELECT 'empty schema', 'public', n.nspname, '', '', NULL, NULL, NULL, NULL FROM pg_namespace "
    "n WHERE n.nspname <> 'public' AND " USER_NAMESPACE
    " AND NOT EXISTS (SELECT FROM pg_depend WHERE refclassid = 'pg_namespace'::regclass AND "
    "refobjid = n.oid) AND " NOT_IN_EXTENSION("pg_namespace", "n.oid"),
};

/* On a table whose access is enforced, a policy or a grant to the application that the rules do not
 * give is a hole in them. */
static bool is_guard(const CatalogReader *reader, const Guard *guard, const Map *roles) {
    Arena *arena = reader->arena;
    bool is_protected =
        map_get(&reader->expected_guards,
                guard_key(arena, &(Guard){GUARD_ROW_SECURITY, guard->object, .name = ""})) != NULL;
    return map_get(&reader->expected_guards, guard_key(arena, guard)) != NULL ||
           (is_protected && (guard->kind == GUARD_POLICY ||
                             (guard->kind == GUARD_GRANT && map_get(roles, guard->name) != NULL)));
}

static void add_object(CatalogReader *reader, const char **cell, const Map *roles) {
    static const char *const kinds[] = {[GUARD_FUNCTION] = "function",
                                        [GUARD_ROW_SECURITY] = "row security on",
                                        [GUARD_POLICY] = "policy",
                                        [GUARD_TRIGGER] = "trigger",
                                        [GUARD_GRANT] = "grant"};
    Arena *arena = reader->arena;
    Guard guard = {0,
                   {cell[OBJECT_SPACE], cell[OBJECT_OWNER]},
                   cell[OBJECT_NAME],
                   cell[OBJECT_FORM],
                   cell[OBJECT_OPTIONS],
                   cell[OBJECT_BODY],
                   .check = cell[OBJECT_CHECK]};
    while (guard.kind < COUNT_OF(kinds) && !text_equal(kinds[guard.kind], cell[OBJECT_KIND])) {
        guard.kind++;
    }
    if (guard.kind < COUNT_OF(kinds) && is_guard(reader, &guard, roles)) {
        guard.roles = json_get_strings(
            arena, cell[OBJECT_ROLES] != NULL ? json_read_text(arena, cell[OBJECT_ROLES]) : NULL,
            "roles");
        strings_sort(&guard.roles);
        VECTOR_PUSH(arena, reader->catalog->schema->guards,
                    memcpy(arena_alloc(arena, sizeof guard), &guard, sizeof guard));
    } else if (guard.kind != GUARD_GRANT) {
        Strings parts = {0};
        for (size_t index = OBJECT_FORM; index <= OBJECT_ROLES; index++) {
            VECTOR_PUSH(arena, parts, cell[index] != NULL ? cell[index] : "");
        }
        if (guard.kind == GUARD_FUNCTION &&
            !catalog_ignores(arena, &reader->database->project, guard.object.space,
                             guard.object.name)) {
            guard.object.name = arena_format(arena, "%s(%s)", guard.object.name, guard.form);
        }
        catalog_add_other(reader, cell[OBJECT_KIND], guard.object,
                          *guard.name != '\0' ? guard.name : NULL,
                          strings_join(arena, &parts, "\n"));
    }
}

bool catalog_read_objects(CatalogReader *reader) {
    Arena *arena = reader->arena;
    const Strings parts = {(const char **)queries, COUNT_OF(queries), 0};
    Map roles = {.arena = arena};
    Rows rows;
    map_add(&roles, "PUBLIC");
    VECTOR_EACH(guard, reader->expected->guards) {
        if ((*guard)->kind == GUARD_GRANT) {
            map_add(&roles, (*guard)->name);
        }
    }
    if (!database_query(reader->database, &rows,
                        arena_format(arena, "%s ORDER BY 1, 2, 3, 4, 5",
                                     strings_join(arena, &parts, " UNION ALL ")),
                        0)) {
        return false;
    }
    for (size_t row = 0; row < rows.count; row++) {
        add_object(reader, rows.cells + row * rows.width, &roles);
    }
    return true;
}
