#include "migrate/stages/step_order.h"

#include "base/order.h"
#include "migrate/stages/needs.h"

typedef struct {
    Context *context;
    Writer *writer;
    Arena *arena;
    Needs needs;
    bool *is_ignored; /* for each need */
    bool has_split;   /* then there are new steps, and the sort starts again */
} Sorter;

static Step *step_at(const Sorter *sorter, size_t place) {
    return sorter->writer->steps.items[place];
}

/* Puts the steps in the order of their ranks. Those of one rank stay in the order of `places`. */
static void sort_by_rank(Writer *writer, const Positions *places) {
    size_t starts[PRIORITY_COUNT + 1] = {0};
    Step **sorted = ARENA_ARRAY(writer->arena, Step *, writer->steps.count);
    OBJECTS_EACH(step, writer->steps) {
        starts[step->rank + 1]++;
    }
    for (size_t rank = 1; rank < PRIORITY_COUNT; rank++) {
        starts[rank] += starts[rank - 1];
    }
    for (size_t index = 0; index < writer->steps.count; index++) {
        Step *step = writer->steps.items[places != NULL ? places->items[index] : index];
        sorted[starts[step->rank]++] = step;
    }
    writer->steps.items = sorted;
    writer->steps.capacity = writer->steps.count;
}

/* Has the member's kind schedule the one step that makes or drops it, or only its `field`. */
static Step *schedule_apart(Writer *writer, Pair *owner, const Object *member, const Field *field,
                            bool is_removal) {
    Pair *pair = ARENA_NEW(writer->arena, Pair);
    *pair = (Pair){member->kind, is_removal ? member : NULL, is_removal ? NULL : member,
                   .parent = owner};
    Change *change = change_new(writer->arena,
                                field != NULL ? VERB_ALTER
                                : is_removal  ? VERB_DROP
                                              : VERB_CREATE,
                                pair, field);
    change_describe(writer->arena, change);
    writer_set_apart(writer, member, field);
    writer_rules(writer, member->kind)->plan(writer, change);
    VECTOR_LAST(writer->steps)->is_apart = true;
    return VECTOR_LAST(writer->steps);
}

/* An unchanged owner that is made again is one object on both sides. What stands apart from it then
 * does so on both. */
static Step *set_apart(Writer *writer, Pair *owner, const Object *member, const Field *field,
                       bool is_removal) {
    if (owner->is_remade && owner->from == owner->to) {
        schedule_apart(writer, owner, member, field, !is_removal);
    }
    return schedule_apart(writer, owner, member, field, is_removal);
}

/* A column that stays gives up its default at the last moment, so that the rows which data.sql
 * inserts still get it. By then the column has its new name. */
static void put_off(Step *step, const Pair *column, Priority until) {
    step->change->pair->to = column->to;
    step->priority = until > step->priority ? until : step->priority;
}

/* A column that is added to a table with rows needs its default at once. One that is there can give
 * its default up at any time. */
static bool try_split(Sorter *sorter, const Need *need) {
    const Step *step = step_at(sorter, need->is_removal ? need->awaited : need->waiter);
    const Object *user = need->user;
    if (user == NULL || user->parent == NULL || step->is_apart) {
        return false;
    }
    Pair *pair = step->change->pair;
    const SqlRules *rules = writer_rules(sorter->writer, user->kind);
    bool is_whole =
        pair->parent == NULL && rules->can_stand_apart != NULL && rules->can_stand_apart(user);
    if (!is_whole &&
        !(need->edge.field->can_stand_apart && (pair->parent == NULL || need->is_removal))) {
        return false;
    }
    if (!writer_is_apart(sorter->writer, user, need->edge.field)) {
        Step *apart = set_apart(sorter->writer, pair->parent != NULL ? pair->parent : pair, user,
                                is_whole ? NULL : need->edge.field, need->is_removal);
        if (pair->parent != NULL && pair_is_kept(pair) && !change_is_archival(step->change)) {
            put_off(apart, pair, step_at(sorter, need->waiter)->priority);
        }
    }
    sorter->has_split = true;
    return true;
}

static void split_what_must_stand_apart(Writer *writer) {
    OBJECTS_EACH(change, writer->transition->changes) {
        if (change->verb != VERB_CREATE) {
            continue;
        }
        MEMBERS_EACH(member, change->to) {
            const SqlRules *rules = writer_rules(writer, member->kind);
            if (rules->must_stand_apart != NULL && rules->must_stand_apart(member)) {
                set_apart(writer, change->pair, member, NULL, false);
            }
        }
    }
}

static bool is_beyond_barrier(Priority own, Priority other) {
    static const Priority barriers[] = {PRIORITY_RENAMES, PRIORITY_DATA, PRIORITY_ARCHIVAL};
    for (size_t index = 0; index < COUNT_OF(barriers); index++) {
        if (own < barriers[index] && other > barriers[index]) {
            return true;
        }
    }
    return false;
}

/* The differ lists new tables after those that they use. So a need of a later one closes a cycle,
 * and these, which are nearly all cycles, are split in one pass. */
static void split_plain_cycles(Sorter *sorter) {
    VECTOR_EACH(need, sorter->needs) {
        if (need->awaited >= need->waiter &&
            step_at(sorter, need->waiter)->priority == step_at(sorter, need->awaited)->priority) {
            try_split(sorter, need);
        }
    }
}

