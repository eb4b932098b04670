/* Counts the rows that break a constraint. */
#include "migrate/sql/scaffolding.h"
#include "runtime/forecast/statements.h"

static Count count_orphans(Forecaster *forecaster, const FutureConstraint *key, const char *rows) {
    Strings values = {0};
    Strings matches = {0};
    for (size_t index = 0; index < key->columns.count; index++) {
        PUSH(values, SQL("framework_child.%s", NAME(key->columns.items[index])));
        PUSH(matches, SQL("framework_parent.%s %s %s", NAME(key->target_columns.items[index]),
                          constraint_operator(forecaster, key, index), VECTOR_LAST(values)));
    }
    const char *parents =
        query_from(forecaster, key->target, key->target->partition_key == NULL, "framework_parent");
    const char *found = SQL("SELECT FROM %s WHERE %s", parents, JOIN(matches, " AND "));
    if (key->has_period && values.count > 0) {
        /* Several rows of the other table may cover the period between them. */
        const char *period = SQL("framework_parent.%s", NAME(VECTOR_LAST(key->target_columns)));
        VECTOR_LAST(matches) = SQL("%s && %s", period, VECTOR_LAST(values));
        found = SQL("SELECT FROM %s WHERE %s HAVING range_agg(%s) @> %s", parents,
                    JOIN(matches, " AND "), period, VECTOR_LAST(values));
    }
    return query_count(
        forecaster,
        SQL("SELECT count(*) FROM %s AS framework_child WHERE num_nulls(%s) %s AND NOT EXISTS (%s)",
            rows, JOIN(values, ", "), key->is_match_full ? SQL("< %zu", values.count) : "= 0",
            found));
}

static Count count_false(Forecaster *forecaster, const FutureConstraint *check, const char *rows,
                         const char *condition) {
    return query_count_where(forecaster, rows, check->table->name.name, SQL("NOT (%s)", condition));
}

/* The check of an online change says several things, none of which the user wrote as a check. */
static bool tell_conditions(Forecaster *forecaster, const FutureConstraint *check, Future *future,
                            const char *rows) {
    const Strings conditions = syntax_conditions(forecaster->arena, check->condition);
    bool is_told = false;
    VECTOR_EACH(condition, conditions) {
        const char *column = syntax_required_column(forecaster->arena, *condition);
        const FutureColumn *own = future_column(future, column);
        if (own != NULL && !own->is_refused) {
            const Count count = count_false(forecaster, check, rows, *condition);
            is_told |= tally_count(forecaster, VERDICT_FAILS, &count,
                                   SQL("NULL in %s", future_label(forecaster, future, column)));
        }
    }
    return is_told;
}

static void count_breaking_rows(Forecaster *forecaster, const FutureConstraint *constraint,
                                Future *future, bool is_written) {
    bool is_only = !constraint_is_inherited(constraint);
    if (constraint->is_not_enforced || constraint->is_dropped ||
        query_is_empty(forecaster, future, is_only)) {
        return;
    }
    const char *rows = query_rows(forecaster, future, is_only);
    const char *alias = constraint->table->name.name;
    const char *all = rows;
    if (is_written) {
        rows = query_step(forecaster, SQL("SELECT * FROM %s WHERE " WRITE_COLUMN " = %ld OFFSET 0",
                                          rows, forecaster->writes));
    }
    if (copy_was_refused(forecaster, constraint)) {
        if (constraint->kind == FUTURE_CHECK) {
            tell_conditions(forecaster, constraint, future, rows);
        }
    } else if (constraint->kind == FUTURE_INDEX) {
        count_index_violations(forecaster, constraint, all, rows);
    } else if (constraint->kind == FUTURE_NOT_NULL) {
        /* IS NULL is also true of a row whose attributes are. */
        const char *column = constraint->columns.items[0];
        const Count count =
            query_count_where(forecaster, rows, alias, SQL("num_nulls(%s) = 1", NAME(column)));
        tally_count(forecaster, VERDICT_FAILS, &count,
                    SQL("NULL in %s", future_label(forecaster, future, column)));
    } else if (constraint->kind == FUTURE_CHECK) {
        const Count count = count_false(forecaster, constraint, rows, constraint->condition);
        if (count.rows > 0 && scaffolding_is_in(constraint->name) &&
            tell_conditions(forecaster, constraint, future, rows)) {
            return;
        }
        tally_count(forecaster, VERDICT_FAILS, &count,
                    SQL("the check (%s) is %s", constraint->shown,
                        count.error != NULL ? "not met" : "false"));
    } else if (constraint->target != NULL) {
        /* An UPDATE that leaves a key as it is does not check it. */
        if (is_written && constraint->is_not_valid && forecaster->before_update != NULL) {
            const char *key = quote_identifiers(forecaster->arena, &constraint->columns);
            rows =
                query_step(forecaster, SQL("SELECT ctid, %s FROM %s EXCEPT SELECT ctid, %s FROM %s",
                                           key, rows, key, forecaster->before_update));
        }
        const Count count = count_orphans(forecaster, constraint, rows);
        tally_count(forecaster, VERDICT_FAILS, &count,
                    SQL("orphans, whose %s is not in %s", JOIN(constraint->columns, ", "),
                        future_label(forecaster, constraint->target, NULL)));
    }
}

