/* Writes the steps of an edit as stages. Where the undo of a step would scan under a lock, it is
 * split in the same way, and its steps are joined into one down.sql. */
#include "migrate/online/online.h"

#include "migrate/diff/diff.h"
#include "migrate/online/blockers.h"
#include "migrate/online/course.h"
#include "migrate/online/fills.h"
#include "migrate/online/forced_rows.h"
#include "migrate/online/frozen.h"
#include "migrate/online/locks.h"
#include "migrate/sql/script.h"
#include "migrate/stages/transition.h"
#include "migrate/steps/gentle.h"

#include <string.h>

/* One step of a course, as its triggers take part in a transaction. */
typedef struct {
    const Course *course; /* NULL for none */
    OnlineStep step;
    bool is_undo;
} TriggerWork;

/* The statements of one step. */
typedef struct {
    const char *sql;
    bool is_transaction;
} Script;

static bool is_concurrent(OnlineStep step) {
    return step == ONLINE_BUILD || step == ONLINE_RETIRE;
}

static void append(Buffer *sql, const char *more) {
    stage_append_sql(sql, more, false);
}

/* Only the edit's own stage has a place for data.sql. */
static const char *write_changes(const Planner *planner, const CourseStep *step,
                                 bool is_concurrently, bool has_data) {
    static const char marker[] = SCRIPT_DATA_MARKER "\n";
    Context *context = planner->context;
    const Transition transition = {step->pairing, step->changes,
                                   step->pairing->purpose == DIFF_UNDO, is_concurrently,
                                   .allows_destruction = planner->options->allow_destructive};
    const char *sql = transition_write(context, planner->dialect, &transition);
    const char *found = sql != NULL && !has_data ? strstr(sql, marker) : NULL;
    if (found == NULL) {
        return sql != NULL ? sql : "";
    }
    const char *rest = found + strlen(marker);
    int length = (int)(found - sql) - (*rest == '\0' && found > sql ? 1 : 0);
    return arena_format(context->arena, "%.*s%s", length, sql, rest + (*rest == '\n' ? 1 : 0));
}

/* Adds the triggers' locks, and their statements for before and after the changes. */
static void add_trigger_work(TriggerWork work, Locks *locks, Buffer *before, Buffer *after) {
    if (work.course == NULL) {
        return;
    }
    const OnlineEdit *edit = &work.course->edit;
    Writer first = course_writer(edit->planner, edit->pairing);
    Writer last = course_writer(edit->planner, edit->pairing);
    OBJECTS_EACH(fill, edit->fills) {
        if (course_touches_fill(fill, work.step)) {
            locks_add(locks, fill->column->parent->name, !work.is_undo);
            fills_write_before(&first, fill, work.step, work.is_undo);
            fills_write_after(&last, fill, work.step, work.is_undo);
        }
    }
    OBJECTS_EACH(source, work.course->frozen) {
        if (work.step != ONLINE_PREPARE && work.step != ONLINE_DROP) {
            break;
        }
        locks_add(locks, object_top(source)->name,
                  work.step == ONLINE_PREPARE ? !work.is_undo : work.is_undo);
        if ((work.step == ONLINE_PREPARE) != work.is_undo) {
            frozen_write(&last, source);
        } else {
            frozen_write_removal(&first, source);
        }
    }
    forced_rows_write(&first, &last, work.course, work.step, work.is_undo);
    append(before, buffer_text(&first.sql));
    append(after, buffer_text(&last.sql));
}

/* `undone` is the step that this transaction starts to undo, if any. */
static const char *write_transaction(const Planner *planner, const CourseStep *step,
                                     TriggerWork own, TriggerWork undone) {
    Arena *arena = planner->context->arena;
    Locks locks = locks_of(step->pairing, &step->changes);
    Buffer before = {.arena = arena};
    Buffer after = {.arena = arena};
    add_trigger_work(undone, &locks, &before, &after);
    add_trigger_work(own, &locks, &before, &after);
    Strings names = locks_names(&locks);
    if (planner->hooks != NULL) {
        planner->hooks->surround(planner, &step->changes, &names, &before, &after);
    }
    blockers_mark(step->pairing, &step->changes, names.count > 0);
    bool has_data = own.course != NULL && own.step == ONLINE_PREPARE && !own.course->edit.is_undo;
    const char *changes = write_changes(planner, step, false, has_data);
    if (*changes == '\0' && before.length + after.length == 0) {
        return "";
    }
    Writer writer = course_writer(planner, step->pairing);
    if (step->pairing->substitute != NULL) {
        step->pairing->substitute->lock(step->pairing->substitute, &writer, &step->changes);
    }
    gentle_write_lock(&writer, &names);
    append(&writer.sql, buffer_text(&before));
    append(&writer.sql, *changes == '\0' && has_data ? SCRIPT_DATA_MARKER "\n" : changes);
    append(&writer.sql, buffer_text(&after));
    return buffer_text(&writer.sql);
}

static const char *write_concurrently(const Planner *planner, const CourseStep *step) {
    OBJECTS_EACH(change, step->changes) {
        change->hazards &= change->pair->kind == &index_kind ? ~(unsigned)HAZARD_LOCK : ~0U;
    }
    return write_changes(planner, step, true, false);
}

