/* The statements that add the shadows, copy the rows into them, and drop them. */
#include "migrate/kinds/column/postgres_steps.h"
#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/kinds/extension/extension.h"
#include "migrate/shadow/surroundings.h"
#include "migrate/steps/blocks.h"

Writer shadow_writer(const ShadowPlan *plan) {
    return (Writer){plan->arena, plan->dialect, &plan->transition, .memos = {.arena = plan->arena},
                    .sql = {.arena = plan->arena}};
}

static ShadowList wanted_of(Arena *arena, const ShadowTable *table, ShadowFilter *is_wanted) {
    ShadowList wanted = {0};
    OBJECTS_EACH(shadow, table->shadows) {
        if (is_wanted == NULL || is_wanted(shadow)) {
            VECTOR_PUSH(arena, wanted, shadow);
        }
    }
    return wanted;
}

static QualifiedName name_of(const ShadowTable *table, bool is_swapped) {
    return (is_swapped ? table->pair->to : table->pair->from)->name;
}

static Strings list_tables(Writer *writer, const ShadowPlan *plan, ShadowFilter *is_wanted,
                           bool is_swapped) {
    Strings tables = {0};
    OBJECTS_EACH(table, plan->tables) {
        if (wanted_of(writer->arena, table, is_wanted).count > 0) {
            VECTOR_PUSH(writer->arena, tables, QUALIFIED(name_of(table, is_swapped)));
        }
    }
    return tables;
}

/* Whether these shadows are the first of the change to come, and the last to go. */
static bool are_outermost(const ShadowPlan *plan, ShadowFilter *is_wanted) {
    OBJECTS_EACH(table, plan->tables) {
        const ShadowList shadows = wanted_of(plan->arena, table, is_wanted);
        if (shadows.count > 0) {
            return shadows.items[0]->other != NULL || shadow_other_plan(plan)->tables.count == 0;
        }
    }
    return false;
}

/* A role with a grant on the table needs none, and one that may not read a source gets none. */
void shadow_write_read_grants(Writer *writer, const Shadow *shadow) {
    const Object *column = shadow->change->from;
    const char *table = LITERAL(QUALIFIED(column->parent->name));
    Strings names = {0};
    VECTOR_PUSH(writer->arena, names, LITERAL(column->name.name));
    VECTOR_EACH(source, shadow->sources) {
        const char *name = LITERAL(shadow_source(shadow, *source)->name);
        if (!strings_contain(&names, name)) {
            VECTOR_PUSH(writer->arena, names, name);
        }
    }
    EMIT("/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */");
    blocks_write_helper(
        writer,
        SQL("DECLARE\n  sources name[] := ARRAY[%s];\n  command text;\n",
            strings_join(writer->arena, &names, ", ")),
        SQL("  FOR command IN SELECT DISTINCT format('GRANT SELECT (%%I) ON %%s TO %%I', %s, id, "
            "reader)\n"
            "    FROM (SELECT %s::regclass UNION SELECT relid FROM pg_partition_tree(%s)) AS t "
            "(id)\n"
            "      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), "
            "aclexplode(attacl),\n"
            "      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader\n"
            "    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, "
            "id, attnum, 'SELECT'))\n"
            "      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))\n"
            "  LOOP\n    EXECUTE command;\n  END LOOP;\n",
            LITERAL(shadow->name), table, table));
}

/* How a value is stored is settled when it is written, so the shadow needs that from the start. */
static void write_addition(Writer *writer, const Shadow *shadow) {
    const Change *change = shadow->change;
    Column column = column_as_written(writer, new_column(change));
    column.name = shadow->name;
    column.parent = change->from->parent;
    column.statistics = (WholeNumber){0};
    column.options = NULL;
    EMIT("/* %s. The shadow holds each value as %s, and the trigger keeps it in step. */",
         quote_comment(writer->arena, change->description),
         quote_comment(writer->arena, type_display(writer->arena, &column.type)));
    EMIT("ALTER TABLE %s ADD COLUMN %s %s;", QUALIFIED(column.parent->name), NAME(column.name),
         postgres_column_type(writer->arena, &column));
    column_write_first_settings(writer, &column);
    shadow_write_read_grants(writer, shadow);
    shadow_write_function(writer, shadow);
    RowTrigger trigger = shadow_trigger(
        writer, shadow, shadow->is_undo && shadow->other != NULL ? SYNC_LENIENT : SYNC_STRICT);
    trigger.is_order_checked = true;
    gentle_write_trigger(writer, &trigger);
}

