/* Lets the migration read every row of a table whose row security is forced.
 *
 * Validating a foreign key reads both tables as the owner, whom forced row security binds too.
 * Lifting the force would keep the application out until the validation commits, or else show all
 * rows through each view that the owner has. So such a table gets one more policy for the time of
 * the change, which holds only in a session of the owner that asks for it.
 *
 * Its function claims to be immutable. The planner then works it out at once, and plans the
 * application's queries as if the policy were not there. */
#include "migrate/shadow/shadow.h"
#include "migrate/steps/blocks.h"

#define SETTING "framework.validating"
#define POLICY SHADOW_PREFIX ":all_rows"

static void add_table(Writer *writer, const Pair *table, bool is_swapped, Strings *literals) {
    const char *literal =
        table != NULL ? LITERAL(QUALIFIED((is_swapped ? table->to : table->from)->name)) : NULL;
    if (literal != NULL && !strings_contain(literals, literal)) {
        VECTOR_PUSH(writer->arena, *literals, literal);
    }
}

static void add_tables(Writer *writer, const ShadowPlan *plan, bool is_swapped, Strings *literals) {
    OBJECTS_EACH(twin, plan->twins) {
        const Constraint *key = new_constraint(twin);
        if (key != NULL && key->target.name != NULL) {
            add_table(writer, twin->pair->parent, is_swapped, literals);
            add_table(writer, pairing_new_named(plan->transition.pairing, &table_kind, key->target),
                      is_swapped, literals);
        }
    }
    OBJECTS_EACH(table, plan->tables) {
        OBJECTS_EACH(shadow, table->shadows) {
            add_table(writer, shadow_is_one_way(shadow) ? table->pair : NULL, is_swapped, literals);
        }
    }
}

/* Those that are read in either direction. */
static Strings tables_that_are_read(Writer *writer, const ShadowPlan *plan) {
    Strings literals = {0};
    add_tables(writer, plan, false, &literals);
    add_tables(writer, shadow_other_plan(plan), true, &literals);
    return literals;
}

static const char *function_name(Writer *writer, const ShadowPlan *plan) {
    const ShadowPlan *first = plan->transition.is_undo && shadow_other_plan(plan)->tables.count > 0
                                  ? shadow_other_plan(plan)
                                  : plan;
    return quote_qualified(writer->arena, first->tables.items[0]->shadows.items[0]->label.space,
                           POLICY);
}

void shadow_write_row_access(Writer *writer, const ShadowPlan *plan) {
    const Strings tables = tables_that_are_read(writer, plan);
    if (tables.count == 0) {
        return;
    }
    const char *function = function_name(writer, plan);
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
            "'" POLICY "',\n"
            "      hidden.name, hidden.relowner::regrole, %s, hidden.relowner);\n"
            "  END LOOP;\n",
            strings_join(writer->arena, &tables, ", "), function, function, LITERAL(function)));
}

void shadow_write_row_access_use(Writer *writer) {
    EMIT("SET LOCAL row_security = on;\nSET LOCAL " SETTING " = on;");
}

void shadow_write_row_access_drop(Writer *writer, const ShadowPlan *plan) {
    if (tables_that_are_read(writer, plan).count > 0) {
        blocks_write_helper(writer, "",
                            SQL("  SET LOCAL client_min_messages = warning;\n  DROP FUNCTION IF "
                                "EXISTS %s CASCADE;\n",
                                function_name(writer, plan)));
    }
}
