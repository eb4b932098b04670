/* Moves rows to the partitions in which they belong afterwards.
 *
 * PostgreSQL refuses a new partition while the default one holds rows for it, and new bounds that a
 * row is outside of. So such rows are set aside in a table of their own, the partitions change, and
 * the rows are inserted through the parent again.
 *
 * To the application no row has changed. So no trigger fires, and the foreign keys that refer to
 * the rows are dropped meanwhile, or ON DELETE CASCADE would take the rows of other tables along.
 * None of this happens unless there are rows to move. The runner's rollback check knows such a
 * block by its `WITH moved AS (DELETE FROM`. */
#include "migrate/kinds/family/family.h"
#include "migrate/model/naming.h"
#include "migrate/steps/blocks.h"

#define WAITING_KEYS "framework.regrouped_keys"

/* The table %s with its partitions and its ancestors, and the variables of the loops below. */
#define DECLARATIONS                                                                               \
    "DECLARE\n"                                                                                    \
    "  tables regclass[] := ARRAY(SELECT relid FROM unnest(ARRAY[%s]::regclass[]) AS id,\n"        \
    "    LATERAL (SELECT relid FROM pg_partition_tree(id) UNION VALUES (id)\n"                     \
    "      UNION SELECT relid FROM pg_partition_ancestors(id)) AS family);\n"                      \
    "  first text;\n  later text;\n  commands text[] := '{}';\n"

static const char quiet[] =
    "  FOR first, later IN\n"
    "    SELECT format('SET CONSTRAINTS %s.%I IMMEDIATE', connamespace::regnamespace, conname),\n"
    "      format('SET CONSTRAINTS %s.%I DEFERRED', connamespace::regnamespace, conname)\n"
    "    FROM pg_constraint WHERE condeferred AND conrelid = ANY (tables)\n"
    "    UNION ALL SELECT format('ALTER TABLE ONLY %s DISABLE %s %I', id, word, name),\n"
    "      format('ALTER TABLE ONLY %s ENABLE %s %s %I', id,\n"
    "        CASE state WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' END, word, name)\n"
    "    FROM (SELECT 'TRIGGER', tgname, tgrelid::regclass, tgenabled FROM pg_trigger\n"
    "        WHERE NOT tgisinternal OR tgfoid > 16383\n"
    "      UNION ALL SELECT 'RULE', rulename, ev_class, ev_enabled FROM pg_rewrite\n"
    "    ) AS hook (word, name, id, state) WHERE id = ANY (tables) AND state <> 'D'\n"
    "    UNION ALL SELECT format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', oid::regclass),\n"
    "      format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', oid::regclass)\n"
    "    FROM pg_class WHERE oid = ANY (tables) AND relforcerowsecurity\n"
    "    UNION ALL SELECT format('ALTER TABLE %s REPLICA IDENTITY FULL', oid::regclass),\n"
    "      format('ALTER TABLE %s REPLICA IDENTITY %s', oid::regclass,\n"
    "        CASE relreplident WHEN 'n' THEN 'NOTHING' ELSE 'DEFAULT' END)\n"
    "    FROM pg_class AS c WHERE oid = ANY (tables) AND relreplident IN ('d', 'n')\n"
    "      AND pg_get_replica_identity_index(oid) IS NULL AND EXISTS (TABLE pg_publication)\n"
    "  LOOP\n    EXECUTE first;\n    commands := later || commands;\n  END LOOP;\n";

static const char loud[] = "  FOREACH later IN ARRAY commands LOOP EXECUTE later; END LOOP;\n";

/* Adding a key again checks every row, which forced row security would hide. */
static const char drop_keys[] =
    "  FOR first, later IN\n"
    "    SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname),\n"
    "      concat(lifting, format('ALTER TABLE %1$s ADD CONSTRAINT %2$I %3$s; '\n"
    "        || 'COMMENT ON CONSTRAINT %2$I ON %1$s IS %4$L;', conrelid::regclass, conname,\n"
    "        pg_get_constraintdef(oid), obj_description(oid, 'pg_constraint')), forcing)\n"
    "    FROM pg_constraint, LATERAL (SELECT\n"
    "        string_agg(format('ALTER TABLE IF EXISTS %s NO FORCE ROW LEVEL SECURITY;', id), ''),\n"
    "        string_agg(format('ALTER TABLE IF EXISTS %s FORCE ROW LEVEL SECURITY;', id), '')\n"
    "      FROM pg_class AS c, CAST(c.oid AS regclass) AS id WHERE relforcerowsecurity\n"
    "        AND (id = ANY (tables) OR id = conrelid\n"
    "          OR id IN (SELECT relid FROM pg_partition_tree(conrelid)))\n"
    "    ) AS security (lifting, forcing)\n"
    "    WHERE confrelid = ANY (tables) AND conparentid = 0\n"
    "  LOOP\n"
    "    EXECUTE first;\n"
    "    PERFORM set_config('" WAITING_KEYS "',\n"
    "      concat(current_setting('" WAITING_KEYS "', true), later), true);\n"
    "  END LOOP;\n";

