/* Decides which links an edit keeps, and which tables it has to copy. */
#include "migrate/diff/compare.h"
#include "migrate/diff/rules.h"
#include "migrate/kinds/family/family.h"
#include "migrate/kinds/family/namesakes.h"

static const Kind *const copied_kinds[] = {&constraint_kind, &index_kind};

const Family *family_of(const Pair *table) {
    static const Family none = {0};
    return table != NULL && table->note != NULL ? table->note : &none;
}

static bool is_partition(const Object *side) {
    return side != NULL && as_table(side)->bounds != NULL;
}

Pair *family_old_parent(const Pairing *pairing, const Pair *table) {
    return is_partition(table->from)
               ? pairing_old(pairing, &table_kind, as_table(table->from)->parents.items[0])
               : NULL;
}

Pair *family_new_parent(const Pairing *pairing, const Pair *table) {
    return is_partition(table->to)
               ? pairing_new_named(pairing, &table_kind, as_table(table->to)->parents.items[0])
               : NULL;
}

Parents family_new_parents(Arena *arena, const Pairing *pairing, const Table *table) {
    Parents parents = {0};
    VECTOR_EACH(name, table->parents) {
        const Pair *parent = pairing_new_named(pairing, &table_kind, *name);
        if (parent != NULL) {
            VECTOR_PUSH(arena, parents, as_table(parent->to));
        }
    }
    return parents;
}

bool family_keeps_link(const Pair *table, const Pair *parent) {
    OBJECTS_EACH(kept, family_of(table)->kept) {
        if (kept == parent) {
            return true;
        }
    }
    return false;
}

static void add_after_parents(const Pairing *pairing, Pair *table, PointerMap *seen, Pairs *order) {
    if (table == NULL || pointer_map_get(seen, table) != NULL) {
        return;
    }
    pointer_map_put(seen, table, table);
    for (size_t index = 0; table->to != NULL && index < as_table(table->to)->parents.count;
         index++) {
        add_after_parents(
            pairing,
            pairing_new_named(pairing, &table_kind, as_table(table->to)->parents.items[index]),
            seen, order);
    }
    VECTOR_PUSH(pairing->arena, *order, table);
}

static bool has_relatives(const Object *side) {
    return side != NULL &&
           (as_table(side)->parents.count > 0 || storage_of(side)->partition_key != NULL);
}

/* False, and nothing is done, if no table has anything to do with partitions or inheritance. */
static bool put_parents_first(Pairing *pairing) {
    Pairs *tables = &pairing->pairs[KIND_ID_table];
    bool has_any = false;
    OBJECTS_EACH(table, *tables) {
        has_any = has_any || has_relatives(table->from) || has_relatives(table->to);
    }
    if (has_any) {
        PointerMap seen = {.arena = pairing->arena};
        Pairs order = {0};
        OBJECTS_EACH(table, *tables) {
            add_after_parents(pairing, table, &seen, &order);
        }
        *tables = order;
    }
    return has_any;
}

void family_follow(Context *context, Pairing *pairing) {
    (void)context;
    if (put_parents_first(pairing)) {
        family_pair_namesakes(pairing);
    }
}

/* The child's copy follows a column that is renamed in the parent. The parent was paired before. */
void family_follow_columns(Pairing *pairing, Pair *table) {
    VECTOR_EACH(name, as_table(table->from)->parents) {
        const Pair *parent = pairing_old(pairing, &table_kind, *name);
        PAIRS_EACH(column, parent != NULL && parent->unopened == NULL ? parent : NULL,
                   &column_kind) {
            if (!pair_is_renamed(column)) {
                continue;
            }
            const Object *from = object_find(table->from, &column_kind, column->from->name.name);
            const Object *to = object_find(table->to, &column_kind, column->to->name.name);
            if (from != NULL && to != NULL &&
                pair_old_member(table, &column_kind, from->name.name) == NULL &&
                pair_new_member(table, &column_kind, to->name.name) == NULL) {
                pairing_add_member(pairing, table, from, to);
            }
        }
    }
}

const Pair *family_original(const Pair *member, bool is_new) {
    const Object *side = is_new ? member->to : member->from;
    const char *name = side == NULL                   ? NULL
                       : member->kind == &column_kind ? side->name.name
                                                      : copy_original_name(side);
    OBJECTS_EACH(parent, family_of(member->parent)->kept) {
        const Pair *original =
            name != NULL ? (is_new ? pair_new_member : pair_old_member)(parent, member->kind, name)
                         : NULL;
        if (original != NULL) {
            return original;
        }
    }
    return NULL;
}

