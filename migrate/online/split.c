/* Holds back what is new and would scan its table. */
#include "migrate/online/split.h"

#include "migrate/kinds/family/family.h"
#include "migrate/kinds/view/view.h"
#include "migrate/model/naming.h"
#include "migrate/online/fills.h"

Object *split_owner(Splitter *splitter, QualifiedName name) {
    Object **slot = name_map_get(&splitter->slots, name);
    if (name_map_get(&splitter->copies, name) == NULL) {
        *slot = object_copy(splitter->arena, *slot);
        name_map_put(&splitter->copies, name, *slot);
    }
    return *slot;
}

Table *split_table(Splitter *splitter, QualifiedName name) {
    return (Table *)split_owner(splitter, name);
}

void split_defer_key(Splitter *splitter, const Constraint *key) {
    if (splitter->step >= ONLINE_ATTACH) {
        return;
    }
    Object *table = split_owner(splitter, key->parent->name);
    object_remove(table, &constraint_kind, key->name);
    if (splitter->step == ONLINE_BUILD) {
        const Constraint parts = constraint_unfold(splitter->arena, key);
        Index *index = object_add(splitter->arena, table, &index_kind, key->name);
        index->is_unique = true;
        index->included = parts.included;
        index->has_nulls_not_distinct = parts.has_nulls_not_distinct;
        index->storage = parts.storage;
        VECTOR_EACH(column, parts.columns) {
            VECTOR_PUSH(splitter->arena, index->keys, (IndexKey){*column, false});
        }
    }
}

bool split_awaits_key(const Splitter *splitter, const Constraint *constraint) {
    return name_map_get(&splitter->keyed, constraint->target) != NULL;
}

static bool scans(const Change *change) {
    return (change->hazards & HAZARD_LOCK) != 0;
}

static void defer_check(Splitter *splitter, const Pair *owner, const Constraint *constraint) {
    if (constraint->is_inherited) {
        return;
    }
    if (constraint->target.name != NULL && split_is_partitioned(owner->to)) {
        split_defer_in_partitions(splitter, owner, &constraint->object);
        return;
    }
    Table *table = split_table(splitter, constraint->parent->name);
    bool is_late = split_awaits_key(splitter, constraint);
    if (is_late && splitter->step < ONLINE_ATTACH) {
        object_remove(&table->object, &constraint_kind, constraint->name);
    } else if (splitter->step < (is_late ? ONLINE_FINISH : ONLINE_VALIDATE)) {
        table_constraint(table, constraint->name)->is_not_valid |= !constraint->is_not_enforced;
    }
}

/* The copies in its descendants wait with it, unless they were required before. */
static void relax(Splitter *splitter, const Pair *table, const char *name, bool is_new_counter) {
    const Pairs *const lists[] = {&family_of(table)->partitions, &family_of(table)->heirs};
    const Pair *pair = pair_new_member(table, &column_kind, name);
    const Column *old = pair != NULL ? as_column(pair->from) : NULL;
    if (old != NULL && column_has_no_nulls(old)) {
        return;
    }
    Column *column = table_column(split_table(splitter, table->to->name), name);
    column->is_required = old != NULL && old->is_required;
    column->not_null = old != NULL ? old->not_null : (NotNull){0};
    if (is_new_counter) {
        column->generation = GENERATION_NONE;
        column->default_value = (Value){0};
        column->sequence = NULL;
        column->counting = (Counting){0};
    }
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        OBJECTS_EACH(child, *lists[index]) {
            relax(splitter, child, name, is_new_counter);
        }
    }
}

/* PostgreSQL skips the scan for NOT NULL if a valid check proves it. The check comes after the
 * fill, or an update of a row that is still empty could fail. */
static void defer_requirement(Splitter *splitter, const Change *change, const Fill *fill) {
    const Column *column = new_column(change);
    Arena *arena = splitter->arena;
    if (splitter->step >= ONLINE_ATTACH) {
        return;
    }
    Table *table = split_table(splitter, column->parent->name);
    relax(splitter, change->pair->parent, column->name, fill != NULL && fill->is_new_counter);
    if ((splitter->step == ONLINE_PREPARE && fill != NULL) ||
        table_has_scaffold(table, column->name)) {
        return;
    }
    Constraint *check = object_add(arena, &table->object, &constraint_kind,
                                   naming_fit(arena, arena_format(arena, "%s_%s_required_check",
                                                                  table->name.name, column->name)));
    check->kind = CONSTRAINT_CHECK;
    check->sql = arena_format(arena, "%s IS NOT NULL", quote_identifier(arena, column->name));
    check->is_not_valid = splitter->step < ONLINE_VALIDATE;
    check->is_no_inherit = column->not_null.is_no_inherit;
    check->is_scaffold = true;
    VECTOR_PUSH(arena, check->columns, column->name);
}

bool split_adds_key(const Change *change) {
    return change_is(change, VERB_CREATE, &constraint_kind) &&
           !new_constraint(change)->is_temporal &&
           (new_constraint(change)->kind == CONSTRAINT_UNIQUE ||
            new_constraint(change)->kind == CONSTRAINT_PRIMARY_KEY);
}

