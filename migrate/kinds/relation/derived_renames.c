/* What takes its name from a model follows that model through a rename.
 *
 * When Tag becomes Label, the junction posts_tags becomes labels_posts and its column tag_id
 * becomes label_id. No marker says so, and without these pairs the links would be dropped. */
#include "lang/spelling.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/relation/relation.h"

typedef struct {
    Pairing *pairing;
    SchemaIndex old, wanted;
} Follower;

/* A junction's columns, in the order of its sides, which their positions need not keep. */
static const Object *side_column(const Object *object, size_t side) {
    const Table *junction = as_table(object);
    const Constraint *key = table_primary_key(junction);
    return key != NULL && key->columns.count == 2
               ? object_find(object, &column_kind, key->columns.items[side])
               : &junction->columns.items[side]->object;
}

/* Which of a junction's two roles is the one that named it before; NULL for neither. */
static const JunctionRole *find_naming_role(const char *old, const Table *from, const Table *to,
                                            bool by_marker) {
    const JunctionRole *roles = to->roles;
    bool is_spent = text_equal(from->origin.name, to->origin.name);
    for (size_t side = 0; side < 2; side++) {
        /* The first role keeps its name against a marker that may be left from long ago. */
        bool is_stale = side == 1 && roles[0].old_name == NULL && text_equal(roles[0].name, old);
        if ((by_marker || !is_spent) && !is_stale && text_equal(roles[side].old_name, old)) {
            return &roles[side];
        }
    }
    return text_equal(roles[0].name, old)   ? &roles[0]
           : text_equal(roles[1].name, old) ? &roles[1]
                                            : NULL;
}

/* If the other role names the junction now, each link is read from its other end. */
static void join_roles(Pairing *pairing, const Table *from, const Table *to,
                       const JunctionRole *role) {
    Pair *pair = pairing_add(pairing, &from->object, &to->object);
    for (size_t side = 0; role != to->roles && side < 2; side++) {
        pairing_add_member(pairing, pair, side_column(pair->from, side),
                           side_column(pair->to, 1 - side));
    }
}

static void follow_junction(Follower *follower, const Table *old_owner, const Relation *relation,
                            bool by_marker) {
    Pairing *pairing = follower->pairing;
    const Table *to = schema_table(&follower->wanted, relation->junction);
    if (to == NULL || pairing_new_named(pairing, &table_kind, to->name) != NULL) {
        return;
    }
    OBJECTS_EACH(old, old_owner->relations) {
        const Table *from = schema_table(&follower->old, old->junction);
        if (from == NULL || from->columns.count < 2 || old->kind != relation->kind ||
            pairing_old(pairing, &table_kind, from->name) != NULL ||
            !text_equal(pairing_model(pairing, old->model), relation->model)) {
            continue;
        }
        const JunctionRole *naming = to->roles != NULL && old->role != NULL
                                         ? find_naming_role(old->role, from, to, by_marker)
                                         : NULL;
        if (naming != NULL) {
            join_roles(pairing, from, to, naming);
            return;
        }
        const char *role = old->role != NULL ? old->role : name_snake(pairing->arena, old->model);
        if (by_marker ? text_equal(to->origin.name, role) : text_equal(old->role, relation->role)) {
            pairing_add(pairing, &from->object, &to->object);
            return;
        }
    }
}

/* A junction of other tables may want an old one's name, but not its rows. A model may take over a
 * junction, as when it gains a field. */
static void pair_namesake(Follower *follower, const Table *table) {
    Pairing *pairing = follower->pairing;
    const Table *namesake = schema_table(&follower->old, table->name);
    Pair *pair = pairing_new_named(pairing, &table_kind, table->name);
    if (pair == NULL) {
        pairing_add(pairing, NULL, &table->object);
    } else if (pair->from == NULL && table->kind == TABLE_MODEL && namesake != NULL &&
               namesake->kind == TABLE_JUNCTION &&
               pairing_old(pairing, &table_kind, namesake->name) == NULL) {
        pairing_set_old(pairing, pair, &namesake->object);
    }
}

void relation_follow_junctions(Context *context, Pairing *pairing) {
    Arena *scratch = arena_child(context->arena);
    Follower follower = {pairing, schema_index(scratch, pairing->from),
                         schema_index(scratch, pairing->to)};
    const Pairs *tables = &pairing->pairs[KIND_ID_table];
    size_t count = tables->count;
    for (size_t step = 0; step < 2 * count; step++) {
        const Pair *owner = tables->items[step % count];
        OBJECTS_EACH(relation, as_table(owner->to)->relations) {
            if (owner->from != NULL) {
                follow_junction(&follower, as_table(owner->from), relation, step >= count);
            }
        }
    }
    OBJECTS_EACH(table, pairing->to->tables) {
        pair_namesake(&follower, table);
    }
    arena_free(scratch);
}

static QualifiedName target_of(const Object *column) {
    OBJECTS_EACH(key, as_table(column->parent)->constraints) {
        if (key->kind == CONSTRAINT_FOREIGN_KEY &&
            strings_contain(&key->columns, column->name.name)) {
            return key->target;
        }
    }
    return (QualifiedName){0};
}

static void pair_if_free(Pairing *pairing, Pair *table, const Object *from, const Object *to) {
    if (pair_old_member(table, &column_kind, from->name.name) == NULL &&
        pair_new_member(table, &column_kind, to->name.name) == NULL) {
        pairing_add_member(pairing, table, from, to);
    }
}

static void follow_sides(Pairing *pairing, Pair *junction) {
    for (size_t step = 0; step < 4; step++) {
        const Object *to = side_column(junction->to, step / 2);
        const Object *from = side_column(junction->from, step % 2);
        if (pairing_old(pairing, &table_kind, target_of(from)) ==
            pairing_new_named(pairing, &table_kind, target_of(to))) {
            pair_if_free(pairing, junction, from, to);
        }
    }
}

static bool has_default_column(Arena *arena, const Relation *relation) {
    return text_equal(relation->column,
                      arena_format(arena, "%s_%s", name_snake(arena, relation->model),
                                   relation->kind == RELATION_ARRAY ? "ids" : "id"));
}

void relation_follow_columns(Context *context, Pairing *pairing, Pair *table) {
    const Table *old = as_table(table->from);
    const Table *wanted = as_table(table->to);
    if (old->kind == TABLE_JUNCTION && wanted->kind == TABLE_JUNCTION) {
        follow_sides(pairing, table);
        return;
    }
    family_follow_columns(pairing, table);
    OBJECTS_EACH(to, wanted->relations) {
        OBJECTS_EACH(from, old->relations) {
            if (to->column != NULL && from->kind == to->kind &&
                !text_equal(from->model, to->model) &&
                text_equal(pairing_model(pairing, from->model), to->model) &&
                has_default_column(context->arena, from) &&
                has_default_column(context->arena, to)) {
                pair_if_free(pairing, table, &table_column(old, from->column)->object,
                             &table_column(wanted, to->column)->object);
            }
        }
    }
}