static bool stays(const Pair *pair) {
    return pair != NULL && pair_is_kept(pair) && !pair->is_remade;
}

bool family_follow_original(Pair *member) {
    const Pair *original = stays(member) ? family_original(member, false) : NULL;
    bool is_lost = original != NULL && !stays(original);
    member->is_remade |= is_lost;
    return is_lost;
}

static size_t count_parents_with(const Pairing *pairing, const Pair *table, const char *column) {
    size_t count = 0;
    VECTOR_EACH(name, as_table(table->from)->parents) {
        const Pair *parent = pairing_old(pairing, &table_kind, *name);
        count += parent != NULL && table_column(as_table(parent->from), column) != NULL;
    }
    return count;
}

/* Whether the statements for the parent's column leave the child's as the edit wants it. */
static bool column_follows(const Pairing *pairing, const Pair *table, const Pair *original) {
    if (original->from == NULL) {
        const Pair *own = pair_new_member(table, &column_kind, original->to->name.name);
        return own != NULL && own->from == NULL && as_column(own->to)->is_inherited;
    }
    const Pair *own = pair_old_member(table, &column_kind, original->from->name.name);
    if (own == NULL) {
        return false;
    }
    bool was_inherited = as_column(own->from)->is_inherited;
    if (original->to == NULL) {
        return !was_inherited || own->to == NULL;
    }
    /* DROP EXPRESSION fails where it would reach a child's child. */
    if (as_column(original->from)->generation == GENERATION_COMPUTED &&
        as_column(original->to)->generation != GENERATION_COMPUTED &&
        family_original(original, false) != NULL) {
        return false;
    }
    bool is_shared = count_parents_with(pairing, table, own->from->name.name) > 1;
    return own->to != NULL && text_equal(own->to->name.name, original->to->name.name) &&
           was_inherited == as_column(own->to)->is_inherited &&
           !(is_shared && (pair_is_renamed(original) || column_is_retyped(pairing, original)));
}

/* The copy of what stays in the parent can be neither dropped nor exchanged for another. */
static bool copies_follow(const Pair *table, const Pair *parent, const Kind *kind) {
    PAIRS_EACH(member, table, kind) {
        const char *name = member->from != NULL ? copy_original_name(member->from) : NULL;
        if (name != NULL && stays(pair_old_member(parent, kind, name)) &&
            (!stays(member) || copy_original_name(member->to) == NULL)) {
            return false;
        }
    }
    return true;
}

static bool follows(Pairing *pairing, Pair *table, Pair *parent) {
    if (table->from == table->to && parent->from == parent->to && pairing->has_no_renames) {
        return true;
    }
    compare_pair_members(pairing, table);
    compare_pair_members(pairing, parent);
    if (pairing->purpose == DIFF_COMPARE) {
        return true;
    }
    PAIRS_EACH(column, parent, &column_kind) {
        if (!column_follows(pairing, table, column)) {
            return false;
        }
    }
    return copies_follow(table, parent, &constraint_kind) &&
           copies_follow(table, parent, &index_kind);
}

static Family *decide(Pairing *pairing, Pair *table);

static bool is_copied(const Family *family) {
    return family->is_flattened || family->is_replaced || family->is_merged;
}

/* The order of the parents shows in a dump, and a new link comes last. So once a parent is linked
 * anew, all after it are too. */
static void keep_links(Pairing *pairing, Pair *table, Family *family) {
    const Table *from = as_table(table->from);
    const Table *to = as_table(table->to);
    size_t next = 0;
    VECTOR_EACH(name, to->parents) {
        Pair *parent = pairing_new_named(pairing, &table_kind, *name);
        if (parent == NULL || parent->from == NULL ||
            (from->bounds == NULL) != (to->bounds == NULL)) {
            return;
        }
        while (next < from->parents.count &&
               !qualified_equal(from->parents.items[next], parent->from->name)) {
            next++;
        }
        if (next == from->parents.count || is_copied(decide(pairing, parent)) ||
            !follows(pairing, table, parent)) {
            return;
        }
        VECTOR_PUSH(pairing->arena, family->kept, parent);
    }
}

