/*   stage           up.sql                  down.sql
 *   prepare         new types, a first look drop those
 *   add_shadows     add                     drop
 *   copy            copy
 *   build_shadows   build the twins         drop them
 *   (the edit)      swap                    build twins the other way, swap, build the first again
 *   drop_shadows    drop the old columns    add them, copy the other way */
#include "migrate/shadow/stages.h"

#include "migrate/diff/diff.h"
#include "migrate/diff/rules.h"
#include "migrate/online/online.h"
#include "migrate/shadow/shadow.h"

typedef struct {
    const Planner *planner;
    Arena *arena;
    ShadowPlan *forward, *back;
    ObjectList early; /* new objects that the shadows need */
    ObjectList late;  /* old ones that the old columns need, until those are dropped */
} Stager;

static ShadowPlan *new_plan(const Planner *planner) {
    Arena *arena = planner->context->arena;
    ShadowPlan *plan = ARENA_NEW(arena, ShadowPlan);
    *plan = (ShadowPlan){.arena = arena,
                         .dialect = planner->dialect,
                         .by_table = name_map(arena),
                         .twin_keys = {.arena = arena}};
    return plan;
}

static void find_twins(ShadowPlan *plan, const Pairing *other, DiffPurpose purpose) {
    Pairing *own = pairing_invert(other);
    own->substitute = &plan->substitute;
    plan->transition =
        (Transition){own, diff_schemas(own, purpose), .is_undo = purpose == DIFF_UNDO};
    twins_choose(plan);
}

/* Leaves out the shadows that only the rollback would have. */
static void keep_shared(ShadowPlan *back) {
    size_t tables = 0;
    OBJECTS_EACH(table, back->tables) {
        size_t kept = 0;
        OBJECTS_EACH(shadow, table->shadows) {
            table->shadows.items[kept] = shadow;
            kept += shadow->other != NULL;
        }
        table->shadows.count = kept;
        back->tables.items[tables] = table;
        tables += kept > 0;
    }
    back->tables.count = tables;
    back->twins.count = 0;
    back->twin_keys = (Map){.arena = back->arena};
}

static Obstacle choose(Stager *stager, const Pairing *pairing) {
    Pairing *inverse = pairing_invert(pairing);
    diff_schemas(inverse, DIFF_UNDO);
    shadow_substitute(stager->forward, stager->back);
    shadow_choose(stager->forward, pairing, NULL);
    shadow_choose(stager->back, inverse, stager->forward);
    find_twins(stager->forward, inverse, DIFF_FORWARD);
    find_twins(stager->back, pairing, DIFF_UNDO);
    Obstacle obstacle = shadow_find_obstacle(stager->forward, &stager->early);
    if (obstacle.change == NULL &&
        shadow_find_obstacle(stager->back, &stager->late).change != NULL) {
        stager->late.count = 0;
        keep_shared(stager->back);
        find_twins(stager->back, pairing, DIFF_UNDO);
        obstacle = shadow_find_obstacle(stager->back, &stager->late);
        obstacle.change = obstacle.change != NULL
                              ? shadow_of_column(stager->back, new_table(obstacle.change)->name,
                                                 obstacle.change->to->name.name)
                                    ->other->change
                              : NULL;
    }
    return obstacle;
}

/* The inverse of the pairing, whose new side has been given those objects of its old one. */
static Pairing *invert_keeping(const Pairing *pairing, const ObjectList *kept) {
    Pairing *copy = pairing_invert(pairing_invert(pairing));
    Schema *schema = schema_copy(pairing->arena, pairing->to);
    OBJECTS_EACH(object, *kept) {
        schema_adopt(pairing->arena, schema, object);
        if (diff_rules(object->kind)->way == PAIR_BY_MARKER) {
            Pair *pair = pairing_of(copy, object);
            pairing_set_new(copy, pair, object);
            pairing_complete_members(copy, pair);
        }
    }
    schema_sort(schema);
    pairing_set_schema(copy, schema);
    return pairing_invert(copy);
}

