#include "migrate/online/course.h"

#include "migrate/diff/diff.h"
#include "migrate/online/fills.h"
#include "migrate/online/frozen.h"
#include "migrate/online/kept.h"
#include "migrate/online/postponed.h"
#include "migrate/online/split.h"

Writer course_writer(const Planner *planner, Pairing *pairing) {
    Transition *transition = ARENA_NEW(planner->context->arena, Transition);
    transition->pairing = pairing;
    return writer_new(planner->context->arena, planner->dialect, transition);
}

bool course_touches_fill(const Fill *fill, OnlineStep step) {
    return step == ONLINE_PREPARE || step == fill->end;
}

bool course_has_step(const Course *course, OnlineStep step) {
    OBJECTS_EACH(fill, course->edit.fills) {
        if (step == ONLINE_FILL ? fill->has_rows : course_touches_fill(fill, step)) {
            return true;
        }
    }
    return course->steps[step].changes.count > 0 ||
           (step == ONLINE_PREPARE && course->frozen.count > 0);
}

/* Whether the edit takes more than one short transaction. */
static bool takes_long(const ChangeList *changes) {
    OBJECTS_EACH(change, *changes) {
        if ((change->hazards & (HAZARD_SCAN | HAZARD_REWRITE)) != 0 ||
            (change_is(change, VERB_DROP, &index_kind) && change->to == NULL &&
             !change->is_incidental)) {
            return true;
        }
    }
    return false;
}

/* The edit's own pairs, without those of new objects that come in a later step. */
static Pairing *pair_first_step(const Pairing *whole, const Schema *to) {
    Pairing *pairing = pairing_retarget(whole, to);
    KINDS_EACH(kind) {
        Pairs *pairs = &pairing->pairs[kind->id];
        size_t count = 0;
        for (size_t index = 0; index < pairs->count; index++) {
            if (pairs->items[index]->from != NULL || pairs->items[index]->to != NULL) {
                pairs->items[count++] = pairs->items[index];
            }
        }
        pairs->count = count;
    }
    return pairing;
}

static void set_step(Course *course, OnlineStep step, Pairing *pairing) {
    const OnlineEdit *edit = &course->edit;
    pairing->postgres = edit->pairing->postgres;
    ChangeList changes = diff_schemas(pairing, edit->is_undo ? DIFF_UNDO : DIFF_FORWARD);
    if (step == ONLINE_PREPARE) {
        stage_copy_translations(edit->arena, &edit->changes, &changes);
    }
    course->steps[step] = (CourseStep){pairing, fills_leave_out(edit, step, &changes)};
}

/* A trigger needs no step of its own where the one that sets NOT NULL is the last. */
static void end_fills_early(Course *course) {
    bool is_last = !course->edit.planner->options->expand;
    for (OnlineStep step = ONLINE_ATTACH + 1; step < ONLINE_STEP_COUNT; step++) {
        is_last &= course->steps[step].changes.count == 0;
    }
    OBJECTS_EACH(fill, course->edit.fills) {
        fill->end = is_last ? ONLINE_ATTACH : fill->end;
    }
}

static Course *course_new(const Planner *planner, Pairing *pairing, const ChangeList *changes) {
    Arena *arena = planner->context->arena;
    Course *course = ARENA_NEW(arena, Course);
    course->edit =
        (OnlineEdit){arena,
                     planner,
                     pairing->purpose == DIFF_UNDO,
                     pairing,
                     *changes,
                     name_map(arena),
                     .kept = pairing->purpose == DIFF_UNDO ? ARENA_NEW(arena, Map)
                                                           : &planner->plan->kept_columns,
                     .postponed = {.arena = arena},
                     .filled = {.arena = arena}};
    course->edit.kept->arena = arena;
    return course;
}

Course *course_of_drops(const Planner *planner, Pairing *pairing, const ChangeList *changes) {
    Course *course = course_new(planner, pairing, changes);
    course->steps[ONLINE_DROP] = (CourseStep){pairing, *changes};
    return course;
}

KeptPairings course_keep(const Planner *planner, const Pairing *pairing,
                         const ChangeList *changes) {
    return kept_split(&course_new(planner, (Pairing *)pairing, changes)->edit);
}

Course *course_plan(const Planner *planner, const Pairing *pairing, const ChangeList *changes,
                    const Map *restored) {
    Arena *arena = planner->context->arena;
    /* The pairs only gain notes and translations, and each step has a pairing of its own. */
    Course *course = course_new(planner, (Pairing *)pairing, changes);
    OnlineEdit *edit = &course->edit;
    edit->restored = restored;
    bool is_long = takes_long(changes) || (planner->options->expand && !edit->is_undo);
    const KeptPairings kept = is_long ? kept_split(edit) : (KeptPairings){0};
    if (kept.first != NULL) {
        edit->pairing = kept.first;
        edit->changes = diff_schemas(kept.first, pairing->purpose);
        stage_copy_translations(arena, changes, &edit->changes);
    }
    Writer writer = course_writer(planner, edit->pairing);
    split_find_locked(edit);
    fills_find(edit, &writer, is_long);
    postponed_find(edit);
    const Schema *previous = split_schema(edit, ONLINE_PREPARE);
    set_step(course, ONLINE_PREPARE, pair_first_step(edit->pairing, previous));
    for (OnlineStep step = ONLINE_FILL; step < ONLINE_DROP; step++) {
        const Schema *next = split_schema(edit, step);
        set_step(course, step, pairing_by_name(arena, pairing->engine, previous, next));
        previous = next;
    }
    set_step(course, ONLINE_DROP,
             kept.drops != NULL ? kept.drops
                                : pairing_by_name(arena, pairing->engine, previous, previous));
    end_fills_early(course);
    course->frozen = frozen_find(edit, &course->steps[ONLINE_DROP].changes);
    return course;
}
