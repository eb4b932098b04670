/* An index or a key of a partitioned table takes over the like one that a partition has already.
 * If every partition has one, the server builds and validates nothing. */
#include "base/buffer.h"
#include "migrate/lint/postgres/reader.h"
#include "migrate/sql/scaffolding.h"

/* The same text for the same tree, wherever it stood in its statement. */
static void append_tree(Buffer *text, json_object *tree) {
    if (json_object_is_type(tree, json_type_object)) {
        json_object_object_foreach(tree, key, value) {
            if (!text_equal(key, "location")) {
                buffer_format(text, "%s:", key);
                append_tree(text, value);
            }
        }
    } else if (json_object_is_type(tree, json_type_array)) {
        for (size_t index = 0; index < json_count(tree); index++) {
            append_tree(text, json_at(tree, index));
        }
    } else if (tree != NULL) {
        buffer_append(text, json_object_get_string(tree));
    }
    buffer_append_char(text, ';');
}

static void append_column(Buffer *text, const char *name, const json_object *element) {
    buffer_append(text, name);
    append_tree(text, json_get(element, "expr"));
    append_tree(text, json_get(element, "collation"));
    append_tree(text, json_get(element, "opclass"));
}

/* A constraint lists names, and an index lists elements. A plain column reads the same in both. */
static void append_columns(Buffer *text, const json_object *node, const char *key) {
    NODES_EACH(part, node, key) {
        append_column(text, tree_text(part, json_get(part, "sval") != NULL ? "sval" : "name"),
                      part);
    }
}

const char *reader_key_definition(PostgresLinter *reader, const json_object *node,
                                  const KnownColumn *column) {
    static const char *const clauses[] = {"whereClause",   "nulls_not_distinct", "deferrable",
                                          "initdeferred",  "fk_matchtype",       "fk_upd_action",
                                          "fk_del_action", "fk_del_set_cols"};
    Buffer text = {.arena = reader_scratch(reader)};
    const char *method = json_get_string(node, "accessMethod");
    buffer_format(&text, "%s:", method != NULL ? method : "btree");
    if (column != NULL) {
        append_column(&text, column->name, NULL);
    }
    append_columns(&text, node, "keys");
    append_columns(&text, node, "indexParams");
    append_columns(&text, node, "fk_attrs");
    buffer_append_char(&text, '\n');
    append_columns(&text, node, "including");
    append_columns(&text, node, "indexIncludingParams");
    append_columns(&text, node, "pk_attrs");
    for (size_t index = 0; index < COUNT_OF(clauses); index++) {
        append_tree(&text, json_get(node, clauses[index]));
    }
    /* A twin is compared only after its columns have taken their names. */
    return scaffolding_strip(reader->linter->arena, buffer_text(&text));
}

/* A constraint takes over only a constraint, and no bare index. */
static bool can_take(const KnownKey *key, const KnownKey *part) {
    bool is_same_kind = part->kind == key->kind || (key->kind == KEY_UNIQUE && key->is_bare_index &&
                                                    part->kind == KEY_PRIMARY);
    return is_same_kind && !part->is_dropped && part->is_valid && part->taken_by == NULL &&
           (key->is_bare_index || !part->is_bare_index) && part->target == key->target &&
           part->definition != NULL && text_equal(part->definition, key->definition);
}

static bool take_from(PostgresLinter *reader, const KnownRelation *partition, const KnownKey *key) {
    VECTOR_EACH(part, partition->keys) {
        if (can_take(key, *part)) {
            (*part)->taken_by = key;
            return true;
        }
    }
    return partition->is_partitioned ? reader_take_over(reader, partition, key)
                                     : reader_is_new(reader, partition);
}

static bool is_partition_of(const KnownRelation *partition, const KnownRelation *table) {
    return partition->parent == table && !partition->known.is_dropped;
}

/* A table of which no partition is known may get them at run time. */
bool reader_take_over(PostgresLinter *reader, const KnownRelation *table, const KnownKey *key) {
    bool has_partitions = false;
    bool is_complete = table->is_partitioned;
    VECTOR_EACH(partition, table->partitions) {
        if (is_partition_of(*partition, table)) {
            has_partitions = true;
            is_complete &= take_from(reader, *partition, key);
        }
    }
    return has_partitions && is_complete;
}

void reader_drop_taken(const KnownRelation *table, const KnownKey *key) {
    VECTOR_EACH(partition, table->partitions) {
        if (!is_partition_of(*partition, table)) {
            continue;
        }
        VECTOR_EACH(part, (*partition)->keys) {
            (*part)->is_dropped |= (*part)->taken_by == key;
        }
        VECTOR_EACH(index, (*partition)->attached) {
            (*index)->known.is_dropped |= (*index)->key != NULL && (*index)->key->taken_by == key;
        }
        reader_drop_taken(*partition, key);
    }
}
