#include "migrate/plan/online.h"

#include "migrate/kinds/column/column.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/index/index.h"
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
        VECTOR_EACH(column, key->columns) {
            VECTOR_PUSH(splitter->arena, index->keys, (IndexKey){*column, false});
        }
    }
}

static bool awaits_key(const Splitter *splitter, const Constraint *constraint) {
    return name_map_get(&splitter->keyed, constraint->target) != NULL;
}

static void defer_check(Splitter *splitter, const Constraint *constraint) {
    Table *table = edit_table(splitter, constraint->parent->name);
    bool is_late = awaits_key(splitter, constraint);
    if (is_late && splitter->step < ONLINE_ATTACH) {
        object_remove(&table->object, &constraint_kind, constraint->name);
    } else if (splitter->step < (is_late ? ONLINE_FINISH : ONLINE_VALIDATE)) {
        table_constraint(table, constraint->name)->is_not_valid = true;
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

static void keep_retired(Splitter *splitter, const Change *change) {
    Arena *arena = splitter->arena;
    Object *retired = object_copy(arena, change->from);
    retired->name.name = naming_hashed(
        arena, arena_format(arena, "_retired:%s", retired->name.name), retired->name.name);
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
           (new_constraint(change)->kind == CONSTRAINT_UNIQUE ||
            new_constraint(change)->kind == CONSTRAINT_PRIMARY_KEY);
}

static bool can_defer(const Splitter *splitter, const Change *change) {
    return old_table(change) != NULL && new_table(change) != NULL &&
           name_map_get(&splitter->rewritten, new_table(change)->name) == NULL;
}

static void defer(Splitter *splitter, const Change *change) {
    const Constraint *constraint = new_constraint(change);
    if (change_is(change, VERB_DROP, &extension_kind) && splitter->step < ONLINE_CLEAR) {
        schema_adopt(splitter->arena, splitter->schema, (Object *)change->from);
    } else if (change_is(change, VERB_CREATE, &table_kind)) {
        OBJECTS_EACH(key, new_table(change)->constraints) {
            if (awaits_key(splitter, key)) {
                defer_check(splitter, key);
            }
        }
    } else if (change_is(change, VERB_CREATE, &constraint_kind) &&
               (constraint->target.name != NULL || constraint->kind == CONSTRAINT_CHECK) &&
               (can_defer(splitter, change) || awaits_key(splitter, constraint))) {
        defer_check(splitter, constraint);
    } else if (!can_defer(splitter, change)) {
        return;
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

const Schema *online_schema(Arena *arena, const ChangeList *changes, const Schema *after,
                            OnlineStep step) {
    Splitter splitter = {arena,
                         changes,
                         step,
                         schema_copy(arena, after),
                         name_map(arena),
                         name_map(arena),
                         name_map(arena),
                         name_map(arena)};
    VECTOR_EACH(slot, splitter.schema->tables) {
        name_map_put(&splitter.slots, (*slot)->name, slot);
    }
    OBJECTS_EACH(change, *changes) {
        /* Other objects may rest on a primary key, so one that is replaced is not left out for a
         * while. */
        bool loses_key = change_is(change, VERB_DROP, &constraint_kind) &&
                         old_constraint(change)->kind == CONSTRAINT_PRIMARY_KEY;
        if (new_table(change) != NULL && (loses_key || (change->hazards & HAZARD_REWRITE) != 0)) {
            name_map_put(&splitter.rewritten, new_table(change)->name, change);
        }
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
    schema_sort(splitter.schema);
    return splitter.schema;
}