bool split_can_defer(const Splitter *splitter, const Change *change) {
    const Pair *owner = change->pair->parent != NULL ? change->pair->parent : change->pair;
    return pair_is_kept(owner) && !owner->is_remade &&
           (owner->kind == &table_kind || owner->kind == &view_kind) &&
           name_map_get(&splitter->edit->locked, owner->to->name) == NULL;
}

static void defer_constraint(Splitter *splitter, const Change *change) {
    const Constraint *constraint = new_constraint(change);
    bool is_foreign = constraint->target.name != NULL;
    /* A partition that leaves keeps its part. The undo could not validate that as it gives it back.
     */
    bool was_inherited = change->from != NULL && old_constraint(change)->is_inherited &&
                         is_foreign &&
                         pair_differs_in(change->pair->parent, table_field(TABLE_FIELD_PARENTS));
    bool can_defer = split_can_defer(splitter, change) && scans(change) && !was_inherited;
    if (is_foreign && split_rests_on_retired(splitter, change->pair)) {
        if (splitter->step >= ONLINE_ATTACH) {
            defer_check(splitter, change->pair->parent, constraint);
        } else if (!constraint->is_inherited) {
            table_constraint(split_table(splitter, constraint->parent->name), constraint->name)
                ->is_not_valid = old_constraint(change)->is_not_valid;
        }
    } else if (!constraint_has_index(constraint)) {
        if (can_defer || split_awaits_key(splitter, constraint)) {
            defer_check(splitter, change->pair->parent, constraint);
        }
    } else if (can_defer && split_adds_key(change) && !constraint->is_inherited) {
        if (split_is_partitioned(constraint->parent)) {
            split_defer_in_partitions(splitter, change->pair->parent, change->to);
        } else {
            split_defer_key(splitter, constraint);
        }
    }
}

static void defer_index(Splitter *splitter, const Change *change) {
    if (split_is_partitioned(change->to->parent)) {
        split_defer_in_partitions(splitter, change->pair->parent, change->to);
    } else if (splitter->step < ONLINE_BUILD) {
        object_remove(split_owner(splitter, change->to->parent->name), &index_kind,
                      change->to->name.name);
    }
}

static bool requires_values(const Change *change) {
    return (column_change(change) == COLUMN_REQUIRE || column_change(change) == COLUMN_NOT_NULL) &&
           scans(change);
}

static void defer(Splitter *splitter, const Change *change) {
    if (change->is_substituted) {
        return;
    }
    if (change_is(change, VERB_CREATE, &table_kind)) {
        OBJECTS_EACH(key, new_table(change)->constraints) {
            if (split_awaits_key(splitter, key)) {
                defer_check(splitter, change->pair, key);
            }
        }
    } else if (change_is(change, VERB_CREATE, &constraint_kind)) {
        defer_constraint(splitter, change);
    } else if (change_is(change, VERB_ALTER, &constraint_kind) &&
               change->field->offset == offsetof(Constraint, is_not_valid)) {
        table_constraint(split_table(splitter, change->to->parent->name), change->to->name.name)
            ->is_not_valid = splitter->step < ONLINE_VALIDATE;
    } else if (!split_can_defer(splitter, change)) {
        return;
    } else if (requires_values(change) && online_fill_of(splitter->edit, change->to) == NULL &&
               new_column(change)->generation != GENERATION_ALWAYS_IDENTITY &&
               new_column(change)->generation != GENERATION_IDENTITY) {
        defer_requirement(splitter, change, NULL);
    } else if (change_is(change, VERB_CREATE, &index_kind) && scans(change) &&
               copy_original_name(change->to) == NULL) {
        defer_index(splitter, change);
    }
}

static bool is_enum_change(const Change *change) {
    const Pair *owner = change->pair->parent != NULL ? change->pair->parent : change->pair;
    return owner->kind == &enumeration_kind && owner->disturbances != 0;
}

static Splitter splitter_new(const OnlineEdit *edit, OnlineStep step) {
    Arena *arena = edit->arena;
    Splitter splitter = {arena,
                         edit,
                         step,
                         .slots = name_map(arena),
                         .copies = name_map(arena),
                         .keyed = name_map(arena),
                         .retired = {.arena = arena},
                         .claims = name_map(arena)};
    OBJECTS_EACH(change, edit->changes) {
        splitter.changes_enums |= is_enum_change(change);
    }
    return splitter;
}

/* A table must not be without a primary key for a while, so one that cannot stay until its
 * replacement is ready is replaced at once. */
static bool loses_key_early(const Splitter *splitter, const Change *change) {
    return change_is(change, VERB_DROP, &constraint_kind) &&
           old_constraint(change)->kind == CONSTRAINT_PRIMARY_KEY && change->to == NULL &&
           table_primary_key(new_table(change)) != NULL && !split_can_stay(splitter, change);
}

