#include "migrate/online/online.h"

#include "migrate/diff/diff.h"
#include "migrate/online/split.h"

void online_add_stages(const Planner *planner, const Pairing *pairing, const ChangeList *up) {
    static const char *const suffixes[ONLINE_STEP_COUNT] = {
        NULL,     "fill",         "validate",      "build_indexes",
        "attach", "drop_indexes", "validate_keys", "drop_extensions"};
    Arena *arena = planner->context->arena;
    const Schema *previous = online_schema(arena, up, pairing->to, ONLINE_PREPARE);
    Pairing *first = pairing_retarget(pairing, previous);
    ChangeList prepared = diff_schemas(first, DIFF_FORWARD);
    stage_copy_translations(arena, up, &prepared);
    stage_add(planner, first, prepared, NULL, STAGE_LOCKING);
    for (OnlineStep step = ONLINE_FILL; step < ONLINE_STEP_COUNT; step++) {
        const Schema *next = online_schema(arena, up, pairing->to, step);
        stage_add_between(planner, previous, next, suffixes[step],
                          step == ONLINE_BUILD || step == ONLINE_RETIRE ? STAGE_CONCURRENT
                          : step == ONLINE_FILL                         ? STAGE_SPARING
                                                                        : STAGE_LOCKING);
        previous = next;
    }
    VECTOR_EACH(stage, planner->plan->stages) {
        VECTOR_EACH(change, stage->up) {
            (*change)->hazards &= stage->is_transactional ? ~0U : ~(unsigned)HAZARD_LOCK;
            if (((*change)->hazards & HAZARD_LOCK) != 0 && !(*change)->is_incidental) {
                context_warning(planner->context, MIG016, change_span(*change),
                                "this blocks writes while it %s the table: %s",
                                ((*change)->hazards & HAZARD_REWRITE) != 0 ? "rewrites" : "scans",
                                (*change)->description)
                    ->hint =
                    "The manifest says requiresDowntime. To avoid it, add a new field, fill it "
                    "in batches, and retire the old one.";
            }
        }
    }
}
