/* Gives a value to the rows that have none.
 *
 * That takes an UPDATE, which the database treats like one of the application's. A trigger would
 * set `updated_at` to today in every row and write a million lines to the audit table. Forced row
 * security would hide rows from it, and a published table without a key would refuse it. So a block
 * before the UPDATE turns those off, and one after it turns them on again, all within the
 * transaction. */
#include "migrate/kinds/column/conversion.h"
#include "migrate/kinds/column/placeholder.h"
#include "migrate/kinds/column/postgres_steps.h"
#include "migrate/steps/blocks.h"

#define PURPOSE "after_fill"

/* The triggers and rules that an UPDATE of `tables` can set off. A foreign key's are left alone. */
#define HOOKS                                                                                      \
    "(SELECT 'TRIGGER', tgname, tgrelid::regclass, tgenabled FROM pg_trigger\n"                    \
    "        WHERE tgtype & 16 <> 0 AND (NOT tgisinternal OR tgfoid > 16383)\n"                    \
    "      UNION ALL SELECT 'RULE', rulename, ev_class, ev_enabled FROM pg_rewrite WHERE ev_type " \
    "= '2'\n"                                                                                      \
    "    ) AS hook (word, name, id, state)"

/* SQL for the value of row number "free"."n". */
static const char *numbered_value(Writer *writer, const char *table, const Column *column) {
    static const char *const values[TYPE_RAW + 1] = {
        [TYPE_VARCHAR] = "'#' || \"free\".\"n\"",
        [TYPE_TEXT] = "'#' || \"free\".\"n\"",
        [TYPE_TIMESTAMPTZ] = "timestamptz 'epoch' + \"free\".\"n\" * interval '1 second'",
        [TYPE_TIMESTAMP] = "timestamp 'epoch' + \"free\".\"n\" * interval '1 second'",
        [TYPE_DATE] = "date 'epoch' + \"free\".\"n\"::integer",
        [TYPE_TIME] = "time '00:00' + \"free\".\"n\" * interval '1 microsecond'",
        [TYPE_INTERVAL] = "\"free\".\"n\" * interval '1 microsecond'",
        [TYPE_JSONB] = "to_jsonb('#' || \"free\".\"n\")",
        [TYPE_UUID] = "lpad(to_hex(\"free\".\"n\"), 32, '0')::uuid",
        [TYPE_BOOLEAN] = "\"free\".\"n\" % 2 = 0",
        [TYPE_BYTEA] = "int8send(\"free\".\"n\")"};
    const char *type = postgres_type(writer->arena, &column->type);
    if (column->type.is_array) {
        return arena_format(writer->arena, "ARRAY[\"free\".\"n\"]::%s", type);
    }
    if (column->type.kind == TYPE_ENUM) {
        return arena_format(
            writer->arena,
            "(enum_range(NULL::%s))[1 + \"free\".\"n\" %% cardinality(enum_range(NULL::%s))]", type,
            type);
    }
    return conversion_is_number(&column->type)
               ? arena_format(writer->arena,
                              "(SELECT greatest(max(%s), 0) FROM %s) + \"free\".\"n\"",
                              NAME(column->name), table)
               : values[column->type.kind];
}

static void write_update(Writer *writer, const Change *change) {
    Column column = *new_column(change);
    column.type = type_underlying_in(writer->transition->pairing->new_graph, column.type);
    column = column_as_written(writer, &column);
    const char *table = QUALIFIED(column.parent->name);
    const char *name = NAME(column.name);
    if (column_change(change) == COLUMN_RECOMPUTE) {
        EMIT("UPDATE %s SET %s = DEFAULT;", table, name);
        return;
    }
    Value value;
    PlaceholderKind kind = placeholder_choose_fill(writer, change, &value);
    if (kind == PLACEHOLDER_CONSTANT) {
        value.text = value.kind == VALUE_SQL
                         ? writer_user_sql(writer, FRAGMENT_EXPRESSION, value.text)
                         : value.text;
        EMIT("UPDATE %s SET %s = %s WHERE %s IS NULL;", table, name,
             postgres_value(writer->arena, &column.type, value), name);
    } else if (kind == PLACEHOLDER_NUMBERED) {
        EMIT("UPDATE %s AS \"row\" SET %s = %s\n"
             "FROM (SELECT ctid AS \"place\", row_number() OVER () AS \"n\" FROM %s WHERE %s IS "
             "NULL)"
             " AS \"free\"\nWHERE \"row\".ctid = \"free\".\"place\";",
             table, name, numbered_value(writer, table, &column), table, name);
    }
}

/* Disabling a trigger keeps writers out until the commit, which an online fill must not do. It can
 * only skip triggers for its own session. That skips the checks of foreign and deferrable keys too,
 * and takes a right that few roles have. */
