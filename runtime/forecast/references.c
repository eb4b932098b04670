/* What foreign keys do when the rows that they refer to are deleted, or get other keys. */
#include "runtime/forecast/statements.h"

/* A chain of cascades, as through the replies to a comment, is followed this far. */
enum {
    LONGEST_CASCADE = 50
};

/* A step with each key that has gone as o0, o1 and so on, and after an UPDATE its new value as n0.
 */
static const char *lost_keys(Forecaster *forecaster, const Write *write, WriteEvent event,
                             const char *before, const FutureConstraint *key) {
    Strings outputs = {0};
    Strings changes = {0};
    for (size_t index = 0; index < key->target_columns.count; index++) {
        const char *column = NAME(key->target_columns.items[index]);
        PUSH(outputs, SQL("framework_old.%s AS o%zu", column, index));
        if (event == EVENT_UPDATE) {
            PUSH(outputs, SQL("framework_new.%s AS n%zu", column, index));
            PUSH(changes,
                 SQL("framework_old.%s IS DISTINCT FROM framework_new.%s", column, column));
        }
    }
    if (event == EVENT_DELETE) {
        return query_step(forecaster,
                          SQL("SELECT %s FROM %s AS framework_old", JOIN(outputs, ", "), before));
    }
    return query_step(
        forecaster,
        SQL("SELECT %s FROM %s AS framework_old JOIN %s ON framework_old.ctid = framework_new.ctid "
            "WHERE framework_new." WRITE_COLUMN " > 0 AND (%s)",
            JOIN(outputs, ", "), before,
            query_from(forecaster, write->table, write->is_only, "framework_new"),
            JOIN(changes, " OR ")));
}

static Write referring_rows(Forecaster *forecaster, const FutureConstraint *key, const char *lost,
                            unsigned depth) {
    Strings matches = {0};
    for (size_t index = 0; index < key->columns.count; index++) {
        PUSH(matches, SQL("framework_lost.o%zu %s framework_child.%s", index,
                          key->has_period && index + 1 == key->columns.count
                              ? "&&"
                              : constraint_operator(forecaster, key, index),
                          NAME(key->columns.items[index])));
    }
    return (Write){key->table,
                   key->table->partition_key == NULL,
                   "framework_child",
                   SQL("%s AS framework_lost", lost),
                   JOIN(matches, " AND "),
                   .depth = depth + 1};
}

static void overwrite(Forecaster *forecaster, const FutureConstraint *key, Write *write,
                      ReferenceAction action, WriteEvent event) {
    for (size_t index = 0; index < key->columns.count; index++) {
        const FutureColumn *column = future_column(key->table, key->columns.items[index]);
        if (column == NULL || (event == EVENT_DELETE && key->cleared_columns.count > 0 &&
                               !strings_contain(&key->cleared_columns, column->name))) {
            continue;
        }
        const char *value = action == ACTION_CASCADE       ? SQL("framework_lost.n%zu", index)
                            : action == ACTION_SET_DEFAULT ? column_default(forecaster, column)
                                                           : "NULL";
        PUSH(write->values,
             (NewValue){column->name, .value = column_assign(forecaster, column, value)});
    }
    const Count count = write->values.count > 0 ? write_update(forecaster, write) : (Count){0};
    if (action != ACTION_CASCADE && count.rows > 0) {
        const char *label = future_label(forecaster, key->table, NULL);
        tally_count(forecaster, VERDICT_LOSES, &count,
                    SQL("references in %s.%s are cleared", label, JOIN(key->columns, ", ")));
        tally_refusal(forecaster, LOSS_CLEARED, label, &count);
    }
}

/* NO ACTION is content if another row has the key by now. */
static void count_refusals(Forecaster *forecaster, const FutureConstraint *key, const Write *write,
                           ReferenceAction action) {
    Strings matches = {0};
    for (size_t index = 0; index < key->columns.count; index++) {
        PUSH(matches, SQL("framework_parent.%s %s framework_child.%s",
                          NAME(key->target_columns.items[index]),
                          key->has_period && index + 1 == key->columns.count
                              ? "@>"
                              : constraint_operator(forecaster, key, index),
                          NAME(key->columns.items[index])));
    }
    const char *is_replaced =
        action != ACTION_NO_ACTION
            ? "false"
            : SQL("EXISTS (SELECT FROM %s WHERE %s)",
                  query_from(forecaster, key->target, key->target->partition_key == NULL,
                             "framework_parent"),
                  JOIN(matches, " AND "));
    const Count count = query_count(
        forecaster, SQL("SELECT count(*) FROM %s WHERE EXISTS (SELECT FROM %s WHERE %s) AND NOT %s",
                        query_from(forecaster, key->table, write->is_only, write->alias),
                        write->from, write->condition, is_replaced));
    tally_count(forecaster, VERDICT_FAILS, &count,
                SQL("%s.%s still refers to a row of %s that goes",
                    future_label(forecaster, key->table, NULL), JOIN(key->columns, ", "),
                    future_label(forecaster, key->target, NULL)));
}

static bool is_set_off(const FutureConstraint *key, const Write *write, WriteEvent event) {
    bool is_changed = event == EVENT_DELETE;
    VECTOR_EACH(value, write->values) {
        is_changed |= strings_contain(&key->target_columns, value->column);
    }
    return is_changed && !key->is_dropped && !key->is_not_enforced;
}

static FutureConstraints list_referrers(Forecaster *forecaster, const Write *write,
                                        WriteEvent event) {
    Futures tables = future_family(forecaster, write->table, write->table->partition_key == NULL);
    const Futures ancestors = future_ancestors(forecaster, write->table);
    FutureConstraints keys = {0};
    VECTOR_EACH(ancestor, ancestors) {
        if ((*ancestor)->partition_key != NULL) {
            PUSH(tables, *ancestor);
        }
    }
    VECTOR_EACH(table, tables) {
        stored_load_referrers(forecaster, *table);
        VECTOR_EACH(key, (*table)->referrers) {
            if (is_set_off(*key, write, event)) {
                PUSH(keys, *key);
            }
        }
    }
    return keys;
}

void references_follow(Forecaster *forecaster, const Write *write, WriteEvent event,
                       const char *before) {
    if (forecaster->is_replica || write->table->ignores_keys) {
        return;
    }
    const FutureConstraints keys = list_referrers(forecaster, write, event);
    if (keys.count > 0 && write->depth == LONGEST_CASCADE) {
        write_give_up(forecaster, write->table, "the cascade is too long");
        return;
    }
    /* A cascade may take the rows that another key would be refused for, so those come last. */
    for (int is_refusing = 0; is_refusing < 2; is_refusing++) {
        VECTOR_EACH(each, keys) {
            FutureConstraint *key = *each;
            ReferenceAction action = event == EVENT_DELETE ? key->on_delete : key->on_update;
            action = forecaster->is_lookup_removal ? ACTION_RESTRICT : action;
            if ((action <= ACTION_RESTRICT) != is_refusing ||
                query_is_empty(forecaster, key->table, key->table->partition_key == NULL) ||
                (action == ACTION_NO_ACTION && !is_checked_now(forecaster, key))) {
                continue;
            }
            Write effect = referring_rows(
                forecaster, key, lost_keys(forecaster, write, event, before, key), write->depth);
            if (is_refusing) {
                count_refusals(forecaster, key, &effect, action);
            } else if (action == ACTION_CASCADE && event == EVENT_DELETE) {
                write_delete(forecaster, &effect);
            } else {
                overwrite(forecaster, key, &effect, action, event);
            }
        }
    }
}
