/* What is kept stays as well guarded as it was. */
#include "migrate/kinds/function/function.h"
#include "migrate/kinds/policy/policy.h"
#include "migrate/kinds/privilege/privilege.h"
#include "migrate/kinds/trigger/trigger.h"
#include "migrate/model/naming.h"
#include "migrate/online/blockers.h"
#include "migrate/online/kept.h"

#include <string.h>

#define FIELD_GUARD "framework_guard"

static bool is_attached(const Kind *kind) {
    return kind->is_attached || kind == &grant_kind;
}

/* The old object that it is attached to: a table, a routine, a column and so on. May be NULL. */
static const Object *subject_of(const Keeper *keeper, const Object *old) {
    Graph *graph = keeper->pairing->old_graph;
    if (old->kind == &privilege_kind) {
        return address_find(graph, privilege_address(keeper->arena, old));
    }
    if (old->kind == &comment_kind || old->kind == &ownership_kind) {
        const Edges *edges = graph_edges(graph, old);
        return edges->count > 0 ? edges->items[0].target : NULL;
    }
    return graph_find(graph, LOOKUP_RELATION, old->name);
}

static bool is_kept(const Keeper *keeper, const Object *old) {
    return old != NULL && (pointer_map_get(&keeper->kept, old) != NULL ||
                           pointer_map_get(&keeper->kept, object_top(old)) != NULL);
}

/* What is generated for an archive, or for its sequence, comes with the archive. */
static void hold_back_for_archives(Keeper *keeper) {
    NameMap names = name_map(keeper->arena);
    OBJECTS_EACH(table, keeper->pairing->pairs[KIND_ID_table]) {
        if (!pair_is_kept(table) || table->unopened != NULL) {
            continue;
        }
        if (is_kept(keeper, table->from)) {
            name_map_put(&names, table->to->name, table);
        }
        PAIRS_EACH(pair, table, &column_kind) {
            if (pair_is_kept(pair) && is_kept(keeper, pair->from) &&
                column_has_sequence(as_column(pair->to))) {
                name_map_put(&names,
                             (QualifiedName){table->to->name.space, as_column(pair->to)->sequence},
                             pair);
            }
        }
    }
    SCHEMA_EACH(object, keeper->pairing->to) {
        if (is_attached(object->kind) && name_map_get(&names, object->name) != NULL) {
            pointer_map_put(&keeper->replaced, object, object);
        }
    }
}

/* Row security stays on whatever else goes, under the name that its table has meanwhile. */
static void keep_row_security(Keeper *keeper) {
    OBJECTS_EACH(security, *schema_list(keeper->pairing->from, &row_security_kind)) {
        const Object *old = subject_of(keeper, security);
        const Object *table = old != NULL ? pointer_map_get(&keeper->kept, old) : NULL;
        if (table != NULL) {
            Object *copy = object_copy(keeper->arena, security);
            copy->name = table->name;
            if (copy->uses.count > 0) {
                copy->uses.count = 1;
                copy->uses.items[0] = table->name;
            }
            pointer_map_put(&keeper->kept, security, copy);
            schema_adopt(keeper->arena, keeper->schema, copy);
        }
    }
}

/* Without a restrictive policy the others would let more through, so then they all go. */
static void keep_attached(Keeper *keeper) {
    NameMap closed = name_map(keeper->arena);
    OBJECTS_EACH(change, keeper->edit->changes) {
        const Policy *policy = old_policy(change);
        if (policy != NULL && policy->is_restrictive && change->to == NULL &&
            kept_obstacle(keeper, change->from) != NULL) {
            name_map_put(&closed, policy->name, policy);
        }
    }
    KINDS_EACH(kind) {
        OBJECTS_EACH(pair, keeper->pairing->pairs[kind->id]) {
            if (is_attached(kind) && pair->to == NULL &&
                is_kept(keeper, subject_of(keeper, pair->from)) &&
                (kind != &policy_kind || name_map_get(&closed, pair->from->name) == NULL)) {
                kept_add(keeper, pair->from);
            }
        }
    }
}

/* The pair of the table that keeps a column, if the rule is about that table as a whole. */
static const Pair *guarded_table(const Keeper *keeper, const Change *change) {
    const Kind *kind = change->pair->kind;
    const Object *rule = change->from != NULL ? change->from : change->to;
    if (rule == NULL ||
        (kind != &policy_kind && kind != &privilege_kind && kind != &row_security_kind)) {
        return NULL;
    }
    const Address address = kind == &privilege_kind ? privilege_address(keeper->arena, rule)
                                                    : (Address){.name = rule->name};
    const Pair *table = change->from != NULL
                            ? pairing_old(keeper->pairing, &table_kind, address.name)
                            : pairing_new_named(keeper->pairing, &table_kind, address.name);
    return table != NULL && table->from != NULL &&
                   pointer_map_get(&keeper->tables, table) != NULL &&
                   (address.label == NULL || change->to == NULL)
               ? table
               : NULL;
}

