/* What the changes to a table mean once it has parents, and which of them its parents make. */
#include "migrate/diff/rules.h"
#include "migrate/kinds/family/family.h"

static bool is_made(const Pair *pair) {
    return pair != NULL && (pair->from == NULL || pair->is_remade);
}

static bool has_parents_default(const Pairing *pairing, const Pair *column, bool is_new) {
    const Pair *original = family_original(column, is_new);
    const Column *own = as_column(is_new ? column->to : column->from);
    if (original == NULL) {
        return false;
    }
    const Table *parent = as_table(is_new ? original->parent->to : original->parent->from);
    const Column *copy = copy_column(pairing->arena, &(Parents){&parent, 1, 0}, own->name);
    return value_equal(pairing->arena, own->default_value, copy->default_value);
}

/* Whether a statement may set the column's default, and with it that of each copy. */
static bool gets_default(const Pairing *pairing, const Pair *column) {
    if (column == NULL) {
        return false;
    }
    return is_made(column) || column_differs_in(column, COLUMN_FIELD_DEFAULT) ||
           column_differs_in(column, COLUMN_FIELD_GENERATION) ||
           column_is_retyped(pairing, column) ||
           gets_default(pairing, family_original(column, true));
}

bool family_overrides_default(const Pairing *pairing, const Pair *column) {
    const Pair *original = family_original(column, true);
    if (original == NULL || as_column(column->to)->generation != GENERATION_NONE) {
        return false;
    }
    bool needs_none = has_parents_default(pairing, column, true) &&
                      (is_made(column) || has_parents_default(pairing, column, false));
    return !needs_none &&
           (column_differs_in(column, COLUMN_FIELD_DEFAULT) || gets_default(pairing, original));
}

bool family_lifts_default(const Pairing *pairing, const Pair *column) {
    return family_overrides_default(pairing, column) && !is_made(column) &&
           column_is_retyped(pairing, column) &&
           as_column(column->from)->default_value.kind != VALUE_NONE;
}

static bool is_relaxed(const Pair *column) {
    return column != NULL && pair_is_kept(column) &&
           ((as_column(column->from)->is_required && !as_column(column->to)->is_required) ||
            is_relaxed(family_original(column, true)));
}

bool family_overrides_requirement(const Pair *column) {
    const Pair *original = family_original(column, true);
    return original != NULL && as_column(column->to)->is_required &&
           !as_column(original->to)->is_required && (is_made(original) || is_relaxed(original));
}

static bool needs_overrides(const Pairing *pairing, const Pair *table) {
    PAIRS_EACH(column, table->has_all_members ? table : NULL, &column_kind) {
        const Column *to = as_column(column->to);
        if (family_overrides_default(pairing, column) || family_overrides_requirement(column) ||
            (is_made(family_original(column, true)) &&
             (to->comment != NULL || column_has_settings(to)))) {
            return true;
        }
    }
    return false;
}

static bool is_column_change_passed_on(const Pairing *pairing, const Change *change) {
    const Pair *original = family_original(change->pair, change->verb != VERB_DROP);
    if (original == NULL) {
        return false;
    }
    const Column *from = old_column(change);
    bool differs =
        is_made(original) || (change->field != NULL && pair_differs_in(original, change->field));
    switch (column_change(change)) {
    case COLUMN_DROP:
        return from->is_inherited && (original->to == NULL || original->is_remade);
    case COLUMN_DEFAULT:
        return pairing->purpose != DIFF_COMPARE ||
               (has_parents_default(pairing, change->pair, false) &&
                has_parents_default(pairing, change->pair, true));
    case COLUMN_FILL:
        return differs || column_differs_in(original, COLUMN_FIELD_REQUIRED);
    case COLUMN_RELAX:
        /* From PostgreSQL 18 on, a constraint of its own outlasts the parent's. */
        return differs && from->is_inherited && from->not_null.name == NULL;
    case COLUMN_NOT_NULL:
        return as_column(original->to)->is_required;
    case COLUMN_ADD:
    case COLUMN_REQUIRE:
    case COLUMN_GENERATION:
    case COLUMN_EXPRESSION:
    case COLUMN_RECOMPUTE:
        return differs;
    case COLUMN_RENAME:
    case COLUMN_ARCHIVE:
    case COLUMN_RESTORE:
    case COLUMN_TYPE:
        return pairing->purpose != DIFF_COMPARE || differs;
    default:
        return false;
    }
}

