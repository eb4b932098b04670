/* What the columns of partitions and heirs have from their parents. The columns themselves have
 * been read. */
#include "migrate/kinds/family/copies.h"
#include "runtime/postgres/catalog/reader.h"

/* A not-null constraint is named here if it is more than the copy of a parent's. A partition's is
 * never local, so there the name decides. */
// clang-format off
static const char query[] =
    "SELECT a.attrelid AS table_oid, a.attname AS name, NOT a.attislocal AS is_inherited, "
    "  k.coninhcount > 0 AS has_parents_not_null, "
    "  CASE WHEN k.conislocal OR NOT EXISTS ("
    "      SELECT FROM pg_inherits JOIN pg_constraint ON conrelid = inhparent "
    "      WHERE inhrelid = a.attrelid AND conname = k.conname) "
    "    THEN k.conname END AS own_not_null "
    "FROM pg_attribute a "
    "LEFT JOIN pg_constraint k "
    "  ON k.conrelid = a.attrelid AND k.contype = 'n' AND k.conkey[1] = a.attnum "
    "WHERE a.attinhcount > 0 AND a.attnum > 0 AND NOT a.attisdropped";
// clang-format on

ROW_TYPE(InheritedRow, table_oid, name, is_inherited, has_parents_not_null, own_not_null);

/* The sequence that the default draws on and does no more than that. Zeroed if there is none. */
static QualifiedName counter_of(Arena *arena, Value value) {
    const SqlTokens words = words_of(arena, value.kind == VALUE_SQL ? value.text : "");
    if (!tokens_match(&words, "nextval ( ? : : regclass ) $")) {
        return (QualifiedName){0};
    }
    const Fragment *fragment = fragment_read(arena, FRAGMENT_EXPRESSION, value.text);
    VECTOR_EACH(mention, fragment->mentions) {
        if (mention->kind == MENTION_LITERAL) {
            return fragment_relation_in_literal(arena, value.text, mention);
        }
    }
    return (QualifiedName){0};
}

/* A default that draws on the counter of a parent gets the spelling that a copy has. From
 * PostgreSQL 17 on a partition shows its parent's identity, which is no counter of its own. */
static void spell_as_copies(Arena *arena, const SchemaIndex *index, Table *table, Map *spellings) {
    const Parents parents = parents_of(arena, index, table);
    OBJECTS_EACH(column, table->columns) {
        if (table->bounds != NULL && column_has_sequence(column) && column->sequence == NULL) {
            column->generation = GENERATION_NONE;
            column->counting = (Counting){0};
        }
        if (column->default_value.kind != VALUE_SQL) {
            continue;
        }
        const Column *copy = copy_column(arena, &parents, column->name);
        const char *own = column->default_value.text;
        if (copy != NULL && map_get(spellings, own) == NULL) {
            const QualifiedName counter = counter_of(arena, column->default_value);
            if (counter.name != NULL &&
                qualified_equal(counter, counter_of(arena, copy->default_value))) {
                map_put(spellings, own, copy->default_value.text);
            }
        }
        if (copy != NULL && map_get(spellings, own) != NULL) {
            column->default_value.text = map_get(spellings, own);
        }
    }
}

static void spell_after_parents(Arena *arena, const SchemaIndex *index, Table *table,
                                Map *spellings, PointerMap *done) {
    if (table->parents.count == 0 || pointer_map_get(done, table) != NULL) {
        return;
    }
    pointer_map_put(done, table, table);
    VECTOR_EACH(name, table->parents) {
        spell_after_parents(arena, index, schema_table(index, *name), spellings, done);
    }
    spell_as_copies(arena, index, table, spellings);
    if (table->bounds != NULL) {
        table->parent_key = schema_table(index, table->parents.items[0])->storage.partition_key;
    }
}

static void read_families(CatalogReading *reading, const Rows *rows) {
    Arena *arena = reading->arena;
    if (rows->count == 0) {
        return;
    }
    ROWS_EACH(row, InheritedRow, arena, rows) {
        const Table *table = reading_table(reading, row->table_oid);
        Column *column =
            table != NULL && table->parents.count > 0 ? table_column(table, row->name) : NULL;
        if (column == NULL) {
            continue;
        }
        column->is_inherited = cell_flag(row->is_inherited);
        if (cell_flag(row->has_parents_not_null)) {
            column->not_null = (NotNull){.name = row->own_not_null};
        }
    }
    const SchemaIndex index = schema_index(arena, reading->live);
    Map spellings = {.arena = arena};
    PointerMap done = {.arena = arena};
    OBJECTS_EACH(table, reading->live->tables) {
        spell_after_parents(arena, &index, table, &spellings, &done);
    }
}

const KindReader family_reader = {.query = query, .read = read_families};