/* A partition that gives rows up. */
typedef struct {
    const Pair *table;
    const char *condition; /* NULL if all its rows are copied, since it is dropped */
    bool is_detached;
} Giver;

typedef VECTOR(Giver) Givers;

static const char *condition_of(Writer *writer, const Pair *parent, const Pair *partition) {
    const char *sql =
        bounds_condition(writer->arena, LITERAL(writer_current_name(writer, parent)),
                         storage_of(parent->to)->partition_key, as_table(partition->to)->bounds);
    return writer_user_sql(writer, FRAGMENT_EXPRESSION, sql);
}

/* A table that was attached before holds no row of a sibling that stays as it is. */
static const char *strays_of_rest(Writer *writer, const Pair *parent) {
    const Family *family = family_of(parent);
    Strings conditions = {0};
    OBJECTS_EACH(sibling, family->partitions) {
        bool is_settled = family_keeps_link(sibling, parent) && !family_of(sibling)->is_rebounded &&
                          family_keeps_link(family->rest, parent);
        if (sibling != family->rest && sibling->to != NULL && !is_settled) {
            VECTOR_PUSH(writer->arena, conditions,
                        SQL("(%s)", condition_of(writer, parent, sibling)));
        }
    }
    return conditions.count > 0 ? strings_join(writer->arena, &conditions, "\n      OR ") : "false";
}

static Givers list_givers(Writer *writer, const Pair *parent) {
    Givers givers = {0};
    OBJECTS_EACH(table, family_of(parent)->partitions) {
        const Family *family = family_of(table);
        Giver giver = {table, NULL, family->is_rebounded || family->returns_rows};
        if (table == family_of(parent)->rest && table->from != NULL && !table->is_remade) {
            giver.condition = strays_of_rest(writer, parent);
        } else if (family->is_rebounded ||
                   (family->is_relinked &&
                    pair_differs_in(table, table_field(TABLE_FIELD_BOUNDS)))) {
            giver.condition = SQL("(%s) IS NOT TRUE", condition_of(writer, parent, table));
        }
        if (giver.is_detached ||
            (giver.condition != NULL && !text_equal(giver.condition, "false"))) {
            VECTOR_PUSH(writer->arena, givers, giver);
        }
    }
    return givers;
}

static const char *waiting_table(Writer *writer, const Pair *parent) {
    QualifiedName name = parent->to->name;
    name.name = naming_fit(writer->arena, SQL("_moving:%s", name.name));
    return QUALIFIED(name);
}

const char *family_stored_columns(Writer *writer, const Table *table) {
    Strings names = {0};
    OBJECTS_EACH(column, table->columns) {
        if (column->generation != GENERATION_COMPUTED) {
            VECTOR_PUSH(writer->arena, names, column->name);
        }
    }
    return quote_identifiers(writer->arena, &names);
}

/* A partition cannot be detached while a foreign key refers to any of its rows. Under row security
 * it takes the block's own rights to see whether there are some. */
static void add_test(Writer *writer, Buffer *body, const Giver *giver) {
    const char *table = writer_current_name(writer, giver->table);
    buffer_format(body,
                  "  is_needed := is_needed OR row_security_active(%s);\n"
                  "  IF NOT is_needed THEN\n"
                  "    is_needed := EXISTS (SELECT FROM %s%s);\n"
                  "  END IF;\n",
                  LITERAL(table), table,
                  giver->is_detached ? "" : SQL("\n      WHERE %s", giver->condition));
}

