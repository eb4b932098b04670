/* Policies. One that the project lacks is only listed, except on a table whose access is enforced.
 */
#include "migrate/kinds/policy/policy.h"
#include "base/json_read.h"
#include "migrate/kinds/access/role.h"
#include "migrate/sql/reloading.h"
#include "runtime/postgres/catalog/declared.h"

// clang-format off
static const char query[] =
    "SELECT n.nspname AS space, c.relname AS table_name, p.polname AS name, "
    "  NOT p.polpermissive AS is_restrictive, "
    "  CASE p.polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' "
    "    WHEN 'd' THEN 'DELETE' ELSE 'ALL' END AS command, "
    "  pg_get_expr(p.polqual, c.oid) AS using_sql, "
    "  pg_get_expr(p.polwithcheck, c.oid) AS check_sql, "
    "  json_build_object('roles', "
    "    ARRAY(SELECT pg_get_userbyid(id) FROM unnest(p.polroles) AS id WHERE id <> 0)) AS roles, "
    "  pg_get_userbyid(c.relowner) AS owner, current_user AS reader, d.description AS comment "
    "FROM pg_policy p "
    "JOIN pg_class c ON c.oid = p.polrelid "
    "JOIN pg_namespace n ON n.oid = c.relnamespace "
    "LEFT JOIN pg_description d ON d.objoid = p.oid AND d.classoid = 'pg_policy'::regclass "
    "WHERE " NOT_IN_EXTENSION("pg_class", "c.oid") " "
    "ORDER BY space, table_name, name";
// clang-format on

ROW_TYPE(PolicyRow, space, table_name, name, is_restrictive, command, using_sql, check_sql, roles,
         owner, reader, comment);

/* Without the brackets that the server puts around all of it. */
static const char *read_condition(Arena *arena, const char *sql) {
    if (sql == NULL) {
        return NULL;
    }
    Statement statement =
        statement_of(arena, arena_format(arena, "(%s)", sql_for_reloading(arena, sql)));
    return statement_condition(&statement);
}

/* CURRENT_USER was whoever ran the migration, which is likely to be the table's owner. */
static Strings read_roles(Arena *arena, const PolicyRow *row, const Policy *expected) {
    const Strings listed = json_get_strings(arena, json_read_text(arena, row->roles), "roles");
    bool has_current = expected != NULL && strings_contain(&expected->roles, ROLE_CURRENT);
    Strings roles = {0};
    VECTOR_EACH(role, listed) {
        const char *name = has_current && !strings_contain(&expected->roles, *role) &&
                                   (text_equal(*role, row->owner) || text_equal(*role, row->reader))
                               ? ROLE_CURRENT
                               : *role;
        if (!strings_contain(&roles, name)) {
            VECTOR_PUSH(arena, roles, name);
        }
    }
    if (has_current && !strings_contain(&roles, ROLE_CURRENT) &&
        strings_contain(&roles, row->owner)) {
        VECTOR_PUSH(arena, roles, ROLE_CURRENT);
    }
    return roles;
}

static void read_policies(CatalogReading *reading, const Rows *rows) {
    Arena *arena = reading->arena;
    ROWS_EACH(row, PolicyRow, arena, rows) {
        Policy *policy = object_new(arena, &policy_kind);
        policy->name = (QualifiedName){row->space, row->table_name};
        policy->label = row->name;
        const Policy *expected = as_policy(reading_find_expected(reading, &policy->object));
        policy->is_restrictive = cell_flag(row->is_restrictive);
        policy->command = row->command;
        policy->using = read_condition(arena, row->using_sql);
        policy->check = read_condition(arena, row->check_sql);
        policy->roles = read_roles(arena, row, expected);
        policy->comment = row->comment;
        if (expected == NULL && reading_is_protected(reading, policy->name)) {
            reading_add_generated(reading, &policy->object);
        } else {
            declared_add(reading, &policy->object,
                         arena_format(arena, "%s %s\n%s\n%s\n%s", row->is_restrictive, row->command,
                                      row->using_sql != NULL ? row->using_sql : "",
                                      row->check_sql != NULL ? row->check_sql : "", row->roles));
        }
    }
}

static void match_policy(Matcher *matcher, Object *live_object, const Object *expected_object) {
    Policy *live = (Policy *)live_object;
    const Policy *expected = as_policy(expected_object);
    matcher_match_expression(matcher, &live->using, &expected->using, "::boolean");
    matcher_match_expression(matcher, &live->check, &expected->check, "::boolean");
}

const KindReader policy_reader = {&policy_kind, query, read_policies, match_policy};
