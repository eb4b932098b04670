#include "migrate/stages/transition.h"

#include "migrate/sql/script.h"
#include "migrate/stages/rename_order.h"
#include "migrate/stages/step_order.h"

static void schedule(Writer *writer) {
    writer->dialect->plan(writer);
    OBJECTS_EACH(change, writer->transition->changes) {
        const SqlRules *rules = writer_rules(writer, change->pair->kind);
        if (change->is_substituted) {
            const Substitute *substitute = writer->transition->pairing->substitute;
            substitute->plan(substitute, writer, change);
        } else if (rules->plan != NULL) {
            rules->plan(writer, change);
        }
    }
}

/* Above the first statement of a change that lets some role see or do more. */
static void mark_loosening(Writer *writer, const Step *step) {
    const Change *change = step->change;
    if ((change->hazards & HAZARD_LOOSENS) != 0 && !step->is_aside &&
        pointer_map_get(&writer->marked, change) == NULL) {
        pointer_map_put(&writer->marked, change, change);
        EMIT("/* [FRAMEWORK:LOOSENS] %s: this may widen access. */",
             quote_comment(writer->arena, change->description));
    }
}

/* Writes the steps from `next` on that come before the barrier, and gives the place of the next. */
static size_t write_steps(Writer *writer, size_t next, Priority barrier) {
    Step *const *steps = writer->steps.items;
    while (next < writer->steps.count && steps[next]->rank < barrier) {
        const Step *first = steps[next];
        writer->rank = first->rank;
        if (first->write != NULL) {
            mark_loosening(writer, first);
            first->write(writer, steps[next++]->change);
            continue;
        }
        ChangeList batch = {0};
        while (next < writer->steps.count && steps[next]->rank == first->rank &&
               steps[next]->write_batch == first->write_batch &&
               steps[next]->batch == first->batch) {
            mark_loosening(writer, steps[next]);
            VECTOR_PUSH(writer->arena, batch, (Change *)steps[next++]->change);
        }
        first->write_batch(writer, &batch);
    }
    writer->rank = barrier;
    return next;
}

static void write_data_marker(Writer *writer) {
    const Transition *transition = writer->transition;
    if (!transition->is_undo && !transition->is_concurrent) {
        EMIT(SCRIPT_DATA_MARKER);
    }
    OBJECTS_EACH(change, transition->changes) {
        if (transition->is_undo && change->verb == VERB_TRANSLATE) {
            EMIT("/* Translate the references in %s back here, as data.sql did. */",
                 quote_comment(writer->arena, change_label(writer->arena, change->from)));
        }
    }
}

static void surround(Writer *writer, bool is_start) {
    const Substitute *substitute = writer->transition->pairing->substitute;
    if (substitute != NULL) {
        substitute->surround(substitute, writer, is_start);
    }
}

static const char *write_sorted(Writer *writer) {
    const Moves moves = rename_order(writer);
    surround(writer, true);
    size_t next = write_steps(writer, 0, PRIORITY_RENAMES);
    writer->dialect->write_moves(writer, &moves.early);
    next = write_steps(writer, next, PRIORITY_DATA);
    size_t before_marker = writer->sql.length;
    write_data_marker(writer);
    size_t after_marker = writer->sql.length;
    next = write_steps(writer, next, PRIORITY_ARCHIVAL);
    writer->dialect->write_moves(writer, &moves.archival);
    write_steps(writer, next, PRIORITY_COUNT);
    surround(writer, false);
    return before_marker == 0 && writer->sql.length == after_marker ? ""
                                                                    : buffer_text(&writer->sql);
}

const char *transition_write(Context *context, const Dialect *dialect,
                             const Transition *transition) {
    Arena *scratch = arena_child(context->arena);
    Writer writer = writer_new(scratch, dialect, transition);
    writer.marked.arena = scratch;
    schedule(&writer);
    const char *sql =
        step_order(context, &writer) ? arena_copy(context->arena, write_sorted(&writer)) : NULL;
    arena_free(scratch);
    return sql;
}
