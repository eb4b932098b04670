#include "migrate/online/split.h"

#include "migrate/kinds/family/family.h"
#include "migrate/model/naming.h"

typedef struct {
    Arena *arena;
    const ChangeList *changes;
    OnlineStep step;
    Schema *schema;
    NameMap slots;
    NameMap copies;
    NameMap rewritten; /* tables that are locked for a full pass anyway */
    NameMap keyed;     /* tables whose new keys wait for their indexes */
    Strings later_sql; /* of old indexes and of fills */
} Splitter;

static Table *edit_table(Splitter *splitter, QualifiedName name) {
    Table **slot = name_map_get(&splitter->slots, name);
    if (name_map_get(&splitter->copies, name) == NULL) {
        *slot = table_copy(splitter->arena, *slot);
        name_map_put(&splitter->copies, name, *slot);
    }
    return *slot;
}

static void defer_key(Splitter *splitter, Table *table, const Constraint *key) {
    if (splitter->step >= ONLINE_ATTACH) {
        return;
    }
    object_remove(&table->object, &constraint_kind, key->name);
    if (splitter->step == ONLINE_BUILD) {
        Index *index = object_add(splitter->arena, &table->object, &index_kind, key->name);
        index->is_unique = true;
        index->included = key->included;
        index->has_nulls_not_distinct = key->has_nulls_not_distinct;
        index->storage = key->storage;
        VECTOR_EACH(column, key->columns) {
            VECTOR_PUSH(splitter->arena, index->keys, (IndexKey){*column, false});
        }
    }
}

static bool awaits_key(const Splitter *splitter, const Constraint *constraint) {
    return name_map_get(&splitter->keyed, constraint->target) != NULL;
}

static bool is_partitioned(const Object *table) {
    return storage_of(table)->partition_key != NULL;
}

/* A partition that is new has no rows to scan, and one may have had this of its own before. */
static bool is_ready(const Pair *partition, const Object *copy) {
    const Pair *pair = pair_new_member(partition, copy->kind, copy->name.name);
    return partition->from == NULL || (pair != NULL && pair->from != NULL && !pair->is_remade);
}

/* Gives a partition that holds rows its part as a member of its own, as far as it is by now. */
static void defer_part(Splitter *splitter, const Pair *partition, const Object *copy) {
    Table *table = edit_table(splitter, partition->to->name);
    Object *own = object_find(&table->object, copy->kind, copy->name.name);
    const Constraint *constraint = as_constraint(copy);
    copy_set_original(own, NULL);
    if (constraint != NULL && awaits_key(splitter, constraint)) {
        object_remove(&table->object, copy->kind, copy->name.name);
    } else if (is_ready(partition, copy)) {
        return;
    } else if (constraint == NULL && splitter->step < ONLINE_BUILD) {
        object_remove(&table->object, &index_kind, copy->name.name);
    } else if (constraint != NULL && constraint->target.name != NULL) {
        ((Constraint *)own)->is_not_valid = splitter->step < ONLINE_VALIDATE;
    } else if (constraint != NULL) {
        defer_key(splitter, table, constraint);
    }
}

/* A partitioned table can neither build an index concurrently nor, before PostgreSQL 18, have a
 * foreign key that is not valid. So each partition gets its part first. The parent's own statement
 * then only takes those over. */
static void defer_in_partitions(Splitter *splitter, const Pair *table, const Object *member) {
    if (splitter->step >= ONLINE_ATTACH) {
        return;
    }
    object_remove(&edit_table(splitter, table->to->name)->object, member->kind, member->name.name);
    OBJECTS_EACH(partition, family_of(table)->partitions) {
        const Object *copy = copy_find(partition->to, member);
        if (copy != NULL) {
            (is_partitioned(partition->to) ? defer_in_partitions : defer_part)(splitter, partition,
                                                                               copy);
        }
    }
}

