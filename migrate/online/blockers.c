#include "migrate/online/blockers.h"

#include "migrate/kinds/column/filling.h"
#include "migrate/kinds/family/family.h"
#include "migrate/kinds/view/view.h"
#include "migrate/online/split.h"

typedef struct {
    const char *why, *advice;
} Reason;

/* A new counter starts after the highest value, which an index gives at once. */
static bool leads_a_key(const Change *change) {
    const char *name = change->from->name.name;
    OBJECTS_EACH(key, old_table(change)->constraints) {
        if ((key->kind == CONSTRAINT_PRIMARY_KEY || key->kind == CONSTRAINT_UNIQUE) &&
            text_equal(key->columns.items[0], name)) {
            return true;
        }
    }
    OBJECTS_EACH(index, old_table(change)->indexes) {
        if (index->keys.count > 0 && index->predicate == NULL &&
            text_equal(index->keys.items[0].column, name)) {
            return true;
        }
    }
    return false;
}

/* A valid check proves NOT NULL, also in the partitions of the table that has it. */
static bool is_proven(const Pairing *pairing, const Pair *table, const char *column) {
    return table != NULL && table->from != NULL &&
           (table_has_scaffold(as_table(table->from), column) ||
            is_proven(pairing, family_old_parent(pairing, table), column));
}

static bool reads_no_rows(const Pairing *pairing, const Change *change) {
    ColumnChange what = column_change(change);
    return (what == COLUMN_NOT_NULL || what == COLUMN_REQUIRE) && change->from != NULL &&
           is_proven(pairing, change->pair->parent, change->from->name.name);
}

static bool is_used_by_a_table(const Pairing *pairing, const Object *domain) {
    OBJECTS_EACH(table, pairing->from->tables) {
        OBJECTS_EACH(column, table->columns) {
            const Object *type = column->type.kind == TYPE_RAW
                                     ? type_declaration(pairing->old_graph, &column->type)
                                     : NULL;
            while (as_domain(type) != NULL && type != domain) {
                type = type_declaration(pairing->old_graph, typed_type(type));
            }
            if (type == domain) {
                return true;
            }
        }
    }
    return false;
}

void blockers_mark(const Pairing *pairing, const ChangeList *changes, bool holds_locks) {
    OBJECTS_EACH(change, *changes) {
        const Pair *owner = change->pair->parent != NULL ? change->pair->parent : change->pair;
        if ((change->hazards & HAZARD_BLOCKING_SCAN) == 0) {
            continue;
        }
        if (reads_no_rows(pairing, change) ||
            (as_domain(owner->from) != NULL && !is_used_by_a_table(pairing, owner->from))) {
            change->hazards &= ~(unsigned)HAZARD_BLOCKING_SCAN;
        } else if (column_change(change) == COLUMN_GENERATION &&
                   (change->hazards & HAZARD_REWRITE) == 0 && leads_a_key(change)) {
            change->hazards &= ~(unsigned)HAZARD_LOCK;
        } else if (holds_locks || change->verb == VERB_FILL ||
                   (owner->kind == &view_kind && owner->from != NULL)) {
            change->hazards |= HAZARD_LOCK;
        }
    }
}

static Reason column_reason(const OnlineEdit *edit, const Change *change) {
    const Column *column = new_column(change);
    if (column->generation == GENERATION_COMPUTED ||
        (change->from != NULL && old_column(change)->is_virtual)) {
        return (Reason){"PostgreSQL rewrites the table to store a computed column",
                        "Use a plain field with `filled with` and a trigger, or from PostgreSQL 18 "
                        "on a virtual one."};
    }
    if (column_change(change) == COLUMN_TYPE) {
        return (Reason){"PostgreSQL rewrites or scans the table for this type",
                        "Add a new field with `filled with`, and drop the old one."};
    }
    if (change->from == NULL && column_has_constrained_domain(edit->pairing->new_graph, column)) {
        return (Reason){"PostgreSQL rewrites the table to check the column's domain",
                        "Give the field the domain's base type and a check of its own."};
    }
    if (column_has_sequence(column) && change->from != NULL) {
        return (Reason){"the counter has to read every row to find where to start",
                        "Make the field required and index it first, in a migration of its own."};
    }
    return (Reason){change->verb == VERB_FILL
                        ? "its fill reads something that cannot be kept until the batches are done"
                        : "PostgreSQL reads every row under the lock",
                    "Make this change in a migration of its own."};
}

