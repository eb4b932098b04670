/* Copies a table's rows into a new one of the same name. family.h says when.
 *
 * Its indexes and constraints, and all that uses it, are gone by then and are made again as usual.
 * The new table takes over the sequences, and what the model may not know of: owner, grants,
 * comments and row security. Anything else that is still attached stops the migration. */
#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/kinds/family/family.h"
#include "migrate/kinds/table/replaced.h"
#include "migrate/steps/blocks.h"

static const char *old_name(Writer *writer, const char *name) {
    return table_replaced_name(writer->arena, (QualifiedName){NULL, name}).name;
}

static const char *old_qualified(Writer *writer, const Table *table, const char *name) {
    return QUALIFIED(((QualifiedName){table->name.space, old_name(writer, name)}));
}

static bool is_identity(const Column *column) {
    return column_has_sequence(column) && column->generation != GENERATION_SERIAL;
}

static void write_check(Writer *writer, const Table *table) {
    const char *name = LITERAL(QUALIFIED(table->name));
    EMIT("/* %s is copied into a new table, and nothing may be lost with the old one. */",
         quote_comment(writer->arena, change_label(writer->arena, &table->object)));
    blocks_write_helper(
        writer, "DECLARE\n  others text;\n",
        SQL("  SELECT string_agg(DISTINCT pg_describe_object(classid, objid, 0), ', ') INTO "
            "others\n"
            "  FROM pg_depend WHERE refclassid = 'pg_class'::regclass AND deptype = 'a'\n"
            "    AND refobjid IN (SELECT relid FROM pg_partition_tree(%s) UNION SELECT "
            "%s::regclass)\n"
            "    AND CASE classid WHEN 'pg_attrdef'::regclass THEN false\n"
            "      WHEN 'pg_class'::regclass\n"
            "        THEN objid IN (SELECT oid FROM pg_class WHERE relkind IN ('i', 'I', 'f'))\n"
            "      WHEN 'pg_constraint'::regclass\n"
            "        THEN objid IN (SELECT oid FROM pg_constraint WHERE contype <> 'n')\n"
            "      ELSE true END;\n"
            "  IF others IS NOT NULL THEN\n"
            "    RAISE dependent_objects_still_exist USING MESSAGE = %s || others,\n"
            "      HINT = 'Declare that, or drop it in up.pre.sql and make it again in "
            "up.post.sql.';\n"
            "  END IF;\n",
            name, name,
            LITERAL(SQL("copying %s would drop ", change_label(writer->arena, &table->object)))));
}

/* From PostgreSQL 18 on, the new table would add a number to the names of its not-null constraints.
 */
static void write_yielding(Writer *writer, const Table *table) {
    blocks_write_helper(
        writer, "DECLARE\n  command text;\n",
        SQL("  FOR command IN SELECT format('ALTER TABLE %%s RENAME CONSTRAINT %%I TO %%I',\n"
            "      conrelid::regclass, conname, '_replaced:' || oid)\n"
            "    FROM pg_constraint WHERE conrelid = %s::regclass AND contype = 'n'\n"
            "  LOOP\n    EXECUTE command;\n  END LOOP;\n",
            LITERAL(QUALIFIED(table->name))));
}

/* A serial column goes on with its sequence. */
static void write_new_table(Writer *writer, const Table *table) {
    Table *bare = table_copy(writer->arena, table);
    bool is_heir = table->parents.count > 0 && table->bounds == NULL;
    bare->constraints.count = bare->indexes.count = bare->rows.count = 0;
    write_check(writer, table);
    write_yielding(writer, table);
    EMIT("ALTER TABLE %s RENAME TO %s;", QUALIFIED(table->name),
         NAME(old_name(writer, table->name.name)));
    OBJECTS_EACH(column, bare->columns) {
        if (is_identity(column)) {
            EMIT("ALTER SEQUENCE %s RENAME TO %s;", postgres_sequence(writer->arena, column),
                 NAME(old_name(writer, column->sequence)));
        } else if (column->generation == GENERATION_SERIAL) {
            column->default_value =
                copy_column(writer->arena, &(Parents){&table, 1, 0}, column->name)->default_value;
            column->generation = GENERATION_NONE;
        }
    }
    if (is_heir) {
        family_write_creation(writer, bare);
    } else {
        table_write_creation(writer, bare, "", NULL, "");
    }
}

static void remember_table(Writer *writer, CatalogRow row, const char *name, Strings *queries) {
    attachments_add(
        writer, queries, row, SQL("format(command, %s)", LITERAL(name)),
        ", unnest(ARRAY[\n"
        "      CASE WHEN relrowsecurity THEN 'ALTER TABLE %s ENABLE ROW LEVEL SECURITY' "
        "END,\n"
        "      CASE WHEN relforcerowsecurity THEN 'ALTER TABLE %s FORCE ROW LEVEL "
        "SECURITY' END]) AS command",
        "command IS NOT NULL");
    attachments_add_privileges(writer, queries, row,
                               (Privileges){SQL("TABLE %s", name), "relacl", "relowner", 'r'});
}

