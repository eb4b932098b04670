/* Building and dropping indexes. */
#include "migrate/lint/postgres/reader.h"

void reader_build_index(PostgresLinter *reader, KnownRelation *table, const KnownKey *key) {
    /* The partitions' indexes are attached later. */
    if (reader->is_only && table->is_partitioned) {
        return;
    }
    if (!reader_take_over(reader, table, key) && !reader_is_new(reader, table)) {
        LINT_REPORT(reader->linter,
                    key->kind == KEY_EXCLUSION ? LINT_BUILD_EXCLUSION
                    : table->is_partitioned    ? LINT_BUILD_PARTITIONED_INDEX
                                               : LINT_BUILD_INDEX,
                    reader_name(reader, table), key->kind == KEY_INDEX ? "index" : "unique index");
    }
}

void lint_create_index(PostgresLinter *reader, json_object *statement) {
    const json_object *range = json_get(statement, "relation");
    KnownRelation *table = reader_relation(reader, range);
    const char *name = json_get_string(statement, "idxname");
    if (name != NULL && reader_keeps_existing(reader, statement, GROUP_RELATION,
                                              (QualifiedName){table->known.schema->name, name})) {
        return;
    }
    /* Without a name, a unique index too ends in _idx. */
    KnownKey *key = known_add_key(reader->catalog, table, KEY_INDEX);
    reader_add_mentioned(reader, table, key, json_get(statement, "indexParams"));
    reader_name_key(reader, table, key, name);
    key->kind = tree_flag(statement, "unique") ? KEY_UNIQUE : KEY_INDEX;
    key->is_bare_index = true;
    key->definition = reader_key_definition(reader, statement, NULL);
    reader_add_mentioned(reader, table, key, json_get(statement, "whereClause"));
    key->has_expression = json_get(statement, "whereClause") != NULL;
    NODES_EACH(part, statement, "indexParams") {
        key->has_expression |= json_get(part, "expr") != NULL;
    }
    lint_key_added(reader->linter, table, key);
    if (reader_is_new(reader, table)) {
        lint_happened(reader->linter, (LintEvent){"index new table", NULL, key->name});
    }
    if (!tree_flag(statement, "concurrent")) {
        reader_lock(reader, table);
        /* ON ONLY a partitioned table builds nothing. */
        if (tree_flag(range, "inh") || (!table->is_partitioned && table->known.made_in != 0)) {
            reader_build_index(reader, table, key);
        }
    } else if (table->is_partitioned) {
        REPORT(PARTITIONED_CONCURRENTLY, reader_name(reader, table));
    }
}

void lint_drop_index(PostgresLinter *reader, const json_object *statement, KnownRelation *index) {
    Linter *linter = reader->linter;
    KnownRelation *table = index->table;
    bool is_concurrent = tree_flag(statement, "concurrent");
    if (is_concurrent && table != NULL && table->is_partitioned) {
        REPORT(PARTITIONED_CONCURRENTLY, reader_name(reader, table));
    }
    if (!is_concurrent && !reader_is_new(reader, index) &&
        (table == NULL || (!reader_is_new(reader, table) &&
                           map_get(&reader->brief_locks, table->known.name) != table))) {
        Finding *finding = REPORT(DROP_INDEX, reader_name(reader, index));
        lint_unless(linter, finding,
                    table != NULL ? (LintEvent){"drop", table, NULL}
                                  : (LintEvent){"index new table", NULL, index->known.name});
    }
    if (table != NULL && !is_concurrent) {
        reader_lock(reader, table);
    }
    if (table != NULL && index->key != NULL) {
        reader_drop_key(reader, table, index->key, index->known.name);
    }
    known_drop_relation(index);
}

void lint_reindex(PostgresLinter *reader, json_object *statement) {
    const json_object *range = json_get(statement, "relation");
    KnownRelation *relation = range != NULL ? reader_relation(reader, range) : NULL;
    if (tree_option_is_on(reader_scratch(reader),
                          tree_option(statement, "params", "concurrently"))) {
        return;
    }
    if (relation == NULL) {
        REPORT(REINDEX, "every table");
        return;
    }
    KnownRelation *table = relation->table != NULL ? relation->table : relation;
    if (!reader_is_new(reader, table)) {
        REPORT(REINDEX, reader_name(reader, relation));
        reader_lock(reader, table);
    }
}