static Stage *add_stage(const Stager *stager, const Schema *from, const Schema *to,
                        const char *suffix) {
    Plan *plan = stager->planner->plan;
    size_t known = plan->stages.count;
    if (from != to) {
        stage_add_between(stager->planner, from, to, suffix);
    }
    if (plan->stages.count == known) {
        VECTOR_PUSH(stager->arena, plan->stages,
                    (Stage){from, to, suffix, .up_sql = "", .down_sql = "",
                            .is_transactional = true, .is_down_transactional = true});
    }
    return &VECTOR_LAST(plan->stages);
}

static const char *join(const Stager *stager, const char *first, const char *second) {
    Buffer sql = {.arena = stager->arena};
    stage_append_sql(&sql, first, false);
    stage_append_sql(&sql, second, false);
    return buffer_text(&sql);
}

static void add_preparation(const Stager *stager, const Schema *before, const Schema *prepared) {
    const ShadowPlan *plan = stager->forward;
    const char *first_look = shadow_first_look_sql(plan, false);
    Stage *stage = NULL;
    if (stager->early.count > 0 || *first_look != '\0') {
        stage = add_stage(stager, before, prepared, "prepare");
        stage->up_sql = join(stager, stage->up_sql, first_look);
    }
    stage = add_stage(stager, prepared, prepared, "add_shadows");
    stage->up_sql = shadow_add_sql(plan, NULL);
    stage->down_sql = shadow_drop_sql(plan, NULL, false);
    OBJECTS_EACH(table, plan->tables) {
        OBJECTS_EACH(shadow, table->shadows) {
            VECTOR_PUSH(stager->arena, stage->derived,
                        (DataPlace){table->pair->from->name.space, table->pair->from->name.name,
                                    shadow->name});
        }
    }
    stage = add_stage(stager, prepared, prepared, "copy");
    stage->up_sql = shadow_copy_sql(plan, NULL);
    stage->is_transactional = stage->is_down_transactional = false;
    stage = add_stage(stager, prepared, prepared, "build_shadows");
    stage->up_sql = shadow_build_sql(plan, false);
    stage->down_sql = shadow_unbuild_sql(plan);
    stage->is_transactional = stage->is_down_transactional = false;
}

static bool is_only_for_undo(const Shadow *shadow) {
    return shadow->other == NULL;
}

static bool is_for_both(const Shadow *shadow) {
    return shadow->other != NULL;
}

/* It ends where `build_shadows` did, so that the next `up` can swap again. */
static void wrap_rollback(const Stager *stager, Stage *stage) {
    Buffer sql = {.arena = stager->arena};
    stage_append_sql(&sql, shadow_first_look_sql(stager->back, true), true);
    stage_append_sql(&sql, shadow_add_sql(stager->back, is_only_for_undo), true);
    stage_append_sql(&sql, shadow_copy_sql(stager->back, is_only_for_undo), false);
    stage_append_sql(&sql, shadow_build_sql(stager->back, false), false);
    stage_append_sql(&sql, stage->down_sql, stage->is_down_transactional);
    stage_append_sql(&sql, shadow_drop_sql(stager->back, is_only_for_undo, true), true);
    stage_append_sql(&sql, shadow_build_sql(stager->forward, true), false);
    stage->down_sql = buffer_text(&sql);
    stage->is_down_transactional = false;
    OBJECTS_EACH(table, stager->back->tables) {
        OBJECTS_EACH(shadow, table->shadows) {
            if (is_only_for_undo(shadow)) {
                VECTOR_PUSH(stager->arena, stage->derived,
                            (DataPlace){table->pair->from->name.space, table->pair->from->name.name,
                                        new_column(shadow->change)->name});
            }
        }
    }
}

