/* What is dropped or emptied, and the values that go with it. */
#include "migrate/kinds/table/replaced.h"
#include "runtime/apply/stored_values.h"
#include "runtime/forecast/statements.h"

/* runner_check_rollback looks into what down.sql names, as that is now. It knows nothing of what
 * code drops, nor of what the rollback of a later migration puts there first. */
static void count_loss(Forecaster *forecaster, Shadow *shadow, bool is_only, const char *column,
                       const char *fate) {
    const ShadowColumn *own = column != NULL ? shadow_column(shadow, column) : NULL;
    if (shadow->is_view || shadow->is_materialized || forecaster->is_moving_rows ||
        text_equal(shadow->name.space, "pg_temp") || query_is_empty(forecaster, shadow, is_only) ||
        (own != NULL && own->slot == NULL && shadow->children.count == 0) ||
        (column != NULL && copy_count_loss(forecaster, shadow, is_only, column))) {
        return;
    }
    const char *label = shadow_label(forecaster, shadow, column);
    const Count count =
        query_count_where(forecaster, query_rows(forecaster, shadow, is_only), shadow->name.name,
                          column != NULL ? SQL("%s IS DISTINCT FROM NULL", NAME(column)) : "true");
    tally_count(forecaster, VERDICT_LOSES, &count, SQL("%s is %s", label, fate));
    const DataPlace place = {shadow->name.space, shadow->name.name, column};
    bool is_filled = shadow->first_writer != NULL &&
                     shadow->first_writer != forecaster->migration &&
                     (own == NULL || own->is_written);
    if (!stored_values_are_derived(forecaster->migration, &place) &&
        shadow->creator != forecaster->migration && (forecaster->is_in_code || is_filled)) {
        tally_refusal(forecaster, LOSS_STORED, label, &count);
    }
}

void drop_constraint_with_locks(Forecaster *forecaster, ShadowConstraint *constraint) {
    if (constraint->kind == SHADOW_FOREIGN_KEY && !constraint->is_dropped) {
        forecast_note_lock(forecaster, constraint->table, "ACCESS EXCLUSIVE", false);
        forecast_note_lock(forecaster, constraint->target, "ACCESS EXCLUSIVE", false);
    }
    constraint->is_dropped = true;
}

static void forget_table(Forecaster *forecaster, Shadow *shadow) {
    if (name_map_get(&forecaster->shadows, shadow->name) == shadow) {
        name_map_put(&forecaster->shadows, shadow->name, NULL);
    }
    shadow->is_dropped = true;
    shadow->source = NULL;
    stored_load_referrers(forecaster, shadow);
    VECTOR_EACH(constraint, shadow->constraints) {
        drop_constraint_with_locks(forecaster, *constraint);
    }
    VECTOR_EACH(key, shadow->referrers) {
        drop_constraint_with_locks(forecaster, *key);
    }
}

/* A generated migration may have copied the rows into a new table of the same name, or into other
 * partitions. */
static bool was_copied(const Forecaster *forecaster, const Shadow *shadow) {
    return forecaster->is_generated &&
           (shadow->was_moved ||
            text_starts_with(shadow->name.name,
                             table_replaced_name(forecaster->arena, (QualifiedName){"", ""}).name));
}

void drop_table(Forecaster *forecaster, Shadow *shadow) {
    if (!was_copied(forecaster, shadow)) {
        count_loss(forecaster, shadow, false, NULL, "dropped");
    }
    const Shadows family = shadow_family(forecaster, shadow, false);
    VECTOR_EACH(member, family) {
        forget_table(forecaster, *member);
    }
    while (shadow->parents.count > 0) {
        shadow_unlink(shadow->parents.items[0], shadow);
    }
}

static void forget_column(Forecaster *forecaster, Shadow *shadow, const char *name) {
    const Strings names = {&name, 1, 0};
    size_t kept = 0;
    stored_load_referrers(forecaster, shadow);
    VECTOR_EACH(constraint, shadow->constraints) {
        if (constraint_uses(forecaster, *constraint, &names)) {
            drop_constraint_with_locks(forecaster, *constraint);
        }
    }
    VECTOR_EACH(key, shadow->referrers) {
        if (strings_contain(&(*key)->target_columns, name)) {
            drop_constraint_with_locks(forecaster, *key);
        }
    }
    VECTOR_EACH(column, shadow->columns) {
        if (!text_equal(column->name, name)) {
            shadow->columns.items[kept++] = *column;
        }
    }
    shadow->columns.count = kept;
    shadow_mark_changed(shadow, false);
    for (size_t index = shadow->columns.count; index-- > 0;) {
        if (syntax_uses(forecaster->arena, shadow->columns.items[index].generation, name)) {
            forget_column(forecaster, shadow, shadow->columns.items[index].name);
        }
    }
}

