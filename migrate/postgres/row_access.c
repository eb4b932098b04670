#include "migrate/postgres/row_access.h"

#include "migrate/steps/blocks.h"

#define SETTING "framework.validating"

void row_access_write(Writer *writer, const Strings *tables, QualifiedName name) {
    const char *function = QUALIFIED(name);
    EMIT("/* Where row security is forced, a policy lets the validations see every row. */");
    blocks_write_helper(
        writer, "DECLARE\n  hidden record;\n",
        SQL("  FOR hidden IN SELECT DISTINCT c.oid::regclass AS name, relowner\n"
            "    FROM unnest(ARRAY[%s]::regclass[]) AS id LEFT JOIN pg_partition_tree(id) ON true\n"
            "      JOIN pg_class AS c ON c.oid = coalesce(relid, id) WHERE "
            "row_security_active(c.oid)\n"
            "  LOOP\n"
            "    IF EXISTS (SELECT FROM pg_policy, unnest(polroles) AS who\n"
            "      WHERE polrelid = hidden.name AND NOT polpermissive AND polcmd IN ('r', '*')\n"
            "        AND CASE who WHEN 0 THEN true ELSE pg_has_role(who, 'USAGE') END) THEN\n"
            "      RAISE insufficient_privilege USING HINT = 'Migrate as a role with BYPASSRLS.',\n"
            "        MESSAGE = format('a restrictive policy hides rows of %%s that have to be "
            "checked', hidden.name);\n"
            "    END IF;\n"
            "    CREATE OR REPLACE FUNCTION %s(oid) RETURNS boolean IMMUTABLE LANGUAGE sql SET "
            "search_path = ''\n"
            "      AS $$SELECT current_setting('" SETTING
            "', true) = 'on' IS TRUE AND pg_has_role(session_user, $1, 'MEMBER')$$;\n"
            "    GRANT EXECUTE ON FUNCTION %s TO PUBLIC;\n"
            "    EXECUTE format('CREATE POLICY %%I ON %%s FOR SELECT TO %%s USING (%%s(%%L))', "
            "%s,\n"
            "      hidden.name, hidden.relowner::regrole, %s, hidden.relowner);\n"
            "  END LOOP;\n",
            strings_join(writer->arena, tables, ", "), function, function, LITERAL(name.name),
            LITERAL(function)));
}

void row_access_write_use(Writer *writer) {
    EMIT("SET LOCAL row_security = on;\nSET LOCAL " SETTING " = on;");
}

void row_access_write_drop(Writer *writer, QualifiedName name) {
    blocks_write_helper(writer, "",
                        SQL("  SET LOCAL client_min_messages = warning;\n"
                            "  DROP FUNCTION IF EXISTS %s CASCADE;\n",
                            QUALIFIED(name)));
}
