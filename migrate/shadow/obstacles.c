/* What keeps a change from going through a shadow column, as far as the project shows it. */
#include "migrate/kinds/domain/domain.h"
#include "migrate/kinds/view/view.h"
#include "migrate/shadow/shadow.h"

#define TEXT(...) arena_format(search->arena, __VA_ARGS__)
#define APART "Make that change in a migration of its own."

typedef struct {
    Arena *arena;
    const ShadowPlan *plan;
    const Pairing *pairing;
    ObjectList *needs;
    PointerMap changed; /* each object of `to` that the edit makes or alters, to a change */
    PointerMap seen;
    const Change *current;
    Obstacle found;
} Search;

static void block(Search *search, const char *reason, const char *hint) {
    if (search->found.change == NULL) {
        search->found = (Obstacle){search->current, reason, hint};
    }
}

static void follow_uses(Search *search, const Object *user);

/* What is new is made first. What the edit changes is not yet as the shadow needs it. */
static void need(Search *search, const Object *object) {
    if (pointer_map_get(&search->seen, object) != NULL) {
        return;
    }
    pointer_map_put(&search->seen, object, object);
    const Change *change = pointer_map_get(&search->changed, object);
    bool is_relation = object->kind == &table_kind || object->kind == &view_kind;
    if (change != NULL && (change->from != NULL || is_relation || change->pair->parent != NULL)) {
        block(search,
              TEXT("it needs %s, which the same edit changes (%s)",
                   change_label(search->arena, object), change->description),
              APART);
    } else if (!is_relation) {
        if (change != NULL) {
            VECTOR_PUSH(search->arena, *search->needs, (Object *)object);
        }
        follow_uses(search, object);
        MEMBERS_EACH(member, object) {
            follow_uses(search, member);
        }
    }
}

/* The columns and keys that a twin uses are seen to elsewhere. */
static void follow_uses(Search *search, const Object *user) {
    Edges edges = *graph_edges(search->pairing->new_graph, user);
    FIELD_UNSHARE(search->arena, edges);
    VECTOR_EACH(edge, edges) {
        const Object *top = object_top(edge->target);
        if (user->parent == NULL || user->parent->kind != &table_kind || top->kind != &table_kind) {
            need(search, top);
        }
    }
}

static void note_changes(Search *search) {
    OBJECTS_EACH(change, search->pairing->changes) {
        bool is_cosmetic =
            change->verb == VERB_ALTER && (change->field->effect == FIELD_MODEL_ONLY ||
                                           change->field->offset == offsetof(Object, comment));
        const Pair *owner = change->pair->parent != NULL ? change->pair->parent : change->pair;
        bool is_within_table =
            owner->kind == &table_kind && (owner != change->pair || change->verb == VERB_ALTER);
        bool is_new_value =
            owner->kind == &enumeration_kind && owner != change->pair && change->from == NULL;
        if (owner->to != NULL && !is_cosmetic && !is_within_table && !is_new_value) {
            pointer_map_put(&search->changed, owner->to, change);
        }
        if (change_is(change, VERB_CREATE, &extension_kind) && change->from == NULL) {
            VECTOR_PUSH(search->arena, *search->needs, (Object *)change->to);
        }
    }
}

static void check_partitions(Search *search, const Pair *table, const char *column) {
    OBJECTS_EACH(partition, family_of(table)->partitions) {
        const Pair *own = column != NULL && partition->to != NULL
                              ? pair_new_member(partition, &column_kind, column)
                              : NULL;
        if (!pair_is_kept(partition) || !family_keeps_link(partition, table)) {
            block(search, "the same edit changes the table's partitions", APART);
        } else if (own != NULL && as_column(own->to)->is_required &&
                   !table_column(as_table(table->to), column)->is_required) {
            block(search,
                  TEXT("the column is required in the partition %s alone",
                       change_label(search->arena, partition->to)),
                  "Require it in the whole table first.");
        } else {
            check_partitions(search, partition, column);
        }
    }
}

static void check_table(Search *search, const Pair *pair, const char *column) {
    const Table *table = as_table(pair->to);
    const Family *family = family_of(pair);
    if (pair->is_remade || family->is_flattened || family->is_replaced) {
        block(search, "the table has to be copied for its partition key", "");
    } else if (family->heirs.count > 0 || (table->parents.count > 0 && table->bounds == NULL)) {
        block(search, "the table takes part in inheritance, which passes no trigger on", "");
    } else if (table->row_type.name != NULL) {
        block(search, "a table of a composite type can have no further column", "");
    } else if (!text_equal(table->name.space, pair->from->name.space)) {
        block(search, "the same edit moves the table to another schema", APART);
    }
    check_partitions(search, pair, column);
}

