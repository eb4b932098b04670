/* Gives a value to the rows that have none.
 *
 * That takes an UPDATE, which the database treats like one of the application's. A trigger would
 * set `updated_at` to today in every row and write a million lines to the audit table. Forced row
 * security would hide rows from it, and a published table without a key would refuse it. So a block
 * before the UPDATE turns those off, and one after it turns them on again, all within the
 * transaction. */
#include "migrate/kinds/column/conversion.h"
#include "migrate/kinds/column/filling.h"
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

/* SQL for the value of the row with that number. */
static const char *numbered_value(Writer *writer, const Column *column, const char *number) {
    static const struct {
        const char *before, *after;
    } values[TYPE_RAW + 1] = {
        [TYPE_VARCHAR] = {"'#' || ", ""},
        [TYPE_TEXT] = {"'#' || ", ""},
        [TYPE_TIMESTAMPTZ] = {"timestamptz 'epoch' + ", " * interval '1 second'"},
        [TYPE_TIMESTAMP] = {"timestamp 'epoch' + ", " * interval '1 second'"},
        [TYPE_DATE] = {"date 'epoch' + ", "::integer"},
        [TYPE_TIME] = {"time '00:00' + ", " * interval '1 microsecond'"},
        [TYPE_INTERVAL] = {"", " * interval '1 microsecond'"},
        [TYPE_JSONB] = {"to_jsonb('#' || ", ")"},
        [TYPE_UUID] = {"lpad(to_hex(", "), 32, '0')::uuid"},
        [TYPE_BOOLEAN] = {"", " % 2 = 0"},
        [TYPE_BYTEA] = {"int8send(", ")"}};
    const char *type = postgres_type(writer->arena, &column->type);
    if (column->type.is_array) {
        return SQL("ARRAY[%s]::%s", number, type);
    }
    if (column->type.kind == TYPE_ENUM) {
        return SQL("(enum_range(NULL::%s))[1 + %s %% cardinality(enum_range(NULL::%s))]", type,
                   number, type);
    }
    return conversion_is_number(&column->type) ? number
                                               : SQL("%s%s%s", values[column->type.kind].before,
                                                     number, values[column->type.kind].after);
}

static Column filled_column(Writer *writer, const Change *change) {
    Column column = *new_column(change);
    column.type = type_underlying_in(writer->transition->pairing->new_graph, column.type);
    return column_as_written(writer, &column);
}

PlaceholderKind column_fill_value(Writer *writer, const Change *change, const char *number,
                                  const char **sql) {
    const Column column = filled_column(writer, change);
    Value value;
    PlaceholderKind kind = placeholder_choose_fill(writer, change, &value);
    if (kind == PLACEHOLDER_CONSTANT) {
        value.text = value.kind == VALUE_SQL
                         ? writer_user_sql(writer, FRAGMENT_EXPRESSION, value.text)
                         : value.text;
        *sql = postgres_value(writer->arena, &column.type, value);
    } else if (kind == PLACEHOLDER_NUMBERED) {
        *sql = numbered_value(writer, &column, number);
    }
    return kind;
}

static void write_update(Writer *writer, const Change *change) {
    const Column column = filled_column(writer, change);
    const char *table = QUALIFIED(column.parent->name);
    const char *name = NAME(column.name);
    if (column_change(change) == COLUMN_RECOMPUTE) {
        EMIT("UPDATE %s SET %s = DEFAULT;", table, name);
        return;
    }
    const char *number = "\"free\".\"n\"";
    if (conversion_is_number(&column.type) && !column.type.is_array) {
        number = SQL("(SELECT greatest(max(%s), 0) FROM %s) + %s", name, table, number);
    }
    const char *value = NULL;
    PlaceholderKind kind = column_fill_value(writer, change, number, &value);
    if (kind == PLACEHOLDER_CONSTANT) {
        EMIT("UPDATE %s SET %s = %s WHERE %s IS NULL;", table, name, value, name);
    } else if (kind == PLACEHOLDER_NUMBERED) {
        EMIT("UPDATE %s AS \"row\" SET %s = %s\n"
             "FROM (SELECT ctid AS \"place\", row_number() OVER () AS \"n\" FROM %s WHERE %s IS "
             "NULL)"
             " AS \"free\"\nWHERE \"row\".ctid = \"free\".\"place\";",
             table, name, value, table, name);
    }
}

static void write_suspension(Writer *writer, const Strings *tables) {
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
                "''), 'disable');\n",
                strings_join(writer->arena, tables, ", ")),
            "  IF way NOT IN ('fire', 'disable') THEN\n"
            "    RAISE invalid_parameter_value USING MESSAGE = 'framework.fill_triggers is "
            "fire or disable';\n"
            "  END IF;\n",
            {queries, COUNT_OF(queries), COUNT_OF(queries)},
            "EXCEPTION WHEN insufficient_privilege THEN\n"
            "  RAISE insufficient_privilege USING MESSAGE = 'the fill needs to ' || first, DETAIL "
            "= SQLERRM,\n"
            "    HINT = 'Run it as the owner. To let triggers fire, set framework.fill_triggers to "
            "fire.';\n"});
}

void column_write_fills(Writer *writer, const ChangeList *changes) {
    Strings tables = {0};
    OBJECTS_EACH(change, *changes) {
        const char *table = LITERAL(QUALIFIED(change->to->parent->name));
        if (!strings_contain(&tables, table)) {
            VECTOR_PUSH(writer->arena, tables, table);
        }
    }
    write_suspension(writer, &tables);
    OBJECTS_EACH(change, *changes) {
        write_update(writer, change);
    }
    blocks_write_replay(writer, PURPOSE);
}