void drop_column(Forecaster *forecaster, Shadow *shadow, bool is_only, const char *column) {
    count_loss(forecaster, shadow, is_only, column, "dropped");
    const Shadows family = shadow_family(forecaster, shadow, is_only);
    VECTOR_EACH(member, family) {
        /* A child that declares the column itself keeps it. */
        const ShadowColumn *own = shadow_column(*member, column);
        if (own != NULL && (*member == shadow || !own->is_local)) {
            forget_column(forecaster, *member, column);
        }
    }
}

void follow_drop_table(Forecaster *forecaster, SqlTokens rest) {
    bool is_optional = words_take(&rest, "if exists");
    do {
        Shadow *shadow = is_optional
                             ? shadow_find(forecaster, syntax_take_name(forecaster->arena, &rest))
                             : take_table(forecaster, &rest, NULL);
        if (shadow != NULL) {
            drop_table(forecaster, shadow);
        }
    } while (words_take(&rest, ","));
}

void follow_drop_schema(Forecaster *forecaster, SqlTokens rest) {
    words_take(&rest, "if exists");
    if (!tokens_match(&rest, "* cascade $")) {
        return;
    }
    do {
        const char *space = words_take_name(forecaster->arena, &rest);
        for (size_t index = 0; index < forecaster->all_shadows.count; index++) {
            Shadow *shadow = forecaster->all_shadows.items[index];
            if (!shadow->is_dropped && text_equal(shadow->name.space, space)) {
                drop_table(forecaster, shadow);
            }
        }
        for (size_t index = 0; index < forecaster->all_types.count; index++) {
            if (text_equal(forecaster->all_types.items[index]->name.space, space)) {
                drop_type(forecaster, forecaster->all_types.items[index], true);
            }
        }
    } while (words_take(&rest, ","));
}

static void truncate_table(Forecaster *forecaster, Shadow *shadow, bool is_only, bool cascades,
                           Map *seen) {
    if (!map_add(seen, shadow_label(forecaster, shadow, NULL))) {
        return;
    }
    count_loss(forecaster, shadow, is_only, NULL, "emptied");
    const Shadows family = shadow_family(forecaster, shadow, is_only);
    VECTOR_EACH(member, family) {
        query_set_rows(forecaster, *member, NULL, true);
        (*member)->is_doubtful = forecaster->may_not_count;
        VECTOR_EACH(column, (*member)->columns) {
            column->is_doubtful = false;
        }
    }
    VECTOR_EACH(member, family) {
        stored_load_referrers(forecaster, *member);
        for (size_t index = 0; cascades && index < (*member)->referrers.count; index++) {
            const ShadowConstraint *key = (*member)->referrers.items[index];
            if (!key->is_dropped) {
                truncate_table(forecaster, key->table, key->table->partition_key == NULL, true,
                               seen);
            }
        }
    }
}

void follow_truncate(Forecaster *forecaster, SqlTokens rest) {
    Map seen = {.arena = forecaster->arena};
    bool cascades = tokens_match(&rest, "* cascade $");
    forecaster->sequence_moves += tokens_match(&rest, "* restart identity");
    words_take(&rest, "table");
    do {
        bool is_only = false;
        Shadow *shadow = take_table(forecaster, &rest, &is_only);
        if (shadow != NULL) {
            truncate_table(forecaster, shadow, is_only, cascades, &seen);
        }
    } while (words_take(&rest, ","));
}

void forecast_expect_loss(Forecaster *forecaster, DataPlace place, bool is_truncated) {
    PUSH(forecaster->expected, (ExpectedLoss){place, NULL, is_truncated});
}

void follow_expected_losses(Forecaster *forecaster) {
    /* The rehearsal has seen them go, so they count whatever else is in doubt. */
    bool was_unsure = forecaster->is_unsure;
    forecaster->is_unsure = false;
    forecaster->is_in_code = true;
    VECTOR_EACH(loss, forecaster->expected) {
        Shadow *shadow = loss->table;
        const char *column = loss->place.column;
        if (shadow == NULL || shadow->is_dropped || forecaster->is_generated) {
            continue;
        }
        stored_load_table(forecaster, shadow);
        if (loss->is_truncated) {
            truncate_table(forecaster, shadow, true, false, &(Map){.arena = forecaster->arena});
        } else if (column == NULL) {
            drop_table(forecaster, shadow);
        } else if (shadow_column(shadow, column) != NULL &&
                   shadow_column(shadow, column)->slot != NULL &&
                   !words_start_with(forecaster->statement->text, "alter")) {
            drop_column(forecaster, shadow, true, column);
        }
    }
    forecaster->is_in_code = false;
    forecaster->is_unsure = was_unsure;
    forecaster->expected = (ExpectedLosses){0};
}
