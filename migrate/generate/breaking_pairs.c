/* What an edit to a view, a routine or a type breaks. That is read from the pairs, since one such
 * edit may be several changes, or only follow from another. */
#include "base/text.h"
#include "migrate/generate/breaking_finder.h"
#include "migrate/generate/rebase_names.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/function/function.h"
#include "migrate/kinds/view/view.h"

static void find_in_view(Finder *finder, const Pair *pair) {
    Arena *arena = finder->arena;
    const char *name = qualified_display(arena, pair->from->name);
    if (pair->to == NULL) {
        BreakingNote *note = NOTE(REMOVED_TABLE, "View %s removed", name);
        note->impact = "Queries that name it fail";
        note->mitigation = "Stop using it first";
        return;
    }
    if (text_equal(as_view(pair->from)->query, as_view(pair->to)->query)) {
        return;
    }
    if (!finder->has_indexes) {
        finder->has_indexes = true;
        finder->old_index = schema_index(arena, finder->pairing->from);
        finder->new_index = schema_index(arena, finder->pairing->to);
    }
    Strings old = rebase_column_names(arena, &finder->old_index, pair->from);
    Strings kept = rebase_column_names(arena, &finder->new_index, pair->to);
    VECTOR_EACH(column, old) {
        if (kept.count > 0 && !strings_contain(&kept, *column)) {
            NOTE(REMOVED_FIELD, "Column %s.%s removed from the view", name, *column);
        }
    }
}

/* Whether it is what an application calls, and not the database itself. */
static bool is_callable(const Object *object) {
    const Function *function = as_function(object);
    return !object->is_generated && (object_claim(object).lookups & LOOKUP_ROUTINE) != 0 &&
           (function == NULL || !(text_equal(function->result, "trigger") ||
                                  text_equal(function->result, "event_trigger")));
}

/* A call by name or by position that worked still does if parameters are only added, with defaults.
 * Another default, or one more, breaks no call either. */
static bool takes_same_calls(Arena *arena, const Function *old, const Function *wanted) {
    const Parameters from = signature_parameters(arena, old->parameters);
    const Parameters to = signature_parameters(arena, wanted->parameters);
    for (size_t index = 0; index < to.count; index++) {
        const Parameter *now = &to.items[index];
        const Parameter *then = index < from.count ? &from.items[index] : NULL;
        bool was_optional = then == NULL || then->default_sql != NULL;
        if ((was_optional && now->default_sql == NULL) ||
            (then != NULL && (then->mode != now->mode ||
                              (then->name != NULL && !text_equal(then->name, now->name))))) {
            return false;
        }
    }
    return to.count >= from.count && old->is_procedure == wanted->is_procedure;
}

static bool has_other_interface(const Finder *finder, const Pair *pair) {
    const Function *old = as_function(pair->from);
    FIELDS_EACH(field, pair->kind) {
        if (old != NULL && field_value(pair->from, field) == &old->result &&
            pair_differs_in(pair, field)) {
            return true;
        }
    }
    return old != NULL && !takes_same_calls(finder->arena, old, as_function(pair->to));
}

static bool extends(Arena *arena, const Object *old, const Object *wanted) {
    const Function *from = as_function(old);
    const Function *to = as_function(wanted);
    return from != NULL && to != NULL && text_equal(from->result, to->result) &&
           (*old->signature == '\0' ||
            text_starts_with(wanted->signature, arena_format(arena, "%s,", old->signature))) &&
           takes_same_calls(arena, from, to);
}

static void find_in_routine(Finder *finder, const Pair *pair) {
    Arena *arena = finder->arena;
    const char *label = change_label(arena, pair->from);
    if (pair->to != NULL && !qualified_equal(pair->from->name, pair->to->name)) {
        NOTE(REMOVED_FUNCTION, "Routine %s renamed to %s", label, change_label(arena, pair->to));
        return;
    }
    if (pair->to != NULL) {
        if (has_other_interface(finder, pair)) {
            NOTE(CHANGED_SIGNATURE, "Routine %s has other parameters or another result", label);
        }
        return;
    }
    Graph *graph = finder->pairing->new_graph;
    const Object *successor = NULL;
    for (const Object *other = graph_find(graph, LOOKUP_ROUTINE, pair->from->name); other != NULL;
         other = graph_next_overload(graph, other)) {
        const Pair *own =
            pairing_new_named(finder->pairing, other->kind, object_identity(arena, other));
        if (extends(arena, pair->from, other)) {
            return;
        }
        successor = own != NULL && own->from == NULL ? other : successor;
    }
    if (successor != NULL) {
        NOTE(CHANGED_SIGNATURE, "Routine %s is now %s", label, change_label(arena, successor));
    } else {
        NOTE(REMOVED_FUNCTION, "Routine %s removed", label);
    }
}

static void find_in_declared_type(Finder *finder, const Pair *pair) {
    const char *name = qualified_display(finder->arena, pair->to->name);
    if (pair->kind == &domain_kind && !typed_is_required(pair->from) &&
        typed_is_required(pair->to)) {
        NOTE(ADDED_NOT_NULL, "Domain %s is now NOT NULL", name);
    }
    if (pair->kind != &composite_kind) {
        return;
    }
    PAIRS_EACH(attribute, pair, &attribute_kind) {
        if (attribute->from != NULL && (attribute->to == NULL || pair_is_renamed(attribute))) {
            NOTE(REMOVED_FIELD, "Attribute %s.%s removed from responses", name,
                 attribute->from->name.name);
        }
    }
}

void breaking_find_in_pairs(Finder *finder) {
    KINDS_EACH(kind) {
        OBJECTS_EACH(pair, finder->pairing->pairs[kind->id]) {
            if (pair->from == NULL || pair->from->is_archived) {
                continue;
            }
            if (kind == &view_kind) {
                find_in_view(finder, pair);
            } else if (is_callable(pair->from)) {
                find_in_routine(finder, pair);
            } else if (pair->to != NULL && (kind == &domain_kind || kind == &composite_kind)) {
                find_in_declared_type(finder, pair);
            }
        }
    }
}