/* A note says that the copy takes over an index, or has its own parts attached. */
static bool is_made_with_original(Arena *arena, const Pair *member) {
    const Pair *original = family_original(member, true);
    return is_made(original) && member->note == NULL && index_listed_parts(original) == NULL &&
           (copy_is_check(arena, member->to) || copy_is_usual(arena, member->to, original->to));
}

/* The parent's check is renamed in each heir, also in one that declares it too. */
static bool is_renamed_with_parents(Arena *arena, const Pair *member) {
    OBJECTS_EACH(parent, family_of(member->parent)->kept) {
        const Pair *original = pair_old_member(parent, member->kind, member->from->name.name);
        if (original != NULL && copy_is_check(arena, original->from) && pair_is_renamed(original)) {
            return true;
        }
    }
    return false;
}

static bool is_passed_on(const Pairing *pairing, const Change *change) {
    const Pair *member = change->pair;
    const Family *family = family_of(member->parent);
    if (member->kind == &column_kind) {
        /* The names of the constraints are set right when the link is made or broken. */
        return is_column_change_passed_on(pairing, change) ||
               (change->field == &column_kind.fields[COLUMN_FIELD_NOT_NULL_NAME] &&
                pairing->purpose != DIFF_COMPARE &&
                pair_differs_in(member->parent, table_field(TABLE_FIELD_PARENTS)));
    }
    const Pair *original = family_original(member, false);
    switch (change->verb) {
    case VERB_CREATE:
        return is_made_with_original(pairing->arena, member) ||
               (family->is_replaced && new_table(change)->bounds == NULL &&
                copy_original_name(member->to) != NULL);
    case VERB_DROP:
        return original != NULL && (original->to == NULL || original->is_remade);
    case VERB_RENAME:
        return is_renamed_with_parents(pairing->arena, member);
    default:
        return original != NULL && member->kind == &constraint_kind &&
               (change->field->offset == offsetof(Constraint, is_not_valid) ||
                change->field->offset == offsetof(Constraint, timing));
    }
}

/* An original may be made again for what only its own table knows of, such as a `converted by`. */
static void follow_remade_originals(Pairing *pairing, const Pair *table) {
    for (size_t index = 0; table->has_all_members && index < table->kind->member_count; index++) {
        OBJECTS_EACH(member, table->members[index]) {
            if (member->kind != &column_kind && family_follow_original(member)) {
                change_list(pairing, VERB_CREATE, member, NULL);
            }
        }
    }
}

static bool is_left_out(const Pairing *pairing, const Change *change) {
    bool is_superseded = change->pair->is_remade &&
                         (change->verb == VERB_RENAME || change->verb == VERB_ALTER) &&
                         change->pair->kind != &column_kind;
    return change->pair->parent != NULL && (is_superseded || is_passed_on(pairing, change));
}

/* Whether each partition has the new member's part already, or an index that becomes it. */
static bool has_all_parts(const Pair *table, const Object *member) {
    if (storage_of(table->to)->partition_key == NULL ||
        as_table(table->to)->has_partitions_elsewhere) {
        return false;
    }
    OBJECTS_EACH(partition, family_of(table)->partitions) {
        bool has_part = false;
        PAIRS_EACH(part, partition, member->kind) {
            has_part |=
                part->to != NULL && text_equal(copy_original_name(part->to), member->name.name) &&
                (!is_made(part) || part->note != NULL || has_all_parts(partition, part->to));
        }
        if (!has_part) {
            return false;
        }
    }
    return true;
}

