#include "migrate/plan/online.h"

#include "base/text.h"
#include "migrate/schema/model.h"
#include "migrate/schema/naming.h"
#include "migrate/sql/quote.h"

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

#define REMOVE(list, unwanted)                                                                     \
    do {                                                                                           \
        size_t kept = 0;                                                                           \
        VECTOR_EACH(item, list) {                                                                  \
            if (!text_equal((*item)->name, unwanted)) {                                            \
                (list).items[kept++] = *item;                                                      \
            }                                                                                      \
        }                                                                                          \
        (list).count = kept;                                                                       \
    } while (0)

static void defer_key(Splitter *splitter, Table *table, const Constraint *key) {
    if (splitter->step >= ONLINE_ATTACH) {
        return;
    }
    REMOVE(table->constraints, key->name);
    if (splitter->step == ONLINE_BUILD) {
        Index *index = ARENA_NEW(splitter->arena, Index);
        *index = (Index){.name = key->name, .is_unique = true};
        VECTOR_EACH(column, key->columns) {
            VECTOR_PUSH(splitter->arena, index->keys, (IndexKey){*column, false});
        }
        VECTOR_PUSH(splitter->arena, table->indexes, index);
    }
}

static void defer_check(Splitter *splitter, Table *table, const Constraint *constraint) {
    bool is_late = name_map_get(&splitter->keyed, constraint->target) != NULL;
    if (is_late && splitter->step < ONLINE_ATTACH) {
        REMOVE(table->constraints, constraint->name);
    } else if (splitter->step < (is_late ? ONLINE_FINISH : ONLINE_VALIDATE)) {
        table_constraint(table, constraint->name)->is_not_valid = true;
    }
}

static bool is_filled(const Splitter *splitter, const Column *column) {
    VECTOR_EACH(change, *splitter->changes) {
        if ((*change)->kind == CHANGE_FILL_COLUMN && (*change)->new_column == column &&
            (*change)->old_column != NULL) {
            return true;
        }
    }
    return false;
}

/* PostgreSQL skips the scan for NOT NULL if a valid check proves it. */
static void defer_requirement(Splitter *splitter, Table *table, const Change *change) {
    const Column *column = change->new_column;
    Arena *arena = splitter->arena;
    if (splitter->step >= ONLINE_ATTACH) {
        return;
    }
    table_column(table, column->name)->is_required = false;
    if (splitter->step == ONLINE_PREPARE && is_filled(splitter, column)) {
        table_column(table, column->name)->filled_with = (Value){0};
        return;
    }
    Constraint *check = ARENA_NEW(arena, Constraint);
    *check = (Constraint){
        .name = naming_fit(
            arena, arena_format(arena, "%s_%s_required_check", table->name.name, column->name)),
        .kind = CONSTRAINT_CHECK,
        .sql = arena_format(arena, "%s IS NOT NULL", quote_identifier(arena, column->name)),
        .is_not_valid = splitter->step < ONLINE_VALIDATE,
        .is_scaffold = true};
    VECTOR_PUSH(arena, check->columns, column->name);
    VECTOR_PUSH(arena, table->constraints, check);
}

/* Whether the columns are the same before and after, so that an old index or key can stay. */
static bool is_untouched(const Splitter *splitter, const Change *owner, const Strings *columns) {
    VECTOR_EACH(change, *splitter->changes) {
        ChangeKind kind = (*change)->kind;
        bool disturbs = kind == CHANGE_COLUMN_TYPE ||
                        (kind >= CHANGE_DROP_COLUMN && kind <= CHANGE_RESTORE_COLUMN);
        if ((disturbs && (*change)->old_table == owner->old_table &&
             strings_contain(columns, (*change)->old_column->name)) ||
            kind == CHANGE_RENAME_ENUM_VALUE || kind == CHANGE_RENAME_ENUM ||
            kind == CHANGE_REPLACE_ENUM || kind == CHANGE_DROP_ENUM) {
            return false;
        }
    }
    return !owner->new_table->is_archived;
}

static const char *retired_name(Arena *arena, const char *name) {
    return naming_hashed(arena, arena_format(arena, "_retired:%s", name), name);
}