/* A default needs its sequence from the first step on, so that one's column cannot wait for it. */
static void lock_drawn_counters(OnlineEdit *edit, const Change *change, const Column *column) {
    if (column == NULL || column->default_value.kind != VALUE_SQL || column->is_inherited) {
        return;
    }
    const Edges *edges = graph_edges(edit->pairing->new_graph, &column->object);
    VECTOR_EACH(edge, *edges) {
        const Object *counter = edge->target->kind == &column_kind ? edge->target : NULL;
        const Pair *table =
            counter != NULL ? pairing_new_named(edit->pairing, &table_kind, counter->parent->name)
                            : NULL;
        const Pair *pair = pair_new_member(table, &column_kind, edge->target->name.name);
        if (pair != NULL && pair->from == NULL) {
            name_map_put(&edit->locked, pair->to->parent->name, change);
        }
    }
}

void split_find_locked(OnlineEdit *edit) {
    const Splitter splitter = splitter_new(edit, ONLINE_PREPARE);
    PointerMap seen = {.arena = edit->arena};
    OBJECTS_EACH(change, edit->changes) {
        const Pair *table = change->pair->parent != NULL ? change->pair->parent : change->pair;
        lock_drawn_counters(edit, change, new_column(change));
        if (change_is(change, VERB_CREATE, &table_kind)) {
            OBJECTS_EACH(column, new_table(change)->columns) {
                lock_drawn_counters(edit, change, column);
            }
        }
        if (new_table(change) == NULL || old_table(change) == NULL) {
            continue;
        }
        bool is_locked =
            ((change->hazards & HAZARD_REWRITE) != 0 && !fills_can_replace(edit, change)) ||
            loses_key_early(&splitter, change) ||
            (table_change_is(change, TABLE_FIELD_PARENTS) && new_table(change)->parents.count > 0);
        if (pointer_map_get(&seen, table) == NULL) {
            pointer_map_put(&seen, table, table);
            is_locked |= split_has_unprepared_children(table);
        }
        if (is_locked && name_map_get(&edit->locked, table->to->name) == NULL) {
            name_map_put(&edit->locked, table->to->name, change);
        }
    }
}

/* Grants and the like wait for the sequence of a new serial column. */
static Schema *without_postponed(const OnlineEdit *edit, OnlineStep step) {
    Schema *schema = schema_copy(edit->arena, edit->pairing->to);
    NameMap sequences = name_map(edit->arena);
    OBJECTS_EACH(fill, edit->fills) {
        if (fill->is_new_counter && step < ONLINE_ATTACH) {
            name_map_put(&sequences,
                         (QualifiedName){fill->column->parent->name.space, fill->column->sequence},
                         fill);
        }
    }
    KINDS_EACH(kind) {
        ObjectList *list = schema_list(schema, kind);
        bool is_attached = kind->is_attached || kind == &grant_kind;
        size_t count = 0;
        for (size_t index = 0; list != NULL && index < list->count; index++) {
            Object *object = list->items[index];
            if (!(step < ONLINE_MATERIALIZE && pointer_map_get(&edit->postponed, object) != NULL) &&
                !(is_attached && name_map_get(&sequences, object->name) != NULL)) {
                list->items[count++] = object;
            }
        }
        if (list != NULL) {
            list->count = count;
        }
    }
    return schema;
}

/* A partitioned table's key may give way to keys of its partitions, as in an undo. */
static void note_keyed(Splitter *splitter, const Pair *table) {
    name_map_put(&splitter->keyed, table->to->name, table);
    const Pair *parent =
        table->kind == &table_kind ? family_new_parent(splitter->edit->pairing, table) : NULL;
    if (parent != NULL && parent->from != NULL) {
        note_keyed(splitter, parent);
    }
}

const Schema *split_schema(const OnlineEdit *edit, OnlineStep step) {
    Splitter splitter = splitter_new(edit, step);
    splitter.schema = without_postponed(edit, step);
    VECTOR_EACH(slot, splitter.schema->tables) {
        name_map_put(&splitter.slots, (*slot)->name, slot);
    }
    VECTOR_EACH(slot, splitter.schema->views) {
        name_map_put(&splitter.slots, (*slot)->name, slot);
    }
    OBJECTS_EACH(change, edit->changes) {
        if (split_can_defer(&splitter, change) && scans(change) &&
            (split_adds_key(change) ||
             (change_is(change, VERB_CREATE, &index_kind) && new_index(change)->is_unique))) {
            note_keyed(&splitter, change->pair->parent);
        }
    }
    split_keep_retired(&splitter);
    OBJECTS_EACH(fill, edit->fills) {
        if (fill->has_rows && column_has_no_nulls(fill->column)) {
            defer_requirement(&splitter, fill->change, fill);
        } else if (fill->has_rows && fill->column->is_required && step < ONLINE_ATTACH) {
            relax(&splitter, fill->change->pair->parent, fill->column->name, false);
        }
    }
    OBJECTS_EACH(change, edit->changes) {
        defer(&splitter, change);
    }
    OBJECTS_EACH(change, edit->changes) {
        split_defer_choice(&splitter, change);
    }
    schema_sort(splitter.schema);
    return splitter.schema;
}
