/* The view that stands under the old name of a table or a view. PostgreSQL writes through it by
 * itself, with the table's defaults, RETURNING and ON CONFLICT.
 *
 * It is made from the catalog, since columns and grants may have been added by hand. */
#include "migrate/expand/bridge.h"

#include "base/json_write.h"
#include "migrate/sql/scaffolding.h"
#include "migrate/steps/blocks.h"

/* With security_invoker the table's row security binds the caller. But then every query needs a
 * right to all the columns of the view, which a role with grants on only some of them lacks. Such a
 * table gets a view that runs as its owner, which is exact as long as it has no row security. */
#define MAKE_VIEW                                                                                  \
    "    SELECT relowner::regrole AS owner, relrowsecurity,\n"                                     \
    "      current_setting('server_version_num')::integer >= 150000 AND NOT EXISTS (\n"            \
    "        SELECT FROM pg_attribute, aclexplode(attacl) WHERE attrelid = relation AND NOT "      \
    "attisdropped\n"                                                                               \
    "          AND privilege_type = 'SELECT' AND NOT has_table_privilege(\n"                       \
    "            CASE grantee WHEN 0 THEN 'public' ELSE pg_get_userbyid(grantee) END, relation, "  \
    "'SELECT')\n"                                                                                  \
    "      ) AS runs_as_caller\n"                                                                  \
    "    INTO stored FROM pg_class WHERE oid = relation;\n"                                        \
    "    IF stored.relrowsecurity AND NOT stored.runs_as_caller THEN\n"                            \
    "      RAISE feature_not_supported USING\n"                                                    \
    "        MESSAGE = format('no view under the name %s could keep the row security of %s', "     \
    "old_name, relation),\n"                                                                       \
    "        DETAIL = 'That takes PostgreSQL 15, and no role that may read only some of the "      \
    "columns.',\n"                                                                                 \
    "        HINT = 'Keep the name of the table with `stored as`, or rename it without "           \
    "--expand.';\n"                                                                                \
    "    END IF;\n"                                                                                \
    "    EXECUTE format('CREATE VIEW %s%s AS SELECT %s FROM %s', old_name,\n"                      \
    "      CASE WHEN stored.runs_as_caller THEN ' WITH (security_invoker = true)' END,\n"          \
    "      (SELECT string_agg(format('%I AS %I', attname, coalesce(names ->> attname, attname)), " \
    "', ' ORDER BY attnum)\n"                                                                      \
    "        FROM pg_attribute WHERE attrelid = relation AND attnum > 0 AND NOT attisdropped\n"    \
    "          AND names ->> attname IS DISTINCT FROM '' AND strpos(attname, '" SHADOW_PREFIX      \
    "') = 0),\n"                                                                                   \
    "      relation);\n"                                                                           \
    "    EXECUTE format('COMMENT ON VIEW %s IS %L', old_name, '" SHADOW_PREFIX                     \
    " the old name of ' || relation\n"                                                             \
    "      || CASE WHEN stored.runs_as_caller THEN '" SCAFFOLDING_RUNS_AS_CALLER                   \
    "' ELSE '' END);\n"                                                                            \
    "    EXECUTE format('ALTER VIEW %s OWNER TO %s', old_name, stored.owner);\n"

/* An UPDATE that sets a column to DEFAULT takes the view's, and never the table's. */
#define COPY_DEFAULTS                                                                              \
    "    FOR command IN\n"                                                                         \
    "      SELECT format('ALTER VIEW %s ALTER %I SET DEFAULT %s', old_name, name, "                \
    "pg_get_expr(adbin, adrelid))\n"                                                               \
    "      FROM pg_attrdef JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum),\n"          \
    "        coalesce(names ->> attname, attname) AS name\n"                                       \
    "      WHERE adrelid = relation AND attgenerated = '' AND name <> '' AND strpos(name, "        \
    "'" SHADOW_PREFIX "') = 0\n"                                                                   \
    "    LOOP\n"                                                                                   \
    "      EXECUTE command;\n"                                                                     \
    "    END LOOP;\n"

