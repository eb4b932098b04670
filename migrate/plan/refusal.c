#include "migrate/plan/refusal.h"

#include "migrate/diff/rules.h"
#include "migrate/kinds/column/column.h"

enum {
    /* The default max_locks_per_transaction times the default max_connections. */
    DEFAULT_LOCKS = 6400,
    MOST_SUGGESTIONS = 100
};

/* The added thing that is most like a dropped one. Renames are suggested, never assumed. */
static const char *likely_replacement(Context *context, const ChangeList *changes,
                                      const Change *drop) {
    Strings names = {0};
    const char *alike = NULL;
    const char *old = drop->from->name.name;
    OBJECTS_EACH(change, *changes) {
        if (change_is(change, VERB_CREATE, drop->pair->kind) && change->from == NULL &&
            change->pair->parent == drop->pair->parent) {
            const char *name = change->to->name.name;
            VECTOR_PUSH(context->arena, names, name);
            const Column *dropped = as_column(drop->from);
            const Column *added = as_column(change->to);
            bool is_alike = dropped != NULL && added != NULL &&
                            type_equal(context->arena, &added->type, &dropped->type);
            alike = alike == NULL && is_alike ? name : alike;
        }
    }
    const char *closest = text_closest(context->arena, old, &names);
    return closest != NULL ? closest : names.count == 1 ? names.items[0] : alike;
}

static void refuse_disappearance(Context *context, const ChangeList *changes,
                                 const Change *change) {
    Arena *arena = context->arena;
    const char *old = change->from->name.name;
    const char *likely = context->error_count < MOST_SUGGESTIONS
                             ? likely_replacement(context, changes, change)
                             : NULL;
    Diagnostic *error = context_error(context, MIG007, change_span(change),
                                      "the %s %s is gone from ddl.dsl, and its %s would be lost",
                                      change->pair->kind->noun, change_label(arena, change->from),
                                      change->pair->parent == NULL ? "rows" : "values");
    error->hint = arena_format(arena,
                               "If it has a new name%s, mark that with `renamed from %s`.\n"
                               "To keep the data as \"" ARCHIVE_PREFIX "%s\", pass --archive.\n"
                               "To drop it, pass --allow-destructive.",
                               likely != NULL && !text_equal(likely, old)
                                   ? arena_format(arena, " (perhaps %s)", likely)
                                   : "",
                               old, old);
}

static void refuse_loss(Context *context, const Change *change) {
    const char *hint = "Pass --allow-destructive. A stored value that does not fit still stops the "
                       "migration, unless the field says `converted by`.";
    if (change_is(change, VERB_CREATE, &constraint_kind)) {
        hint = "Stored rows may break the stricter rule. Pass --allow-destructive, and --data to "
               "mend them first.";
    } else if (column_change(change) != COLUMN_TYPE) {
        hint =
            "If it has a new name, mark that with `renamed from`. To remove it, pass "
            "--allow-destructive.\nRows that still use it stop the migration; --data gives you a "
            "place to change them first.";
    }
    context_error(context, MIG007, change_span(change), "this change can lose data: %s",
                  change->description)
        ->hint = hint;
}

/* It runs among the changes, so it sees the new names and the columns that are about to go. */
static void check_expression(Context *context, const Change *change, const char *sql) {
    const Fragment *fragment = fragment_read(context->arena, FRAGMENT_EXPRESSION, sql);
    VECTOR_EACH(name, fragment->columns) {
        bool is_renamed = false;
        VECTOR_EACH(column, new_table(change)->columns) {
            is_renamed |= text_equal((*column)->origin.name, *name) &&
                          table_column(old_table(change), (*column)->name) == NULL;
        }
        if (!fragment->has_subquery && table_column(new_table(change), *name) == NULL &&
            (is_renamed || table_column(old_table(change), *name) == NULL)) {
            context_error(context, SCHEMA003, change_span(change), "%s has no column \"%s\"",
                          qualified_display(context->arena, new_table(change)->name), *name)
                ->hint =
                "SQL in backticks uses the column names as they are now, after any rename.";
        }
    }
}

/* A rollback may take away what the edit adds before it converts. */
static void check_way_back(Context *context, const Change *change) {
    const Fragment *fragment = fragment_read(context->arena, FRAGMENT_EXPRESSION,
                                             column_note(change->pair)->back_conversion);
    VECTOR_EACH(name, fragment->columns) {
        const Pair *column = pair_new_member(change->pair->parent, &column_kind, *name);
        if (!fragment->has_subquery && column != NULL && column->from == NULL) {
            context_error(context, SCHEMA003, change_span(change),
                          "`converted back by` reads \"%s\", which a rollback drops", *name)
                ->hint = "Add that field in an earlier migration.";
        }
    }
}

