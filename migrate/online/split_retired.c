/* Old indexes and constraints serve until those that replace them are valid. */
#include "migrate/diff/compare.h"
#include "migrate/kinds/family/family.h"
#include "migrate/model/naming.h"
#include "migrate/online/split.h"

static const char *retired_name(Arena *arena, const char *name) {
    return naming_hashed(arena, arena_format(arena, "_retired:%s", name), name);
}

static bool is_key(const Object *member) {
    return as_index(member) != NULL ? as_index(member)->is_unique
                                    : constraint_has_index(as_constraint(member));
}

static Strings columns_of(Arena *arena, const Object *member) {
    return as_index(member) != NULL ? index_columns(arena, as_index(member))
                                    : as_constraint(member)->columns;
}

/* Whether something that the member uses goes or changes. A key that is retired does not count. */
static bool is_disturbed(const Splitter *splitter, const Object *member) {
    const Pairing *pairing = splitter->edit->pairing;
    const unsigned minded = DISTURB_GONE | DISTURB_RETYPED | DISTURB_REDEFINED;
    Edges edges = *graph_edges(pairing->old_graph, member);
    FIELD_UNSHARE(splitter->arena, edges);
    VECTOR_EACH(edge, edges) {
        const Pair *owner = pairing_of(pairing, object_top(edge->target));
        const Pair *pair = pairing_of(pairing, edge->target);
        if ((owner != NULL && owner->to == NULL) ||
            (pair != NULL && (pair->disturbances & minded) != 0 &&
             pointer_map_get(&splitter->retired, edge->target) == NULL)) {
            return true;
        }
    }
    return false;
}

bool split_can_stay(const Splitter *splitter, const Change *drop) {
    const Constraint *constraint = old_constraint(drop);
    const Index *index = old_index(drop);
    const Strings columns = columns_of(splitter->arena, drop->from);
    VECTOR_EACH(name, columns) {
        const Pair *column = pair_old_member(drop->pair->parent, &column_kind, *name);
        if (column != NULL && ((column->disturbances & (DISTURB_GONE | DISTURB_RETYPED)) != 0 ||
                               column->to->is_archived)) {
            return false;
        }
    }
    bool has_sql =
        index != NULL ? index->sql != NULL || index->predicate != NULL : constraint->sql != NULL;
    return !(has_sql && splitter->changes_enums) && !drop->pair->parent->to->is_archived &&
           !is_disturbed(splitter, drop->from);
}

static void note_claims(Splitter *splitter) {
    SCHEMA_EACH(object, splitter->edit->pairing->to) {
        name_map_put(&splitter->claims, object->name, object);
        MEMBERS_EACH(member, object) {
            const Claim claim = object_claim(member);
            if (claim.name != NULL && claim.lookups != 0) {
                name_map_put(&splitter->claims, (QualifiedName){object->name.space, claim.name},
                             member);
            }
        }
    }
    splitter->has_claims = true;
}

/* It keeps its name, which the application may know, unless something new takes that. */
static const char *name_meanwhile(Splitter *splitter, const Pair *table, const char *name) {
    if (!splitter->has_claims) {
        note_claims(splitter);
    }
    while (name_map_get(&splitter->claims, (QualifiedName){table->to->name.space, name}) != NULL ||
           object_find(table->to, &constraint_kind, name) != NULL) {
        name = retired_name(splitter->arena, name);
    }
    return name;
}

static void translate_columns(const Pair *table, Strings *names) {
    VECTOR_EACH(name, *names) {
        *name = translate_member(table, *name);
    }
}

/* A copy that calls the tables and columns by their new names. */
static Object *translated(Splitter *splitter, const Pair *table, const Object *old) {
    Pairing *pairing = splitter->edit->pairing;
    Object *copy = object_copy(splitter->arena, old);
    if (copy->kind == &index_kind) {
        Index *index = (Index *)copy;
        VECTOR_EACH(key, index->keys) {
            key->column = translate_member(table, key->column);
        }
        translate_columns(table, &index->included);
        index->predicate = translate_sql(pairing, table, FRAGMENT_EXPRESSION, index->predicate);
        index->sql = translate_sql(pairing, table, FRAGMENT_INDEX, index->sql);
        return copy;
    }
    Constraint *key = (Constraint *)copy;
    translate_columns(table, &key->columns);
    translate_columns(table, &key->included);
    translate_columns(table, &key->cleared);
    key->sql = translate_sql(pairing, table, constraint_fragment_kind(key), key->sql);
    if (key->target.name != NULL) {
        translate_columns(pairing_old(pairing, &table_kind, key->target), &key->target_columns);
        key->target = translate_name(pairing, MENTION_RELATION, key->target);
    }
    return copy;
}

