/* How a column is stored and sampled. Each table of a partitioned or inheriting family has settings
 * of its own, so these statements say ONLY. */
#include "migrate/kinds/column/postgres_steps.h"
#include "migrate/steps/blocks.h"

static const char *alteration(Writer *writer, const Column *column) {
    return SQL("ALTER TABLE ONLY %s ALTER COLUMN %s", QUALIFIED(column->parent->name),
               NAME(column->name));
}

ColumnStorage column_usual_storage(const ColumnType *type) {
    if (type->is_array || type_info(type->kind)->family == FAMILY_TEXT ||
        type->kind == TYPE_JSONB || type->kind == TYPE_BYTEA) {
        return STORAGE_EXTENDED;
    }
    return type->kind == TYPE_DECIMAL ? STORAGE_MAIN
           : type->kind == TYPE_RAW   ? STORAGE_OF_TYPE
                                      : STORAGE_PLAIN;
}

/* SET STORAGE DEFAULT came with PostgreSQL 16. */
static void write_storage(Writer *writer, const Column *column) {
    ColumnStorage storage =
        column->storage != STORAGE_OF_TYPE ? column->storage : column_usual_storage(&column->type);
    if (storage != STORAGE_OF_TYPE) {
        EMIT("%s SET STORAGE %s;", alteration(writer, column),
             text_upper(writer->arena, column_storage_words[storage]));
        return;
    }
    blocks_write(
        writer, "",
        SQL("  EXECUTE %s || (SELECT CASE typstorage WHEN 'p' THEN 'PLAIN' WHEN 'm' THEN 'MAIN'\n"
            "      WHEN 'e' THEN 'EXTERNAL' ELSE 'EXTENDED' END\n"
            "    FROM pg_attribute JOIN pg_type AS t ON t.oid = atttypid\n"
            "    WHERE attrelid = %s::regclass AND attname = %s);\n",
            LITERAL(SQL("%s SET STORAGE ", alteration(writer, column))),
            LITERAL(QUALIFIED(column->parent->name)), LITERAL(column->name)));
}

static void write_compression(Writer *writer, const Column *column) {
    EMIT("%s SET COMPRESSION %s;", alteration(writer, column),
         column_compression_words[column->compression]);
}

static void write_statistics(Writer *writer, const Column *column) {
    EMIT("%s SET STATISTICS %lld;", alteration(writer, column),
         column->statistics.is_set ? column->statistics.value : -1);
}

static void write_options(Writer *writer, const Column *column) {
    if (column->options != NULL) {
        EMIT("%s SET (%s);", alteration(writer, column), column->options);
    }
}

bool column_has_settings(const Column *column) {
    return column->storage != STORAGE_OF_TYPE || column->compression != COMPRESSION_OF_SERVER ||
           column->statistics.is_set || column->options != NULL;
}

void column_write_first_settings(Writer *writer, const Column *column) {
    if (column->storage != STORAGE_OF_TYPE) {
        write_storage(writer, column);
    }
    if (column->compression != COMPRESSION_OF_SERVER) {
        write_compression(writer, column);
    }
    if (column->statistics.is_set) {
        write_statistics(writer, column);
    }
    write_options(writer, column);
}

void column_write_setting(Writer *writer, const Change *change) {
    const Column *to = new_column(change);
    switch (change->field - column_kind.fields) {
    case COLUMN_FIELD_STORAGE:
        write_storage(writer, to);
        break;
    case COLUMN_FIELD_COMPRESSION:
        write_compression(writer, to);
        break;
    case COLUMN_FIELD_STATISTICS:
        write_statistics(writer, to);
        break;
    default:
        if (old_column(change)->options != NULL) {
            EMIT("%s RESET (n_distinct, n_distinct_inherited);", alteration(writer, to));
        }
        write_options(writer, to);
    }
}
