/* The life of an old column. When `cost` is renamed to `price`:
 *
 *                     the real column   the old column
 *     preparation     cost              "_shadow:old:cost", which follows it
 *     opening         price             cost, and each follows the other
 *     contract        price
 *
 * So the real column keeps its place, its constraints and all that was attached to it by hand. */
#include "migrate/expand/bridge.h"

#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/steps/blocks.h"

bool old_columns_have_triggers(const Bridge *bridge, const BridgedTable *table) {
    return bridge_table(table, NAMES_OLD)->bounds == NULL ||
           !bridge_is_inherited(bridge, table, &table->columns.items[0]);
}

static const char *table_name(Writer *writer, const BridgedTable *table, Naming names) {
    return QUALIFIED(bridge_table(table, names)->name);
}

const char *old_columns_list(Writer *writer, const Bridge *bridge, Naming names) {
    Strings rows = {0};
    OBJECTS_EACH(table, bridge->tables) {
        VECTOR_EACH(column, table->columns) {
            if (!bridge_is_inherited(bridge, table, column)) {
                VECTOR_PUSH(writer->arena, rows,
                            SQL("(%s::regclass, %s::name, %s::name)",
                                LITERAL(table_name(writer, table, names)),
                                LITERAL(column->from->name), LITERAL(column->to->name)));
            }
        }
    }
    return SQL("    WITH RECURSIVE bridged (relation, old_name, new_name) AS (\n"
               "      VALUES %s\n"
               "      UNION SELECT inhrelid, old_name, new_name FROM bridged JOIN pg_inherits ON "
               "inhparent = relation)\n",
               strings_join(writer->arena, &rows, ",\n        "));
}

Strings old_columns_list_tables(Writer *writer, const Bridge *bridge, Naming names) {
    Strings tables = {0};
    OBJECTS_EACH(table, bridge->tables) {
        if (old_columns_have_triggers(bridge, table)) {
            VECTOR_PUSH(writer->arena, tables, table_name(writer, table, names));
        }
    }
    return tables;
}

static void write_addition(Writer *writer, const BridgedTable *table, const OldColumn *column,
                           Naming names) {
    Column spare = *(names == NAMES_OLD || column->is_converted ? column->from : column->to);
    spare.type = names == NAMES_NEW ? column->type : column->type_before;
    EMIT("ALTER TABLE %s ADD COLUMN %s %s;", table_name(writer, table, names),
         NAME(column->spare_name), postgres_written_type(writer, &spare.object));
    EMIT("COMMENT ON COLUMN %s.%s IS %s;", table_name(writer, table, names),
         NAME(column->spare_name),
         LITERAL(SQL(SHADOW_PREFIX " the old name of %s", column->to->name)));
}

static void write_copy(Writer *writer, const Bridge *bridge, const BridgedTable *table,
                       Naming names) {
    Strings assignments = {0};
    Strings lacks = {0};
    VECTOR_EACH(column, table->columns) {
        const char *name = NAME(column->spare_name);
        const char *value =
            names == NAMES_OLD ? NAME(column->from->name) : values_old(writer, column, "");
        if (!bridge_is_inherited(bridge, table, column)) {
            VECTOR_PUSH(writer->arena, assignments, SQL("%s = %s", name, value));
            VECTOR_PUSH(writer->arena, lacks, SQL("num_nulls(%s) > num_nulls(%s)", name, value));
        }
    }
    if (assignments.count > 0) {
        gentle_write_batches(writer, bridge_table(table, names)->name,
                             strings_join(writer->arena, &assignments, ", "),
                             strings_join(writer->arena, &lacks, " OR "));
    }
}

/* An enforced audit leaves out columns by name, so it would record a hidden one under its old name.
 * The trigger's `table` is zeroed if that side has no audit. */
static RowTrigger audit_filter(const Bridge *bridge, Naming names) {
    const Schema *schema = names == NAMES_OLD ? bridge->pairing->from : bridge->pairing->to;
    RowTrigger trigger = {
        .name = {PRIVATE_NAMESPACE, "old:audit"},
        .body = "  SELECT NEW.old_values - names, NEW.new_values - names INTO NEW.old_values, "
                "NEW.new_values\n"
                "  FROM (SELECT ARRAY(SELECT attname::text FROM pg_attribute\n"
                "    WHERE attrelid = format('%I.%I', NEW.table_schema, NEW.table_name)::regclass\n"
                "      AND (starts_with(attname, '" SHADOW_PREFIX
                "') OR starts_with(col_description(attrelid, attnum), '" SHADOW_PREFIX "')))\n"
                "  ) AS scaffolding (names);\n"};
    OBJECTS_EACH(table, schema->tables) {
        trigger.table = table->kind == TABLE_AUDIT ? table->name : trigger.table;
    }
    return trigger;
}

