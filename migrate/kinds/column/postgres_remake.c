/* PostgreSQL drops a column or a sequence with all that is attached to it. Where one is only made
 * again, what its users attached by hand is carried over, or stops the migration. */
#include "migrate/kinds/column/postgres_steps.h"
#include "migrate/steps/attachments.h"
#include "migrate/steps/blocks.h"

void column_remember(Writer *writer, const Pair *pair, Strings *queries) {
    const CatalogRow row = attachments_relation(writer, QUALIFIED(pair->from->parent->name));
    const char *table = QUALIFIED(pair->to->parent->name);
    const char *name = pair->to->name.name;
    const char *filter = SQL("attname = %s", LITERAL(pair->from->name.name));
    attachments_add_column_grants(writer, queries, row, table, LITERAL(name), filter);
    if (!column_has_settings(as_column(pair->from)) && !column_has_settings(as_column(pair->to))) {
        attachments_add_column_settings(writer, queries, row, table, LITERAL(name), filter);
    }
    if (pair->from->comment == NULL && pair->to->comment == NULL) {
        attachments_add(
            writer, queries, row,
            SQL("format('COMMENT ON COLUMN %%s.%%I IS %%L', %s, %s, said)", LITERAL(table),
                LITERAL(name)),
            " JOIN pg_attribute ON attrelid = c.oid, col_description(c.oid, attnum) AS said",
            SQL("%s AND said IS NOT NULL", filter));
    }
}

/* The declared indexes and constraints are gone by now. Another's SQL may not fit the new names. */
void column_write_dependents_check(Writer *writer, const Change *change) {
    EMIT("/* The computed column is made again, and nothing may be lost with it. */");
    blocks_write_helper(
        writer, "DECLARE\n  others text;\n",
        SQL("  SELECT string_agg(DISTINCT pg_describe_object(classid, objid, 0), ', ') INTO "
            "others\n"
            "  FROM pg_depend JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)\n"
            "  WHERE refclassid = 'pg_class'::regclass AND attrelid = to_regclass(%s) AND attname "
            "= %s\n"
            "    AND (classid = 'pg_statistic_ext'::regclass\n"
            "      OR classid = 'pg_class'::regclass AND objid <> attrelid\n"
            "      OR classid = 'pg_constraint'::regclass\n"
            "        AND objid IN (SELECT oid FROM pg_constraint WHERE contype <> 'n'));\n"
            "  IF others IS NOT NULL THEN\n"
            "    RAISE dependent_objects_still_exist USING MESSAGE = %s || others,\n"
            "      HINT = 'Drop that in up.pre.sql, and make it again in up.post.sql or in "
            "ddl.dsl.';\n"
            "  END IF;\n",
            LITERAL(writer_current_name(writer, change->pair)),
            LITERAL(writer_current_member(writer, change->pair)),
            LITERAL(
                SQL("making %s again would drop ", change_label(writer->arena, change->from)))));
}

/* DROP EXPRESSION works only on a stored column, so the virtual one is first made again as that. */
void column_write_materialization(Writer *writer, const Change *change) {
    const char *table = writer_current_name(writer, change->pair);
    Pair unchanged = *change->pair;
    Column stored = column_as_written(writer, old_column(change));
    Strings queries = {0};
    stored.is_virtual = false;
    unchanged.to = unchanged.from;
    column_write_dependents_check(writer, change);
    column_remember(writer, &unchanged, &queries);
    blocks_write_remembering(writer, "column", &queries);
    EMIT("ALTER TABLE %s DROP COLUMN %s;", table, NAME(stored.name));
    EMIT("ALTER TABLE %s ADD COLUMN %s;", table, postgres_column(writer->arena, &stored));
    column_write_alter(writer, change, "DROP EXPRESSION");
    column_write_completion(writer, &stored);
    writer_first_comment(writer, change->from);
    blocks_write_replay(writer, "column");
}

/* A bound that is only that of the type is left to the new type. */
void column_write_sequence_copy(Writer *writer, const char *from, const char *to) {
    const CatalogRow row = attachments_relation(writer, from);
    Strings queries = {0};
    attachments_add(
        writer, &queries, row,
        SQL("format('ALTER SEQUENCE %%s INCREMENT %%s %%s %%s START %%s RESTART CACHE %%s %%s',\n"
            "      %s, seqincrement,\n"
            "      CASE WHEN seqmin + 1 = ANY (ARRAY[-32767, -2147483647, -9223372036854775807])\n"
            "        THEN 'NO MINVALUE' ELSE 'MINVALUE ' || seqmin END,\n"
            "      CASE WHEN seqmax = ANY (ARRAY[32767, 2147483647, 9223372036854775807])\n"
            "        THEN 'NO MAXVALUE' ELSE 'MAXVALUE ' || seqmax END,\n"
            "      seqstart, seqcache, CASE WHEN seqcycle THEN 'CYCLE' END)",
            LITERAL(to)),
        " JOIN pg_sequence ON seqrelid = c.oid", "");
    attachments_add(writer, &queries, row,
                    SQL("format('COMMENT ON SEQUENCE %%s IS %%L', %s, said)", LITERAL(to)),
                    ", obj_description(c.oid, 'pg_class') AS said", "said IS NOT NULL");
    attachments_add_privileges(writer, &queries, row,
                               (Privileges){SQL("SEQUENCE %s", to), "relacl", "relowner", 'S'});
    EMIT("/* The new sequence takes over the old one's settings, comment and grants. */");
    blocks_write_remembering(writer, "sequence", &queries);
    blocks_write_replay(writer, "sequence");
}