/* Whether some partition has another index on the same columns as the part of this one. */
static bool is_ambiguous(Arena *arena, const Pair *table, const Object *index) {
    const Strings columns = index_columns(arena, as_index(index));
    OBJECTS_EACH(partition, family_of(table)->partitions) {
        const Object *part = partition->to != NULL ? copy_find(partition->to, index) : NULL;
        if (part == NULL) {
            continue;
        }
        OBJECTS_EACH(other, as_table(partition->to)->indexes) {
            const Strings others = index_columns(arena, other);
            if (&other->object != part && strings_equal(&columns, &others)) {
                return true;
            }
        }
        if (is_ambiguous(arena, partition, part)) {
            return true;
        }
    }
    return false;
}

static void list_parts(Arena *arena, const Pair *table, Pair *index) {
    if (as_table(table->to)->has_partitions_elsewhere ||
        storage_of(table->to)->partition_key == NULL ||
        (index_listed_parts(family_original(index, true)) == NULL &&
         !is_ambiguous(arena, table, index->to))) {
        return;
    }
    ObjectList *parts = index->note = ARENA_NEW(arena, ObjectList);
    OBJECTS_EACH(partition, family_of(table)->partitions) {
        const Object *part = partition->to != NULL ? copy_find(partition->to, index->to) : NULL;
        if (part != NULL && (is_made(partition) || family_keeps_link(partition, table))) {
            VECTOR_PUSH(arena, *parts, (Object *)part);
        }
    }
}

/* The table's changes are the last in the list. */
static size_t find_first_change(const ChangeList *changes, const Pair *table) {
    size_t first = changes->count;
    while (first > 0 && (changes->items[first - 1]->pair == table ||
                         changes->items[first - 1]->pair->parent == table)) {
        first--;
    }
    return first;
}

/* The parent's statement makes the copy, but without a comment. */
static Change *comment_on_copy(Arena *arena, Pair *copy) {
    const Field *field = copy->kind->fields;
    while (field->offset != offsetof(Object, comment)) {
        field++;
    }
    Change *change = change_new(arena, VERB_ALTER, copy, field);
    change->is_incidental = true;
    change_describe(arena, change);
    return change;
}

void family_add_consequences(Pairing *pairing, Pair *table) {
    ChangeList *changes = &pairing->changes;
    for (size_t index = find_first_change(changes, table); index < changes->count; index++) {
        Change *change = changes->items[index];
        if (change->verb == VERB_CREATE && change->pair != table && as_column(change->to) == NULL &&
            has_all_parts(table, change->to)) {
            change->hazards = 0;
        }
        if (change_is(change, VERB_CREATE, &index_kind)) {
            list_parts(pairing->arena, table, change->pair);
        }
    }
    if (!pair_is_kept(table) || table->is_remade ||
        as_table(table->from)->parents.count + as_table(table->to)->parents.count == 0) {
        return;
    }
    if (pairing->purpose != DIFF_COMPARE) {
        follow_remade_originals(pairing, table);
    }
    size_t kept = find_first_change(changes, table);
    for (size_t index = kept; index < changes->count; index++) {
        Change *change = changes->items[index];
        if (!is_left_out(pairing, change)) {
            change->is_incidental |= change->verb == VERB_CREATE && change->pair != table &&
                                     copy_original_name(change->to) != NULL &&
                                     pairing->purpose != DIFF_COMPARE;
            changes->items[kept++] = change;
        } else if (change->verb == VERB_CREATE && change->to->comment != NULL &&
                   change->pair->kind != &column_kind && pairing->purpose != DIFF_COMPARE) {
            changes->items[kept++] = comment_on_copy(pairing->arena, change->pair);
        }
    }
    changes->count = kept;
    if (pairing->purpose != DIFF_COMPARE && needs_overrides(pairing, table)) {
        change_list(pairing, VERB_ALTER, table, table_field(TABLE_FIELD_OVERRIDES));
    }
}