static bool has_audit(const Bridge *bridge, Naming names) {
    return audit_filter(bridge, names).table.name != NULL;
}

static bool starts_audit(const Bridge *bridge) {
    return !has_audit(bridge, NAMES_OLD) && has_audit(bridge, NAMES_NEW);
}

static void write_audit_filter(Writer *writer, const Bridge *bridge) {
    const RowTrigger filter = audit_filter(bridge, NAMES_NEW);
    EMIT("/* The audit records each value once, under the name that its rules know. */");
    gentle_write_trigger(writer, &filter);
}

static void write_audit_filter_drop(Writer *writer, const Bridge *bridge) {
    const RowTrigger filter = audit_filter(bridge, NAMES_NEW);
    gentle_write_trigger_drop(writer, &filter);
}

void old_columns_write_preparation(Writer *writer, const Bridge *bridge, Naming names) {
    const Strings tables = old_columns_list_tables(writer, bridge, names);
    EMIT("BEGIN;");
    gentle_write_lock(writer, &tables);
    if (names == NAMES_OLD) {
        checks_write_surroundings(writer, bridge);
    }
    OBJECTS_EACH(table, bridge->tables) {
        VECTOR_EACH(column, table->columns) {
            if (!bridge_is_inherited(bridge, table, column)) {
                write_addition(writer, table, column, names);
            }
        }
        if (old_columns_have_triggers(bridge, table)) {
            triggers_write_one_way(writer, table, names);
        }
    }
    if (names == NAMES_OLD) {
        checks_write_routines(writer, bridge);
    }
    if (has_audit(bridge, NAMES_OLD)) {
        write_audit_filter(writer, bridge);
    }
    EMIT("COMMIT;");
    OBJECTS_EACH(table, bridge->tables) {
        write_copy(writer, bridge, table, names);
    }
    for (size_t index = bridge->tables.count; index-- > 0;) {
        old_indexes_write(writer, bridge, bridge->tables.items[index], names);
    }
    OBJECTS_EACH(table, bridge->tables) {
        Strings columns = {0};
        VECTOR_EACH(column, table->columns) {
            VECTOR_PUSH(writer->arena, columns, column->spare_name);
        }
        if (old_columns_have_triggers(bridge, table)) {
            EMIT("ANALYZE %s (%s);", table_name(writer, table, names),
                 quote_identifiers(writer->arena, &columns));
        }
    }
}

void old_columns_write_opening(Writer *writer, const Bridge *bridge) {
    OBJECTS_EACH(table, bridge->tables) {
        const char *name = table_name(writer, table, NAMES_NEW);
        VECTOR_EACH(column, table->columns) {
            if (bridge_is_inherited(bridge, table, column)) {
                continue;
            }
            EMIT("/* The old application keeps this name until the contract. */");
            EMIT("ALTER TABLE %s RENAME COLUMN %s TO %s;", name, NAME(column->spare_name),
                 NAME(column->from->name));
            if (bridge_has_default(column)) {
                EMIT("/* This gives NULL, and tells the trigger that the statement left the column "
                     "out. */");
                EMIT("ALTER TABLE %s ALTER COLUMN %s SET DEFAULT\n  %s;", name,
                     NAME(column->from->name), values_noting_default(writer->arena, column));
            }
        }
        if (old_columns_have_triggers(bridge, table)) {
            triggers_write_two_way(writer, table);
        }
    }
}

/* UPDATE OF goes by the columns that a statement names, and not by those that change. The old names
 * are put at the front of its list one by one, and taken off in the opposite order. */