/* The columns of a primary key or a replica identity have to be required. */
static bool is_identity(const Object *member) {
    const Table *table = as_table(member->parent);
    const Constraint *key = as_constraint(member);
    return (key != NULL && key->kind == CONSTRAINT_PRIMARY_KEY) ||
           (table != NULL && text_equal(table->replica_index, member->name.name));
}

static void keep_required(Splitter *splitter, const Pair *table, const Object *old) {
    const Strings columns = columns_of(splitter->arena, old);
    VECTOR_EACH(name, columns) {
        const Pair *pair = pair_old_member(table, &column_kind, *name);
        Column *column = table_column(split_table(splitter, table->to->name), pair->to->name.name);
        column->not_null = column->is_required ? column->not_null : as_column(pair->from)->not_null;
        column->is_required = true;
    }
}

/* `original` is the name that its original has meanwhile, if it is a copy. */
static void keep(Splitter *splitter, const Pair *table, const Object *old, const char *original,
                 OnlineStep end) {
    const Pairs *const lists[] = {&family_of(table)->partitions, &family_of(table)->heirs};
    const char *name = name_meanwhile(splitter, table, old->name.name);
    pointer_map_put(&splitter->retired, old, old);
    if (splitter->step < end) {
        Object *copy = translated(splitter, table, old);
        copy->name.name = name;
        if (original != NULL) {
            copy_set_original(copy, original);
        }
        object_adopt(splitter->arena, split_owner(splitter, table->to->name), copy);
        if (is_identity(old)) {
            keep_required(splitter, table, old);
        }
    }
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        OBJECTS_EACH(child, *lists[index]) {
            const Object *copy = pair_is_kept(child) ? copy_find(child->from, old) : NULL;
            if (copy != NULL) {
                keep(splitter, child, copy, name, end);
            }
        }
    }
}

/* A child that comes or goes, or that takes the copy for its own, would need more than its old
 * copy. */
static bool has_settled_family(const Pair *table, const Object *old) {
    const Pairs *const lists[] = {&family_of(table)->partitions, &family_of(table)->heirs};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        OBJECTS_EACH(child, *lists[index]) {
            const Object *copy = pair_is_kept(child) ? copy_find(child->from, old) : NULL;
            const Pair *pair =
                copy != NULL ? pair_old_member(child, copy->kind, copy->name.name) : NULL;
            if (!pair_is_kept(child) || (pair != NULL && pair->to != NULL && !pair->is_remade) ||
                (copy != NULL && !has_settled_family(child, copy))) {
                return false;
            }
        }
    }
    return true;
}

static bool shares_column(const Pair *table, const Strings *old, const Strings *wanted) {
    VECTOR_EACH(name, *old) {
        if (strings_contain(wanted, translate_member(table, *name))) {
            return true;
        }
    }
    return false;
}

/* An old check would refuse the values that a fill or data.sql writes for the new one. Two foreign
 * keys to different tables would refuse nearly all. */
static bool is_replaced(const Splitter *splitter, const Change *drop) {
    const Pair *table = drop->pair->parent;
    const Constraint *old = old_constraint(drop);
    const QualifiedName target =
        old->target.name != NULL
            ? translate_name(splitter->edit->pairing, MENTION_RELATION, old->target)
            : old->target;
    if (splitter->edit->planner->options->with_data || old->is_scaffold) {
        return false;
    }
    VECTOR_EACH(name, old->columns) {
        const Pair *column = pair_old_member(table, &column_kind, *name);
        if (column != NULL && online_fill_of(splitter->edit, column->to) != NULL) {
            return false;
        }
    }
    PAIRS_EACH(pair, table, &constraint_kind) {
        const Constraint *added = pair->from == NULL ? as_constraint(pair->to) : NULL;
        if (added != NULL && !constraint_has_index(added) &&
            (!added->is_not_valid || split_awaits_key(splitter, added)) && !added->is_scaffold &&
            qualified_equal(added->target, target) &&
            shares_column(table, &old->columns, &added->columns)) {
            return true;
        }
    }
    return false;
}

/* The tables whose old keys a foreign key may rest on. */
static PointerMap find_rested_on(const Splitter *splitter) {
    PointerMap tables = {.arena = splitter->arena};
    OBJECTS_EACH(change, splitter->edit->changes) {
        const Constraint *key = old_constraint(change);
        const Pair *target = change->verb == VERB_DROP && key != NULL && key->target.name != NULL
                                 ? pairing_old(splitter->edit->pairing, &table_kind, key->target)
                                 : NULL;
        if (target != NULL) {
            pointer_map_put(&tables, target, target);
        }
    }
    return tables;
}