#define GRANTEE "CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END"

/* Default privileges may have given the view more than the table has. */
#define COPY_GRANTS                                                                                \
    "    FOR command IN\n"                                                                         \
    "      SELECT format('REVOKE ALL ON %s FROM %s', old_name, " GRANTEE ")\n"                     \
    "      FROM pg_class, aclexplode(relacl) WHERE oid = old_name::regclass AND grantee <> "       \
    "relowner\n"                                                                                   \
    "    LOOP\n"                                                                                   \
    "      EXECUTE command;\n"                                                                     \
    "    END LOOP;\n"                                                                              \
    "    FOR command IN\n"                                                                         \
    "      SELECT format('GRANT %s%s ON %s TO %s%s', privilege_type, ' (' || quote_ident(name) "   \
    "|| ')', old_name,\n"                                                                          \
    "        " GRANTEE ", CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END)\n"                 \
    "      FROM (SELECT NULL, relacl FROM pg_class WHERE oid = relation\n"                         \
    "        UNION ALL SELECT coalesce(names ->> attname, attname), attacl FROM pg_attribute\n"    \
    "        WHERE attrelid = relation AND attnum > 0 AND NOT attisdropped\n"                      \
    "      ) AS granted (name, list), aclexplode(list)\n"                                          \
    "      WHERE name IS DISTINCT FROM ''\n"                                                       \
    "        AND strpos(coalesce(name, ''), '" SHADOW_PREFIX "') = 0\n"                            \
    "    LOOP\n"                                                                                   \
    "      EXECUTE command;\n"                                                                     \
    "    END LOOP;\n"

/* The old name of each column that had another, and "" for each that the view leaves out: one that
 * is new, and one beside which its old column stands. */
static const char *list_names(Writer *writer, const Bridge *bridge, const Pair *table) {
    JsonWriter json = json_writer(writer->arena, JSON_COMPACT);
    const BridgedTable *bridged =
        table != NULL ? name_map_get(&bridge->by_old_name, table->from->name) : NULL;
    json_begin_object(&json, NULL);
    PAIRS_EACH(column, table, &column_kind) {
        if (column->from == NULL || bridge_is_renamed(column)) {
            bool is_left_out =
                column->from == NULL || bridge_old_column(bridged, column->from->name.name) != NULL;
            json_put_string(&json, column->to->name.name,
                            is_left_out ? "" : column->from->name.name);
        }
    }
    json_end_object(&json);
    return text_trim(writer->arena, json_finish(&json));
}

void old_relations_write(Writer *writer, const Bridge *bridge) {
    Strings rows = {0};
    VECTOR_EACH(relation, bridge->relations) {
        VECTOR_PUSH(writer->arena, rows,
                    SQL("(%s, %s, %s)", LITERAL(QUALIFIED(relation->from)),
                        LITERAL(QUALIFIED(relation->to)),
                        LITERAL(list_names(writer, bridge, relation->table))));
    }
    EMIT("/* Until the contract, a view under each old name serves the old application. It has the "
         "old\n   names of the columns, and exactly the owner and the grants of what it shows. */");
    blocks_write_helper(writer,
                        "DECLARE\n  old_name text;\n  relation regclass;\n  names jsonb;\n"
                        "  stored record;\n  command text;\n",
                        SQL("  FOR old_name, relation, names IN VALUES\n    %s\n  LOOP\n%s%s%s"
                            "  END LOOP;\n",
                            strings_join(writer->arena, &rows, ",\n    "), MAKE_VIEW, COPY_DEFAULTS,
                            COPY_GRANTS));
}

void old_relations_write_drop(Writer *writer, const Bridge *bridge) {
    if (bridge->relations.count > 0) {
        EMIT("/* The views under the old names, whose comments start with \"" SHADOW_PREFIX
             "\". */");
    }
    VECTOR_EACH(relation, bridge->relations) {
        EMIT("DROP VIEW IF EXISTS %s;", QUALIFIED(relation->from));
    }
}