/* As a collation or a function may be. */
static bool key_uses_remade(Pairing *pairing, const Pair *table) {
    const Edges *edges = graph_edges(pairing->old_graph, table->from);
    VECTOR_EACH(edge, *edges) {
        const Pair *used =
            edge->field == table_field(TABLE_FIELD_PARTITION_KEY) && edge->target->parent == NULL
                ? pairing_of(pairing, edge->target)
                : NULL;
        if (used != NULL && (used->is_remade || (used->to == NULL && !edge->is_guess))) {
            return true;
        }
    }
    return false;
}

/* A column of the key can be neither dropped nor given another type. */
static bool needs_flattening(Pairing *pairing, const Pair *table) {
    const char *key = storage_of(table->from)->partition_key;
    if (key == NULL || pair_differs_in(table, table_field(TABLE_FIELD_PARTITION_KEY)) ||
        pair_differs_in(table, table_field(TABLE_FIELD_UNLOGGED))) {
        return key != NULL;
    }
    const Fragment *elements = fragment_read(pairing->arena, FRAGMENT_INDEX,
                                             partition_key_read(pairing->arena, key).elements);
    VECTOR_EACH(name, elements->columns) {
        const Pair *column = pair_old_member(table, &column_kind, *name);
        if (column != NULL && (!stays(column) || column_is_retyped(pairing, column))) {
            return true;
        }
    }
    return key_uses_remade(pairing, table);
}

/* What a table has when it is linked stays its own. So a member is only inherited if it has been
 * that all along, or comes from a parent that is linked already. */
static bool would_stay_local(const Pair *member) {
    bool is_column = member->kind == &column_kind;
    if (member->to == NULL || (is_column ? !as_column(member->to)->is_inherited
                                         : copy_original_name(member->to) == NULL)) {
        return false;
    }
    const Pair *original = family_original(member, true);
    return original == NULL || (!is_column && stays(original) &&
                                (member->from == NULL || copy_original_name(member->from) == NULL));
}

static bool needs_replacing_to_inherit(Pairing *pairing, Pair *table, const Family *family) {
    const Table *to = as_table(table->to);
    if (to->bounds != NULL || to->parents.count == 0 ||
        (table->from == table->to && family->kept.count == to->parents.count)) {
        return false;
    }
    compare_pair_members(pairing, table);
    bool is_needed = false;
    PAIRS_EACH(column, table, &column_kind) {
        is_needed |= would_stay_local(column);
    }
    PAIRS_EACH(check, table, &constraint_kind) {
        is_needed |= would_stay_local(check);
    }
    return is_needed;
}

/* The ancestor on the old side into which its rows are copied, or NULL. */
static const Pair *find_flattened(Pairing *pairing, const Pair *table) {
    Pair *parent = family_old_parent(pairing, table);
    const Family *family = parent != NULL ? decide(pairing, parent) : NULL;
    return family == NULL         ? NULL
           : family->is_merged    ? find_flattened(pairing, parent)
           : family->is_flattened ? parent
                                  : NULL;
}

static bool is_below(const Pairing *pairing, const Pair *table, const Pair *ancestor) {
    while (table != NULL && table != ancestor) {
        table = family_new_parent(pairing, table);
    }
    return table != NULL;
}

static void decide_for_kept(Pairing *pairing, Pair *table, Family *family) {
    const Table *to = as_table(table->to);
    if (pairing->purpose == DIFF_COMPARE) {
        keep_links(pairing, table, family);
        return;
    }
    family->is_flattened = needs_flattening(pairing, table);
    family->is_replaced = to->storage.partition_key != NULL &&
                          (family->is_flattened || storage_of(table->from)->partition_key == NULL);
    if (!is_copied(family)) {
        keep_links(pairing, table, family);
    }
    family->is_replaced |= needs_replacing_to_inherit(pairing, table, family);
    family->kept.count = is_copied(family) ? 0 : family->kept.count;
    family->is_rebounded = family->kept.count > 0 && to->bounds != NULL &&
                           pair_differs_in(table, table_field(TABLE_FIELD_BOUNDS));
    family->is_relinked = family->kept.count == 0 && to->bounds != NULL &&
                          family_old_parent(pairing, table) == family_new_parent(pairing, table);
}

static Family *decide(Pairing *pairing, Pair *table) {
    if (table->note != NULL) {
        return table->note;
    }
    Family *family = table->note = ARENA_NEW(pairing->arena, Family);
    const Pair *flattened = find_flattened(pairing, table);
    family->is_merged =
        flattened != NULL && (table->to == NULL || is_below(pairing, table, flattened));
    if (pair_is_kept(table) && !family->is_merged) {
        decide_for_kept(pairing, table, family);
    }
    return family;
}