void family_remember(Writer *writer, const Pair *pair, Strings *queries) {
    const CatalogRow row = attachments_relation(writer, QUALIFIED(pair->from->name));
    attachments_add_comment(writer, queries, row, pair);
    remember_table(writer, row, QUALIFIED(pair->to->name), queries);
}

/* A sequence can only be given to a table with the same owner, so that comes last. */
static Strings list_attachments(Writer *writer, const Table *table, const char *old) {
    const CatalogRow row = attachments_relation(writer, old);
    const char *name = QUALIFIED(table->name);
    const char *is_column = "attnum > 0 AND NOT attisdropped";
    Strings queries = {0};
    attachments_add(writer, &queries, row,
                    SQL("format('COMMENT ON TABLE %%s IS %%L', %s, obj_description(c.oid, "
                        "'pg_class'))",
                        LITERAL(name)),
                    "", "");
    attachments_add(
        writer, &queries, row,
        SQL("format('COMMENT ON COLUMN %%s.%%I IS %%L', %s, attname, said)", LITERAL(name)),
        " JOIN pg_attribute ON attrelid = c.oid, col_description(c.oid, attnum) AS said",
        SQL("%s AND said IS NOT NULL", is_column));
    attachments_add(writer, &queries, row,
                    SQL("format('ALTER TABLE %%s REPLICA IDENTITY %%s', %s,\n"
                        "      CASE relreplident WHEN 'f' THEN 'FULL' ELSE 'NOTHING' END)",
                        LITERAL(name)),
                    "", "relreplident IN ('f', 'n')");
    attachments_add_column_settings(writer, &queries, row, SQL("ONLY %s", name), "attname",
                                    is_column);
    remember_table(writer, row, name, &queries);
    attachments_add_column_grants(writer, &queries, row, name, "attname", is_column);
    attachments_add(
        writer, &queries, row,
        SQL("format('ALTER SEQUENCE %%s OWNED BY %%s.%%I', s.oid::regclass, %s, attname)",
            LITERAL(name)),
        " JOIN pg_depend ON refclassid = c.tableoid AND refobjid = c.oid\n"
        "      JOIN pg_class AS s ON classid = s.tableoid AND objid = s.oid\n"
        "      JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)",
        "s.relkind = 'S' AND deptype = 'a'");
    return queries;
}

static void write_copy(Writer *writer, const Table *table) {
    const char *old = old_qualified(writer, table, table->name.name);
    const char *columns = family_stored_columns(writer, table);
    Strings queries = list_attachments(writer, table, old);
    OBJECTS_EACH(column, table->columns) {
        if (is_identity(column)) {
            const char *from = old_qualified(writer, table, column->sequence);
            const char *to = postgres_sequence(writer->arena, column);
            EMIT("SELECT setval(%s, last_value, is_called) FROM %s;", LITERAL(to), from);
            attachments_add_privileges(
                writer, &queries, attachments_relation(writer, from),
                (Privileges){SQL("SEQUENCE %s", to), "relacl", "relowner", 'S'});
        }
    }
    EMIT("/* The new table takes over the rows, and then the grants, comments and sequences. */");
    blocks_write_remembering(writer, "replaced_table", &queries);
    EMIT("ALTER TABLE %s NO FORCE ROW LEVEL SECURITY;", old);
    EMIT("INSERT INTO %s %sSELECT %s FROM %s;", QUALIFIED(table->name),
         *columns != '\0' ? SQL("(%s) OVERRIDING SYSTEM VALUE\n", columns) : "", columns, old);
    blocks_write_replay(writer, "replaced_table");
    EMIT("DROP TABLE %s;", old);
}

static void write_flattening(Writer *writer, const Change *change) {
    Table *plain = table_copy(writer->arena, old_table(change));
    plain->storage.partition_key = NULL;
    plain->parents.count = 0;
    plain->bounds = NULL;
    write_new_table(writer, plain);
    write_copy(writer, plain);
}

static void write_replacement(Writer *writer, const Change *change) {
    write_new_table(writer, new_table(change));
}

static void write_late_copy(Writer *writer, const Change *change) {
    write_copy(writer, new_table(change));
}

/* The partitions of the new table are made between its two steps. */
void family_plan_copy(Writer *writer, const Change *change) {
    if (family_of(change->pair)->is_flattened) {
        writer_schedule(writer, change, PRIORITY_MERGE_PARTITIONS, write_flattening)->builds =
            false;
    }
    if (family_of(change->pair)->is_replaced) {
        writer_schedule(writer, change, PRIORITY_REPLACE_TABLE, write_replacement)->removes = false;
        Step *copy = writer_schedule(writer, change, PRIORITY_COPY_ROWS, write_late_copy);
        copy->builds = false;
        /* A flattened table has let go of what its key used. */
        copy->removes = !family_of(change->pair)->is_flattened;
    }
}