static bool has_relaxed_column(const Splitter *splitter, const Change *drop) {
    const Strings columns = columns_of(splitter->arena, drop->from);
    VECTOR_EACH(name, columns) {
        const Pair *column = pair_old_member(drop->pair->parent, &column_kind, *name);
        if (column != NULL && column->to != NULL && !as_column(column->to)->is_required) {
            return true;
        }
    }
    return false;
}

/* The step that drops it. Only a plain index that nothing rests on can go concurrently. */
static OnlineStep choose_end(Splitter *splitter, const Change *drop, const PointerMap *rested_on) {
    const Pair *table = drop->pair->parent;
    const Constraint *constraint = old_constraint(drop);
    bool is_keyed = name_map_get(&splitter->keyed, table->to->name) != NULL;
    if (constraint != NULL) {
        bool is_needed = is_key(drop->from) ? is_keyed : is_replaced(splitter, drop);
        bool is_plain_key =
            constraint->kind == CONSTRAINT_PRIMARY_KEY || constraint->kind == CONSTRAINT_UNIQUE;
        return is_needed && (drop->to == NULL || is_plain_key) ? ONLINE_ATTACH : ONLINE_PREPARE;
    }
    if (drop->to != NULL) {
        return ONLINE_PREPARE;
    }
    if (split_is_partitioned(table->from) ||
        (is_key(drop->from) && (pointer_map_get(rested_on, table) != NULL ||
                                (is_identity(drop->from) && has_relaxed_column(splitter, drop))))) {
        return is_keyed || !is_key(drop->from) ? ONLINE_ATTACH : ONLINE_PREPARE;
    }
    return ONLINE_RETIRE;
}

/* Keys come first, because an old foreign key can stay only if its key does. */
void split_keep_retired(Splitter *splitter) {
    const PointerMap rested_on = find_rested_on(splitter);
    for (int pass = 0; pass < 2; pass++) {
        OBJECTS_EACH(change, splitter->edit->changes) {
            if ((!change_is(change, VERB_DROP, &index_kind) &&
                 !change_is(change, VERB_DROP, &constraint_kind)) ||
                is_key(change->from) != (pass == 0) || !split_can_defer(splitter, change) ||
                copy_original_name(change->from) != NULL) {
                continue;
            }
            OnlineStep end = choose_end(splitter, change, &rested_on);
            if (end != ONLINE_PREPARE && split_can_stay(splitter, change) &&
                has_settled_family(change->pair->parent, change->from)) {
                keep(splitter, change->pair->parent, change->from, NULL, end);
            }
        }
    }
}

bool split_rests_on_retired(const Splitter *splitter, const Pair *key) {
    return key != NULL && pair_is_kept(key) && split_awaits_key(splitter, as_constraint(key->to)) &&
           !is_disturbed(splitter, key->from);
}

static const char *name_by_now(Splitter *splitter, const Change *change, const Table *table,
                               const char *old) {
    const char *retired = old != NULL ? name_meanwhile(splitter, change->pair, old) : NULL;
    return old == NULL                                           ? NULL
           : storage_find_index(&table->object, retired) != NULL ? retired
           : storage_find_index(&table->object, old) != NULL     ? old
                                                                 : NULL;
}

void split_defer_choice(Splitter *splitter, const Change *change) {
    const Table *from = old_table(change);
    if (change->verb != VERB_ALTER || splitter->step >= ONLINE_ATTACH ||
        change->pair->kind != &table_kind || !split_can_defer(splitter, change)) {
        return;
    }
    bool is_identity_change = table_change_is(change, TABLE_FIELD_REPLICA_INDEX) ||
                              table_change_is(change, TABLE_FIELD_REPLICA_IDENTITY);
    if (change->field->offset == STORAGE_OFFSET(clustered_on)) {
        Table *table = split_table(splitter, change->to->name);
        table->storage.clustered_on =
            name_by_now(splitter, change, table, from->storage.clustered_on);
    } else if (is_identity_change && (new_table(change)->replica_index != NULL ||
                                      name_map_get(&splitter->keyed, change->to->name) != NULL)) {
        Table *table = split_table(splitter, change->to->name);
        table->replica_index = name_by_now(splitter, change, table, from->replica_index);
        table->replica_identity = from->replica_index != NULL && table->replica_index == NULL
                                      ? REPLICA_FULL
                                      : from->replica_identity;
    }
}