static void remake_members(Pairing *pairing, Pair *table) {
    compare_pair_members(pairing, table);
    for (size_t index = 0; index < COUNT_OF(copied_kinds); index++) {
        PAIRS_EACH(member, table, copied_kinds[index]) {
            member->is_remade |= pair_is_kept(member);
        }
    }
}

/* An heir's own check gives way to the one that its parent gains, or it would stay its own. */
static void follow_originals(Pair *table) {
    for (size_t index = 0; table->has_all_members && index < COUNT_OF(copied_kinds); index++) {
        PAIRS_EACH(member, table, copied_kinds[index]) {
            family_follow_original(member);
            member->is_remade |= stays(member) && !is_partition(table->to) &&
                                 copy_original_name(member->from) == NULL &&
                                 family_original(member, true) != NULL;
        }
    }
}

/* The parent's foreign key is dropped before a partition leaves, and takes that one's part along.
 */
static void follow_dropped_foreign_keys(Pairing *pairing, const Pair *table) {
    Pair *parent = family_old_parent(pairing, table);
    if (parent != NULL && pair_is_kept(parent)) {
        compare_pair_members(pairing, parent);
    }
    PAIRS_EACH(key, parent != NULL ? table : NULL, &constraint_kind) {
        const Constraint *part = as_constraint(key->from);
        key->is_remade |= stays(key) && part->is_inherited && part->target.name != NULL &&
                          !stays(pair_old_member(parent, &constraint_kind, part->original));
    }
}

static bool has_unusual_part(Arena *arena, const Pair *table, const Object *original) {
    OBJECTS_EACH(partition, family_of(table)->partitions) {
        const Object *part = copy_find(partition->to, original);
        if (part != NULL &&
            (!copy_is_usual(arena, part, original) || has_unusual_part(arena, partition, part))) {
            return true;
        }
    }
    return false;
}

/* When a column gets another type, the server makes the parts of its indexes again, under its own
 * names and without their comments. */
static void remake_retyped_indexes(Pairing *pairing, const Pair *table) {
    for (size_t index = 0; table->has_all_members && index < COUNT_OF(copied_kinds); index++) {
        PAIRS_EACH(member, table, copied_kinds[index]) {
            if (!stays(member) || object_claim(member->to).lookups == 0 ||
                copy_original_name(member->to) != NULL) {
                continue;
            }
            Edges edges = *graph_edges(pairing->old_graph, member->from);
            bool is_retyped = false;
            VECTOR_EACH(edge, edges) {
                const Pair *column =
                    as_column(edge->target) != NULL
                        ? pair_old_member(table, &column_kind, edge->target->name.name)
                        : NULL;
                is_retyped |= column != NULL && column_is_retyped(pairing, column);
            }
            member->is_remade = is_retyped && has_unusual_part(pairing->arena, table, member->to);
        }
    }
}

/* A partition cannot be detached, even for a while, as long as a foreign key refers to its rows. */
static void remake_keys_to_relinked(Pairing *pairing) {
    PointerMap targets = {.arena = pairing->arena};
    bool has_any = false;
    OBJECTS_EACH(table, pairing->pairs[KIND_ID_table]) {
        for (const Pair *above = family_of(table)->is_relinked ? family_old_parent(pairing, table)
                                                               : NULL;
             above != NULL; above = family_old_parent(pairing, above)) {
            pointer_map_put(&targets, above, above);
            has_any = true;
        }
    }
    OBJECTS_EACH(table, pairing->pairs[KIND_ID_table]) {
        if (!has_any || !stays(table)) {
            continue;
        }
        compare_pair_members(pairing, table);
        PAIRS_EACH(key, table, &constraint_kind) {
            const Pair *target =
                stays(key) ? pairing_old(pairing, &table_kind, as_constraint(key->from)->target)
                           : NULL;
            key->is_remade |= target != NULL && pointer_map_get(&targets, target) != NULL;
        }
    }
}

static void mark_work(Pairing *pairing, Pair *table, const Family *family) {
    const Table *from = as_table(table->from);
    const Table *to = as_table(table->to);
    if (family->is_merged) {
        table->is_remade = true;
        return;
    }
    if (family->kept.count < from->parents.count || family->kept.count < to->parents.count) {
        compare_pair_members(pairing, table);
        pair_mark_different(table, table_field(TABLE_FIELD_PARENTS));
        follow_dropped_foreign_keys(pairing, table);
    }
    if (family->partitions.count > 0) {
        remake_retyped_indexes(pairing, table);
    }
    if (is_copied(family)) {
        pair_mark_different(table, table_field(TABLE_FIELD_COPY));
        remake_members(pairing, table);
    }
    follow_originals(table);
}