static void defer_check(Splitter *splitter, const Pair *owner, const Constraint *constraint) {
    if (constraint->is_not_enforced || constraint->is_inherited) {
        return;
    }
    if (constraint->target.name != NULL && is_partitioned(owner->to)) {
        defer_in_partitions(splitter, owner, &constraint->object);
        return;
    }
    Table *table = edit_table(splitter, constraint->parent->name);
    bool is_late = awaits_key(splitter, constraint);
    if (is_late && splitter->step < ONLINE_ATTACH) {
        object_remove(&table->object, &constraint_kind, constraint->name);
    } else if (splitter->step < (is_late ? ONLINE_FINISH : ONLINE_VALIDATE)) {
        table_constraint(table, constraint->name)->is_not_valid = true;
    }
}

/* The copies in its descendants wait with it, unless they were required before. */
static void relax_copies(Splitter *splitter, const Pair *table, const char *column) {
    const Pairs *const lists[] = {&family_of(table)->partitions, &family_of(table)->heirs};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        OBJECTS_EACH(child, *lists[index]) {
            const Pair *copy = pair_new_member(child, &column_kind, column);
            if (copy == NULL || copy->from == NULL || !as_column(copy->from)->is_required) {
                table_column(edit_table(splitter, child->to->name), column)->is_required = false;
                relax_copies(splitter, child, column);
            }
        }
    }
}

/* PostgreSQL skips the scan for NOT NULL if a valid check proves it. */
static void defer_requirement(Splitter *splitter, Table *table, const Change *change) {
    const Column *column = new_column(change);
    Arena *arena = splitter->arena;
    if (splitter->step >= ONLINE_ATTACH) {
        return;
    }
    table_column(table, column->name)->is_required = false;
    relax_copies(splitter, change->pair->parent, column->name);
    if (splitter->step == ONLINE_PREPARE && change->from != NULL &&
        column_note(change->pair)->is_filled) {
        table_column(table, column->name)->filled_with = (Value){0};
        return;
    }
    Constraint *check = object_add(arena, &table->object, &constraint_kind,
                                   naming_fit(arena, arena_format(arena, "%s_%s_required_check",
                                                                  table->name.name, column->name)));
    check->kind = CONSTRAINT_CHECK;
    check->sql = arena_format(arena, "%s IS NOT NULL", quote_identifier(arena, column->name));
    check->is_not_valid = splitter->step < ONLINE_VALIDATE;
    check->is_scaffold = true;
    VECTOR_PUSH(arena, check->columns, column->name);
}

/* Whether what the old index or key uses is the same afterwards, so that it can stay for a while.
 */
static bool is_untouched(const Splitter *splitter, const Change *change, const Strings *columns) {
    VECTOR_EACH(name, *columns) {
        const Pair *column = pair_old_member(change->pair->parent, &column_kind, *name);
        if (column != NULL &&
            (column->disturbances & (DISTURB_GONE | DISTURB_RENAMED | DISTURB_RETYPED)) != 0) {
            return false;
        }
    }
    OBJECTS_EACH(other, *splitter->changes) {
        const Pair *owner = other->pair->parent != NULL ? other->pair->parent : other->pair;
        if (owner->kind == &enumeration_kind && owner->disturbances != 0) {
            return false;
        }
    }
    return !new_table(change)->is_archived;
}

static const char *retired_name(Arena *arena, const char *name) {
    return naming_hashed(arena, arena_format(arena, "_retired:%s", name), name);
}

/* That of a partitioned table cannot be dropped concurrently, and goes at once. */
static void keep_retired(Splitter *splitter, const Change *change) {
    Arena *arena = splitter->arena;
    if (is_partitioned(change->from->parent) || copy_original_name(change->from) != NULL) {
        return;
    }
    Object *retired = object_copy(arena, change->from);
    retired->name.name = retired_name(arena, retired->name.name);
    object_adopt(arena, &edit_table(splitter, new_table(change)->name)->object, retired);
}

static void keep_index(Splitter *splitter, const Change *change) {
    Strings columns = index_columns(splitter->arena, old_index(change));
    if (splitter->step < ONLINE_RETIRE && is_untouched(splitter, change, &columns)) {
        keep_retired(splitter, change);
    }
}