static void write_set_aside(Writer *writer, const Pair *parent) {
    const Givers givers = list_givers(writer, parent);
    const char *name = writer_current_name(writer, parent);
    const char *waiting = waiting_table(writer, parent);
    const char *columns = family_stored_columns(writer, as_table(parent->to));
    Strings tables = {0};
    Buffer body = {.arena = writer->arena};
    VECTOR_PUSH(writer->arena, tables, LITERAL(name));
    VECTOR_EACH(giver, givers) {
        add_test(writer, &body, giver);
        if (!family_keeps_link(giver->table, parent) && !giver->is_detached) {
            VECTOR_PUSH(writer->arena, tables, LITERAL(writer_current_name(writer, giver->table)));
        }
    }
    buffer_format(&body,
                  "  IF NOT is_needed THEN RETURN; END IF;\n"
                  "  LOCK TABLE %s IN ACCESS EXCLUSIVE MODE;\n"
                  "  CREATE UNLOGGED TABLE %s AS SELECT (NULL::%s).* WITH NO DATA;\n%s%s",
                  name, waiting, name, drop_keys, quiet);
    VECTOR_EACH(giver, givers) {
        const char *table = writer_current_name(writer, giver->table);
        if (giver->condition == NULL) {
            buffer_format(&body, "  INSERT INTO %s (%s) SELECT %s FROM %s;\n", waiting, columns,
                          columns, table);
        } else {
            buffer_format(&body,
                          "  WITH moved AS (DELETE FROM %s\n      WHERE %s RETURNING *)\n"
                          "  INSERT INTO %s (%s) SELECT %s FROM moved;\n",
                          table, giver->condition, waiting, columns, columns);
        }
    }
    buffer_append(&body, loud);
    EMIT("/* Rows of %s that belong in another partition afterwards are set aside. */",
         quote_comment(writer->arena, change_label(writer->arena, parent->to)));
    blocks_write_helper(writer,
                        SQL("#variable_conflict use_column\n" DECLARATIONS
                            "  is_needed boolean := false;\n",
                            strings_join(writer->arena, &tables, ", ")),
                        buffer_text(&body));
    VECTOR_EACH(giver, givers) {
        if (giver->is_detached) {
            EMIT("ALTER TABLE %s DETACH PARTITION %s;", name,
                 writer_current_name(writer, giver->table));
        }
    }
}

static void write_put_back(Writer *writer, const Pair *parent) {
    const char *name = writer_current_name(writer, parent);
    const char *waiting = waiting_table(writer, parent);
    const char *columns = family_stored_columns(writer, as_table(parent->to));
    EMIT(
        "/* The rows that were set aside go to their partitions. One that has none stops this. */");
    blocks_write_helper(writer, SQL("#variable_conflict use_column\n" DECLARATIONS, LITERAL(name)),
                        SQL("  IF to_regclass(%s) IS NULL THEN RETURN; END IF;\n%s"
                            "  INSERT INTO %s (%s) OVERRIDING SYSTEM VALUE\n  SELECT %s FROM %s;\n"
                            "%s  DROP TABLE %s;\n",
                            LITERAL(waiting), quiet, name, columns, columns, waiting, loud,
                            waiting));
}

static void write_for_each_parent(Writer *writer, const ChangeList *changes,
                                  void (*write)(Writer *writer, const Pair *parent)) {
    const Pairing *pairing = writer->transition->pairing;
    PointerMap seen = {.arena = writer->arena};
    OBJECTS_EACH(change, *changes) {
        const Pair *parent =
            (change->to != NULL ? family_new_parent : family_old_parent)(pairing, change->pair);
        if (pointer_map_get(&seen, parent) == NULL) {
            pointer_map_put(&seen, parent, parent);
            write(writer, parent);
        }
    }
}

static void write_before(Writer *writer, const ChangeList *changes) {
    write_for_each_parent(writer, changes, write_set_aside);
}

static void write_after(Writer *writer, const ChangeList *changes) {
    write_for_each_parent(writer, changes, write_put_back);
    blocks_write_helper(writer, "",
                        "  EXECUTE coalesce(current_setting('" WAITING_KEYS "', true), '');\n"
                        "  PERFORM set_config('" WAITING_KEYS "', '', true);\n");
}

void family_plan_regrouping(Writer *writer, const Change *change, const Pair *parent) {
    bool is_late = family_of(parent)->has_late_children;
    if (family_of(parent)->regroups) {
        writer_schedule_aside(writer, change,
                              is_late ? PRIORITY_SET_ROWS_ASIDE_LATE : PRIORITY_SET_ROWS_ASIDE,
                              write_before);
        writer_schedule_aside(writer, change,
                              is_late ? PRIORITY_PUT_ROWS_BACK_LATE : PRIORITY_PUT_ROWS_BACK,
                              write_after);
    }
}