/* An edit may drop a secret column and open its table in one go. Then the opening waits for the
 * drop, and the rules that it replaces stay as long. */
static void hold_back_loosening(Keeper *keeper) {
    PointerMap opened = {.arena = keeper->arena};
    OBJECTS_EACH(change, keeper->edit->changes) {
        const Pair *table =
            (change->hazards & HAZARD_LOOSENS) != 0 ? guarded_table(keeper, change) : NULL;
        if (table == NULL) {
            continue;
        }
        if (change->from != NULL && !kept_uses_are_safe(keeper, change->from, NULL)) {
            if (!keeper->edit->is_undo) {
                blockers_report_early_drop(keeper->edit->planner, change,
                                           "it guards a column that goes last, and the edit "
                                           "changes something that it uses");
            }
        } else if (change->to != NULL) {
            pointer_map_put(&keeper->replaced, change->to,
                            change->from != NULL ? change->from : change->to);
            if (change->from != NULL) {
                kept_add_used(keeper, change->from);
            }
        }
        pointer_map_put(&opened, table, table);
    }
    OBJECTS_EACH(change, keeper->edit->changes) {
        const Pair *table = change->to == NULL ? guarded_table(keeper, change) : NULL;
        if (table != NULL && pointer_map_get(&opened, table) != NULL) {
            kept_add(keeper, change->from);
        }
    }
}

/* Enforced rules for fields are one function for each table, and the new one knows nothing of a
 * kept column. So a copy of the old one runs beside it. */
static void keep_field_guard(Keeper *keeper, const Trigger *trigger, const Pair *table) {
    Arena *arena = keeper->arena;
    const Function *function = as_function(graph_find(keeper->pairing->old_graph, LOOKUP_ROUTINE,
                                                      trigger_callee(arena, trigger->call, NULL)));
    const Pair *guarded = NULL;
    bool still_runs = !pair_is_renamed(table);
    PAIRS_EACH(column, function != NULL ? table : NULL, &column_kind) {
        if (column->from != NULL &&
            strstr(function->body, quote_identifier(arena, column->from->name.name)) != NULL) {
            const Object *kept = pointer_map_get(&keeper->kept, column->from);
            guarded = kept != NULL ? column : guarded;
            still_runs &= kept != NULL ? text_equal(kept->name.name, column->from->name.name)
                                       : column->disturbances == 0;
        }
    }
    if (guarded != NULL && !still_runs && !keeper->edit->is_undo) {
        blockers_report_early_drop(keeper->edit->planner,
                                   change_new(arena, VERB_DROP, (Pair *)guarded, NULL),
                                   "its access rules name something that the edit changes");
    }
    if (guarded == NULL || !still_runs) {
        return;
    }
    Function *old_rules = object_copy(arena, &function->object);
    Trigger *copy = object_copy(arena, &trigger->object);
    old_rules->name.name =
        naming_fit(arena, arena_format(arena, PARKED_PREFIX "%s", function->name.name));
    copy->label = PARKED_PREFIX FIELD_GUARD;
    copy->call = arena_format(arena, "%s()", qualified_quote(arena, old_rules->name));
    VECTOR_EACH(name, copy->uses) {
        *name = qualified_equal(*name, function->name) ? old_rules->name : *name;
    }
    schema_adopt(arena, keeper->schema, &old_rules->object);
    schema_adopt(arena, keeper->schema, &copy->object);
}

/* Generated functions call each other in bodies that no edge shows. */
static void keep_generated_functions(Keeper *keeper) {
    OBJECTS_EACH(function, keeper->pairing->from->functions) {
        if (function->is_generated && strstr(function->attributes, "RETURNS trigger") == NULL) {
            kept_add(keeper, &function->object);
        }
    }
}

void kept_add_rules(Keeper *keeper) {
    if (keeper->kept.used == 0) {
        return;
    }
    hold_back_for_archives(keeper);
    keep_row_security(keeper);
    keep_attached(keeper);
    hold_back_loosening(keeper);
    /* Under --expand the guards are generated again, from the old rules and the new. */
    const bool keeps_guards = keeper->edit->planner->hooks == NULL || keeper->edit->is_undo;
    OBJECTS_EACH(trigger, keeper->pairing->from->triggers) {
        const Pair *table = pairing_old(keeper->pairing, &table_kind, trigger->name);
        if (keeps_guards && trigger->is_generated && text_equal(trigger->label, FIELD_GUARD) &&
            table != NULL && pointer_map_get(&keeper->tables, table) != NULL) {
            keep_field_guard(keeper, trigger, table);
        }
    }
    keep_generated_functions(keeper);
}
