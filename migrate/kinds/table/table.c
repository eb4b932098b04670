#include "migrate/kinds/table/table.h"

#include "migrate/diff/compare.h"
#include "migrate/diff/rules.h"
#include "migrate/kinds/table/partitioning.h"
#include "migrate/model/integrity.h"

static const char *const kind_words[] = {[TABLE_MODEL] = "model",
                                         [TABLE_JUNCTION] = "junction",
                                         [TABLE_LOOKUP] = "lookup",
                                         [TABLE_AUDIT] = "audit",
                                         NULL};

static bool same_model(Pairing *pairing, const Pair *pair, const Field *field) {
    const Object *from = pair->from;
    const Object *to = pair->to;
    (void)field;
    return pairing->purpose == DIFF_COMPARE || from->is_archived || to->is_archived ||
           from->model == NULL || to->model == NULL || text_equal(from->model, to->model);
}

static const char *const replica_words[] = {"default", "full", "nothing", NULL};

bool table_has_other_key(Pairing *pairing, const Pair *pair) {
    const char *old = storage_of(pair->from)->partition_key;
    const char *wanted = storage_of(pair->to)->partition_key;
    if (old == NULL || wanted == NULL) {
        return old != wanted;
    }
    const PartitionKey from = partition_key_read(pairing->arena, old);
    const PartitionKey to = partition_key_read(pairing->arena, wanted);
    return from.method != to.method ||
           !compare_sql(pairing, pair, FRAGMENT_INDEX, from.elements, to.elements);
}

static bool same_key(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    return !table_has_other_key(pairing, pair);
}

static bool same_parents(Pairing *pairing, const Pair *pair, const Field *field) {
    const Table *from = as_table(pair->from);
    const Table *to = as_table(pair->to);
    (void)field;
    for (size_t index = 0; index < from->parents.count && index < to->parents.count; index++) {
        if (!qualified_equal(translate_name(pairing, MENTION_RELATION, from->parents.items[index]),
                             to->parents.items[index])) {
            return false;
        }
    }
    return from->parents.count == to->parents.count &&
           (from->bounds == NULL) == (to->bounds == NULL);
}

static bool same_bounds(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    return fragment_equal(pairing->arena, as_table(pair->from)->bounds, as_table(pair->to)->bounds);
}

static bool always_same(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)pairing, (void)pair, (void)field;
    return true;
}

static void list_key_uses(Graph *graph, const Object *object) {
    const char *key = storage_of(object)->partition_key;
    if (key != NULL) {
        graph_use_sql(graph, FRAGMENT_INDEX, partition_key_read(graph_arena(graph), key).elements);
    }
}

static void list_parents(Graph *graph, const Object *object) {
    VECTOR_EACH(name, as_table(object)->parents) {
        graph_use(graph, graph_find(graph, LOOKUP_TYPE, *name), 0);
    }
}

static bool same_row_type(Pairing *pairing, const Pair *pair, const Field *field) {
    const QualifiedName from = as_table(pair->from)->row_type;
    (void)field;
    return qualified_equal(translate_name(pairing, MENTION_TYPE, from),
                           as_table(pair->to)->row_type);
}

static void list_row_type(Graph *graph, const Object *object) {
    graph_use(graph, graph_find(graph, LOOKUP_TYPE, as_table(object)->row_type), DISTURB_GONE);
}

/* A table that was adopted before these could be declared may have any of them. */
#define NEWER .may_be_set_by_hand = true, .version = 2

