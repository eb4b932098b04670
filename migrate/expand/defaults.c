/* Each application leaves out the columns that it does not know. Where such a column is required,
 * it has a default until the contract, and so goes on refusing a NULL that is written to it. */
#include "migrate/expand/bridge.h"

#include "migrate/kinds/column/placeholder.h"

typedef struct {
    const Planner *planner;
    const Bridge *bridge;
    bool has_changed;
} Amender;

/* A made-up value might break a key, a reference or a check. */
static bool is_constrained(Arena *arena, const Column *column) {
    const Table *table = as_table(column->parent);
    OBJECTS_EACH(constraint, table->constraints) {
        if (strings_contain(&constraint->columns, column->name)) {
            return true;
        }
    }
    return column->type.kind == TYPE_RAW || table_is_unique_on(arena, table, column->name);
}

static bool is_constant(Value value) {
    return value.kind != VALUE_NONE && value.kind != VALUE_SQL;
}

/* VALUE_NONE if none can be made up. */
static Value choose_placeholder(const Amender *amender, const Column *old) {
    Arena *arena = amender->planner->context->arena;
    const Transition transition = {.pairing = pairing_invert(amender->bridge->pairing)};
    Writer writer = writer_new(arena, amender->planner->dialect, &transition);
    Pair pair = {&column_kind, .to = &old->object};
    const Change change = {VERB_FILL, &pair, .to = &old->object};
    Value value = {0};
    return placeholder_choose_fill(&writer, &change, &value) == PLACEHOLDER_CONSTANT ? value
                                                                                     : (Value){0};
}

static void amend_removed(Amender *amender, const Column *old, Column *column) {
    Context *context = amender->planner->context;
    if (column->default_value.kind == VALUE_NONE && old->generation == GENERATION_NONE) {
        column->default_value = is_constrained(context->arena, old) ? (Value){0}
                                : is_constant(old->filled_with)     ? old->filled_with
                                                                : choose_placeholder(amender, old);
        context_note(context, MIG056, NO_SPAN,
                     "%s is required, and the old application will read %s there in the rows that "
                     "the new one adds",
                     change_label(context->arena, &old->object),
                     column->default_value.kind == VALUE_NONE ? "NULL" : "a placeholder")
            ->hint = "To choose the value, give the field a default in an edit before this one.";
    }
    if (column->default_value.kind != VALUE_NONE || old->generation != GENERATION_NONE) {
        column->is_required = true;
        column->not_null = old->not_null;
    }
}

/* What the old application's inserts get in a required column that has no default. */
static Value default_for_old_inserts(const Pairing *pairing, const Pair *pair) {
    const Column *from = as_column(pair->from);
    const Column *to = as_column(pair->to);
    if (!to->is_required || to->default_value.kind != VALUE_NONE ||
        to->generation != GENERATION_NONE) {
        return (Value){0};
    }
    if (from == NULL) {
        return is_constant(to->filled_with) ? to->filled_with : (Value){0};
    }
    return column_is_retyped(pairing, pair) ? (Value){0} : from->default_value;
}

static void amend_table(Amender *amender, const Pair *pair, Table **slot) {
    Arena *arena = amender->planner->context->arena;
    PAIRS_EACH(column, pair, &column_kind) {
        bool is_removed = column->to == NULL || column->to->is_archived;
        const Value value =
            is_removed ? (Value){0} : default_for_old_inserts(amender->bridge->pairing, column);
        if (is_removed ? !as_column(column->from)->is_required : value.kind == VALUE_NONE) {
            continue;
        }
        /* A table that keeps a removed column is a copy already, on which pairs rest. */
        *slot = &(*slot)->object == pair->to ? table_copy(arena, *slot) : *slot;
        Column *own = table_column(*slot, (is_removed ? column->from : column->to)->name.name);
        if (own != NULL && is_removed && !own->is_required) {
            amend_removed(amender, as_column(column->from), own);
        } else if (own != NULL && !is_removed) {
            own->default_value = value;
            amender->has_changed = true;
        }
    }
}

bool bridge_amend_defaults(const Planner *planner, const Bridge *bridge, Schema *kept) {
    Amender amender = {planner, .bridge = bridge};
    VECTOR_EACH(slot, kept->tables) {
        const Pair *pair = pairing_new_named(bridge->pairing, &table_kind, (*slot)->name);
        if (pair != NULL && pair->from != NULL && pair->unopened == NULL && !(*slot)->is_archived) {
            amend_table(&amender, pair, slot);
        }
    }
    return amender.has_changed;
}
