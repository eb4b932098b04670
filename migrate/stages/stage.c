#include "migrate/stages/stage.h"

#include "migrate/diff/diff.h"
#include "migrate/stages/transition.h"

void stage_copy_translations(Arena *arena, const ChangeList *from, ChangeList *to) {
    OBJECTS_EACH(change, *from) {
        if (change->verb == VERB_TRANSLATE) {
            VECTOR_PUSH(arena, *to, change);
        }
    }
}

void stage_add(const Planner *planner, Pairing *pairing, ChangeList up, const char *suffix) {
    Context *context = planner->context;
    if (up.count == 0) {
        return;
    }
    Pairing *inverse = pairing_invert(pairing);
    Stage stage = {pairing->from,
                   pairing->to,
                   suffix,
                   up,
                   diff_schemas(inverse, DIFF_UNDO),
                   .is_transactional = true,
                   .is_down_transactional = true};
    stage_copy_translations(context->arena, &stage.up, &stage.down);
    Transition transition = {pairing, stage.up,
                             .allows_destruction = planner->options->allow_destructive};
    stage.up_sql = transition_write(context, planner->dialect, &transition);
    transition.pairing = inverse;
    transition.changes = stage.down;
    transition.is_undo = true;
    stage.down_sql =
        stage.up_sql != NULL ? transition_write(context, planner->dialect, &transition) : NULL;
    VECTOR_PUSH(context->arena, planner->plan->stages, stage);
}

void stage_add_between(const Planner *planner, const Schema *from, const Schema *to,
                       const char *suffix) {
    Pairing *pairing = pairing_by_name(planner->context->arena, planner->dialect->engine, from, to);
    pairing->postgres = planner->options->postgres;
    stage_add(planner, pairing, diff_schemas(pairing, DIFF_FORWARD), suffix);
}

void stage_append_sql(Buffer *script, const char *sql, bool is_one_transaction) {
    if (sql != NULL && *sql != '\0') {
        buffer_format(script, is_one_transaction ? "%sBEGIN;\n\n%s\nCOMMIT;\n" : "%s%s",
                      script->length > 0 ? "\n" : "", sql);
    }
}