static const Field fields[] = {
    [TABLE_FIELD_TYPE] = {"type", &codec_word, offsetof(Table, kind), .words = kind_words},
    [TABLE_FIELD_MODEL] = {"model", &codec_text, offsetof(Table, model), FIELD_MODEL_ONLY,
                           .equal = same_model},
    [TABLE_FIELD_UNLOGGED] = {"unlogged", &codec_flag, offsetof(Table, is_unlogged), FIELD_ALTERS,
                              NEWER},
    [TABLE_FIELD_REPLICA_IDENTITY] = {"replicaIdentity", &codec_word,
                                      offsetof(Table, replica_identity), FIELD_ALTERS,
                                      .words = replica_words,
                                      .phrase = "change replica identity of", NEWER},
    [TABLE_FIELD_REPLICA_INDEX] = {"replicaIndex", &codec_name, offsetof(Table, replica_index),
                                   FIELD_ALTERS, storage_has_same_index,
                                   .phrase = "change replica identity of", NEWER},
    [TABLE_FIELD_PARTITION_KEY] = {"partitionedBy", &codec_sql, STORAGE_OFFSET(partition_key),
                                   FIELD_ALTERS, same_key, list_key_uses,
                                   .phrase = "change partitioning of", NEWER},
    [TABLE_FIELD_PARTITIONS_ELSEWHERE] = {"partitionsElsewhere", &codec_flag,
                                          offsetof(Table, has_partitions_elsewhere),
                                          FIELD_MODEL_ONLY,
                                          .phrase = "change who manages the partitions of", NEWER},
    [TABLE_FIELD_PARENTS] = {"parents", &codec_qualifieds, offsetof(Table, parents), FIELD_ALTERS,
                             same_parents, list_parents, .phrase = "change parents of", NEWER},
    [TABLE_FIELD_BOUNDS] = {"bounds", &codec_sql, offsetof(Table, bounds), FIELD_ALTERS,
                            same_bounds, .phrase = "change bounds of", NEWER},
    [TABLE_FIELD_ROW_TYPE] = {"ofType", &codec_qualified, offsetof(Table, row_type), FIELD_ALTERS,
                              same_row_type, list_row_type, .space_key = "ofTypeSchema",
                              .phrase = "change the type of the rows of", NEWER},
    [TABLE_FIELD_COPY] = {"copy", &codec_nothing, 0, FIELD_ALTERS, .equal = always_same},
    [TABLE_FIELD_OVERRIDES] = {"overrides", &codec_nothing, 0, FIELD_ALTERS, always_same,
                               .phrase = "change inherited columns of"},
    STORAGE_FIELDS,
    FIELD_COMMENT,
    FIELD_ARCHIVED,
    FIELD_ORIGIN,
};

static const MemberList members[] = {
    {&column_kind, offsetof(Table, columns)},     {&constraint_kind, offsetof(Table, constraints)},
    {&index_kind, offsetof(Table, indexes)},      {&lookup_row_kind, offsetof(Table, rows)},
    {&relation_kind, offsetof(Table, relations)},
};

static Claim claim(const Object *object) {
    return (Claim){object->name.name, "TABLE", .lookups = LOOKUP_RELATION | LOOKUP_TYPE};
}

static void check_item(Members *item, const Object *object) {
    const Table *table = as_table(object);
    if (table->model == NULL && table->kind != TABLE_JUNCTION && table->kind != TABLE_AUDIT &&
        !table->is_archived) {
        members_fail(item, "model", "is missing");
    }
    if (table->bounds != NULL && table->parents.count != 1) {
        members_fail(item, "parents", "does not name one table");
    }
}

static bool has_endless_ancestry(const SchemaIndex *index, const Table *table, int depth) {
    enum {
        MOST_GENERATIONS = 1000
    };
    for (size_t place = 0; table != NULL && place < table->parents.count; place++) {
        if (depth == MOST_GENERATIONS ||
            has_endless_ancestry(index, schema_table(index, table->parents.items[place]),
                                 depth + 1)) {
            return true;
        }
    }
    return false;
}

static const char *find_fault(Arena *arena, const SchemaIndex *index, const Object *object) {
    const Table *table = as_table(object);
    VECTOR_EACH(name, table->parents) {
        const Table *parent = schema_table(index, *name);
        if (parent == NULL || (parent->storage.partition_key == NULL) != (table->bounds == NULL)) {
            return integrity_dangling(arena, object, "parent", *name);
        }
    }
    return has_endless_ancestry(index, table, 0)
               ? arena_format(arena, "The table \"%s\" is its own ancestor.",
                              qualified_display(arena, table->name))
               : NULL;
}

static const char *marker_class(const Object *object) {
    TableKind kind = as_table(object)->kind;
    return kind != TABLE_JUNCTION ? kind_words[kind] : NULL;
}

