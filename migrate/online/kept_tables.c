/* The tables and columns that are kept, with those of their indexes and constraints that are not in
 * the new application's way. */
#include "migrate/kinds/column/filling.h"
#include "migrate/kinds/family/family.h"
#include "migrate/model/naming.h"
#include "migrate/online/kept.h"
#include "migrate/online/split.h"
#include "migrate/sql/words.h"

#define USES_CHANGE "the edit changes a type or a collation that it uses"

/* PARKED_PREFIX will not do: a rename may need that name on its way to this one. */
static const char *parked(Arena *arena, const char *name) {
    return naming_fit(arena, arena_format(arena, "_kept:%s", name));
}

/* The pair of its declared type, if that outlasts the edit under whatever name. */
static const Pair *lasting_type(const Keeper *keeper, const Column *column) {
    const Pair *type =
        pairing_of(keeper->pairing, type_declaration(keeper->pairing->old_graph, &column->type));
    return type != NULL && type->to != NULL && !type->is_remade &&
                   !type_is_replaced(keeper->pairing, type)
               ? type
               : NULL;
}

static bool has_safe_type(Keeper *keeper, const Column *column) {
    const Field *fields = column_kind.fields;
    return (lasting_type(keeper, column) != NULL ||
            kept_uses_are_safe(keeper, &column->object, &fields[COLUMN_FIELD_TYPE])) &&
           kept_uses_are_safe(keeper, &column->object, &fields[COLUMN_FIELD_COLLATION]) &&
           kept_uses_are_safe(keeper, &column->object, &fields[COLUMN_FIELD_COMPUTED_BY]);
}

/* A partition that stays attached for a while would have to follow its parent's changes. */
static bool is_quiet(const Pair *parent) {
    bool has_news = parent->disturbances != 0 || parent->differences != 0;
    for (size_t list = 0; list < table_kind.member_count; list++) {
        OBJECTS_EACH(member, parent->members[list]) {
            has_news |=
                !pair_is_kept(member) || member->differences != 0 || member->disturbances != 0;
        }
    }
    OBJECTS_EACH(partition, family_of(parent)->partitions) {
        has_news |= partition->from == NULL || partition->differences != 0;
    }
    return !has_news;
}

/* Such a routine would stay bound to the old table, and not to what takes its name. */
static bool is_used_by_remade_routine(const Keeper *keeper, const Pair *table) {
    OBJECTS_EACH(routine, keeper->pairing->pairs[KIND_ID_function]) {
        const Edges *edges = routine->is_remade
                                 ? graph_edges(keeper->pairing->old_graph, routine->from)
                                 : &(Edges){0};
        VECTOR_EACH(edge, *edges) {
            if (object_top(edge->target) == table->from) {
                return true;
            }
        }
    }
    return false;
}

const char *kept_table_obstacle(Keeper *keeper, const Pair *table) {
    const Table *old = as_table(table->from);
    if (old->is_archived || family_of(table)->is_merged || family_of(table)->returns_rows) {
        return "its rows move to another table";
    }
    VECTOR_EACH(name, old->parents) {
        const Pair *parent = pairing_old(keeper->pairing, &table_kind, *name);
        if (kept_is_leaving(parent) ? kept_obstacle(keeper, parent->from) != NULL ||
                                          kept_is_claimed(keeper, parent->from)
                                    : !is_quiet(parent)) {
            return "the edit changes its parent or its siblings too";
        }
    }
    if (kept_is_claimed(keeper, table->from) &&
        (keeper->edit->planner->options->expand || split_is_partitioned(table->from) ||
         is_used_by_remade_routine(keeper, table))) {
        return "something new takes its name";
    }
    OBJECTS_EACH(column, old->columns) {
        const Pair *pair = pair_old_member(table, &column_kind, column->name);
        if (!has_safe_type(keeper, column) ||
            (pair != NULL && (pair->disturbances & DISTURB_RETYPED) != 0)) {
            return USES_CHANGE;
        }
    }
    return kept_uses_are_safe(keeper, table->from, NULL) ? NULL : USES_CHANGE;
}

