/* Which partition a row belongs in. */
#include "migrate/kinds/table/partitioning.h"
#include "migrate/sql/expression.h"
#include "runtime/forecast/statements.h"

static bool is_default(const Future *partition) {
    return words_start_with(partition->bounds, "default");
}

/* SQL that is true or false for each row. Only a table that exists can hash a key, and only with
 * the types that it has now. For any other, one partition takes all rows. */
static const char *fits(Forecaster *forecaster, Future *parent, const Future *partition) {
    if (partition->bounds == NULL || parent->partition_key == NULL) {
        return "true";
    }
    if (words_start_with(partition->bounds, "with") && parent->live == NULL) {
        return partition == parent->children.items[0] ? "true" : "false";
    }
    if (!is_default(partition)) {
        return SQL("(%s) IS TRUE", bounds_condition(forecaster->arena, LITERAL(parent->live),
                                                    parent->partition_key, partition->bounds));
    }
    Strings others = {0};
    PUSH(others, "false");
    VECTOR_EACH(sibling, parent->children) {
        stored_load_table(forecaster, *sibling);
        if (*sibling != partition && (*sibling)->bounds != NULL && !is_default(*sibling)) {
            PUSH(others, fits(forecaster, parent, *sibling));
        }
    }
    return SQL("NOT (%s)", JOIN(others, " OR "));
}

static const char *fits_ancestors(Forecaster *forecaster, const Future *future) {
    if (future->bounds == NULL || future->parents.count == 0) {
        return "true";
    }
    Future *parent = future->parents.items[0];
    stored_load_table(forecaster, parent);
    return words_start_with(future->bounds, "with") && parent->live == NULL
               ? fits_ancestors(forecaster, parent)
               : SQL("%s AND %s", fits(forecaster, parent, future),
                     fits_ancestors(forecaster, parent));
}

static const char *fits_descendants(Forecaster *forecaster, Future *future) {
    Strings ways = {0};
    if (future->partition_key == NULL) {
        return "true";
    }
    PUSH(ways, "false");
    VECTOR_EACH(child, future->children) {
        stored_load_table(forecaster, *child);
        PUSH(ways, SQL("%s AND %s", fits(forecaster, future, *child),
                       fits_descendants(forecaster, *child)));
    }
    return SQL("(%s)", JOIN(ways, " OR "));
}

void partition_count_misfits(Forecaster *forecaster, Future *future, const char *rows) {
    if (future->bounds == NULL && future->partition_key == NULL) {
        return;
    }
    const Count count = query_count_where(forecaster, rows, future->name.name,
                                          SQL("NOT (%s AND %s)", fits_ancestors(forecaster, future),
                                              fits_descendants(forecaster, future)));
    tally_count(
        forecaster, VERDICT_FAILS, &count,
        SQL(future->bounds != NULL ? "outside the bounds of %s" : "no partition of %s for them",
            future_label(forecaster, future, NULL)));
}

static void count_in_default(Forecaster *forecaster, Future *parent, const Future *child) {
    VECTOR_EACH(sibling, parent->children) {
        stored_load_table(forecaster, *sibling);
        if (*sibling == child || (*sibling)->bounds == NULL || !is_default(*sibling)) {
            continue;
        }
        forecast_note_lock(forecaster, *sibling, "ACCESS EXCLUSIVE", true);
        if (!query_is_empty(forecaster, *sibling, false)) {
            const Count count =
                query_count_where(forecaster, query_rows(forecaster, *sibling, false),
                                  parent->name.name, fits(forecaster, parent, child));
            tally_count(forecaster, VERDICT_FAILS, &count,
                        SQL("rows of the default partition %s that belong in %s",
                            future_label(forecaster, *sibling, NULL),
                            future_label(forecaster, child, NULL)));
        }
    }
}

/* The table gets its parents' indexes and foreign keys. */
static void count_inherited(Forecaster *forecaster, Future *child) {
    const FutureConstraints constraints = constraints_over(forecaster, child, true);
    VECTOR_EACH(constraint, constraints) {
        if ((*constraint)->table != child && (*constraint)->kind >= FUTURE_INDEX &&
            !(*constraint)->is_not_valid) {
            FutureConstraint own = **constraint;
            own.table = child;
            count_violations(forecaster, &own);
        }
    }
}