static void keep_index(Splitter *splitter, const Change *change) {
    Strings columns = index_columns(splitter->arena, change->old_index);
    if (splitter->step < ONLINE_RETIRE && is_untouched(splitter, change, &columns)) {
        Index *index = index_copy(splitter->arena, change->old_index);
        index->name = retired_name(splitter->arena, index->name);
        Table *table = edit_table(splitter, change->new_table->name);
        VECTOR_PUSH(splitter->arena, table->indexes, index);
    }
}

/* The old key holds until the new one does. */
static void keep_key(Splitter *splitter, const Change *change) {
    const Constraint *old = change->old_constraint;
    bool can_stay = old->kind == CONSTRAINT_UNIQUE &&
                    name_map_get(&splitter->keyed, change->new_table->name) != NULL;
    if (splitter->step < ONLINE_ATTACH && can_stay &&
        is_untouched(splitter, change, &old->columns)) {
        Constraint *key = constraint_copy(splitter->arena, old);
        key->name = retired_name(splitter->arena, key->name);
        Table *table = edit_table(splitter, change->new_table->name);
        VECTOR_PUSH(splitter->arena, table->constraints, key);
    }
}

static bool is_key(const Constraint *constraint) {
    return constraint->kind == CONSTRAINT_UNIQUE || constraint->kind == CONSTRAINT_PRIMARY_KEY;
}

static bool can_defer(const Splitter *splitter, const Change *change) {
    return change->old_table != NULL && change->new_table != NULL &&
           name_map_get(&splitter->rewritten, change->new_table->name) == NULL;
}

static void defer(Splitter *splitter, const Change *change) {
    const Constraint *constraint = change->new_constraint;
    if (change->kind == CHANGE_ADD_CONSTRAINT &&
        (constraint->target.name != NULL || constraint->kind == CONSTRAINT_CHECK) &&
        (can_defer(splitter, change) ||
         name_map_get(&splitter->keyed, constraint->target) != NULL)) {
        defer_check(splitter, edit_table(splitter, change->new_table->name), constraint);
    } else if (!can_defer(splitter, change)) {
        return;
    } else if (change->kind == CHANGE_ADD_CONSTRAINT && is_key(constraint) &&
               change->old_index == NULL) {
        defer_key(splitter, edit_table(splitter, change->new_table->name), constraint);
    } else if (change->kind == CHANGE_REQUIRE_COLUMN &&
               change->new_column->generation == GENERATION_NONE) {
        defer_requirement(splitter, edit_table(splitter, change->new_table->name), change);
    } else if (change->kind == CHANGE_ADD_INDEX && splitter->step < ONLINE_BUILD) {
        Table *table = edit_table(splitter, change->new_table->name);
        REMOVE(table->indexes, change->new_index->name);
    } else if (change->kind == CHANGE_DROP_INDEX && change->new_index == NULL) {
        keep_index(splitter, change);
    } else if (change->kind == CHANGE_DROP_CONSTRAINT && constraint == NULL) {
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
    VECTOR_EACH(slot, *changes) {
        const Change *change = *slot;
        /* A view may rest on a primary key, so one that is replaced is not left out for a while. */
        bool loses_key = change->kind == CHANGE_DROP_CONSTRAINT && change->new_table != NULL &&
                         change->old_constraint->kind == CONSTRAINT_PRIMARY_KEY;
        if (loses_key || (change->new_table != NULL && (change->hazards & HAZARD_REWRITE) != 0)) {
            name_map_put(&splitter.rewritten, change->new_table->name, change);
        }
    }
    VECTOR_EACH(slot, *changes) {
        const Change *change = *slot;
        if (can_defer(&splitter, change) &&
            (change->kind == CHANGE_ADD_INDEX
                 ? change->new_index->is_unique
                 : change->kind == CHANGE_ADD_CONSTRAINT && is_key(change->new_constraint))) {
            name_map_put(&splitter.keyed, change->new_table->name, change);
        }
    }
    VECTOR_EACH(change, *changes) {
        defer(&splitter, *change);
    }
    return splitter.schema;
}