/* The old key holds until the new one does. */
static void keep_key(Splitter *splitter, const Change *change) {
    const Constraint *old = old_constraint(change);
    bool can_stay = old->kind == CONSTRAINT_UNIQUE &&
                    name_map_get(&splitter->keyed, new_table(change)->name) != NULL;
    if (splitter->step < ONLINE_ATTACH && can_stay &&
        is_untouched(splitter, change, &old->columns)) {
        keep_retired(splitter, change);
    }
}

static bool adds_key(const Change *change) {
    return change_is(change, VERB_CREATE, &constraint_kind) &&
           !new_constraint(change)->is_temporal &&
           (new_constraint(change)->kind == CONSTRAINT_UNIQUE ||
            new_constraint(change)->kind == CONSTRAINT_PRIMARY_KEY);
}

static bool can_defer(const Splitter *splitter, const Change *change) {
    return old_table(change) != NULL && new_table(change) != NULL &&
           name_map_get(&splitter->rewritten, new_table(change)->name) == NULL;
}

static const char *name_by_now(Splitter *splitter, const Table *table, const char *old) {
    const char *retired = old != NULL ? retired_name(splitter->arena, old) : NULL;
    return old == NULL                                           ? NULL
           : storage_find_index(&table->object, retired) != NULL ? retired
           : storage_find_index(&table->object, old) != NULL     ? old
                                                                 : NULL;
}

/* A table is clustered on a new index, or has it as its replica identity, once that is ready. */
static void defer_choice(Splitter *splitter, const Change *change) {
    const Table *from = old_table(change);
    if (change->verb != VERB_ALTER || splitter->step >= ONLINE_ATTACH ||
        change->pair->kind != &table_kind || !can_defer(splitter, change)) {
        return;
    }
    if (change->field->offset == STORAGE_OFFSET(clustered_on)) {
        Table *table = edit_table(splitter, change->to->name);
        table->storage.clustered_on = name_by_now(splitter, table, from->storage.clustered_on);
    } else if (new_table(change)->replica_index != NULL &&
               (table_change_is(change, TABLE_FIELD_REPLICA_INDEX) ||
                table_change_is(change, TABLE_FIELD_REPLICA_IDENTITY))) {
        Table *table = edit_table(splitter, change->to->name);
        table->replica_index = name_by_now(splitter, table, from->replica_index);
        table->replica_identity = from->replica_index != NULL && table->replica_index == NULL
                                      ? REPLICA_FULL
                                      : from->replica_identity;
    }
}

/* Whether an old index that stays for a while, or a fill that comes later, names the object. */
static bool is_still_needed(const Splitter *splitter, const Object *object) {
    VECTOR_EACH(sql, splitter->later_sql) {
        if (words_mention(*sql, object->name.name)) {
            return true;
        }
    }
    return false;
}

static bool goes_last(const Splitter *splitter, const Change *change) {
    return change->verb == VERB_DROP && change->to == NULL &&
           (change->pair->kind == &extension_kind ||
            (change->pair->kind->statement != NULL && !change->pair->kind->is_attached &&
             is_still_needed(splitter, change->from)));
}

