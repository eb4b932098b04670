/* A sequence holds a value: its position. So it is altered in place, dropping it is lossy, and its
 * position passes to a serial or identity column that takes its place, and back. */
#include "migrate/diff/rules.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/sequence/sequence.h"

/* Whether one column owns it on both sides, under whatever names. */
static bool keeps_column(const Pairing *pairing, const Pair *pair) {
    const Sequence *from = as_sequence(pair->from);
    const Sequence *to = as_sequence(pair->to);
    const Pair *table = pairing_old(pairing, &table_kind, from->owner_table);
    return table != NULL && table->to != NULL && to->owner_column != NULL &&
           qualified_equal(table->to->name, to->owner_table) &&
           text_equal(pair_member_name(table, &column_kind, from->owner_column), to->owner_column);
}

/* An owned sequence follows its table into another namespace, and in or out of the log. It is set
 * free for that while, as for a new owner. */
bool sequence_has_same_owner(Pairing *pairing, const Pair *pair, const Field *field) {
    const Sequence *from = as_sequence(pair->from);
    const Sequence *to = as_sequence(pair->to);
    (void)field;
    if (!keeps_column(pairing, pair)) {
        return from->owner_column == NULL && to->owner_column == NULL;
    }
    const Pair *table = pairing_old(pairing, &table_kind, from->owner_table);
    return pairing->purpose == DIFF_COMPARE ||
           (text_equal(from->name.space, to->name.space) &&
            as_table(table->from)->is_unlogged == as_table(table->to)->is_unlogged);
}

const Column *sequence_partner(const Pair *pair) {
    return pair->note;
}

/* The sequence that the column's default draws on, or NULL. */
static const Object *drawn_on(Graph *graph, const Object *column) {
    const Edges *edges = graph_edges(graph, column);
    VECTOR_EACH(edge, *edges) {
        if (as_sequence(edge->target) != NULL) {
            return edge->target;
        }
    }
    return NULL;
}

/* For a column that has its own counter on one side, and draws on a sequence on the other. */
static void pair_by_default(Pairing *pairing, const Pair *column) {
    bool had_counter = column_has_sequence(as_column(column->from));
    if (had_counter == column_has_sequence(as_column(column->to))) {
        return;
    }
    const Object *sequence = had_counter ? drawn_on(pairing->new_graph, column->to)
                                         : drawn_on(pairing->old_graph, column->from);
    Pair *pair = sequence != NULL ? (had_counter ? pairing_new_named : pairing_old)(
                                        pairing, &sequence_kind, sequence->name)
                                  : NULL;
    if (pair != NULL && !pair_is_kept(pair) && pair->note == NULL) {
        pair->note = (void *)(had_counter ? column->from : column->to);
    }
}

static void find_partners(Pairing *pairing) {
    bool is_any_alone = false;
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_sequence]) {
        if (!pair_is_kept(pair) && pairing->purpose != DIFF_COMPARE) {
            is_any_alone = true;
            pair->note = (void *)as_column(
                pair->from == NULL
                    ? graph_find(pairing->old_graph, LOOKUP_RELATION, pair->to->name)
                    : graph_find(pairing->new_graph, LOOKUP_RELATION, pair->from->name));
        }
    }
    OBJECTS_EACH(table, pairing->pairs[KIND_ID_table]) {
        PAIRS_EACH(column, is_any_alone && table->unopened == NULL ? table : NULL, &column_kind) {
            if (pair_is_kept(column)) {
                pair_by_default(pairing, column);
            }
        }
    }
}

/* nextval('tickets') follows a rename, as it does on the server. */
static const char *translate_name_in_literal(const Pairing *pairing, const Pair *scope,
                                             const Mention *literal) {
    (void)scope;
    if (!text_equal(literal->cast.name, "regclass")) {
        return literal->name.name;
    }
    Mention whole = *literal;
    whole.start = 0;
    const Pair *pair = pairing_old(pairing, &sequence_kind,
                                   fragment_relation_in_literal(pairing->arena, "", &whole));
    return pair != NULL && pair_is_renamed(pair) ? type_spell_name(pairing->arena, pair->to->name)
                                                 : literal->name.name;
}

static bool judge(Pairing *pairing, Change *change) {
    bool is_alone = sequence_partner(change->pair) == NULL;
    if (change->verb == VERB_DROP && is_alone) {
        change->class = CLASS_LOSSY;
    } else if (change->verb == VERB_CREATE && is_alone && pairing->purpose == DIFF_UNDO) {
        change->hazards = HAZARD_NOT_RESTORED;
    } else if (change->field == &sequence_kind.fields[SEQUENCE_FIELD_OWNER]) {
        change->is_incidental = keeps_column(pairing, change->pair);
    }
    return true;
}

static const char *loss_hint(Arena *arena, const Change *change) {
    return arena_format(
        arena,
        "Its position would be lost, and a new one would give the same numbers "
        "again.\nIf it has a new name, mark that with `renamed from %s`. To drop it, "
        "pass --allow-destructive.",
        change->from->name.name);
}

static const char *describe(Arena *arena, const Change *change) {
    const Column *partner = sequence_partner(change->pair);
    if (partner == NULL) {
        return NULL;
    }
    const char *column = change_label(arena, &partner->object);
    return change->verb == VERB_CREATE
               ? arena_format(arena, "add sequence %s, which counts on from %s",
                              change_label(arena, change->to), column)
               : arena_format(arena, "drop sequence %s, from which %s counts on",
                              change_label(arena, change->from), column);
}

const DiffRules sequence_diff = {
    PAIR_BY_MARKER,
    MENTIONED_AS(MENTION_RELATION),
    .translate_literal = translate_name_in_literal,
    .prepare = find_partners,
    .judge = judge,
    .loss_hint = loss_hint,
    .describe = describe,
};
