/* Sequences, without those of serial and identity columns. One that is not expected is only listed.
 */
#include "migrate/kinds/sequence/sequence.h"
#include "migrate/kinds/column/column.h"
#include "runtime/postgres/catalog/column_type.h"

// clang-format off
static const char query[] =
    "SELECT n.nspname AS space, c.relname AS name, d.description AS comment, "
    COUNTING_COLUMNS ", "
    "  c.relpersistence = 'u' AS is_unlogged, a.attrelid AS table_oid, a.attname AS owner "
    "FROM pg_sequence q "
    "JOIN pg_class c ON c.oid = q.seqrelid "
    "JOIN pg_namespace n ON n.oid = c.relnamespace "
    "LEFT JOIN pg_description d ON d.objoid = c.oid AND d.classoid = 'pg_class'::regclass "
    "LEFT JOIN pg_depend p ON p.classid = 'pg_class'::regclass AND p.objid = c.oid "
    "  AND p.refclassid = 'pg_class'::regclass AND p.deptype IN ('a', 'i') "
    "LEFT JOIN pg_attribute a ON a.attrelid = p.refobjid AND a.attnum = p.refobjsubid "
    "WHERE " IN_USER_NAMESPACE " AND p.deptype IS DISTINCT FROM 'i' "
    "  AND " NOT_IN_EXTENSION("pg_class", "c.oid") " "
    "ORDER BY space, name";
// clang-format on

ROW_TYPE(SequenceRow, space, name, comment, counter_type, start, step, least, most, cache,
         is_cycling, is_unlogged, table_oid, owner);

static void read_sequences(CatalogReading *reading, const Rows *rows) {
    ROWS_EACH(row, SequenceRow, reading->arena, rows) {
        QualifiedName name = {row->space, row->name};
        const Table *table = row->owner != NULL ? reading_table(reading, row->table_oid) : NULL;
        const Column *owner = table != NULL ? table_column(table, row->owner) : NULL;
        bool is_expected = schema_find(&reading->expected_index, &sequence_kind, name) != NULL;
        /* One that a table outside the model owns is left alone with that table. */
        if ((owner != NULL && text_equal(owner->sequence, row->name)) ||
            (row->owner != NULL && owner == NULL && !is_expected) ||
            reading_ignores(reading, name) || text_starts_with(row->name, ARCHIVE_PREFIX)) {
            continue;
        }
        if (!reading->is_introspection && !is_expected) {
            others_add(&reading->others, (OtherEntry){OTHERS_REST, "sequence", .name = name});
            continue;
        }
        Sequence *sequence = schema_add(reading->arena, reading->live, &sequence_kind, name);
        sequence->comment = row->comment;
        sequence->type = column_type_of_counter(row->counter_type);
        sequence->counting = ROW_COUNTING(row);
        sequence->is_unlogged = cell_flag(row->is_unlogged);
        if (owner != NULL) {
            sequence->owner_table = table->name;
            sequence->owner_column = owner->name;
        }
    }
}

const KindReader sequence_reader = {&sequence_kind, query, .read = read_sequences};