static Script write_step(const Course *course, OnlineStep step, TriggerWork undone) {
    const OnlineEdit *edit = &course->edit;
    const CourseStep *own = &course->steps[step];
    if (is_concurrent(step)) {
        return (Script){write_concurrently(edit->planner, own), false};
    }
    const char *sql =
        write_transaction(edit->planner, own, (TriggerWork){course, step, false}, undone);
    if (step != ONLINE_FILL) {
        return (Script){sql, true};
    }
    Writer writer = course_writer(edit->planner, edit->pairing);
    OBJECTS_EACH(fill, edit->fills) {
        if (fill->has_rows) {
            fills_write_batches(&writer, fill);
        }
    }
    stage_append_sql(&writer.sql, sql, true);
    return (Script){buffer_text(&writer.sql), false};
}

/* Whether the undo can run in the manner of the step itself. */
static bool is_simple_undo(const CourseStep *inverse, OnlineStep step) {
    OBJECTS_EACH(change, inverse->changes) {
        if (is_concurrent(step) ? change->pair->kind != &index_kind
                                : (change->hazards & (HAZARD_SCAN | HAZARD_REWRITE)) != 0) {
            return false;
        }
    }
    return true;
}

static Script write_undo(const Course *course, OnlineStep step, const CourseStep *inverse) {
    const Planner *planner = course->edit.planner;
    const TriggerWork none = {0};
    const TriggerWork undone = {course, step, true};
    if (is_simple_undo(inverse, step)) {
        return is_concurrent(step)
                   ? (Script){write_concurrently(planner, inverse), false}
                   : (Script){write_transaction(planner, inverse, none, undone), true};
    }
    const Course *back =
        course_plan(planner, inverse->pairing, &inverse->changes, course->edit.kept);
    Buffer joined = {.arena = planner->context->arena};
    Script last = {"", true};
    size_t count = 0;
    for (OnlineStep part = ONLINE_PREPARE; part < ONLINE_STEP_COUNT; part++) {
        const Script script = write_step(back, part, part == ONLINE_PREPARE ? undone : none);
        blockers_report_undo(&back->edit, &back->steps[part].changes);
        if (*script.sql != '\0') {
            stage_append_sql(&joined, script.sql, script.is_transaction);
            last = script;
            count++;
        }
    }
    return count > 1 ? (Script){buffer_text(&joined), false} : last;
}

static const char *suffix_of(const Course *course, OnlineStep step) {
    static const char *const suffixes[ONLINE_STEP_COUNT] = {[ONLINE_FILL] = "fill",
                                                            [ONLINE_VALIDATE] = "validate",
                                                            [ONLINE_BUILD] = "build_indexes",
                                                            [ONLINE_ATTACH] = "attach",
                                                            [ONLINE_RETIRE] = "drop_indexes",
                                                            [ONLINE_FINISH] = "validate_keys",
                                                            [ONLINE_ATTACH_LATE] = "attach_keys",
                                                            [ONLINE_MATERIALIZE] = "materialize",
                                                            [ONLINE_DROP] = "drop"};
    return step == ONLINE_ATTACH && course->steps[step].changes.count == 0 ? "end_fill"
                                                                           : suffixes[step];
}

/* The manifest's estimate goes by the changes, and the batches are none. */
static void add_fill_changes(const OnlineEdit *edit, Stage *stage) {
    OBJECTS_EACH(fill, edit->fills) {
        Change *change = change_new(edit->arena, VERB_FILL, fill->change->pair, NULL);
        change->hazards = fill->has_rows ? HAZARD_SCAN : 0;
        change_describe(edit->arena, change);
        VECTOR_PUSH(edit->arena, stage->up, change);
    }
}

static void add_stage(const Course *course, OnlineStep step) {
    const OnlineEdit *edit = &course->edit;
    const CourseStep *own = &course->steps[step];
    const Script up = write_step(course, step, (TriggerWork){0});
    CourseStep inverse = {.pairing = pairing_invert(own->pairing)};
    inverse.changes = diff_schemas(inverse.pairing, DIFF_UNDO);
    stage_copy_translations(edit->arena, &own->changes, &inverse.changes);
    const Script down = write_undo(course, step, &inverse);
    Stage stage = {own->pairing->from,
                   own->pairing->to,
                   suffix_of(course, step),
                   own->changes,
                   inverse.changes,
                   up.sql,
                   down.sql,
                   up.is_transaction,
                   down.is_transaction,
                   .is_contract = step == ONLINE_DROP && edit->planner->options->expand};
    blockers_report(edit, &stage.up);
    if (step == ONLINE_FILL) {
        add_fill_changes(edit, &stage);
    }
    VECTOR_PUSH(edit->arena, edit->planner->plan->stages, stage);
}

void online_add_stage(const Planner *planner, Pairing *pairing, const ChangeList *up,
                      const char *suffix) {
    const Course *course = course_of_drops(planner, pairing, up);
    add_stage(course, ONLINE_DROP);
    VECTOR_LAST(planner->plan->stages).suffix = suffix;
    VECTOR_LAST(planner->plan->stages).is_contract = false;
}

void online_add_stages(const Planner *planner, const Pairing *pairing, const ChangeList *up) {
    const Course *course = course_plan(planner, pairing, up, NULL);
    for (OnlineStep step = ONLINE_PREPARE; step < ONLINE_STEP_COUNT; step++) {
        if (course_has_step(course, step)) {
            add_stage(course, step);
        }
    }
}