void partition_attach(Forecaster *forecaster, Future *parent, Future *child, SqlTokens *rest) {
    words_take(rest, "for values");
    SqlTokens bounds = *rest;
    words_take(rest, "with");
    syntax_take_tokens(rest, "partition using with tablespace on server");
    bounds.count -= rest->count;
    const char *text = syntax_text(forecaster->arena, bounds);
    if (parent->partition_key == NULL || text == NULL || child->parents.count > 0 ||
        bounds_read(forecaster->arena, text).method == PARTITION_UNREADABLE) {
        return;
    }
    const Futures family = future_family(forecaster, child, false);
    VECTOR_EACH(member, family) {
        if (*member == parent) {
            return;
        }
    }
    child->bounds = text;
    future_link(forecaster, parent, child);
    future_mark_changed(parent, true);
    if (!is_default(child)) {
        count_in_default(forecaster, parent, child);
    }
    if (!query_is_empty(forecaster, child, false)) {
        partition_count_misfits(forecaster, child, query_rows(forecaster, child, false));
        count_inherited(forecaster, child);
    }
}

void partition_detach(Forecaster *forecaster, Future *parent, Future *child) {
    const FutureConstraints constraints = constraints_over(forecaster, child, true);
    VECTOR_EACH(constraint, constraints) {
        if ((*constraint)->table != child) {
            table_copy_constraint(forecaster, child, *constraint);
        }
    }
    bool was_partition = child->bounds != NULL;
    child->bounds = NULL;
    future_unlink(parent, child);
    /* Generated SQL drops the keys to a partition's rows while it moves them. */
    if (was_partition && !forecaster->has_rows_aside) {
        stored_load_referrers(forecaster, parent);
        for (size_t index = 0; index < parent->referrers.count; index++) {
            if (!parent->referrers.items[index]->is_not_valid) {
                count_violations(forecaster, parent->referrers.items[index]);
            }
        }
    }
}

void partition_insert(Forecaster *forecaster, Future *future, const char *rows) {
    const char *columns = query_columns(forecaster, future);
    if (future->partition_key == NULL) {
        query_set_rows(forecaster, future,
                       SQL("SELECT %s FROM %s UNION ALL SELECT %s FROM %s", columns,
                           query_rows(forecaster, future, true), columns, rows),
                       true);
        return;
    }
    VECTOR_EACH(child, future->children) {
        stored_load_table(forecaster, *child);
        partition_insert(
            forecaster, *child,
            query_step(forecaster, SQL("SELECT * FROM %s AS %s WHERE %s OFFSET 0", rows,
                                       NAME(future->name.name), fits(forecaster, future, *child))));
    }
}

void partition_move_rows(Forecaster *forecaster, Future *future, const Strings *columns) {
    const Futures family = future_family(forecaster, future, future->partition_key == NULL);
    const Futures ancestors = future_ancestors(forecaster, future);
    bool is_key = false;
    VECTOR_EACH(member, family) {
        is_key |= syntax_uses_any(forecaster->arena, (*member)->partition_key, columns);
    }
    VECTOR_EACH(ancestor, ancestors) {
        is_key |= syntax_uses_any(forecaster->arena, (*ancestor)->partition_key, columns);
    }
    if (!is_key) {
        return;
    }
    const char *rows =
        query_step(forecaster, SQL("SELECT * FROM %s", query_rows(forecaster, future, false)));
    partition_count_misfits(forecaster, future, rows);
    if (future->partition_key != NULL) {
        VECTOR_EACH(member, family) {
            query_set_rows(forecaster, *member, NULL, true);
        }
        partition_insert(forecaster, future, rows);
    }
}

static bool is_same_sql(Forecaster *forecaster, const char *left, const char *right) {
    return left == NULL || right == NULL ? left == right
                                         : fragment_equal(forecaster->arena, left, right);
}

static bool is_alike(Forecaster *forecaster, const FutureConstraint *own,
                     const FutureConstraint *wanted) {
    if (own->kind != wanted->kind || own->is_dropped || own->is_not_valid) {
        return false;
    }
    return own->kind == FUTURE_FOREIGN_KEY
               ? own->target == wanted->target && strings_equal(&own->columns, &wanted->columns)
               : own->kind == FUTURE_INDEX && own->is_unique == wanted->is_unique &&
                     is_same_sql(forecaster, JOIN(own->keys, ", "), JOIN(wanted->keys, ", ")) &&
                     is_same_sql(forecaster, own->condition, wanted->condition);
}

bool partitions_have(Forecaster *forecaster, Future *parent, const FutureConstraint *constraint) {
    bool have_all = parent->partition_key != NULL;
    for (size_t index = 0; have_all && index < parent->children.count; index++) {
        Future *partition = parent->children.items[index];
        bool has = false;
        stored_load_table(forecaster, partition);
        VECTOR_EACH(own, partition->constraints) {
            has = has || is_alike(forecaster, *own, constraint);
        }
        have_all = has || partitions_have(forecaster, partition, constraint);
    }
    return have_all;
}
