/* What is dropped or emptied, and the values that go with it. */
#include "migrate/kinds/table/replaced.h"
#include "runtime/apply/stored_values.h"
#include "runtime/forecast/statements.h"

/* runner_check_rollback looks into what down.sql names, as that is now. It knows nothing of what
 * code drops, nor of what the rollback of a later migration puts there first. */
static void count_loss(Forecaster *forecaster, Future *future, bool is_only, const char *column,
                       const char *fate) {
    const FutureColumn *own = column != NULL ? future_column(future, column) : NULL;
    if (future->is_view || future->is_materialized || forecaster->is_moving_rows ||
        text_equal(future->name.space, "pg_temp") || query_is_empty(forecaster, future, is_only) ||
        (own != NULL && own->slot == NULL && future->children.count == 0) ||
        (column != NULL && copy_count_loss(forecaster, future, is_only, column))) {
        return;
    }
    const char *label = future_label(forecaster, future, column);
    const Count count =
        query_count_where(forecaster, query_rows(forecaster, future, is_only), future->name.name,
                          column != NULL ? SQL("%s IS DISTINCT FROM NULL", NAME(column)) : "true");
    tally_count(forecaster, VERDICT_LOSES, &count, SQL("%s is %s", label, fate));
    const DataPlace place = {future->name.space, future->name.name, column};
    bool is_filled = future->first_writer != NULL &&
                     future->first_writer != forecaster->migration &&
                     (own == NULL || own->is_written);
    if (!stored_values_are_derived(forecaster->migration, &place) &&
        future->creator != forecaster->migration && (forecaster->is_in_code || is_filled)) {
        tally_refusal(forecaster, LOSS_STORED, label, &count);
    }
}

void drop_constraint_with_locks(Forecaster *forecaster, FutureConstraint *constraint) {
    if (constraint->kind == FUTURE_FOREIGN_KEY && !constraint->is_dropped) {
        forecast_note_lock(forecaster, constraint->table, "ACCESS EXCLUSIVE", false);
        forecast_note_lock(forecaster, constraint->target, "ACCESS EXCLUSIVE", false);
    }
    constraint->is_dropped = true;
}

static void forget_table(Forecaster *forecaster, Future *future) {
    if (name_map_get(&forecaster->futures, future->name) == future) {
        name_map_put(&forecaster->futures, future->name, NULL);
    }
    future->is_dropped = true;
    future->source = NULL;
    stored_load_referrers(forecaster, future);
    VECTOR_EACH(constraint, future->constraints) {
        drop_constraint_with_locks(forecaster, *constraint);
    }
    VECTOR_EACH(key, future->referrers) {
        drop_constraint_with_locks(forecaster, *key);
    }
}

/* A generated migration may have copied the rows into a new table of the same name, or into other
 * partitions. */
static bool was_copied(const Forecaster *forecaster, const Future *future) {
    return forecaster->is_generated &&
           (future->was_moved ||
            text_starts_with(future->name.name,
                             table_replaced_name(forecaster->arena, (QualifiedName){"", ""}).name));
}

void drop_table(Forecaster *forecaster, Future *future) {
    if (!was_copied(forecaster, future)) {
        count_loss(forecaster, future, false, NULL, "dropped");
    }
    const Futures family = future_family(forecaster, future, false);
    VECTOR_EACH(member, family) {
        forget_table(forecaster, *member);
    }
    while (future->parents.count > 0) {
        future_unlink(future->parents.items[0], future);
    }
}

static void forget_column(Forecaster *forecaster, Future *future, const char *name) {
    const Strings names = {&name, 1, 0};
    size_t kept = 0;
    stored_load_referrers(forecaster, future);
    VECTOR_EACH(constraint, future->constraints) {
        if (constraint_uses(forecaster, *constraint, &names)) {
            drop_constraint_with_locks(forecaster, *constraint);
        }
    }
    VECTOR_EACH(key, future->referrers) {
        if (strings_contain(&(*key)->target_columns, name)) {
            drop_constraint_with_locks(forecaster, *key);
        }
    }
    VECTOR_EACH(column, future->columns) {
        if (!text_equal(column->name, name)) {
            future->columns.items[kept++] = *column;
        }
    }
    future->columns.count = kept;
    future_mark_changed(future, false);
    for (size_t index = future->columns.count; index-- > 0;) {
        if (syntax_uses(forecaster->arena, future->columns.items[index].generation, name)) {
            forget_column(forecaster, future, future->columns.items[index].name);
        }
    }
}

void drop_column(Forecaster *forecaster, Future *future, bool is_only, const char *column) {
    count_loss(forecaster, future, is_only, column, "dropped");
    const Futures family = future_family(forecaster, future, is_only);
    VECTOR_EACH(member, family) {
        /* A child that declares the column itself keeps it. */
        const FutureColumn *own = future_column(*member, column);
        if (own != NULL && (*member == future || !own->is_local)) {
            forget_column(forecaster, *member, column);
        }
    }
}

void follow_drop_table(Forecaster *forecaster, SqlTokens rest) {
    bool is_optional = words_take(&rest, "if exists");
    do {
        Future *future = is_optional
                             ? future_find(forecaster, syntax_take_name(forecaster->arena, &rest))
                             : take_table(forecaster, &rest, NULL);
        if (future != NULL) {
            drop_table(forecaster, future);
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
        for (size_t index = 0; index < forecaster->all_futures.count; index++) {
            Future *future = forecaster->all_futures.items[index];
            if (!future->is_dropped && text_equal(future->name.space, space)) {
                drop_table(forecaster, future);
            }
        }
        for (size_t index = 0; index < forecaster->all_types.count; index++) {
            if (text_equal(forecaster->all_types.items[index]->name.space, space)) {
                drop_type(forecaster, forecaster->all_types.items[index], true);
            }
        }
    } while (words_take(&rest, ","));
}

static void truncate_table(Forecaster *forecaster, Future *future, bool is_only, bool cascades,
                           Map *seen) {
    if (!map_add(seen, future_label(forecaster, future, NULL))) {
        return;
    }
    count_loss(forecaster, future, is_only, NULL, "emptied");
    const Futures family = future_family(forecaster, future, is_only);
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
            const FutureConstraint *key = (*member)->referrers.items[index];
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
        Future *future = take_table(forecaster, &rest, &is_only);
        if (future != NULL) {
            truncate_table(forecaster, future, is_only, cascades, &seen);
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
        Future *future = loss->table;
        const char *column = loss->place.column;
        if (future == NULL || future->is_dropped || forecaster->is_generated) {
            continue;
        }
        stored_load_table(forecaster, future);
        if (loss->is_truncated) {
            truncate_table(forecaster, future, true, false, &(Map){.arena = forecaster->arena});
        } else if (column == NULL) {
            drop_table(forecaster, future);
        } else if (future_column(future, column) != NULL &&
                   future_column(future, column)->slot != NULL &&
                   !words_start_with(forecaster->statement->text, "alter")) {
            drop_column(forecaster, future, true, column);
        }
    }
    forecaster->is_in_code = false;
    forecaster->is_unsure = was_unsure;
    forecaster->expected = (ExpectedLosses){0};
}
