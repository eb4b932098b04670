/* What an UPDATE or a DELETE does to the rows, whether a statement or a foreign key asks for it. */
#include "runtime/forecast/statements.h"

void write_note(Forecaster *forecaster, Future *future, bool is_only, WriteEvent event,
                const Count *count, const Strings *columns) {
    bool is_doubtful =
        !count->is_runnable || count->provenance.is_doubtful || forecaster->may_not_count;
    const Futures family = future_family(forecaster, future, is_only);
    VECTOR_EACH(each, family) {
        Future *member = *each;
        future_mark_changed(member, true);
        member->first_writer =
            member->first_writer != NULL ? member->first_writer : forecaster->migration;
        member->is_doubtful |= is_doubtful && columns == NULL;
        VECTOR_EACH(column, member->columns) {
            bool is_set = columns != NULL && strings_contain(columns, column->name);
            column->is_written |= is_set || event == EVENT_INSERT;
            column->is_doubtful |= is_set && is_doubtful;
        }
        /* Generated SQL keeps triggers out of a fill, and out of a move. */
        if (count->rows != 0 && !forecaster->is_replica && !forecaster->is_moving_rows &&
            !forecaster->is_quiet && !(forecaster->is_generated && event != EVENT_DELETE)) {
            follow_triggers(forecaster, member, event);
        }
    }
}

static const char *joined_with(Forecaster *forecaster, const Write *write) {
    return write->from != NULL ? SQL(", %s", write->from) : "";
}

/* A number that takes all of a row's new values to work out. */
static const char *sum_of_values(Forecaster *forecaster, const Write *write) {
    Strings values = {0};
    VECTOR_EACH(value, write->values) {
        PUSH(values, SQL("num_nulls(%s)",
                         value->value != NULL && !value->is_numbered ? value->value : "NULL"));
    }
    return values.count > 0 ? JOIN(values, " + ") : "0";
}

Count write_count(Forecaster *forecaster, const Write *write) {
    return query_count(forecaster,
                       SQL("SELECT count(*), sum(%s) FROM %s AS %s%s WHERE %s",
                           sum_of_values(forecaster, write),
                           query_rows(forecaster, write->table, write->is_only), NAME(write->alias),
                           joined_with(forecaster, write), write->condition));
}

/* Reports an error in the rows' values or in the condition. */
static void report_errors(Forecaster *forecaster, const Write *write, const char *rows,
                          const Count *count) {
    Strings columns = {0};
    VECTOR_EACH(value, write->values) {
        PUSH(columns, value->column);
    }
    Count errors = *count;
    errors.rows = count->rows > 0 ? 0 : count->rows;
    if (count->error != NULL && write->from == NULL) {
        errors.rows = query_count_where(forecaster, rows, write->alias,
                                        SQL("CASE WHEN %s THEN %s < 0 END", write->condition,
                                            sum_of_values(forecaster, write)))
                          .rows;
    }
    const char *label = future_label(forecaster, write->table, NULL);
    tally_count(forecaster, VERDICT_FAILS, &errors,
                columns.count > 0 ? SQL("the new value of %s in %s", JOIN(columns, ", "), label)
                                  : SQL("the DELETE from %s", label));
}

/* With other tables to read, the new values are found by a join and then matched by number. */
static const char *updated_by_join(Forecaster *forecaster, const Write *write, Future *member,
                                   const char *rows) {
    const char *numbered = query_step(
        forecaster, SQL("SELECT *, row_number() OVER () AS framework_number FROM %s", rows));
    Strings computed = {0};
    Strings outputs = {0};
    PUSH(computed, SQL("%s.framework_number", NAME(write->alias)));
    VECTOR_EACH(column, member->columns) {
        const char *output = SQL("framework_old.%s", NAME(column->name));
        VECTOR_EACH(value, write->values) {
            if (value->value != NULL && text_equal(value->column, column->name)) {
                output = SQL("CASE WHEN framework_new.framework_number IS NULL THEN %s ELSE "
                             "framework_new.v%zu END AS %s",
                             output, computed.count, NAME(column->name));
                PUSH(computed, SQL("%s AS v%zu", value->value, computed.count));
            }
        }
        PUSH(outputs, output);
    }
    return SQL("SELECT %s, framework_old.ctid, CASE WHEN framework_new.framework_number IS NULL "
               "THEN 0 ELSE %ld END AS " WRITE_COLUMN " FROM %s AS framework_old LEFT JOIN "
               "(SELECT DISTINCT ON (1) %s FROM %s AS %s, %s WHERE %s) AS framework_new "
               "ON framework_new.framework_number = framework_old.framework_number",
               JOIN(outputs, ", "), forecaster->writes, numbered, JOIN(computed, ", "), numbered,
               NAME(write->alias), write->from, write->condition);
}

static const char *updated_in_place(Forecaster *forecaster, const Write *write, Future *member,
                                    const char *rows) {
    Strings outputs = {0};
    VECTOR_EACH(column, member->columns) {
        const char *output = NAME(column->name);
        VECTOR_EACH(value, write->values) {
            if (value->value != NULL && text_equal(value->column, column->name)) {
                output = SQL("CASE WHEN %s THEN %s ELSE %s END AS %s", write->condition,
                             value->value, NAME(column->name), NAME(column->name));
            }
        }
        PUSH(outputs, output);
    }
    return SQL("SELECT %s, ctid, CASE WHEN %s THEN %ld ELSE 0 END AS " WRITE_COLUMN
               " FROM %s AS %s",
               JOIN(outputs, ", "), write->condition, forecaster->writes, rows, NAME(write->alias));
}