static void judge_drop(const Pairing *pairing, Change *change) {
    const Pair *parent = family_old_parent(pairing, change->pair);
    bool keeps_rows = family_of(change->pair)->is_merged;
    for (const Pair *table = change->pair; table != NULL && table->to == NULL;
         table = family_old_parent(pairing, table)) {
        keeps_rows |= family_of(table)->returns_rows;
    }
    if (keeps_rows || (parent != NULL && parent->to == NULL)) {
        change->class = CLASS_SAFE;
        change->hazards = keeps_rows ? 0 : change->hazards;
        change->is_incidental = !family_of(change->pair)->returns_rows;
    }
}

/* Rows that move into a new partition are found by a scan of its siblings. */
static void judge_creation(const Pairing *pairing, Change *change) {
    for (const Pair *table = family_new_parent(pairing, change->pair); table != NULL;
         table = family_new_parent(pairing, table)) {
        if (family_of(table)->regroups || family_of(table)->is_replaced) {
            change->hazards = family_of(table)->regroups ? HAZARD_BLOCKING_SCAN : 0;
        }
    }
}

static void judge_links(Change *change) {
    const Table *to = new_table(change);
    if (to->bounds != NULL) {
        change->class = CLASS_BLOCKING;
        change->hazards = HAZARD_BLOCKING_SCAN;
    }
    change->is_incidental |= change->from->is_archived != to->is_archived;
}

bool family_judge(Pairing *pairing, Change *change) {
    const Family *family = family_of(change->pair);
    if (pairing->purpose == DIFF_COMPARE) {
        return true;
    }
    if (change->verb == VERB_DROP) {
        judge_drop(pairing, change);
    } else if (change->verb == VERB_CREATE) {
        judge_creation(pairing, change);
    } else if (table_change_is(change, TABLE_FIELD_PARENTS)) {
        judge_links(change);
    } else if (table_change_is(change, TABLE_FIELD_BOUNDS)) {
        judge_links(change);
        return family->is_rebounded;
    } else if (table_change_is(change, TABLE_FIELD_COPY)) {
        change->class =
            new_table(change)->storage.partition_key != NULL ? CLASS_BLOCKING : CLASS_SAFE;
        change->hazards = HAZARD_REWRITE | HAZARD_LOCK;
    } else if (change->verb == VERB_ALTER && family->is_replaced) {
        /* The new table is made with these. */
        size_t offset = change->field->offset;
        return !table_change_is(change, TABLE_FIELD_UNLOGGED) &&
               offset != STORAGE_OFFSET(options) && offset != STORAGE_OFFSET(tablespace) &&
               offset != STORAGE_OFFSET(method);
    }
    return true;
}

static const char *parent_names(Arena *arena, const Table *table) {
    Strings names = {0};
    VECTOR_EACH(name, table->parents) {
        VECTOR_PUSH(arena, names, qualified_display(arena, *name));
    }
    return strings_join(arena, &names, ", ");
}

const char *family_describe(Arena *arena, const Change *change) {
    const Table *side = as_table(change->verb == VERB_DROP ? change->from : change->to);
    const char *label = change_label(arena, &side->object);
    if ((change->verb == VERB_CREATE || change->verb == VERB_DROP) && side->bounds != NULL) {
        return arena_format(arena, "%s partition %s", change->verb == VERB_DROP ? "drop" : "add",
                            label);
    }
    if (table_change_is(change, TABLE_FIELD_COPY)) {
        return arena_format(arena, "copy the rows of %s into a new table", label);
    }
    if (!table_change_is(change, TABLE_FIELD_PARENTS)) {
        return NULL;
    }
    if (side->parents.count > 0) {
        return arena_format(arena,
                            side->bounds != NULL ? "attach %s to %s" : "let %s inherit from %s",
                            label, parent_names(arena, side));
    }
    return arena_format(arena, "detach %s from %s", label, parent_names(arena, old_table(change)));
}