static const char *skip_triggers(Writer *writer, const Strings *columns) {
    return SQL("  SELECT string_agg(format('%%I on %%s', name, id), ', ') FILTER (WHERE state IN "
               "('O', 'A')),\n"
               "    bool_and(state IN ('O', 'D')) AND NOT EXISTS (SELECT FROM pg_constraint, "
               "pg_attribute\n"
               "      WHERE conrelid = ANY (tables) AND (contype = 'f' OR condeferrable)\n"
               "        AND attrelid = conrelid AND attnum = ANY (conkey) AND attname IN (%s))\n"
               "  INTO names, can_skip FROM " HOOKS " WHERE id = ANY (tables);\n"
               "  IF names IS NOT NULL AND way NOT IN ('fire', 'disable') THEN\n"
               "    BEGIN\n"
               "      IF NOT can_skip THEN RAISE insufficient_privilege; END IF;\n"
               "      commands := ARRAY['SET LOCAL session_replication_role = '\n"
               "        || current_setting('session_replication_role')];\n"
               "      SET LOCAL session_replication_role = replica;\n"
               "    EXCEPTION WHEN insufficient_privilege THEN\n"
               "      RAISE object_not_in_prerequisite_state USING MESSAGE = 'the fill would fire "
               "' || names,\n"
               "        HINT = 'Set framework.fill_triggers, in up.pre.sql or PGOPTIONS, to fire "
               "(they may '\n"
               "          || 'change other columns) or to disable (writers wait until the fill is "
               "done).';\n"
               "    END;\n"
               "  END IF;\n",
               strings_join(writer->arena, columns, ", "));
}

static void write_suspension(Writer *writer, const Strings *tables, const Strings *columns) {
    static const char *queries[] = {
        /* A table whose deferred checks are pending cannot be altered. */
        "SELECT format('SET CONSTRAINTS %s.%I IMMEDIATE', connamespace::regnamespace, conname),\n"
        "      format('SET CONSTRAINTS %s.%I DEFERRED', connamespace::regnamespace, conname)\n"
        "    FROM pg_constraint WHERE condeferred AND ARRAY[conrelid, confrelid] && tables::oid[]",
        "SELECT format('ALTER TABLE ONLY %s DISABLE %s %I', id, word, name),\n"
        "      format('ALTER TABLE ONLY %s ENABLE %s %s %I', id,\n"
        "        CASE state WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' END, word, name)\n"
        "    FROM " HOOKS " WHERE id = ANY (tables) AND state <> 'D' AND way = 'disable'",
        "SELECT format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', id),\n"
        "      format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', id)\n"
        "    FROM unnest(tables) AS id JOIN pg_class AS c ON c.oid = id\n"
        "    WHERE relforcerowsecurity AND row_security_active(id) AND way <> 'skip'",
        "SELECT format('ALTER TABLE %s REPLICA IDENTITY FULL', id),\n"
        "      format('ALTER TABLE %s REPLICA IDENTITY %s', id,\n"
        "        CASE relreplident WHEN 'd' THEN 'DEFAULT' ELSE 'NOTHING' END)\n"
        "    FROM unnest(tables) AS id JOIN pg_class AS c ON c.oid = id\n"
        "    WHERE relreplident <> 'f' AND pg_get_replica_identity_index(id) IS NULL AND way <> "
        "'skip'\n"
        "      AND " BLOCKS_IS_PUBLISHED};
    bool is_online = writer->transition->spares_writers;
    EMIT("/* A fill changes no other column, so triggers stay out of it. It reaches every row. */");
    blocks_write_suspension(
        writer,
        &(Suspension){
            PURPOSE,
            SQL("  tables regclass[] := ARRAY(WITH RECURSIVE family (id) AS (\n"
                "    SELECT unnest(ARRAY[%s]::regclass[])\n"
                "    UNION SELECT inhrelid::regclass FROM pg_inherits JOIN family ON inhparent = "
                "id) TABLE family);\n"
                "  way text := coalesce(nullif(current_setting('framework.fill_triggers', true), "
                "''), '%s');\n%s",
                strings_join(writer->arena, tables, ", "), is_online ? "skip" : "disable",
                is_online ? "  names text;\n  can_skip boolean;\n" : ""),
            SQL("  IF way NOT IN ('fire', 'disable'%s) THEN\n"
                "    RAISE invalid_parameter_value USING MESSAGE = 'framework.fill_triggers is "
                "fire or disable';\n"
                "  END IF;\n%s",
                is_online ? ", 'skip'" : "", is_online ? skip_triggers(writer, columns) : ""),
            {queries, COUNT_OF(queries), COUNT_OF(queries)},
            "EXCEPTION WHEN insufficient_privilege THEN\n"
            "  RAISE insufficient_privilege USING MESSAGE = 'the fill needs to ' || first, DETAIL "
            "= SQLERRM,\n"
            "    HINT = 'Run it as the owner. To let triggers fire, set framework.fill_triggers to "
            "fire.';\n"});
}

void column_write_fills(Writer *writer, const ChangeList *changes) {
    Strings tables = {0};
    Strings columns = {0};
    OBJECTS_EACH(change, *changes) {
        const char *table = LITERAL(QUALIFIED(change->to->parent->name));
        if (!strings_contain(&tables, table)) {
            VECTOR_PUSH(writer->arena, tables, table);
        }
        VECTOR_PUSH(writer->arena, columns, LITERAL(change->to->name.name));
    }
    write_suspension(writer, &tables, &columns);
    OBJECTS_EACH(change, *changes) {
        write_update(writer, change);
    }
    blocks_write_replay(writer, PURPOSE);
}