const char *shadow_add_sql(const ShadowPlan *plan, ShadowFilter *is_wanted) {
    Writer own = shadow_writer(plan);
    Writer *writer = &own;
    const Strings tables = list_tables(writer, plan, is_wanted, false);
    if (tables.count == 0) {
        return "";
    }
    extension_write_search_path(writer);
    surroundings_write_opening(writer, plan, is_wanted);
    gentle_write_lock(writer, &tables);
    OBJECTS_EACH(table, plan->tables) {
        const ShadowList shadows = wanted_of(writer->arena, table, is_wanted);
        OBJECTS_EACH(shadow, shadows) {
            write_addition(writer, shadow);
            if (shadow->is_undo && shadow->other != NULL) {
                Writer forward = shadow_writer(shadow_other_plan(plan));
                forward.sql = writer->sql;
                shadow_write_function(&forward, shadow->other);
                writer->sql = forward.sql;
            }
        }
    }
    surroundings_write_trial(writer, plan, is_wanted);
    if (are_outermost(plan, is_wanted)) {
        shadow_write_row_access(writer, plan);
    }
    return buffer_text(&writer->sql);
}

/* One statement serves all the shadows of a table, so that each row is written once. */
const char *shadow_copy_sql(const ShadowPlan *plan, ShadowFilter *is_wanted) {
    Writer own = shadow_writer(plan);
    Writer *writer = &own;
    OBJECTS_EACH(table, plan->tables) {
        const ShadowList shadows = wanted_of(writer->arena, table, is_wanted);
        Strings assignments = {0};
        Strings conditions = {0};
        OBJECTS_EACH(shadow, shadows) {
            VECTOR_PUSH(writer->arena, assignments,
                        SQL("%s = %s", NAME(shadow->name), shadow_value(writer, shadow)));
            VECTOR_PUSH(writer->arena, conditions, shadow_lack(writer, shadow));
        }
        if (shadows.count > 0) {
            gentle_write_batches(writer, table->pair->from->name,
                                 strings_join(writer->arena, &assignments, ",\n  "),
                                 strings_join(writer->arena, &conditions, "\n  OR "));
        }
    }
    return buffer_text(&writer->sql);
}

const char *shadow_drop_sql(const ShadowPlan *plan, ShadowFilter *is_wanted, bool is_swapped) {
    Writer own = shadow_writer(plan);
    Writer *writer = &own;
    Strings tables = list_tables(writer, plan, is_wanted, is_swapped);
    const Pairing *pairing = plan->transition.pairing;
    const Table *audit = surroundings_audit_table(is_swapped ? pairing->to : pairing->from);
    if (tables.count == 0) {
        return "";
    }
    if (audit != NULL) {
        VECTOR_PUSH(writer->arena, tables, QUALIFIED(audit->name));
    }
    gentle_write_lock(writer, &tables);
    OBJECTS_EACH(table, plan->tables) {
        const ShadowList shadows = wanted_of(writer->arena, table, is_wanted);
        OBJECTS_EACH(shadow, shadows) {
            gentle_write_trigger_drop(
                writer, &(RowTrigger){name_of(table, is_swapped), .name = shadow->label});
            if (shadow->is_undo && shadow->other != NULL &&
                column_conversion(shadow->other->change) != NULL) {
                writer_mark(writer, shadow->other->change);
            }
            EMIT("ALTER TABLE %s DROP COLUMN IF EXISTS %s;", QUALIFIED(name_of(table, is_swapped)),
                 NAME(shadow->name));
            shadow_write_function_drop(writer, shadow);
            shadow_write_function_drop(writer, shadow->other);
        }
    }
    surroundings_write_closing(writer, plan, is_wanted);
    if (are_outermost(plan, is_wanted)) {
        shadow_write_row_access_drop(writer, plan);
    }
    return buffer_text(&writer->sql);
}
