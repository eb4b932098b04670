/* The swap: a column and its shadow exchange their names, and all that goes with the name. Nothing
 * here reads a row, so it takes as long for a large table as for an empty one. */
#include "migrate/kinds/column/postgres_steps.h"
#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/model/naming.h"
#include "migrate/shadow/shadow.h"
#include "migrate/steps/blocks.h"

typedef struct {
    const Change *change; /* of the writer's own transition */
    const Shadow *shadow;
    const char *table, *column; /* quoted, as they are called by now */
} Swap;

/* ENABLE TRIGGER ALL, after a bulk load, would leave it enabled but no longer ALWAYS. */
static void write_trigger_check(Writer *writer, const Swap *swap) {
    const char *trigger =
        gentle_trigger_name(writer->arena, &(RowTrigger){.name = swap->shadow->label});
    blocks_write_helper(
        writer, "",
        SQL("  IF NOT EXISTS (SELECT FROM pg_trigger\n    WHERE tgrelid = %s::regclass AND tgname "
            "= %s AND tgenabled = 'A') THEN\n"
            "    RAISE object_not_in_prerequisite_state USING MESSAGE = %s,\n"
            "      HINT = 'Roll back to before the shadow was added, and start again.';\n  END "
            "IF;\n",
            LITERAL(swap->table), LITERAL(trigger),
            LITERAL(
                SQL("the trigger %s was turned off, so the shadow may be out of date", trigger))));
}

static void write_names(Writer *writer, const Swap *swap) {
    const char *shadow = NAME(swap->shadow->name);
    const char *parked = NAME(naming_fit(writer->arena, SQL("%s:swap", swap->shadow->name)));
    EMIT("ALTER TABLE %s RENAME COLUMN %s TO %s;\nALTER TABLE %s RENAME COLUMN %s TO %s;\nALTER "
         "TABLE %s RENAME COLUMN %s TO %s;",
         swap->table, swap->column, parked, swap->table, shadow, swap->column, swap->table, parked,
         shadow);
}

/* An index has columns of its own, which keep the names that the table's had when it was built. */
static void write_attachments(Writer *writer, const Swap *swap) {
    const char *tables = SQL("(SELECT %s::regclass UNION SELECT relid FROM pg_partition_tree(%s))",
                             LITERAL(swap->table), LITERAL(swap->table));
    EMIT("/* The comment, the statistics settings and the grants go with the name. */");
    blocks_write_helper(
        writer,
        SQL("DECLARE\n  kept name := %s;\n  shadow name := %s;\n  tables regclass[] := ARRAY%s;\n  "
            "command text;\n",
            LITERAL(swap->change->to->name.name), LITERAL(swap->shadow->name), tables),
        "  FOR command IN SELECT unnest(ARRAY[\n"
        "      format('COMMENT ON COLUMN %s.%I IS %L', id, kept, col_description(id, attnum)),\n"
        "      format('ALTER TABLE ONLY %s ALTER %I SET STATISTICS ', id, kept) || "
        "nullif(attstattarget, -1),\n"
        "      format('ALTER TABLE ONLY %s ALTER %I SET (', id, kept) || "
        "array_to_string(attoptions, ', ') || ')'\n"
        "    ] || ARRAY(SELECT format('REVOKE ALL (%I) ON %s FROM %I CASCADE', kept, id,\n"
        "        coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public'))\n"
        "      FROM pg_attribute, aclexplode(attacl) WHERE attrelid = id AND attname = kept)\n"
        "    || ARRAY(SELECT format('GRANT %s (%I) ON %s TO %s%s; REVOKE ALL (%I) ON %3$s FROM "
        "%4$s CASCADE',\n"
        "        privilege_type, kept, id, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE "
        "grantee::regrole::text END,\n"
        "        CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END, shadow) FROM "
        "aclexplode(attacl)))\n"
        "    FROM unnest(tables) AS id JOIN pg_attribute ON attrelid = id AND attname = shadow\n"
        "    UNION ALL SELECT format('ALTER TABLE %s RENAME %I TO %I', indexrelid::regclass, "
        "shadow, kept)\n"
        "    FROM pg_index JOIN pg_attribute ON attrelid = indexrelid AND attname = shadow\n"
        "    WHERE indrelid = ANY (tables) AND indkey[attnum - 1] = (SELECT attnum FROM "
        "pg_attribute\n"
        "      WHERE attrelid = indrelid AND attname = kept)\n"
        "  LOOP\n    IF command IS NOT NULL THEN EXECUTE command; END IF;\n  END LOOP;\n");
}

/* The column as ALTER COLUMN ... TYPE would leave it: any other generation comes later. */
static Column column_by_now(Writer *writer, const Change *change) {
    const Column *from = old_column(change);
    Column column = column_as_written(writer, new_column(change));
    bool keeps_sequence = column_has_sequence(from) && column_has_sequence(&column);
    if (keeps_sequence &&
        (from->generation == GENERATION_SERIAL) != (column.generation == GENERATION_SERIAL)) {
        column.sequence = writer_current_claim(writer, change->pair).name;
    }
    column.generation = keeps_sequence ? from->generation : GENERATION_NONE;
    column.counting = (Counting){0};
    return column;
}

/* An identity cannot move to another column, so the new one gets a copy of the sequence. The old
 * column is required until then, and from PostgreSQL 18 on that constraint has the wanted name. */