static Reason member_reason(const Change *change) {
    const Constraint *constraint = new_constraint(change);
    if (change->verb == VERB_ALTER) {
        return (Reason){"the index is copied to its tablespace under a lock",
                        "Declare a second index there, and drop this one afterwards."};
    }
    if (constraint != NULL && constraint_has_index(constraint) && !split_adds_key(change)) {
        return (Reason){"PostgreSQL cannot build such a constraint concurrently",
                        "A unique key can be built online, if that says enough."};
    }
    if (new_table(change) != NULL && new_table(change)->has_partitions_elsewhere) {
        return (Reason){"its partitions are managed elsewhere, and each needs its part first",
                        "Build the same on each partition by hand, CONCURRENTLY or NOT VALID. The "
                        "statement then only takes those over."};
    }
    return (Reason){"other changes to the table leave no way to prepare it",
                    "Make this change in a migration of its own."};
}

static Reason find_reason(const OnlineEdit *edit, const Change *change) {
    const Pair *owner = change->pair->parent != NULL ? change->pair->parent : change->pair;
    if (owner->kind == &view_kind) {
        return (Reason){"a materialized view is built while its readers, or the writers of other "
                        "tables, wait",
                        "Declare the new one under another name, and drop the old one afterwards."};
    }
    if (owner->kind == &domain_kind) {
        return (Reason){"PostgreSQL checks a domain while it keeps the writers of its tables out",
                        "Put a check on the tables instead."};
    }
    if (new_column(change) != NULL) {
        return column_reason(edit, change);
    }
    if (change->pair != owner) {
        return member_reason(change);
    }
    if ((change->hazards & HAZARD_REWRITE) != 0) {
        return (Reason){"every row is copied under a lock",
                        "Declare a new table, and move the application and the rows over to it."};
    }
    return (Reason){"rows are checked against the bounds of partitions, or moved, under a lock",
                    "Add partitions before their rows come, and to a table without a default one."};
}

/* The other changes of a table that is locked anyway are not split, and are no news. */
static bool only_follows(const OnlineEdit *edit, const Change *change) {
    const Change *cause = name_map_get(&edit->locked, object_top(change->to)->name);
    return cause != NULL && (cause->hazards & HAZARD_LOCK) != 0 &&
           (change->verb == VERB_FILL || (change->hazards & HAZARD_REWRITE) == 0) &&
           change->pair->parent != NULL;
}

void blockers_report(const OnlineEdit *edit, const ChangeList *changes) {
    Context *context = edit->planner->context;
    Map seen = {.arena = edit->arena};
    OBJECTS_EACH(change, *changes) {
        if ((change->hazards & HAZARD_LOCK) == 0 || change->to == NULL ||
            only_follows(edit, change) || !map_add(&seen, change_label(edit->arena, change->to))) {
            continue;
        }
        const Reason reason = find_reason(edit, change);
        if (edit->planner->options->allow_downtime) {
            context_warning(context, MIG016, change_span(change),
                            "this blocks writes while it %s the table: %s",
                            (change->hazards & HAZARD_REWRITE) != 0 ? "rewrites" : "scans",
                            change->description)
                ->hint =
                arena_format(edit->arena, "The manifest says requiresDowntime. %s", reason.advice);
        } else {
            context_error(context, MIG053, change_span(change), "cannot %s online: %s",
                          change->description, reason.why)
                ->hint = arena_format(edit->arena, "%s Or accept the wait with --allow-downtime.",
                                      reason.advice);
        }
    }
}

void blockers_report_undo(const OnlineEdit *edit, const ChangeList *changes) {
    OBJECTS_EACH(change, *changes) {
        if ((change->hazards & HAZARD_LOCK) != 0 && change->to != NULL &&
            !only_follows(edit, change) && !edit->planner->options->allow_downtime) {
            context_warning(edit->planner->context, MIG055, NO_SPAN,
                            "a rollback could not %s online: %s", change->description,
                            find_reason(edit, change).why)
                ->hint = "Rolling this step back would block writes.";
        }
    }
}

void blockers_report_early_drop(const Planner *planner, const Change *drop, const char *reason) {
    Context *context = planner->context;
    const PlanOptions *options = planner->options;
    const char *message = arena_format(context->arena, "cannot keep %s until the last step: %s",
                                       change_label(context->arena, drop->from), reason);
    if (options->allow_downtime && !options->expand) {
        context_warning(context, MIG016, change_span(drop), "%s", message)->hint =
            "It goes in the first step, before the rest has been validated.";
    } else {
        context_error(context, options->expand ? MIG054 : MIG053, change_span(drop), "%s", message)
            ->hint = "Remove it in a migration of its own, before or after the other changes.";
    }
}