const char *kept_column_obstacle(Keeper *keeper, const Pair *column) {
    const Pair *table = column->parent;
    const Column *old = as_column(column->from);
    VECTOR_EACH(name, as_table(table->from)->parents) {
        const Pair *parent = pairing_old(keeper->pairing, &table_kind, *name);
        const Pair *original = pair_old_member(parent, &column_kind, old->name);
        if (original != NULL && family_keeps_link(table, parent) && kept_is_leaving(original)) {
            return kept_obstacle(keeper, original->from);
        }
    }
    if (old->is_archived || old->is_inherited || family_of(table)->is_flattened ||
        family_of(table)->is_replaced || split_has_unprepared_children(table) ||
        as_table(table->to)->row_type.name != NULL) {
        return "the edit changes what gives its table the columns";
    }
    if (keeper->edit->planner->options->expand &&
        table_column(as_table(table->to), old->name) != NULL) {
        return "something new takes its name";
    }
    if (old->default_value.kind == VALUE_NONE &&
        column_has_required_domain(keeper->pairing->old_graph, old)) {
        return "its domain refuses the NULL that new rows would get";
    }
    return has_safe_type(keeper, old) && (column->disturbances & DISTURB_RETYPED) == 0
               ? NULL
               : USES_CHANGE;
}

/* Makes the copy of an old column fit the new schema. */
static void adapt_column(Keeper *keeper, const Column *old, Column *column) {
    const Pair *type = lasting_type(keeper, old);
    if (type != NULL && pair_is_renamed(type) && old->type.kind == TYPE_ENUM) {
        column->type.enumeration = type->to->name;
    } else if (type != NULL && pair_is_renamed(type)) {
        column->type.sql = type_named(keeper->arena, type->to->name).sql;
    }
    if (!kept_uses_are_safe(keeper, &old->object, &column_kind.fields[COLUMN_FIELD_DEFAULT]) ||
        (type != NULL && (type->disturbances & DISTURB_RELABELLED) != 0)) {
        column->default_value = (Value){0};
    }
    if (kept_is_claimed(keeper, &old->object)) {
        column->sequence = parked(keeper->arena, column->sequence);
    }
    kept_add_used(keeper, &old->object);
}

static bool gives_same_value(const Column *column) {
    return column->default_value.kind != VALUE_NONE &&
           column->default_value.kind != VALUE_RANDOM_UUID;
}

/* The new application leaves the column out. So it is optional, and has no default with which two
 * new rows would collide. */
static void keep_column(Keeper *keeper, const Pair *pair, Table *table) {
    Arena *arena = keeper->arena;
    const Column *old = as_column(pair->from);
    Column *column = object_copy(arena, pair->from);
    adapt_column(keeper, old, column);
    if (table_column(table, old->name) != NULL) {
        column->name = parked(arena, old->name);
    }
    if (gives_same_value(old) && !keeper->edit->planner->options->expand &&
        table_is_unique_on(arena, as_table(old->parent), old->name)) {
        column->default_value = (Value){0};
    }
    column->is_required =
        column_has_sequence(old) ||
        (old->is_inherited && old->is_required && old->default_value.kind == VALUE_SQL &&
         text_starts_with(old->default_value.text, "nextval("));
    column->not_null = column->is_required ? column->not_null : (NotNull){0};
    if (pair->to != NULL) {
        object_remove(&table->object, &column_kind, pair->to->name.name);
    }
    object_adopt(arena, &table->object, &column->object);
    pointer_map_put(&keeper->kept, old, column);
    map_add(keeper->edit->kept, online_label(arena, &old->object));
    map_add(keeper->edit->kept, online_label(arena, &column->object));
}

/* Whether NULL in a column can make the check fail. */
static bool minds_null(const char *sql) {
    static const char *const words[] = {"null", "notnull", "coalesce", "case",         "distinct",
                                        "true", "false",   "unknown",  "num_nonnulls", "num_nulls"};
    for (size_t index = 0; index < COUNT_OF(words); index++) {
        if (words_mention(sql, words[index])) {
            return true;
        }
    }
    return false;
}