static const char *matches(Forecaster *forecaster, const Write *write) {
    return write->from != NULL
               ? SQL("EXISTS (SELECT FROM %s WHERE %s)", write->from, write->condition)
               : SQL("(%s) IS TRUE", write->condition);
}

/* Every member's new rows are worked out from the tables as they were before the statement. */
static void replace_rows(Forecaster *forecaster, const Write *write, WriteEvent event) {
    const Futures family = future_family(forecaster, write->table, write->is_only);
    const char **steps = ARENA_ARRAY(forecaster->arena, const char *, family.count);
    for (size_t index = 0; index < family.count; index++) {
        Future *member = family.items[index];
        const char *rows = member->source != NULL ? query_rows(forecaster, member, true) : NULL;
        if (rows != NULL) {
            steps[index] = query_step(
                forecaster,
                SQL("%s OFFSET 0", event == EVENT_DELETE
                                       ? SQL("SELECT * FROM %s AS %s WHERE NOT %s", rows,
                                             NAME(write->alias), matches(forecaster, write))
                                       : (write->from != NULL ? updated_by_join : updated_in_place)(
                                             forecaster, write, member, rows)));
        }
    }
    for (size_t index = 0; index < family.count; index++) {
        if (steps[index] != NULL) {
            query_set_rows(forecaster, family.items[index], SQL("SELECT * FROM %s", steps[index]),
                           true);
        }
    }
}

static void count_row_by_row(Forecaster *forecaster, const Write *write, const Strings *columns,
                             const char *before, bool is_in_stored_order) {
    for (size_t index = 0; index < write->table->constraints.count; index++) {
        const FutureConstraint *key = write->table->constraints.items[index];
        if (key->kind == FUTURE_INDEX && key->is_unique && !key->is_deferrable &&
            !key->is_dropped && write->table->children.count == 0 &&
            constraint_uses(forecaster, key, columns)) {
            count_passing_duplicates(forecaster, key, before, is_in_stored_order);
        }
    }
}

void write_update_counted(Forecaster *forecaster, const Write *write, const Count *count) {
    Future *future = write->table;
    Strings columns = {0};
    const char *before = query_rows(forecaster, future, write->is_only);
    report_errors(forecaster, write, before, count);
    bool is_in_stored_order =
        !future->is_written && write->from == NULL && text_equal(write->condition, "true");
    if (count->rows == 0 && !count->provenance.is_doubtful) {
        return;
    }
    VECTOR_EACH(value, write->values) {
        PUSH(columns, value->column);
        future_column(future, value->column)->is_doubtful |= value->value == NULL;
    }
    forecaster->writes++;
    if (count->is_runnable) {
        replace_rows(forecaster, write, EVENT_UPDATE);
    }
    write_note(forecaster, future, write->is_only, EVENT_UPDATE, count, &columns);
    if (count->rows > 0) {
        size_t known = forecaster->forecast->tallies.count;
        columns_regenerate(forecaster, future, write->is_only, &columns);
        partition_move_rows(forecaster, future, &columns);
        forecaster->before_update = before;
        count_after_change(forecaster, future, write->is_only, &columns, true);
        forecaster->before_update = NULL;
        if (count->rows > 1 && forecaster->forecast->tallies.count == known) {
            count_row_by_row(forecaster, write, &columns, before, is_in_stored_order);
        }
        references_follow(forecaster, write, EVENT_UPDATE, before);
    }
}

Count write_update(Forecaster *forecaster, const Write *write) {
    if (query_is_empty(forecaster, write->table, write->is_only)) {
        return (Count){.is_runnable = true};
    }
    const Count count = write_count(forecaster, write);
    write_update_counted(forecaster, write, &count);
    return count;
}

Count write_delete(Forecaster *forecaster, const Write *write) {
    Future *future = write->table;
    if (query_is_empty(forecaster, future, write->is_only)) {
        return (Count){.is_runnable = true};
    }
    const char *before = query_rows(forecaster, future, write->is_only);
    const Write own = {future, write->is_only, write->alias,
                       .condition =
                           write->from != NULL ? matches(forecaster, write) : write->condition};
    const Count count = write_count(forecaster, &own);
    report_errors(forecaster, &own, before, &count);
    if (count.rows == 0 && !count.provenance.is_doubtful) {
        return count;
    }
    const char *gone = query_step(forecaster, SQL("SELECT * FROM %s AS %s WHERE %s OFFSET 0",
                                                  before, NAME(write->alias), own.condition));
    if (count.is_runnable) {
        replace_rows(forecaster, write, EVENT_DELETE);
    }
    if (count.rows > 0 && !forecaster->is_moving_rows) {
        const char *label = future_label(forecaster, future, NULL);
        tally_count(forecaster, VERDICT_LOSES, &count,
                    SQL("deleted from %s%s", label, write->depth > 0 ? " by a cascade" : ""));
        if ((write->depth > 0 || forecaster->is_in_code) &&
            future->creator != forecaster->migration) {
            tally_refusal(forecaster, LOSS_DELETED, label, &count);
        }
    }
    write_note(forecaster, future, write->is_only, EVENT_DELETE, &count, NULL);
    if (count.rows > 0 && !forecaster->is_moving_rows) {
        references_follow(forecaster, write, EVENT_DELETE, gone);
    }
    return count;
}