/* Whether something happens to the column after the data step that a new child must not miss. */
static bool changes_late(const Pairing *pairing, const Pair *pair) {
    const Column *from = as_column(pair->from);
    const Column *to = as_column(pair->to);
    if (from == NULL) {
        return to->is_required || to->generation != GENERATION_NONE;
    }
    return !stays(pair) || column_is_retyped(pairing, pair) || from->generation != to->generation ||
           from->is_archived != to->is_archived || (to->is_required && !from->is_required);
}

bool family_is_late(const Pairing *pairing, const Pair *table) {
    VECTOR_EACH(name, as_table(table->to)->parents) {
        if (family_of(pairing_new_named(pairing, &table_kind, *name))->has_late_children) {
            return true;
        }
    }
    return false;
}

static void note_heir(Pairing *pairing, Pair *table) {
    for (size_t index = 0; table->to != NULL && index < as_table(table->to)->parents.count;
         index++) {
        Pair *parent =
            pairing_new_named(pairing, &table_kind, as_table(table->to)->parents.items[index]);
        if (parent != NULL) {
            Family *family = decide(pairing, parent);
            VECTOR_PUSH(pairing->arena, family->heirs, table);
        }
    }
}

static void note_partition(Pairing *pairing, Pair *table) {
    Pair *parent = family_new_parent(pairing, table);
    if (parent == NULL) {
        note_heir(pairing, table);
        return;
    }
    Family *family = decide(pairing, parent);
    VECTOR_PUSH(pairing->arena, family->partitions, table);
    family->has_late_children |=
        stays(table) && !family_of(table)->is_merged && !family_keeps_link(table, parent);
    family->regroups |=
        family_of(table)->is_rebounded ||
        (family_of(table)->is_relinked && pair_differs_in(table, table_field(TABLE_FIELD_BOUNDS)));
    if (text_equal(as_table(table->to)->bounds, DEFAULT_BOUNDS)) {
        family->rest = table;
    }
}

/* The migration may have moved rows into a new partition, so its undo moves them all out. */
static void note_return(Pairing *pairing, Pair *table) {
    Pair *parent = table->to == NULL ? family_old_parent(pairing, table) : NULL;
    if (parent == NULL || pairing->purpose != DIFF_UNDO || family_of(table)->is_merged) {
        return;
    }
    Family *family = decide(pairing, parent);
    if (family->regroups || (family->rest != NULL && family_keeps_link(family->rest, parent))) {
        decide(pairing, table)->returns_rows = family->regroups = true;
        VECTOR_PUSH(pairing->arena, family->partitions, table);
    }
}

static void note_timing(const Pairing *pairing, const Pair *table, Family *family) {
    bool has_filled_rest = family->rest != NULL && stays(family->rest);
    OBJECTS_EACH(partition, family->partitions) {
        family->regroups |=
            has_filled_rest && partition != family->rest &&
            !(family_keeps_link(partition, table) && family_keeps_link(family->rest, table));
    }
    /* Rows are set aside before such a table is there. */
    family->regroups &= !family->is_replaced && (stays(table) || !family_is_late(pairing, table));
    family->has_late_children |= family->is_replaced || family_is_late(pairing, table);
    PAIRS_EACH(column, table->unopened == NULL ? table : NULL, &column_kind) {
        family->has_late_children |= changes_late(pairing, column);
    }
}

void family_prepare(Pairing *pairing) {
    const Pairs *tables = &pairing->pairs[KIND_ID_table];
    if (!put_parents_first(pairing)) {
        return;
    }
    OBJECTS_EACH(table, *tables) {
        decide(pairing, table);
        note_partition(pairing, table);
    }
    remake_keys_to_relinked(pairing);
    OBJECTS_EACH(table, *tables) {
        if (pair_is_kept(table) && pairing->purpose != DIFF_COMPARE) {
            mark_work(pairing, table, family_of(table));
        }
    }
    OBJECTS_EACH(table, *tables) {
        note_return(pairing, table);
    }
    OBJECTS_EACH(table, *tables) {
        if (table->to != NULL) {
            note_timing(pairing, table, table->note);
        }
    }
}

void family_assess(Pairing *pairing, Pair *table) {
    (void)pairing;
    table->disturbances |= is_copied(family_of(table)) ? DISTURB_GONE : 0;
}