static Positions order_steps(const Sorter *sorter) {
    size_t count = sorter->writer->steps.count;
    Positions *awaited = ARENA_ARRAY(sorter->arena, Positions, count);
    for (size_t index = 0; index < sorter->needs.count; index++) {
        const Need *need = &sorter->needs.items[index];
        if (!sorter->is_ignored[index]) {
            VECTOR_PUSH(sorter->arena, awaited[need->waiter], need->awaited);
        }
    }
    Positions order = order_by_needs(sorter->arena, awaited, count);
    VECTOR_EACH(place, order) {
        Step *step = step_at(sorter, *place);
        step->rank = step->priority;
        VECTOR_EACH(other, awaited[*place]) {
            step->rank = step_at(sorter, *other)->rank > step->rank ? step_at(sorter, *other)->rank
                                                                    : step->rank;
        }
    }
    return order;
}

/* A need that the order leaves unmet, which only one in a cycle is. NULL if there is none. */
static const Need *find_unmet(const Sorter *sorter, const Positions *order) {
    size_t *turns = ARENA_ARRAY(sorter->arena, size_t, order->count);
    for (size_t turn = 0; turn < order->count; turn++) {
        turns[order->items[turn]] = turn;
    }
    VECTOR_EACH(need, sorter->needs) {
        if (!sorter->is_ignored[need - sorter->needs.items] &&
            turns[need->awaited] > turns[need->waiter]) {
            return need;
        }
    }
    return NULL;
}

/* The places of the needs of a cycle that goes through `unmet`. */
static Positions trace_cycle(const Sorter *sorter, const Need *unmet) {
    const Need **arrivals = ARENA_ARRAY(sorter->arena, const Need *, sorter->writer->steps.count);
    arrivals[unmet->awaited] = unmet;
    while (arrivals[unmet->waiter] == NULL) {
        VECTOR_EACH(need, sorter->needs) {
            if (!sorter->is_ignored[need - sorter->needs.items] && arrivals[need->waiter] != NULL &&
                arrivals[need->awaited] == NULL) {
                arrivals[need->awaited] = need;
            }
        }
    }
    Positions cycle = {0};
    const Need *need = unmet;
    do {
        VECTOR_PUSH(sorter->arena, cycle, (size_t)(need - sorter->needs.items));
        need = arrivals[need->waiter];
    } while (need != unmet);
    return cycle;
}

static void report_cycle(const Sorter *sorter, const Positions *cycle) {
    Strings names = {0};
    Span span = NO_SPAN;
    VECTOR_EACH(place, *cycle) {
        const Change *change = step_at(sorter, sorter->needs.items[*place].waiter)->change;
        span = span.source != NULL ? span : change_span(change);
        if (!strings_contain(&names, change->description)) {
            VECTOR_PUSH(sorter->arena, names, change->description);
        }
    }
    context_error(sorter->context, MIG018, span, "%s changes each have to wait for another: %s",
                  sorter->writer->transition->is_undo ? "in the rollback, these" : "these",
                  strings_join(sorter->arena, &names, "; "))
        ->hint = "Leave one of the uses out, and add it in a migration of its own.";
}

static bool ignore_guess(Sorter *sorter, const Positions *cycle, bool minds_nothing) {
    VECTOR_EACH(place, *cycle) {
        const Edge *edge = &sorter->needs.items[*place].edge;
        if (edge->is_guess && (edge->minds == 0) == minds_nothing) {
            sorter->is_ignored[*place] = true;
            return true;
        }
    }
    return false;
}

/* A need that is only a guess gives way first. But what a routine's body names is likely to be
 * needed when the migration calls it, so that gives way last. */
static bool break_cycle(Sorter *sorter, const Need *unmet) {
    const Positions cycle = trace_cycle(sorter, unmet);
    if (ignore_guess(sorter, &cycle, false)) {
        return true;
    }
    VECTOR_EACH(place, cycle) {
        if (try_split(sorter, &sorter->needs.items[*place])) {
            return true;
        }
    }
    if (ignore_guess(sorter, &cycle, true)) {
        return true;
    }
    report_cycle(sorter, &cycle);
    return false;
}

/* A step that waited across a barrier would keep the names from changing, or data.sql from using a
 * new table. */
static void split_at_barriers(Sorter *sorter) {
    VECTOR_EACH(need, sorter->needs) {
        if (!sorter->is_ignored[need - sorter->needs.items] &&
            is_beyond_barrier(step_at(sorter, need->waiter)->priority,
                              step_at(sorter, need->awaited)->rank)) {
            try_split(sorter, need);
        }
    }
}

static bool sort_once(Sorter *sorter) {
    Writer *writer = sorter->writer;
    OBJECTS_EACH(step, writer->steps) {
        step->rank = step->priority;
    }
    sort_by_rank(writer, NULL);
    sorter->needs = needs_find(writer, sorter->arena);
    sorter->is_ignored = ARENA_ARRAY(sorter->arena, bool, sorter->needs.count);
    sorter->has_split = false;
    split_at_barriers(sorter);
    split_plain_cycles(sorter);
    while (!sorter->has_split) {
        const Positions order = order_steps(sorter);
        const Need *unmet = find_unmet(sorter, &order);
        if (unmet == NULL) {
            split_at_barriers(sorter);
            if (!sorter->has_split) {
                sort_by_rank(writer, &order);
            }
            return true;
        }
        if (!break_cycle(sorter, unmet)) {
            return false;
        }
    }
    return true;
}

bool step_order(Context *context, Writer *writer) {
    Sorter sorter = {context, writer, .has_split = true};
    bool is_sorted = true;
    split_what_must_stand_apart(writer);
    while (is_sorted && sorter.has_split) {
        sorter.arena = arena_child(writer->arena);
        is_sorted = sort_once(&sorter);
        arena_free(sorter.arena);
    }
    return is_sorted;
}