static void defer(Splitter *splitter, const Change *change) {
    const Constraint *constraint = new_constraint(change);
    if (goes_last(splitter, change) && splitter->step < ONLINE_CLEAR) {
        schema_adopt(splitter->arena, splitter->schema, (Object *)change->from);
    } else if (change_is(change, VERB_CREATE, &table_kind)) {
        OBJECTS_EACH(key, new_table(change)->constraints) {
            if (awaits_key(splitter, key)) {
                defer_check(splitter, change->pair, key);
            }
        }
    } else if (change_is(change, VERB_CREATE, &constraint_kind) &&
               (constraint->target.name != NULL || constraint->kind == CONSTRAINT_CHECK) &&
               (can_defer(splitter, change) || awaits_key(splitter, constraint))) {
        defer_check(splitter, change->pair->parent, constraint);
    } else if (!can_defer(splitter, change) ||
               (change->to != NULL && copy_original_name(change->to) != NULL)) {
        return;
    } else if ((adds_key(change) || change_is(change, VERB_CREATE, &index_kind)) &&
               is_partitioned(change->to->parent)) {
        defer_in_partitions(splitter, change->pair->parent, change->to);
    } else if (adds_key(change) && constraint_prepared_index(change->pair) == NULL) {
        defer_key(splitter, edit_table(splitter, new_table(change)->name), constraint);
    } else if (column_change(change) == COLUMN_REQUIRE && column_has_no_nulls(new_column(change)) &&
               new_column(change)->generation == GENERATION_NONE) {
        defer_requirement(splitter, edit_table(splitter, new_table(change)->name), change);
    } else if (change_is(change, VERB_CREATE, &index_kind) && splitter->step < ONLINE_BUILD) {
        object_remove(&edit_table(splitter, new_table(change)->name)->object, &index_kind,
                      change->to->name.name);
    } else if (change_is(change, VERB_DROP, &index_kind) && change->to == NULL) {
        keep_index(splitter, change);
    } else if (change_is(change, VERB_DROP, &constraint_kind) && change->to == NULL) {
        keep_key(splitter, change);
    }
}

/* Whether a statement on the table reaches rows that no step here could prepare for it. */
static bool has_unprepared_children(const Pair *table) {
    const Pairs *const lists[] = {&family_of(table)->partitions, &family_of(table)->heirs};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        OBJECTS_EACH(child, *lists[index]) {
            if ((child->from != NULL && !family_keeps_link(child, table)) ||
                has_unprepared_children(child)) {
                return true;
            }
        }
    }
    return false;
}

static void note_change(Splitter *splitter, const Change *change, PointerMap *seen) {
    const Pair *table = change->pair->parent != NULL ? change->pair->parent : change->pair;
    /* Other objects may rest on a primary key, so one that is replaced is not left out for a while.
     */
    bool is_locked =
        (change->hazards & HAZARD_REWRITE) != 0 ||
        (change_is(change, VERB_DROP, &constraint_kind) &&
         old_constraint(change)->kind == CONSTRAINT_PRIMARY_KEY) ||
        (table_change_is(change, TABLE_FIELD_PARENTS) && new_table(change)->parents.count > 0);
    if (new_table(change) == NULL) {
        return;
    }
    if (pointer_map_get(seen, table) == NULL) {
        pointer_map_put(seen, table, table);
        is_locked |= has_unprepared_children(table);
    }
    if (is_locked) {
        name_map_put(&splitter->rewritten, new_table(change)->name, change);
    }
    if (change_is(change, VERB_DROP, &index_kind) && change->to == NULL) {
        VECTOR_PUSH(splitter->arena, splitter->later_sql,
                    index_definition(splitter->arena, old_index(change)));
    } else if (change->verb == VERB_FILL && column_note(change->pair)->fill.kind == VALUE_SQL) {
        VECTOR_PUSH(splitter->arena, splitter->later_sql, column_note(change->pair)->fill.text);
    }
}

const Schema *online_schema(Arena *arena, const ChangeList *changes, const Schema *after,
                            OnlineStep step) {
    Splitter splitter = {arena,
                         changes,
                         step,
                         schema_copy(arena, after),
                         name_map(arena),
                         name_map(arena),
                         name_map(arena),
                         .keyed = name_map(arena)};
    VECTOR_EACH(slot, splitter.schema->tables) {
        name_map_put(&splitter.slots, (*slot)->name, slot);
    }
    PointerMap seen = {.arena = arena};
    OBJECTS_EACH(change, *changes) {
        note_change(&splitter, change, &seen);
    }
    OBJECTS_EACH(change, *changes) {
        if (can_defer(&splitter, change) &&
            (adds_key(change) ||
             (change_is(change, VERB_CREATE, &index_kind) && new_index(change)->is_unique))) {
            name_map_put(&splitter.keyed, new_table(change)->name, change);
        }
    }
    OBJECTS_EACH(change, *changes) {
        defer(&splitter, change);
    }
    OBJECTS_EACH(change, *changes) {
        defer_choice(&splitter, change);
    }
    schema_sort(splitter.schema);
    return splitter.schema;
}