static void check_domain(Search *search, const ColumnType *type) {
    const Domain *domain =
        type->is_array ? NULL : as_domain(type_declaration(search->pairing->new_graph, type));
    if (domain != NULL && (domain->is_required || domain->checks.count > 0 ||
                           domain->default_value.kind != VALUE_NONE)) {
        block(search,
              TEXT("the domain %s has rules or a default, which PostgreSQL applies to every row at "
                   "once",
                   change_label(search->arena, &domain->object)),
              "Use its base type, with a check on the table.");
    } else if (domain != NULL) {
        check_domain(search, &domain->type);
    }
}

static void check_shadow(Search *search, const Shadow *shadow) {
    const Change *change = shadow->change;
    const Column *from = old_column(change);
    const Column *to = new_column(change);
    search->current = change;
    if (type_is_replaced(search->pairing, column_kept_type(search->pairing, change->pair))) {
        block(search, "its type is replaced by another of the same name",
              "Declare a second type, and give the column that.");
    }
    check_table(search, change->pair->parent, to->name);
    check_domain(search, &to->type);
    if (from->generation == GENERATION_COMPUTED || to->generation == GENERATION_COMPUTED) {
        block(search, "the column is computed", APART);
    } else if (from->is_archived || to->is_archived || to->parent->is_archived ||
               from->parent->is_archived) {
        block(search, "it is an archive, which has to outlive its type",
              "Archive it in a migration of its own, and remove the type once it is purged.");
    } else if (from->is_required && to->is_required && !shadow_is_required(shadow)) {
        block(search, "the column's NOT NULL is not valid", "Validate it first.");
    }
    /* This stands for all that the shadow and its conversion use. */
    Column stand_in = {.type = to->type,
                       .collation = to->collation,
                       .collation_space = to->collation_space,
                       .computed_by = column_conversion(change)};
    stand_in.object = to->object;
    follow_uses(search, &stand_in.object);
    VECTOR_EACH(name, shadow->sources) {
        const Pair *source = pair_new_member(change->pair->parent, &column_kind, *name);
        if (source == NULL || source->from == NULL ||
            as_column(source->from)->generation == GENERATION_COMPUTED) {
            block(search,
                  TEXT("its conversion reads %s, which is not a stored column before and after the "
                       "edit",
                       *name),
                  "Add or remove that column in a migration of its own.");
        }
    }
}

static bool is_partitioned(const Pair *table) {
    return table != NULL && storage_of(table->to)->partition_key != NULL;
}

static void check_twin(Search *search, const Change *change) {
    const Pair *table = change->pair->parent;
    const char *label = change_label_on_owner(search->arena, change->to);
    const Constraint key = new_constraint(change) != NULL
                               ? constraint_unfold(search->arena, new_constraint(change))
                               : (Constraint){0};
    if (key.kind == CONSTRAINT_RAW || key.is_temporal) {
        block(search, TEXT("PostgreSQL cannot build %s concurrently", label), "");
    } else if (key.kind != CONSTRAINT_FOREIGN_KEY && key.timing != TIMING_IMMEDIATE) {
        block(search,
              TEXT("%s is deferrable, which an index cannot be while it is built concurrently",
                   label),
              "Make it immediate first.");
    } else if (key.on_delete == ACTION_SET_DEFAULT || key.on_update == ACTION_SET_DEFAULT) {
        block(search, TEXT("%s sets a default, which the shadow does not have", label),
              "Give it another action first.");
    } else if (key.target.name != NULL &&
               is_partitioned(pairing_new_named(search->pairing, &table_kind, key.target))) {
        block(search,
              TEXT("%s refers to a partitioned table, whose key cannot take over an index", label),
              "Remove that foreign key first, and add it again afterwards.");
    } else if (new_table(change)->has_partitions_elsewhere && key.kind != CONSTRAINT_CHECK) {
        block(search,
              TEXT("%s has to be built on each partition, and those are managed elsewhere", label),
              "");
    }
    check_partitions(search, table, NULL);
    follow_uses(search, change->to);
}

Obstacle shadow_find_obstacle(const ShadowPlan *plan, ObjectList *needs) {
    Arena *arena = plan->arena;
    Search search = {
        arena, plan, plan->transition.pairing, needs, {.arena = arena}, .seen = {.arena = arena}};
    if (plan->tables.count == 0) {
        return search.found;
    }
    note_changes(&search);
    OBJECTS_EACH(table, plan->tables) {
        OBJECTS_EACH(shadow, table->shadows) {
            check_shadow(&search, shadow);
        }
    }
    OBJECTS_EACH(twin, plan->twins) {
        const ShadowTable *own = name_map_get(&plan->by_table, new_table(twin)->name);
        search.current = (own != NULL ? own : plan->tables.items[0])->shadows.items[0]->change;
        check_twin(&search, twin);
    }
    return search.found;
}