static void write_identity(Writer *writer, const Swap *swap, const Column *column) {
    const char *sequence = postgres_sequence(writer->arena, column);
    const char *parked = gentle_shadow_name(writer->arena, column->sequence);
    const char *old = quote_qualified(writer->arena, column->parent->name.space, parked);
    blocks_write_helper(writer, "DECLARE\n  own name;\n",
                        SQL("  FOR own IN SELECT conname FROM pg_constraint JOIN pg_attribute ON "
                            "attrelid = conrelid AND attnum = conkey[1]\n"
                            "    WHERE contype = 'n' AND conrelid = %s::regclass AND attname = %s\n"
                            "  LOOP\n    EXECUTE format('ALTER TABLE %%s RENAME CONSTRAINT %%I TO "
                            "%%I', %s, own, %s);\n  END LOOP;\n",
                            LITERAL(swap->table), LITERAL(swap->shadow->name), LITERAL(swap->table),
                            LITERAL(parked)));
    column_write_requirement(writer, swap->change);
    EMIT("ALTER SEQUENCE %s RENAME TO %s;", sequence, NAME(parked));
    EMIT("ALTER TABLE %s ALTER COLUMN %s ADD %s;", swap->table, swap->column,
         postgres_identity(writer->arena, column));
    column_write_sequence_copy(writer, old, sequence);
    EMIT("SELECT setval(%s, last_value, is_called) FROM %s;", LITERAL(sequence), old);
    EMIT("ALTER TABLE %s ALTER COLUMN %s DROP IDENTITY;", swap->table, NAME(swap->shadow->name));
}

/* From PostgreSQL 18 on, a partition's NOT NULL outlasts its table's if it is also its own. A key
 * that takes over an index makes it so. */
static void write_relaxed_partitions(Writer *writer, const Swap *swap) {
    blocks_write_helper(writer, "DECLARE\n  part regclass;\n",
                        SQL("  FOR part IN SELECT relid FROM pg_partition_tree(%s) WHERE level > 0 "
                            "ORDER BY level LOOP\n"
                            "    EXECUTE format('ALTER TABLE %%s ALTER %%I DROP NOT NULL', part, "
                            "%s);\n  END LOOP;\n",
                            LITERAL(swap->table), LITERAL(swap->shadow->name)));
}

static void write_rules(Writer *writer, const Swap *swap) {
    const Change *change = swap->change;
    const Column column = column_by_now(writer, change);
    const char *shadow = NAME(swap->shadow->name);
    bool is_identity = column_has_sequence(&column) && column.generation != GENERATION_SERIAL;
    if (is_identity) {
        write_identity(writer, swap, &column);
    }
    EMIT("ALTER TABLE %s ALTER COLUMN %s DROP DEFAULT, ALTER COLUMN %s DROP NOT NULL;", swap->table,
         shadow, shadow);
    if (new_table(change)->storage.partition_key != NULL && old_column(change)->is_required) {
        write_relaxed_partitions(writer, swap);
    }
    if (!is_identity && shadow_is_required(swap->shadow)) {
        column_write_requirement(writer, change);
    }
    if (column.generation == GENERATION_SERIAL) {
        const char *sequence = postgres_sequence(writer->arena, &column);
        EMIT("ALTER SEQUENCE %s%s OWNED BY %s.%s;", sequence,
             new_column(change)->generation == GENERATION_SERIAL
                 ? SQL(" AS %s", postgres_type(writer->arena, &column.type))
                 : "",
             swap->table, swap->column);
        column_write_alter(writer, change, SQL("SET DEFAULT nextval(%s)", LITERAL(sequence)));
    } else if (column.default_value.kind != VALUE_NONE) {
        column_write_alter(writer, change,
                           SQL("SET DEFAULT %s",
                               postgres_value(writer->arena, &column.type, column.default_value)));
    }
    if (column_conversion(change) != NULL && column_has_sequence(&column)) {
        column_write_catch_up(writer, new_table(change), &column);
    }
}

/* The other direction's trigger takes over. Its plan calls the table what it is called by now. */
static void write_turned_trigger(Writer *writer, const ShadowPlan *plan, const Shadow *other) {
    Writer own = shadow_writer(shadow_other_plan(plan));
    own.sql = writer->sql;
    own.memos = writer->memos;
    shadow_write_function(&own, other);
    const RowTrigger trigger =
        shadow_trigger(&own, other, other->is_undo ? SYNC_CAREFUL : SYNC_STRICT);
    writer_line(&own,
                "/* From here on the trigger keeps the other column in step, for the way back. */");
    gentle_write_trigger_function(&own, &trigger);
    writer->sql = own.sql;
    writer->memos = own.memos;
}

void shadow_write_swap(Writer *writer, const ShadowPlan *plan, const ChangeList *changes) {
    const Table *table = new_table(changes->items[0]);
    OBJECTS_EACH(change, *changes) {
        const Swap swap = {change, shadow_of_column(plan, table->name, change->to->name.name),
                           QUALIFIED(table->name), NAME(change->to->name.name)};
        if (swap.shadow->way == SHADOW_UNSTEADY) {
            write_trigger_check(writer, &swap);
        }
        EMIT("/* %s: the column and its shadow exchange their names. */",
             quote_comment(writer->arena, change->description));
        write_names(writer, &swap);
        write_attachments(writer, &swap);
        write_rules(writer, &swap);
        if (swap.shadow->other != NULL) {
            shadow_write_read_grants(writer, swap.shadow->other);
            write_turned_trigger(writer, plan, swap.shadow->other);
        } else {
            gentle_write_trigger_drop(writer,
                                      &(RowTrigger){table->name, .name = swap.shadow->label});
        }
    }
}
