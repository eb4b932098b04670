/* The statements that stop a migration at what only the live database can tell. */
#include "migrate/expand/bridge.h"

#include "base/json_write.h"
#include "migrate/shadow/surroundings.h"
#include "migrate/steps/blocks.h"

/* A rule reads the statement's own values, before any trigger. An index that was made by hand is
 * known only here, where none can be built concurrently. */
void checks_write_surroundings(Writer *writer, const Bridge *bridge) {
    Strings declared = {0};
    OBJECTS_EACH(table, bridge->tables) {
        OBJECTS_EACH(index, bridge_table(table, NAMES_OLD)->indexes) {
            VECTOR_PUSH(writer->arena, declared, LITERAL(index->name));
        }
    }
    EMIT("/* What stays with the new name, and would not serve the old one. */");
    blocks_write_helper(
        writer, "DECLARE\n  found record;\n",
        SQL("  FOR found IN\n%s"
            "    SELECT DISTINCT relation, old_name, r.rulename, c.relname\n"
            "    FROM bridged JOIN pg_attribute ON (attrelid, attname) = (relation, old_name)\n"
            "      JOIN pg_depend ON (refclassid, refobjid, refobjsubid) = ('pg_class'::regclass, "
            "relation, attnum)\n"
            "      LEFT JOIN pg_rewrite AS r ON (classid, objid, ev_class) = "
            "('pg_rewrite'::regclass, r.oid, relation)\n"
            "        AND ev_type IN ('2', '3')\n"
            "      LEFT JOIN pg_class AS c ON (classid, objid) = ('pg_class'::regclass, c.oid) AND "
            "relkind IN ('i', 'I')\n"
            "        AND NOT relispartition AND relname <> ALL (ARRAY[%s]::name[]) AND "
            "strpos(relname, '" SHADOW_PREFIX "') = 0\n"
            "  LOOP\n"
            "    IF found.rulename IS NOT NULL THEN\n"
            "      RAISE feature_not_supported USING HINT = 'Replace the rule with a trigger "
            "first.',\n"
            "        MESSAGE = format('the rule %%I on %%s would not see what the old application "
            "writes to %%I',\n"
            "          found.rulename, found.relation, found.old_name);\n"
            "    ELSIF found.relname IS NOT NULL THEN\n"
            "      RAISE WARNING 'the index %% is not declared, so it will not serve %%.%% under "
            "its "
            "old name',\n"
            "        found.relname, found.relation, found.old_name;\n"
            "    END IF;\n"
            "  END LOOP;\n",
            old_columns_list(writer, bridge, NAMES_OLD),
            strings_join(writer->arena, &declared, ", ")));
}

void checks_write_routines(Writer *writer, const Bridge *bridge) {
    JsonWriter json = json_writer(writer->arena, JSON_COMPACT);
    json_begin_object(&json, NULL);
    json_put_boolean(&json, "same order", true);
    json_begin_array(&json, "columns");
    OBJECTS_EACH(table, bridge->tables) {
        VECTOR_EACH(column, table->columns) {
            json_begin_object(&json, NULL);
            json_put_string(&json, "table", QUALIFIED(table->pair->from->name));
            json_put_string(&json, "column", column->from->name);
            json_put_string(&json, "shadow", column->spare_name);
            json_end_object(&json);
        }
    }
    json_end_array(&json);
    json_end_object(&json);
    surroundings_write_routine_check(writer, bridge->tables.items[0]->pair->from->name.space,
                                     text_trim(writer->arena, json_finish(&json)));
}

/* ENABLE TRIGGER ALL, after a bulk load, leaves a trigger enabled but no longer ALWAYS. */
void checks_write_triggers(Writer *writer, const Bridge *bridge) {
    Strings rows = {0};
    OBJECTS_EACH(table, bridge->tables) {
        for (int place = 0; old_columns_have_triggers(bridge, table) && place < 2; place++) {
            VECTOR_PUSH(writer->arena, rows,
                        SQL("(%s::regclass, %s::name)", LITERAL(QUALIFIED(table->pair->to->name)),
                            LITERAL(triggers_name(writer, table, place == 0))));
        }
    }
    EMIT("/* The two names hold the same values only if these triggers were never off. */");
    blocks_write_helper(
        writer, "DECLARE\n  commands text;\n",
        SQL("  SELECT string_agg(format('ALTER TABLE %%s ENABLE ALWAYS TRIGGER %%I;', relation, "
            "name), E'\\n') INTO commands\n"
            "  FROM (VALUES %s) AS made (root, name),\n"
            "    LATERAL (SELECT root UNION SELECT relid FROM pg_partition_tree(root)) AS tree "
            "(relation)\n"
            "  WHERE NOT EXISTS (SELECT FROM pg_trigger WHERE (tgrelid, tgname, tgenabled) = "
            "(relation, name, 'A'));\n"
            "  IF commands IS NOT NULL THEN\n"
            "    RAISE object_not_in_prerequisite_state USING\n"
            "      MESSAGE = 'a trigger of the bridge was turned off or dropped, so an old and a "
            "new name may hold different values',\n"
            "      HINT = E'Make a dropped one again, as its up.sql did, and run:\\n' || commands\n"
            "        || E'\\nThen, in each row where the names differ, set the stale one from the "
            "other, and try again.';\n"
            "  END IF;\n",
            strings_join(writer->arena, &rows, ",\n    ")));
}