static bool has_only_kept_columns(const Keeper *keeper, const Constraint *constraint) {
    VECTOR_EACH(name, constraint->columns) {
        const Column *old = table_column(as_table(constraint->parent), *name);
        if (old == NULL || pointer_map_get(&keeper->kept, old) == NULL) {
            return false;
        }
    }
    return true;
}

/* A foreign key would keep the new application from deleting the rows that it points at, or take
 * along rows that no longer belong to them. A check would bind the columns that stay. */
static bool is_harmless(const Keeper *keeper, const Object *member, const Column *kept) {
    const Constraint *constraint = as_constraint(member);
    const Index *index = as_index(member);
    bool is_expand = keeper->edit->planner->options->expand;
    if (text_equal(as_table(member->parent)->replica_index, member->name.name)) {
        return false;
    }
    if (index != NULL) {
        return !index->is_unique || (!index->has_nulls_not_distinct && index->sql == NULL &&
                                     (is_expand || !gives_same_value(kept)));
    }
    if (constraint->target.name != NULL) {
        return is_expand && !constraint->is_match_full &&
               constraint->on_delete == ACTION_SET_NULL &&
               has_only_kept_columns(keeper, constraint);
    }
    if (constraint->kind == CONSTRAINT_CHECK) {
        return !minds_null(text_lower(keeper->arena, constraint->sql)) &&
               (!is_expand || has_only_kept_columns(keeper, constraint)) &&
               (constraint->columns.count == 1 || kept->default_value.kind == VALUE_NONE);
    }
    return constraint->kind == CONSTRAINT_UNIQUE && !constraint->has_nulls_not_distinct;
}

static bool can_keep_member(Keeper *keeper, const Object *member, const Table *table) {
    return !kept_is_claimed(keeper, member) && table_constraint(table, member->name.name) == NULL &&
           kept_uses_are_safe(keeper, member, NULL);
}

/* The copy of one of the member's columns that is kept, or NULL. */
static const Column *find_kept_column(const Keeper *keeper, const Object *member) {
    const Strings columns = as_index(member) != NULL
                                ? index_columns(keeper->arena, as_index(member))
                                : as_constraint(member)->columns;
    VECTOR_EACH(name, columns) {
        const Column *old = table_column(as_table(member->parent), *name);
        const Column *kept = old != NULL ? pointer_map_get(&keeper->kept, old) : NULL;
        if (kept != NULL) {
            return kept;
        }
    }
    return NULL;
}

static bool is_in_family(const Pair *table) {
    return as_table(table->from)->parents.count > 0 || family_of(table)->partitions.count > 0 ||
           family_of(table)->heirs.count > 0;
}

/* Under --expand the old application still finds its rows by the old primary key. */
static void keep_members(Keeper *keeper, const Pair *pair, Table *table, const Kind *kind) {
    PAIRS_EACH(member, is_in_family(pair) ? NULL : pair, kind) {
        const Column *column = member->to == NULL ? find_kept_column(keeper, member->from) : NULL;
        const Constraint *key = as_constraint(member->from);
        if (column == NULL) {
            continue;
        }
        if (is_harmless(keeper, member->from, column) &&
            can_keep_member(keeper, member->from, table)) {
            object_adopt(keeper->arena, &table->object, object_copy(keeper->arena, member->from));
            pointer_map_put(&keeper->kept, member->from, member->from);
            kept_add_used(keeper, member->from);
        } else if (key != NULL && key->kind == CONSTRAINT_PRIMARY_KEY &&
                   keeper->edit->planner->options->expand &&
                   kept_uses_are_safe(keeper, member->from, NULL)) {
            Constraint *unique = object_copy(keeper->arena, member->from);
            unique->kind = CONSTRAINT_UNIQUE;
            unique->name = parked(keeper->arena, key->name);
            object_adopt(keeper->arena, &table->object, &unique->object);
        }
    }
}

static Table *own_copy(Keeper *keeper, const Pair *pair) {
    Table *table = pointer_map_get(&keeper->tables, pair);
    if (table == NULL) {
        table = table_copy(keeper->arena, as_table(pair->to));
        pointer_map_put(&keeper->tables, pair, table);
        pointer_map_put(&keeper->replaced, pair->to, table);
    }
    return table;
}