static void add_clearing(const Stager *stager, const Schema *swapped, const Schema *after) {
    Stage *stage = add_stage(stager, swapped, after, "drop_shadows");
    Buffer down = {.arena = stager->arena};
    stage->up_sql = join(stager, shadow_drop_sql(stager->back, is_for_both, false), stage->up_sql);
    stage_append_sql(
        &down, join(stager, stage->down_sql, shadow_first_look_sql(stager->back, false)), true);
    stage_append_sql(&down, shadow_add_sql(stager->back, is_for_both), true);
    stage_append_sql(&down, shadow_copy_sql(stager->back, is_for_both), false);
    stage->down_sql = buffer_text(&down);
    stage->is_down_transactional = false;
    OBJECTS_EACH(table, stager->forward->tables) {
        OBJECTS_EACH(shadow, table->shadows) {
            if ((shadow->change->hazards & HAZARD_DROPS_VALUES) != 0) {
                VECTOR_PUSH(stager->arena, stage->cannot_restore,
                            (DataPlace){table->pair->from->name.space, table->pair->from->name.name,
                                        shadow->change->from->name.name});
            }
        }
    }
}

static void note_new_order(const Stager *stager) {
    OBJECTS_EACH(table, stager->forward->tables) {
        const Change *change = table->shadows.items[0]->change;
        if (VECTOR_LAST(old_table(change)->columns) != old_column(change)) {
            context_note(stager->planner->context, MIG059, change_span(change),
                         "%s moves to the end of its table",
                         change_label(stager->arena, change->to))
                ->hint = "An INSERT or a COPY without a list of columns, and code that reads "
                         "SELECT * by position, must name them first.";
        }
    }
}

static void add_all(const Stager *stager, const Pairing *pairing, const ChangeList *up) {
    Plan *plan = stager->planner->plan;
    Pairing *edit = invert_keeping(invert_keeping(pairing, &stager->late), &stager->early);
    edit->substitute = &stager->forward->substitute;
    ChangeList changes = diff_schemas(edit, DIFF_FORWARD);
    stage_copy_translations(stager->arena, up, &changes);
    if (stager->forward->tables.count > 0) {
        add_preparation(stager, pairing->from, edit->from);
    }
    size_t first = plan->stages.count;
    online_add_stages(stager->planner, edit, &changes);
    for (size_t index = first; stager->back->tables.count > 0 && index < plan->stages.count;
         index++) {
        if (plan->stages.items[index].suffix == NULL) {
            wrap_rollback(stager, &plan->stages.items[index]);
        }
    }
    if (stager->forward->tables.count > 0 || stager->late.count > 0) {
        add_clearing(stager, edit->to, pairing->to);
    }
}

void shadow_add_stages(const Planner *planner, const Pairing *pairing, const ChangeList *up) {
    Arena *arena = planner->context->arena;
    bool has_types = false;
    OBJECTS_EACH(change, *up) {
        has_types |= column_change(change) == COLUMN_TYPE;
    }
    Stager stager = {planner, arena, new_plan(planner), .back = new_plan(planner)};
    const Obstacle obstacle = has_types ? choose(&stager, pairing) : (Obstacle){0};
    if (has_types && obstacle.change == NULL) {
        size_t errors = planner->context->error_count;
        add_all(&stager, pairing, up);
        if (planner->context->error_count == errors) {
            note_new_order(&stager);
        }
    } else if (!has_types || planner->options->allow_downtime) {
        online_add_stages(planner, pairing, up);
    } else {
        Diagnostic *error =
            context_error(planner->context, MIG053, change_span(obstacle.change),
                          "this cannot be done online: %s", obstacle.change->description);
        error->detail = arena_format(arena, "It cannot go through a shadow column, because %s.",
                                     obstacle.reason);
        error->hint = arena_format(
            arena, "%s%s --allow-downtime, and the table is locked while it is rewritten.",
            obstacle.hint, *obstacle.hint != '\0' ? "\nOr pass" : "Pass");
    }
}