/* A lookup holds nothing that down.sql cannot put back. */
static bool judge(Pairing *pairing, Change *change) {
    if (change->verb == VERB_DROP) {
        change->class = CLASS_LOSSY;
        change->hazards = old_table(change)->kind != TABLE_LOOKUP ? HAZARD_DROPS_VALUES : 0;
    } else if (change->verb == VERB_CREATE && pairing->purpose == DIFF_UNDO) {
        change->hazards = new_table(change)->kind != TABLE_LOOKUP ? HAZARD_NOT_RESTORED : 0;
    } else if (table_change_is(change, TABLE_FIELD_UNLOGGED)) {
        change->hazards = HAZARD_REWRITE | HAZARD_LOCK;
    } else if (table_change_is(change, TABLE_FIELD_REPLICA_INDEX) &&
               pair_differs_in(change->pair, table_field(TABLE_FIELD_REPLICA_IDENTITY))) {
        /* One statement sets both. */
        return pairing->purpose == DIFF_COMPARE;
    }
    storage_judge(change);
    return family_judge(pairing, change);
}

static bool has_other_columns(const Pair *table) {
    PAIRS_EACH(column, table->has_all_members ? table : NULL, &column_kind) {
        if (column->from == NULL || column->disturbances != 0) {
            return true;
        }
    }
    return (table->disturbances & DISTURB_GONE) != 0;
}

/* A typed table lets go of its type while the two change, each by its own statements. */
static void add_consequences(Pairing *pairing, Pair *pair) {
    const Field *row_type = table_field(TABLE_FIELD_ROW_TYPE);
    if (pair_is_kept(pair) && as_table(pair->to)->row_type.name != NULL &&
        pairing->purpose != DIFF_COMPARE && !pair_differs_in(pair, row_type) &&
        has_other_columns(pair)) {
        change_list(pairing, VERB_ALTER, pair, row_type)->is_incidental = true;
    }
    family_add_consequences(pairing, pair);
    storage_choose_index_again(pairing, pair, STORAGE_OFFSET(clustered_on));
    storage_choose_index_again(pairing, pair, offsetof(Table, replica_index));
}

static void refuse(Context *context, Pairing *pairing, const Change *change) {
    family_refuse(context, pairing, change);
    if (!table_change_is(change, TABLE_FIELD_ROW_TYPE) ||
        new_table(change)->row_type.name == NULL) {
        return;
    }
    OBJECTS_EACH(column, *object_members(change->to, &column_kind)) {
        if (column->is_archived) {
            context_error(
                context, MIG050, change_span(change),
                "%s has exactly the columns of its type, so it cannot hold the archive \"%s\"",
                change_label(context->arena, change->to), column->name.name)
                ->hint = "Remove `of type` until the archive is purged.";
        }
    }
}

static const char *describe(Arena *arena, const Change *change) {
    if (table_change_is(change, TABLE_FIELD_UNLOGGED)) {
        return arena_format(arena, "make %s %s", change_label(arena, change->to),
                            new_table(change)->is_unlogged ? "unlogged, so that a crash empties it"
                                                           : "logged");
    }
    return table_change_is(change, TABLE_FIELD_MODEL)
               ? arena_format(arena, "rename model %s to %s", change->from->model,
                              change->to->model)
               : family_describe(arena, change);
}

static const DiffRules diff = {
    PAIR_BY_MARKER,
    MENTIONED_AS(MENTION_RELATION),
    .marker_class = marker_class,
    .follow = family_follow,
    .prepare = family_prepare,
    .assess = family_assess,
    .refuse = refuse,
    .loss_hint = family_loss_hint,
    .judge = judge,
    .add_consequences = add_consequences,
    .describe = describe,
};

const Kind table_kind = {
    KIND_OF(table, Table),
    .word = "table",
    .noun = "table",
    KIND_FIELDS(fields),
    KIND_MEMBERS(members),
    .can_be_ignored = true,
    .claim = claim,
    .check_item = check_item,
    .find_fault = find_fault,
    .has_plural = true,
    .diff = &diff,
    .sql = {&table_postgres, &table_sqlite},
};
