/* The old application's queries, and its ON CONFLICT, need indexes on the old columns. Each index
 * and unique key that the edit keeps on a renamed column gets a twin there. */
#include "migrate/expand/bridge.h"

typedef struct {
    const BridgedTable *table;
    Naming names;
} Renaming;

static const char *spare_name(const Renaming *renaming, const char *name) {
    VECTOR_EACH(column, renaming->table->columns) {
        if (text_equal((renaming->names == NAMES_OLD ? column->from : column->to)->name, name)) {
            return column->spare_name;
        }
    }
    return name;
}

static void rename_mention(void *data, const Mention *mention, QualifiedName *name) {
    name->name = mention->kind == MENTION_COLUMN ? spare_name(data, name->name) : name->name;
}

/* A copy. ON CONFLICT cannot use a deferrable key, and an index would not wait for the commit.
 * NULL for a constraint that has no ordinary index. */
static Index *as_own_index(Arena *arena, const Object *member) {
    if (member->kind == &index_kind) {
        return object_copy(arena, member);
    }
    const Constraint key = constraint_unfold(arena, as_constraint(member));
    if ((key.kind != CONSTRAINT_UNIQUE && key.kind != CONSTRAINT_PRIMARY_KEY) || key.is_temporal) {
        return NULL;
    }
    Index *index = object_new(arena, &index_kind);
    index->parent = member->parent;
    index->is_unique = key.timing == TIMING_IMMEDIATE;
    index->has_nulls_not_distinct = key.has_nulls_not_distinct && index->is_unique;
    index->storage = key.storage;
    VECTOR_EACH(column, key.columns) {
        VECTOR_PUSH(arena, index->keys, (IndexKey){*column, false});
    }
    return index;
}

/* A twin would go with any other column that the edit gives another type. */
static bool has_retyped_column(const Pairing *pairing, const BridgedTable *table,
                               const Strings *columns) {
    VECTOR_EACH(name, *columns) {
        const Pair *column = pair_old_member(table->pair, &column_kind, *name);
        if (column != NULL && bridge_old_column(table, *name) == NULL &&
            column_is_retyped(pairing, column)) {
            return true;
        }
    }
    return false;
}

/* The pairs of the indexes and keys that stay, and are on an old column. */
static Pairs find_needed(Arena *arena, const BridgedTable *table) {
    static const Kind *const indexed[] = {&constraint_kind, &index_kind};
    Pairs needed = {0};
    for (size_t place = 0; place < COUNT_OF(indexed); place++) {
        PAIRS_EACH(pair, table->pair, indexed[place]) {
            const Index *index = pair_is_kept(pair) ? as_own_index(arena, pair->from) : NULL;
            const Strings columns = index != NULL ? index_columns(arena, index) : (Strings){0};
            bool is_needed = false;
            VECTOR_EACH(name, columns) {
                is_needed |= bridge_old_column(table, *name) != NULL;
            }
            if (is_needed) {
                VECTOR_PUSH(arena, needed, pair);
            }
        }
    }
    return needed;
}

static bool can_have_twin(const Pairing *pairing, const BridgedTable *table, const Pair *pair) {
    const Strings columns = index_columns(pairing->arena, as_own_index(pairing->arena, pair->from));
    return !has_retyped_column(pairing, table, &columns);
}

const Object *old_indexes_find_obstacle(const Bridge *bridge, const BridgedTable *table) {
    Arena *arena = bridge->pairing->arena;
    const Pairs needed = find_needed(arena, table);
    OBJECTS_EACH(pair, needed) {
        if (as_own_index(arena, pair->from)->is_unique &&
            !can_have_twin(bridge->pairing, table, pair)) {
            return pair->to;
        }
    }
    return NULL;
}

static void write_twin(Writer *writer, const Pair *pair, Renaming *renaming) {
    Arena *arena = writer->arena;
    Index *twin = as_own_index(arena, renaming->names == NAMES_OLD ? pair->from : pair->to);
    twin->name = gentle_shadow_name(arena, SQL("old:%s", pair->from->name.name));
    twin->comment = NULL;
    twin->statistics.count = 0;
    VECTOR_EACH(key, twin->keys) {
        key->column = spare_name(renaming, key->column);
    }
    VECTOR_EACH(column, twin->included) {
        *column = spare_name(renaming, *column);
    }
    if (twin->predicate != NULL) {
        twin->predicate =
            fragment_rename(arena, FRAGMENT_EXPRESSION, twin->predicate, rename_mention, renaming);
    }
    if (twin->sql != NULL) {
        twin->sql = fragment_rename(arena, FRAGMENT_INDEX, twin->sql, rename_mention, renaming);
    }
    /* That of a partitioned table only takes over those that its partitions have got before. */
    index_write(writer, twin,
                storage_of(twin->parent)->partition_key != NULL ? "IF NOT EXISTS "
                                                                : "CONCURRENTLY IF NOT EXISTS ");
}

void old_indexes_write(Writer *writer, const Bridge *bridge, const BridgedTable *table,
                       Naming names) {
    const Pairs needed = find_needed(writer->arena, table);
    Renaming renaming = {table, names};
    OBJECTS_EACH(pair, needed) {
        if (can_have_twin(bridge->pairing, table, pair)) {
            write_twin(writer, pair, &renaming);
        }
    }
}