static bool rests_on_approximation(Forecaster *forecaster, const FutureConstraint *constraint) {
    bool is_resting = false;
    VECTOR_EACH(column, constraint->table->columns) {
        is_resting |= column->is_approximate &&
                      constraint_uses(forecaster, constraint, &(Strings){&column->name, 1, 0});
    }
    for (size_t index = 0; constraint->target != NULL && index < constraint->target_columns.count;
         index++) {
        const FutureColumn *column =
            future_column(constraint->target, constraint->target_columns.items[index]);
        is_resting |= column != NULL && column->is_approximate;
    }
    return is_resting &&
           (constraint->kind == FUTURE_CHECK || constraint->kind == FUTURE_FOREIGN_KEY);
}

/* With `is_written`, only the rows of the last write are held to it. */
static void count_in(Forecaster *forecaster, const FutureConstraint *constraint, Future *future,
                     bool is_written) {
    bool was_unsure = forecaster->is_unsure;
    forecaster->is_unsure |=
        constraint->may_be_absent || rests_on_approximation(forecaster, constraint);
    count_breaking_rows(forecaster, constraint, future, is_written);
    forecaster->is_unsure = was_unsure;
}

void count_violations(Forecaster *forecaster, const FutureConstraint *constraint) {
    count_in(forecaster, constraint, constraint->table, false);
}

bool is_checked_now(Forecaster *forecaster, FutureConstraint *constraint) {
    bool is_deferred = constraint->is_deferrable &&
                       (constraint->is_deferred || forecaster->defers_all ||
                        strings_contain(&forecaster->deferred_names, constraint->name));
    FutureConstraints *later = is_deferred ? &forecaster->deferred : &forecaster->unchecked_keys;
    if (!is_deferred &&
        !(forecaster->has_several_writes && constraint->kind == FUTURE_FOREIGN_KEY)) {
        return true;
    }
    VECTOR_EACH(known, *later) {
        if (*known == constraint) {
            return false;
        }
    }
    /* One that is not valid may have rows from before that break it, and do no harm. */
    if (!constraint->is_not_valid) {
        PUSH(*later, constraint);
    }
    return false;
}

void count_deferred(Forecaster *forecaster) {
    VECTOR_EACH(constraint, forecaster->deferred) {
        count_violations(forecaster, *constraint);
    }
    forecaster->deferred.count = 0;
}

static bool is_ancestor(Forecaster *forecaster, const Future *ancestor, Future *future) {
    const Futures ancestors = future_ancestors(forecaster, future);
    VECTOR_EACH(other, ancestors) {
        if (*other == ancestor) {
            return true;
        }
    }
    return false;
}

static void count_referrers(Forecaster *forecaster, Future *future, const Strings *columns) {
    stored_load_referrers(forecaster, future);
    for (size_t index = 0; index < future->referrers.count; index++) {
        const FutureConstraint *key = future->referrers.items[index];
        VECTOR_EACH(column, *columns) {
            if (!key->is_not_valid && strings_contain(&key->target_columns, *column)) {
                count_violations(forecaster, key);
                break;
            }
        }
    }
}

/* A check that is not valid holds for every row that is written, whichever column changes. A change
 * of type leaves it alone. */
void count_after_change(Forecaster *forecaster, Future *future, bool is_only,
                        const Strings *columns, bool is_write) {
    const FutureConstraints constraints = constraints_over(forecaster, future, is_only);
    VECTOR_EACH(each, constraints) {
        FutureConstraint *constraint = *each;
        bool is_touched = columns == NULL || constraint_uses(forecaster, constraint, columns);
        bool is_skipped = constraint->kind == FUTURE_FOREIGN_KEY &&
                          (forecaster->is_replica || future->ignores_keys);
        if (is_write
                ? (is_touched || (constraint->is_not_valid && constraint->kind <= FUTURE_CHECK)) &&
                      !is_skipped && is_checked_now(forecaster, constraint)
                : is_touched && !constraint->is_not_valid) {
            count_in(forecaster, constraint,
                     is_ancestor(forecaster, constraint->table, future) ? future
                                                                        : constraint->table,
                     is_write);
        }
    }
    if (!is_write && columns != NULL) {
        count_referrers(forecaster, future, columns);
    }
}