const char *family_loss_hint(Arena *arena, const Change *change) {
    if (change->verb != VERB_DROP || old_table(change)->bounds == NULL ||
        change->from->is_archived) {
        return NULL;
    }
    return arena_format(arena,
                        "If it has a new name, mark that with `renamed from`.\n"
                        "To keep it as a table of its own, declare it as a model.\n"
                        "To keep its rows as \"" ARCHIVE_PREFIX "%s\", pass --archive.\n"
                        "To drop them, pass --allow-destructive.",
                        change->from->name.name);
}

/* The marker is the parent's, and would not act on a child that is detached meanwhile. */
static void refuse_lost_conversions(Context *context, const Pairing *pairing,
                                    const Change *change) {
    const Table *to = new_table(change);
    for (size_t index = family_of(change->pair)->kept.count; index < to->parents.count; index++) {
        PAIRS_EACH(original, pairing_new_named(pairing, &table_kind, to->parents.items[index]),
                   &column_kind) {
            const Pair *own =
                column_note(original)->conversion != NULL
                    ? pair_new_member(change->pair, &column_kind, original->to->name.name)
                    : NULL;
            if (own != NULL && column_is_retyped(pairing, own) &&
                column_note(own)->conversion == NULL) {
                context_error(context, MIG050, change_span(change),
                              "`converted by` on %s cannot reach %s, which is not attached by then",
                              change_label(context->arena, original->to),
                              change_label(context->arena, change->to))
                    ->hint =
                    "Convert the field in a migration of its own, or repeat the field with "
                    "its `converted by` in this model.";
            }
        }
    }
}

/* Which tables are copied is settled before it is known what is made again for another's sake. */
static void refuse_key_left_standing(Context *context, const Change *change) {
    const Family *family = family_of(change->pair);
    if (!family->is_flattened && !family->is_replaced && !family->is_merged) {
        context_error(context, MIG050, change_span(change),
                      "the partition key of %s uses something that has to be made again",
                      change_label(context->arena, change->to))
            ->hint = "Keep that, and let the key use a copy with another name. The rows are then "
                     "copied into a new table.";
    }
}

void family_refuse(Context *context, Pairing *pairing, const Change *change) {
    if (table_change_is(change, TABLE_FIELD_PARENTS)) {
        refuse_lost_conversions(context, pairing, change);
    }
    if (table_change_is(change, TABLE_FIELD_PARTITION_KEY)) {
        refuse_key_left_standing(context, change);
    }
    if (!table_change_is(change, TABLE_FIELD_COPY)) {
        return;
    }
    const char *label = change_label(context->arena, change->from);
    if (new_table(change)->has_partitions_elsewhere) {
        Diagnostic *error = context_error(
            context, MIG050, change_span(change),
            "%s needs a new table, and its rows would have no partitions to go to", label);
        error->detail =
            "PostgreSQL cannot partition a table that exists, nor change its key or the "
            "type of a column in that.";
        error->hint = "Declare the partitions in place of `partitions managed elsewhere` for one "
                      "migration. A default partition takes every row.";
    } else if (change->to->is_archived) {
        context_error(context, MIG050, change_span(change),
                      "the archive of %s would need another type in its partition key", label)
            ->hint = "Archive the table in one migration, and remove the type once it is purged.";
    }
}

/* The runner takes a table that a migration makes for empty, and so would not look into a column
 * that is dropped from the flattened one. */
bool family_copy_keeps_all(const Change *change) {
    if (!table_change_is(change, TABLE_FIELD_COPY)) {
        return false;
    }
    PAIRS_EACH(column, family_of(change->pair)->is_flattened ? change->pair : NULL, &column_kind) {
        if (column->to == NULL && as_column(column->from)->generation != GENERATION_COMPUTED) {
            return false;
        }
    }
    return true;
}