static void check_loss(Context *context, const ChangeList *changes, const Change *change,
                       const PlanOptions *options) {
    const DiffRules *rules = diff_rules(change->pair->kind);
    const char *hint = rules->loss_hint != NULL ? rules->loss_hint(context->arena, change) : NULL;
    if (hint != NULL) {
        context_error(context, MIG007, change_span(change), "this change can lose data: %s",
                      change->description)
            ->hint = hint;
        return;
    }
    if (change_is(change, VERB_DROP, &table_kind) || column_change(change) == COLUMN_DROP) {
        if (!change->from->is_archived && !old_table(change)->is_archived) {
            refuse_disappearance(context, changes, change);
        }
        return;
    }
    /* These hold nothing that down.sql cannot put back. */
    bool is_restorable = change_is(change, VERB_DROP, &enumeration_kind) ||
                         change_is(change, VERB_DROP, &lookup_row_kind);
    if (!change->is_incidental && !(is_restorable && options->archive)) {
        refuse_loss(context, change);
    }
}

/* A column's type may be the row type of a view. Its values cannot go and come back with the view.
 */
static void check_row_type_users(Context *context, Pairing *pairing) {
    OBJECTS_EACH(table, pairing->from->tables) {
        OBJECTS_EACH(column, table->columns) {
            const Object *type = type_declaration(pairing->old_graph, &column->type);
            if (type == NULL || typed_minded(type) != 0 || !pairing_of(pairing, type)->is_remade) {
                continue;
            }
            const Pair *pair = pairing_of(pairing, &column->object);
            if (pair != NULL && pair->to != NULL && !column_is_retyped(pairing, pair)) {
                context_error(context, MIG019, pair->to->span,
                              "the %s %s has to be made again, and %s has it as its type",
                              type->kind->noun, change_label(context->arena, type),
                              change_label(context->arena, pair->from))
                    ->hint =
                    "Give the field another type first, such as json, in a migration of its own.";
            }
        }
    }
}

void refusal_check(Context *context, Pairing *pairing, const PlanOptions *options) {
    const ChangeList *changes = &pairing->changes;
    check_row_type_users(context, pairing);
    KINDS_EACH(kind) {
        if (diff_rules(kind)->warn != NULL) {
            diff_rules(kind)->warn(context, pairing);
        }
    }
    OBJECTS_EACH(change, *changes) {
        if (diff_rules(change->pair->kind)->refuse != NULL) {
            diff_rules(change->pair->kind)->refuse(context, pairing, change);
        }
        if (change->class == CLASS_LOSSY && !options->allow_destructive) {
            check_loss(context, changes, change, options);
        }
        if (column_change(change) == COLUMN_REQUIRE && change->class == CLASS_BLOCKING &&
            !options->with_data) {
            context_error(context, MIG012, change_span(change),
                          "%s is now required, and existing rows may have no value for it",
                          change_label(context->arena, change->to))
                ->hint = "Add `default VALUE`, or `filled with VALUE` for the existing rows only.\n"
                         "Or pass --data, and fill them in the data.sql that it writes.";
        }
        if (change->verb == VERB_TRANSLATE && !options->with_data) {
            context_error(
                context, MIG017, change_span(change),
                "the values in %s would name other rows, because what it refers to changes",
                change_label(context->arena, change->to))
                ->hint = "Pass --data, and translate them in the data.sql that it writes.\n"
                         "If they do not fit the old type, give the field a new name as well, and "
                         "pass --archive.\n"
                         "If a model only has a new name, mark that with `renamed from`.";
        }
        if (column_change(change) == COLUMN_TYPE &&
            column_note(change->pair)->back_conversion != NULL) {
            check_expression(context, change, column_note(change->pair)->back_conversion);
            check_way_back(context, change);
        }
        if (column_conversion(change) != NULL) {
            check_expression(context, change, column_conversion(change));
        } else if (change->verb == VERB_FILL && column_note(change->pair)->fill.kind == VALUE_SQL) {
            check_expression(context, change, column_note(change->pair)->fill.text);
        }
    }
}

void refusal_check_size(Context *context, const ChangeList *changes) {
    size_t locks = 0;
    OBJECTS_EACH(change, *changes) {
        const Table *table = as_table(change->to != NULL ? change->to : change->from);
        /* A table, its row type and its sequence. */
        locks += table != NULL && !pair_is_kept(change->pair)
                     ? 3 + table->constraints.count + table->indexes.count
                     : 1;
    }
    if (locks > DEFAULT_LOCKS) {
        context_warning(context, MIG015, NO_SPAN,
                        "this migration locks about %zu objects in one transaction", locks)
            ->hint = "A server with default settings may refuse that. Raise "
                     "max_locks_per_transaction, or add the models in several migrations.";
    }
}