/* A new partition gets the kept column from its parent. */
static void pass_on(Keeper *keeper, const Pair *pair, const Table *table, const char *name) {
    const Pairs *const lists[] = {&family_of(pair)->partitions, &family_of(pair)->heirs};
    const Parents parents = {&table, 1, 0};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        OBJECTS_EACH(child, *lists[index]) {
            Table *own = child->from == NULL ? own_copy(keeper, child) : NULL;
            if (own != NULL && table_column(own, name) == NULL) {
                Column *column = copy_column(keeper->arena, &parents, name);
                column->position = VECTOR_LAST(own->columns)->position + 1;
                object_adopt(keeper->arena, &own->object, &column->object);
                pass_on(keeper, child, own, name);
            }
        }
    }
}

static void keep_columns(Keeper *keeper, const Pair *pair) {
    Table *table = NULL;
    PAIRS_EACH(column, pair, &column_kind) {
        if (kept_is_leaving(column) && kept_obstacle(keeper, column->from) == NULL) {
            table = own_copy(keeper, pair);
            keep_column(keeper, column, table);
            pass_on(keeper, pair, table, VECTOR_LAST(table->columns)->name);
        }
    }
    if (table != NULL) {
        VECTOR_SORT(table->columns, column_kind.compare);
        keep_members(keeper, pair, table, &constraint_kind);
        keep_members(keeper, pair, table, &index_kind);
    }
}

/* A key that cascades stays, unless the rows that it would take are meant for an archive. */
bool kept_key_is_in_the_way(const Pairing *pairing, const Pair *table, const Constraint *key) {
    bool gives_way = key->on_delete == ACTION_SET_NULL ||
                     (key->on_delete == ACTION_CASCADE && table->to == NULL);
    return key->target.name != NULL && !key->is_inherited && !gives_way && !is_in_family(table) &&
           !kept_is_leaving(pairing_old(pairing, &table_kind, key->target));
}

static void keep_table(Keeper *keeper, const Pair *pair) {
    const Table *old = as_table(pair->from);
    Table *table = table_copy(keeper->arena, old);
    bool is_parked = kept_is_claimed(keeper, pair->from);
    table->name.name = is_parked ? parked(keeper->arena, old->name.name) : old->name.name;
    table->relations.count = 0;
    for (size_t index = 0; index < old->columns.count; index++) {
        adapt_column(keeper, old->columns.items[index], table->columns.items[index]);
    }
    MEMBERS_EACH(member, pair->from) {
        const Constraint *key = as_constraint(member);
        if (key == NULL && member->kind != &index_kind) {
            continue;
        }
        bool is_in_the_way = key != NULL && kept_key_is_in_the_way(keeper->pairing, pair, key);
        if (is_in_the_way || is_parked || kept_is_claimed(keeper, member) ||
            !kept_uses_are_safe(keeper, member, NULL)) {
            object_remove(&table->object, member->kind, member->name.name);
        } else {
            kept_add_used(keeper, member);
        }
    }
    if (table->storage.clustered_on != NULL &&
        storage_find_index(&table->object, table->storage.clustered_on) == NULL) {
        table->storage.clustered_on = NULL;
    }
    if (table->replica_index != NULL &&
        storage_find_index(&table->object, table->replica_index) == NULL) {
        table->replica_index = NULL;
    }
    if (pair->to != NULL) {
        pointer_map_put(&keeper->replaced, pair->to, pair->to);
    }
    kept_add_used(keeper, pair->from);
    pointer_map_put(&keeper->kept, old, table);
    schema_adopt(keeper->arena, keeper->schema, &table->object);
}

void kept_add_tables(Keeper *keeper) {
    OBJECTS_EACH(pair, keeper->pairing->pairs[KIND_ID_table]) {
        if (kept_is_leaving(pair)) {
            if (kept_obstacle(keeper, pair->from) == NULL) {
                keep_table(keeper, pair);
            }
        } else if (pair_is_kept(pair) && pair->unopened == NULL) {
            keep_columns(keeper, pair);
        }
    }
}