static void write_watched_columns(Writer *writer, const Bridge *bridge, bool is_adding) {
    static const char without[] = "' UPDATE OF '";
    static const char with[] = "format(' UPDATE OF %I, ', watcher.old_name)";
    blocks_write_helper(
        writer, "DECLARE\n  watcher record;\n  stored record;\n",
        SQL("  FOR watcher IN\n%s"
            "    SELECT relation, old_name, tgname\n"
            "    FROM bridged JOIN pg_attribute ON (attrelid, attname) = (relation, %s)\n"
            "      JOIN pg_trigger ON tgrelid = relation AND attnum = ANY (tgattr) AND tgparentid "
            "= 0\n"
            "    ORDER BY old_name%s\n"
            "  LOOP\n"
            "    SELECT pg_get_triggerdef(oid) AS definition, obj_description(oid, 'pg_trigger') "
            "AS "
            "comment, tgenabled\n"
            "    INTO stored FROM pg_trigger WHERE (tgrelid, tgname) = (watcher.relation, "
            "watcher.tgname);\n"
            "    EXECUTE format('DROP TRIGGER %%I ON %%s', watcher.tgname, watcher.relation);\n"
            "    EXECUTE replace(stored.definition, %s, %s);\n"
            "    EXECUTE format('COMMENT ON TRIGGER %%I ON %%s IS %%L', watcher.tgname, "
            "watcher.relation, stored.comment);\n"
            "    CONTINUE WHEN stored.tgenabled = 'O';\n"
            "    EXECUTE format('ALTER TABLE %%s %%s TRIGGER %%I', watcher.relation, CASE "
            "stored.tgenabled\n"
            "      WHEN 'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA' ELSE 'ENABLE ALWAYS' "
            "END, "
            "watcher.tgname);\n"
            "  END LOOP;\n",
            old_columns_list(writer, bridge, NAMES_NEW), is_adding ? "new_name" : "old_name",
            is_adding ? "" : " DESC", is_adding ? without : with, is_adding ? with : without));
}

void old_columns_write_attachments(Writer *writer, const Bridge *bridge) {
    EMIT("/* Each old name is marked as such, and gets the grants of the new one. */");
    blocks_write_helper(
        writer, "DECLARE\n  command text;\n",
        SQL("  FOR command IN\n%s"
            "    SELECT format('COMMENT ON COLUMN %%s.%%I IS %%L', relation, old_name, "
            "'" SHADOW_PREFIX " the old name of ' || new_name)\n"
            "    FROM bridged\n"
            "    UNION ALL\n"
            "    SELECT format('GRANT %%s (%%I) ON %%s TO %%s%%s', privilege_type, old_name, "
            "relation,\n"
            "      CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,\n"
            "      CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END)\n"
            "    FROM bridged JOIN pg_attribute ON (attrelid, attname) = (relation, new_name), "
            "aclexplode(attacl)\n"
            "  LOOP\n"
            "    EXECUTE command;\n"
            "  END LOOP;\n",
            old_columns_list(writer, bridge, NAMES_NEW)));
    EMIT("/* A trigger on UPDATE OF a new name fires for the old one too. */");
    write_watched_columns(writer, bridge, true);
    if (starts_audit(bridge)) {
        write_audit_filter(writer, bridge);
    }
    OBJECTS_EACH(table, bridge->tables) {
        if (table->restricted_view.name != NULL) {
            triggers_write_on_view(writer, table);
        }
    }
}

void old_columns_write_closing(Writer *writer, const Bridge *bridge) {
    checks_write_triggers(writer, bridge);
    EMIT("/* Triggers on UPDATE OF no longer list the old names. */");
    write_watched_columns(writer, bridge, false);
    if (starts_audit(bridge)) {
        write_audit_filter_drop(writer, bridge);
    }
    OBJECTS_EACH(table, bridge->tables) {
        if (table->restricted_view.name != NULL) {
            triggers_write_on_view_drop(writer, table);
        }
        if (old_columns_have_triggers(bridge, table)) {
            triggers_write_two_way_drop(writer, table);
        }
        VECTOR_EACH(column, table->columns) {
            if (!bridge_is_inherited(bridge, table, column)) {
                EMIT("ALTER TABLE %s RENAME COLUMN %s TO %s;", table_name(writer, table, NAMES_NEW),
                     NAME(column->from->name), NAME(column->spare_name));
            }
        }
    }
}

void old_columns_write_return(Writer *writer, const Bridge *bridge) {
    OBJECTS_EACH(table, bridge->tables) {
        if (old_columns_have_triggers(bridge, table)) {
            triggers_write_one_way(writer, table, NAMES_OLD);
        }
    }
}

void old_columns_write_release(Writer *writer, const Bridge *bridge, Naming names) {
    OBJECTS_EACH(table, bridge->tables) {
        if (old_columns_have_triggers(bridge, table)) {
            triggers_write_one_way_drop(writer, table, names);
        }
    }
}

void old_columns_write_drop(Writer *writer, const Bridge *bridge, Naming names) {
    OBJECTS_EACH(table, bridge->tables) {
        VECTOR_EACH(column, table->columns) {
            if (!bridge_is_inherited(bridge, table, column)) {
                EMIT("ALTER TABLE %s DROP COLUMN IF EXISTS %s;", table_name(writer, table, names),
                     NAME(column->spare_name));
            }
        }
    }
    if (has_audit(bridge, NAMES_OLD)) {
        write_audit_filter_drop(writer, bridge);
    }
}
